"""What the browser is told that it may do with a response."""

import secrets
from html import escape
from typing import Any

from dash import Dash
from flask import g

from sysrisk.access import caller
from sysrisk.access.hosting import Hosting

YEAR_SECONDS = 365 * 24 * 3600
POLICY = (
    "default-src 'none'",
    # Plotly, the grid and the controls all write their own style sheets.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
)


class NonceDash(Dash):
    """Marks its own inline scripts with a nonce, since their hashes would overflow a proxy's
    buffer. Marks the page with the role and the account, for `account.css` and `account.js`."""

    def interpolate_index(self, *_: Any, **parts: Any) -> str:
        g.nonce = secrets.token_urlsafe(16)
        for part in ("scripts", "renderer"):
            parts[part] = parts[part].replace("<script", f'<script nonce="{g.nonce}"')
        page = str(super().interpolate_index(**parts))
        asking = caller.of_request()
        marks = f'data-role="{asking.role!s}" data-account="{escape(asking.name)}"'
        return page.replace("<html", f"<html {marks}", 1)


def security_headers(hosting: Hosting) -> dict[str, str]:
    scripts = "script-src 'self'" + (f" 'nonce-{g.nonce}'" if "nonce" in g else "")
    headers = {
        "Content-Security-Policy": "; ".join([*POLICY, scripts]),
        "X-Content-Type-Options": "nosniff",
        # With "no-referrer", a browser would withhold the Origin of our own forms.
        "Referrer-Policy": "same-origin",
        "Cross-Origin-Opener-Policy": "same-origin",
        "Cross-Origin-Resource-Policy": "same-origin",
    }
    if hosting.encrypted:
        headers["Strict-Transport-Security"] = f"max-age={YEAR_SECONDS}"
    return headers
