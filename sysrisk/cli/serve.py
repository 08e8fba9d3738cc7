"""Running the dashboard on this machine."""

import argparse
import ipaddress
import logging
import os
import socket
import webbrowser
from urllib.parse import urlsplit

import flask
from waitress.server import create_server

from sysrisk.cli import sources
from sysrisk.cli.compiling import announce_compiling, prepare
from sysrisk.dataset import store
from sysrisk.errors import InputError
from sysrisk.web.factory import create_app
from sysrisk.web.jobs import Jobs
from sysrisk.web.library import Library

USUAL_PORT = 8050
THREADS = 8


def serve(options: argparse.Namespace) -> None:
    host = options.host
    with _listen(_loopback(host), options.port) as listener:
        announce_compiling()
        jobs = Jobs()
        app = create_app(library_of(options), jobs)
        app.server.before_request(_refuse_other_hosts)
        # A page asks for a dozen files at once, which is no overload.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(app.server, sockets=[listener], threads=THREADS)
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
        print(f"sysrisk is running at {address} (Ctrl+C stops it)", flush=True)
        prepare()
        if options.open:
            webbrowser.open(address)
        try:
            server.run()
        finally:
            jobs.close()


def library_of(options: argparse.Namespace) -> Library:
    """A stored data set is served by its name, so that changes to it show."""
    data, name = sources.load(options), options.data[0]
    as_stored = options.data == [name] and store.holds(name) and not os.path.exists(name)
    return Library(name if as_stored and not options.repair else data, with_store=True)


def _refuse_other_hosts() -> None:
    """A web page could otherwise reach the store, by pointing its own name at this machine."""
    try:
        _loopback(urlsplit(f"//{flask.request.host}").hostname or "")
    except ValueError:
        flask.abort(403, "sysrisk answers only at a loopback address, such as 127.0.0.1.")


def _loopback(host: str) -> str:
    if host == "localhost":
        return "127.0.0.1"
    try:
        if ipaddress.ip_address(host).is_loopback:
            return host
    except ValueError:
        pass
    raise InputError(
        f"--host {host} could open the data to other machines, and there is no sign-in. Use a "
        "loopback address such as 127.0.0.1."
    )


def _listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if port is not None and not 0 <= port <= 65535:
        raise InputError(f"--port {port} is not a port. Use 1 to 65535, or 0 for any free one.")
    for candidate in (USUAL_PORT, 0) if port is None else (port,):
        try:
            return socket.create_server((host, candidate), family=family)
        except OSError as error:
            reason = os.strerror(error.errno or 0)
    raise InputError(f"Cannot listen on {host}, port {port}: {reason}. Choose another with --port.")
