"""The WSGI entry point, as in `waitress-serve --listen=127.0.0.1:8050 app:server`.

SYSRISK_DATA lists the data, separated as in PATH. Without it, the demo is served.
"""

import os

import sysrisk
from sysrisk.web.factory import create_app

app = create_app(sysrisk.load(*(os.environ.get("SYSRISK_DATA") or "demo").split(os.pathsep)))
server = app.server
