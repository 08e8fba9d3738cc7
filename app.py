"""The WSGI entry point, as in `waitress-serve --listen=127.0.0.1:8050 app:server`.

It takes the settings in docs/hosting.md. With no sign-in it answers this machine only, and neither
opens the store nor imports.
"""

import sysrisk
from sysrisk.access.hosting import Hosting
from sysrisk.access.starting import needs_sign_in
from sysrisk.web.factory import create_app
from sysrisk.web.library import Library, name_to_serve

hosting = Hosting.read()
guarded = needs_sign_in(hosting)
name = name_to_serve(hosting.data, guarded=True) if guarded else ""
library = Library(name or sysrisk.load(*hosting.data), guarded, hosting.data)
app = create_app(library, hosting=hosting)
server = app.server
