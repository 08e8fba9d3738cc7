"""Refusing requests that come from the wrong place, whoever makes them."""

from urllib.parse import urlsplit

from flask import abort, request

from sysrisk.access.hosting import Hosting, address_in, is_loopback, variable
from sysrisk.access.starting import SET_UP

PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP", "Via")


def _host() -> str:
    try:
        return urlsplit(f"//{request.host}").hostname or ""
    except ValueError:
        return ""


def refuse_other_machines() -> None:
    """For a server with no sign-in. A WSGI host may listen anywhere, so each peer is checked."""
    forwarded = any(name in request.headers for name in PROXY_HEADERS)
    if forwarded or not is_loopback(request.remote_addr or "") or not is_loopback(_host()):
        abort(403, f"With no sign-in, sysrisk answers only its own machine, at 127.0.0.1. {SET_UP}")


def refuse_other_hosts(hosting: Hosting) -> None:
    """Against DNS rebinding: another site can aim its own name here, but not an IP address."""
    host = _host()
    if not (host and (host in ("localhost", urlsplit(hosting.url).hostname) or address_in(host))):
        abort(403, f"sysrisk does not know this name for itself. Put it in {variable('url')}.")


def refuse_other_pages(hosting: Hosting) -> None:
    """Another site, or another port of this machine, may link here and do nothing else."""
    own = {hosting.origin or None, f"{request.scheme}://{request.host}", None}
    if request.headers.get("Origin") not in own:
        abort(403, f"This came from a page at another address than {variable('url')} gives.")
    is_link = request.method == "GET" and request.headers.get("Sec-Fetch-Dest") == "document"
    if request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site") and not is_link:
        abort(403, "This came from another site's page.")


def client_address(hosting: Hosting) -> str:
    """Each proxy adds its own peer to the header, and only those that are trusted are believed."""
    address = address_in(request.remote_addr or "")
    for earlier in reversed(request.headers.get("X-Forwarded-For", "").split(",")):
        if not (address and any(address in network for network in hosting.proxies)):
            break
        if not (named := address_in(earlier.strip())):
            break
        address = named
    return str(address or "")
