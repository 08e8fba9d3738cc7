"""The accounts. The file is read at each request, so a change holds at once."""

import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from sysrisk.access import audit, files, passwords
from sysrisk.access.roles import ROLES, Role
from sysrisk.core.errors import InputError
from sysrisk.core.words import suggest

NAME = re.compile(r"[a-z0-9][a-z0-9._@+'-]{0,127}")


def _random_id() -> str:
    return secrets.token_hex(8)


@dataclass(frozen=True)
class Account:
    """With no `password_hash` it signs in at the OpenID provider, whose ID for the person is
    `subject`. `key` never changes. Changing `stamp` signs the account out everywhere."""

    name: str
    role: Role
    password_hash: str = field(default="", repr=False)
    subject: str = ""
    key: str = field(default_factory=_random_id)
    stamp: str = field(default_factory=_random_id)


def _path() -> Path:
    return files.folder() / "accounts.json"


def everyone() -> dict[str, Account]:
    content = files.read(_path()) or {"accounts": []}
    try:
        found = [Account(**entry | {"role": ROLES[entry["role"]]}) for entry in content["accounts"]]
        return {account.name: account for account in found}
    except (KeyError, TypeError):
        raise InputError(f"{_path()} is damaged. Restore it from a backup.") from None


def normalised(name: str) -> str:
    # Other letters are left as they are, since some would lower to ASCII and match an account.
    return name.strip().lower() if name.isascii() else name


def named(name: str) -> Account:
    accounts = everyone()
    if normalised(name) not in accounts:
        raise InputError(f'There is no account "{name}". {suggest(name, accounts)}')
    return accounts[normalised(name)]


@contextmanager
def _changing() -> Iterator[dict[str, Account]]:
    with files.writing():
        accounts = everyone()
        yield accounts
        entries = [asdict(one) | {"role": str(one.role)} for _, one in sorted(accounts.items())]
        files.write(_path(), accounts=entries)


def check_new(name: str) -> None:
    if not NAME.fullmatch(normalised(name)):
        raise InputError(
            f'"{name}" cannot name an account. Use letters a to z, digits, dots and hyphens, or an '
            "email address."
        )
    if normalised(name) in everyone():
        raise InputError(f'There is already an account "{normalised(name)}".')


def add(name: str, role: Role, password: str | None) -> Account:
    """With no password, the account signs in at the OpenID provider."""
    name = normalised(name)
    account = Account(name, role, "" if password is None else passwords.hashed(password, name))
    with _changing() as accounts:
        check_new(name)
        accounts[name] = account
    audit.record("add account", account=name, role=str(role))
    return account


def set_role(name: str, role: Role) -> None:
    with _changing() as accounts:
        account = named(name)
        accounts[account.name] = replace(account, role=role)
    audit.record("change role", account=account.name, role=str(role))


def set_password(name: str, password: str | None) -> Account:
    """With None, the account signs in at the OpenID provider from now on."""
    hashed = "" if password is None else passwords.hashed(password, normalised(name))
    with _changing() as accounts:
        account = replace(named(name), password_hash=hashed, subject="", stamp=_random_id())
        accounts[account.name] = account
    audit.record("change password", account=account.name)
    return account


def remove(name: str) -> None:
    with _changing() as accounts:
        account = accounts.pop(named(name).name)
    audit.record("remove account", account=account.name)


def with_password(name: str, password: str) -> Account | None:
    account = everyone().get(normalised(name))
    stored_hash = account.password_hash if account else ""
    return account if passwords.matches(password, stored_hash) else None


def from_provider(name: str, subject: str) -> Account | None:
    """The first sign-in ties the account to `subject`, since a provider may reassign a name."""
    with _changing() as accounts:
        account = accounts.get(normalised(name))
        if account is None or account.password_hash or account.subject not in ("", subject):
            return None
        accounts[account.name] = replace(account, subject=subject)
    return account
