"""Running the dashboard."""

import argparse
import logging
import os
import socket
import webbrowser
from dataclasses import replace
from typing import Any

from waitress.server import create_server

from sysrisk.access.hosting import Hosting, is_loopback
from sysrisk.access.starting import needs_sign_in
from sysrisk.cli import sources
from sysrisk.cli.compiling import announce_compiling, prepare
from sysrisk.cli.reading_parser import source_words
from sysrisk.core.errors import InputError
from sysrisk.web.factory import create_app
from sysrisk.web.jobs import Jobs
from sysrisk.web.library import Library, name_to_serve

USUAL_PORT = 8050
WAITRESS: dict[str, Any] = {
    "threads": 16,
    # Each browser keeps six connections open.
    "connection_limit": 400,
    "asyncore_use_poll": True,
    # Lets a request that waits for a job notice that its browser has gone.
    "channel_request_lookahead": 1,
    # The app itself decides which proxies to believe.
    "clear_untrusted_proxy_headers": False,
}
UNENCRYPTED = (
    "passwords and data cross the network unencrypted. Put a proxy with TLS in front, and give its "
    "address in SYSRISK_URL."
)


def serve(options: argparse.Namespace) -> None:
    hosting = _hosting(options)
    options.data, guarded = list(hosting.data), needs_sign_in(hosting)
    with _listen(hosting.host, hosting.port) as listener:
        announce_compiling()
        address = _address(hosting, listener.getsockname()[1])
        jobs = Jobs()
        app = create_app(
            library_of(options, guarded), jobs, replace(hosting, url=hosting.url or address)
        )
        # A page asks for a dozen files at once, which is no overload.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(app.server, sockets=[listener], **WAITRESS)
        if not (hosting.encrypted or is_loopback(hosting.host)):
            sources.warn(UNENCRYPTED)
        print(f"sysrisk is running at {address} (Ctrl+C stops it)", flush=True)
        if hosting.url:
            print(f"Its users open {hosting.url}", flush=True)
        prepare()
        if options.open:
            webbrowser.open(address)
        try:
            server.run()
        finally:
            jobs.close()


def _hosting(options: argparse.Namespace) -> Hosting:
    """Command-line options override the settings."""
    given = {"data": tuple(options.data) or None, "host": options.host, "port": options.port}
    if options.host == "":
        raise InputError("--host is empty. Give an address, such as 127.0.0.1.")
    return replace(
        Hosting.read(), **{name: said for name, said in given.items() if said is not None}
    )


def _address(hosting: Hosting, port: int) -> str:
    """The URL at which this machine reaches the server."""
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(hosting.host, hosting.host)
    return f"http://{f'[{host}]' if ':' in host else host}:{port}{hosting.prefix}"


def library_of(options: argparse.Namespace, guarded: bool = False) -> Library:
    name = name_to_serve(options.data, bool(options.repair), guarded)
    # Loaded even when served by name, so that a damaged data set stops the server from starting.
    data = sources.load(options)
    return Library(name or data, with_store=True, source=source_words(options))


def _listen(host: str, port: int | None) -> socket.socket:
    host = "127.0.0.1" if host == "localhost" else host
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if port is not None and not 0 <= port <= 65535:
        raise InputError(f"--port {port} is not a port. Use 1 to 65535, or 0 for any free one.")
    for candidate in (USUAL_PORT, 0) if port is None else (port,):
        try:
            return socket.create_server((host, candidate), family=family)
        except OSError as error:
            reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host"
    raise InputError(f"Cannot listen on {host}, port {port}: {reason}. Choose another with --port.")
