"""Signing in at an OpenID Connect provider: the code flow with PKCE, which Authlib carries out."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flask import Flask, session
from werkzeug import Response

from sysrisk.access.hosting import Hosting
from sysrisk.core.errors import InputError

TIMEOUT_SECONDS = 10
log = logging.getLogger(__name__)


class Provider:
    """It is first contacted when someone signs in, so the server starts while it is down."""

    def __init__(self, server: Flask, hosting: Hosting) -> None:
        # Slow to import, and most servers do without it.
        from authlib.integrations.flask_client import OAuth

        self._hosting = hosting
        issuer = hosting.oidc_issuer.rstrip("/")
        self._client = OAuth(server).register(
            "provider",
            client_id=hosting.oidc_client_id,
            client_secret=hosting.secret("oidc_secret_file"),
            server_metadata_url=f"{issuer}/.well-known/openid-configuration",
            client_kwargs={
                "scope": "openid email profile",
                "code_challenge_method": "S256",
                "default_timeout": TIMEOUT_SECONDS,
            },
        )

    def redirect(self) -> Response:
        # Attempts that were given up would pile up, until the cookie was too large to keep.
        for name in [name for name in session if name.startswith("_state_")][:-2]:
            del session[name]
        with _as_input_errors():
            response: Response = self._client.authorize_redirect(
                f"{self._hosting.url}sign-in/return"
            )
        return response

    def identity(self) -> tuple[str, str]:
        """Their name, and the provider's lasting identifier for them."""
        claim, issuer = self._hosting.oidc_name_claim, self._hosting.oidc_issuer.rstrip("/")
        expected = {
            "iss": {"essential": True, "values": [issuer, f"{issuer}/"]},
            "aud": {"essential": True, "value": self._hosting.oidc_client_id},
        }
        with _as_input_errors():
            token = self._client.authorize_access_token(claims_options=expected)
            # Without an ID token, Authlib has checked nothing.
            _ = token["id_token"]
            claims: dict[str, Any] = token["userinfo"]
            subject = claims["sub"]
            if claim not in claims:
                claims = self._client.userinfo(token=token)
        if claims.get("sub") != subject or not isinstance(claims.get(claim), str):
            raise InputError(f'The provider did not give your "{claim}". Tell an administrator.')
        if claim == "email" and claims.get("email_verified") in (False, "false"):
            raise InputError("The provider has not verified your email address.")
        return claims[claim], f"{issuer} {subject}"


@contextmanager
def _as_input_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        # Only the kind and the standard's code, since the message may quote a token.
        code = str(getattr(error, "error", ""))[:40]
        log.warning("OpenID Connect failed: %s %r", type(error).__name__, code)
        if isinstance(error, OSError):
            raise InputError("The provider cannot be reached. Try again later.") from None
        raise InputError("The provider did not confirm who you are. Try again.") from None
