"""The signed session cookie, which holds the sign-in's token and the forms' CSRF token."""

import secrets

from flask import Flask, request, session

from sysrisk.access import signins
from sysrisk.access.accounts import Account
from sysrisk.access.hosting import Hosting


class Cookie:
    def __init__(self, server: Flask, hosting: Hosting) -> None:
        self._sign_ins = signins.SignIns(hosting.sign_in_hours * 3600, hosting.idle_minutes * 60)
        name_prefix = "__Host-" if hosting.prefix == "/" else "__Secure-"
        server.config.update(
            SECRET_KEY=signins.cookie_key(),
            SESSION_COOKIE_NAME=name_prefix * hosting.encrypted + "sysrisk",
            SESSION_COOKIE_PATH=hosting.prefix,
            SESSION_COOKIE_SECURE=hosting.encrypted,
            SESSION_COOKIE_HTTPONLY=True,
            # "Strict" would make a link in an email open as if signed out.
            SESSION_COOKIE_SAMESITE="Lax",
        )

    def account(self) -> Account | None:
        return self._sign_ins.account(session["token"]) if "token" in session else None

    def sign_in(self, account: Account) -> None:
        self.sign_out()
        session["token"] = self._sign_ins.start(account)
        form_token()

    def sign_out(self) -> None:
        if "token" in session:
            self._sign_ins.end(session["token"])
        session.clear()


def form_token() -> str:
    return str(session.setdefault("form", secrets.token_urlsafe(32)))


def has_form_token() -> bool:
    sent = request.form.get("token", "").encode()
    return "form" in session and secrets.compare_digest(sent, session["form"].encode())
