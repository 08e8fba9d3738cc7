"""Whether a server asks for a sign-in, which is settled as it starts."""

import logging
import traceback
from typing import Any
from urllib.parse import urlsplit

from sysrisk.access import accounts
from sysrisk.access.hosting import Hosting, is_loopback, variable
from sysrisk.access.roles import Role
from sysrisk.core.errors import InputError

FIRST_ACCOUNT = "admin"
SET_UP = (
    'To set one up, run "sysrisk user add NAME --role administrator". docs/hosting.md has the rest.'
)


def needs_sign_in(hosting: Hosting) -> bool:
    """Raises if there is no sign-in and other machines could connect."""
    if hosting.admin_password_file and not accounts.everyone():
        password = hosting.secret("admin_password_file")
        try:
            accounts.add(FIRST_ACCOUNT, Role.ADMINISTRATOR, password)
        except InputError as error:
            raise InputError(f"{variable('admin_password_file')}: {error}") from None
    if everyone := accounts.everyone():
        if not hosting.oidc_issuer and not any(one.password_hash for one in everyone.values()):
            raise InputError(
                f"No account has a password, and {variable('oidc_issuer')} is not set, so nobody "
                "could sign in."
            )
        return True
    if hosting.oidc_issuer:
        raise InputError(
            'No account is listed for the provider. Run "sysrisk user add NAME --role '
            'administrator --oidc".'
        )
    for host in filter(None, [hosting.host, urlsplit(hosting.url).hostname]):
        if not is_loopback(host):
            raise InputError(
                f"Serving at {host} would open the data to other machines, and there is no "
                f"sign-in. {SET_UP}"
            )
    return False


class _WithoutValues(logging.Formatter):
    def formatException(self, ei: Any) -> str:
        return "".join([*traceback.format_tb(ei[2]), getattr(ei[0], "__name__", "")])


def keep_data_out_of_logs() -> None:
    """A fault is logged by its kind and place, since its message may quote the data."""
    handler = logging.StreamHandler()
    handler.setFormatter(_WithoutValues("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    logging.basicConfig(handlers=[handler])
