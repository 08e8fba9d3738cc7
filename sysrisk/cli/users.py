"""The commands that manage accounts, and limit data sets to some of them."""

import argparse
import getpass
import sys

from sysrisk.access import accounts, readers
from sysrisk.access.roles import ROLES, Role
from sysrisk.cli import sources
from sysrisk.core.errors import InputError
from sysrisk.core.words import split_names
from sysrisk.dataset import store


def _password(options: argparse.Namespace) -> str | None:
    """Never from an argument, which other users of the machine could see."""
    if options.oidc:
        return None
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    try:
        password, again = getpass.getpass("Password: "), getpass.getpass("Again: ")
    except EOFError:
        raise InputError("No password was given. Nothing was changed.") from None
    if password != again:
        raise InputError("The two passwords differ. Nothing was changed.")
    return password


def add(options: argparse.Namespace) -> None:
    accounts.check_new(options.name)
    is_first = not accounts.everyone()
    account = accounts.add(options.name, ROLES[options.role], _password(options))
    print(f"Added {account.name}, with the role of {options.role}.")
    if is_first:
        print("From its next start, the dashboard asks everyone to sign in.")


def list_(_: argparse.Namespace) -> None:
    if not (everyone := accounts.everyone()):
        print("There are no accounts, so the dashboard answers this machine only.")
        return
    limits = {name: readers.names(store.folder() / name) or () for name in store.names()}
    table = sources.table("Name", "Role", "Signs in by", "Named in the limits of")
    for name, account in everyone.items():
        named_in = ", ".join(data for data, admitted in limits.items() if name in admitted)
        way = "password" if account.password_hash else "OpenID Connect"
        table.add_row(name, str(account.role), way, named_in)
    sources.console().print(table)


def role(options: argparse.Namespace) -> None:
    accounts.set_role(options.name, ROLES[options.role])
    print(f"{options.name} now has the role of {options.role}.")
    _warn_if_unmanaged()


def password(options: argparse.Namespace) -> None:
    name = accounts.named(options.name).name
    accounts.set_password(name, _password(options))
    way = "OpenID Connect" if options.oidc else "the new password"
    print(f"{name} is signed out everywhere, and now signs in by {way}.")


def remove(options: argparse.Namespace) -> None:
    accounts.remove(options.name)
    print(f"Removed {options.name}.")
    _warn_if_unmanaged()


def _warn_if_unmanaged() -> None:
    roles = {account.role for account in accounts.everyone().values()}
    if not roles:
        sources.warn("No account is left. From its next start, the dashboard asks for no sign-in.")
    elif Role.ADMINISTRATOR not in roles:
        sources.warn("No administrator is left. `sysrisk user role NAME administrator` makes one.")


def limit(options: argparse.Namespace) -> None:
    folder = store.folder_of(options.name)
    if options.lift or options.to is not None:
        readers.limit(folder, None if options.lift else split_names(options.to))
    print(f'"{options.name}" is open to {readers.described(folder)}.')
