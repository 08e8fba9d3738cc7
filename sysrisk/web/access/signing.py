"""Signing in and out, and changing one's own password."""

from urllib.parse import quote

from flask import Blueprint, Flask, abort, flash, get_flashed_messages, redirect, request, session
from flask.typing import ResponseReturnValue
from werkzeug import Response

from sysrisk.access import accounts, audit, caller
from sysrisk.access.accounts import Account
from sysrisk.access.attempts import Attempts
from sysrisk.access.hosting import Hosting
from sysrisk.core.errors import InputError
from sysrisk.core.words import counted
from sysrisk.web.access.cookie import Cookie
from sysrisk.web.access.plain_pages import render_page
from sysrisk.web.access.provider import Provider

LONGEST_NAME = 128
# A longer address to return to would not fit in the cookie during a sign-in at the provider.
LONGEST_ADDRESS = 1500


class TooManyAttempts(InputError):
    """There have been too many failures."""


def routes(server: Flask, hosting: Hosting, cookie: Cookie) -> Blueprint:
    blueprint, pages = Blueprint("signing", __name__), Signing(hosting, cookie)
    blueprint.add_url_rule("/sign-in", view_func=pages.sign_in, methods=["GET", "POST"])
    blueprint.add_url_rule("/sign-out", view_func=pages.sign_out, methods=["POST"])
    blueprint.add_url_rule("/account", view_func=pages.account, methods=["GET", "POST"])
    if hosting.oidc_issuer:
        provider = Provider(server, hosting)
        blueprint.add_url_rule("/sign-in/provider", "leave", lambda: pages.to_provider(provider))
        blueprint.add_url_rule("/sign-in/return", "return", lambda: pages.from_provider(provider))
    return blueprint


class Signing:
    def __init__(self, hosting: Hosting, cookie: Cookie) -> None:
        self._hosting, self._cookie, self._attempts = hosting, cookie, Attempts()

    def _redirect(self, target: str) -> Response:
        """Always to an address of this app, whatever was asked for."""
        path, mark, query = target.partition("?")
        steps = [quote(step, safe="") for step in path.split("/") if step.strip(".")]
        query = quote(query, safe="%&=+,:;/@!$'()*")
        return redirect(self._hosting.prefix + "/".join(steps) + mark + query, 303)

    def _form(self, target: str, error: InputError | None = None) -> ResponseReturnValue:
        page = render_page(
            "sign-in",
            self._hosting,
            title="Sign in",
            target=target,
            name=request.form.get("name", ""),
            problem=str(error or ""),
            done=" ".join(map(str, get_flashed_messages())),
            has_passwords=any(one.password_hash for one in accounts.everyone().values()),
        )
        return page, _status(error)

    def _authenticate(self, name: str, password: str) -> Account | None:
        name, address = accounts.normalised(name)[:LONGEST_NAME], caller.of_request().address
        if wait := self._attempts.begin(name, address):
            when = counted(wait, "second") if wait < 120 else f"{-(-wait // 60)} minutes"
            raise TooManyAttempts(f"There have been too many failed attempts. Try again in {when}.")
        if account := accounts.with_password(name, password):
            self._attempts.succeeded(name, address)
        else:
            # An unknown name is not logged, since it may be a password typed in the wrong box.
            audit.record("fail to sign in", name if name in accounts.everyone() else "(unknown)")
        return account

    def _admit(self, account: Account, by: str, target: str) -> Response:
        self._cookie.sign_in(account)
        audit.record("sign in", account.name, by=by)
        return self._redirect(target)

    def sign_in(self) -> ResponseReturnValue:
        target, form = request.args.get("next", ""), request.form
        if request.method != "POST":
            return self._redirect(target) if caller.of_request().key else self._form(target)
        try:
            if account := self._authenticate(form.get("name", ""), form.get("password", "")):
                return self._admit(account, "password", target)
            raise InputError("The name or the password is wrong.")
        except InputError as error:
            return self._form(target, error)

    def to_provider(self, provider: Provider) -> ResponseReturnValue:
        target = request.args.get("next", "")
        session["next"] = target if len(target) <= LONGEST_ADDRESS else ""
        try:
            return provider.redirect()
        except InputError as error:
            return self._form(target, error)

    def from_provider(self, provider: Provider) -> ResponseReturnValue:
        target, name = session.pop("next", ""), "(unknown)"
        try:
            name, subject = provider.identity()
            if account := accounts.from_provider(name, subject):
                return self._admit(account, "provider", target)
            raise InputError(f"{name} has no access here. Ask an administrator for it.")
        except InputError as error:
            audit.record("fail to sign in", name, by="provider")
            return self._form(target, error)

    def sign_out(self) -> Response:
        if caller.of_request().key:
            audit.record("sign out")
        self._cookie.sign_out()
        flash("You are signed out.")
        return self._redirect("sign-in")

    def account(self) -> ResponseReturnValue:
        me, error, done = accounts.named(caller.of_request().name), None, ""
        if request.method == "POST":
            if not me.password_hash:
                abort(403, "Your password is kept by your organisation, and not here.")
            try:
                self._change_password(me)
                done = "Your password is changed, and you are signed out everywhere else."
            except InputError as refusal:
                error = refusal
        said = {"problem": str(error or ""), "done": done, "has_password": bool(me.password_hash)}
        return render_page("account", self._hosting, title="Your account", **said), _status(error)

    def _change_password(self, me: Account) -> None:
        if not self._authenticate(me.name, request.form["present"]):
            raise InputError("Your present password is wrong.")
        if request.form["password"] != request.form["again"]:
            raise InputError("The new password was not typed the same way twice.")
        self._cookie.sign_in(accounts.set_password(me.name, request.form["password"]))


def _status(error: InputError | None) -> int:
    return 200 if error is None else 429 if isinstance(error, TooManyAttempts) else 400
