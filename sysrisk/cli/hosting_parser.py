"""The grammar of the commands that run a server, and say who may use it."""

import argparse

from sysrisk.access.roles import ROLES
from sysrisk.cli.reading_parser import DATA_HELP, Commands, add_command, add_reading

PASSWORD_HELP = "The password is asked for, or else read from standard input."


def add_hosting(commands: Commands) -> None:
    serve = commands.add_parser("serve", help="run the dashboard", allow_abbrev=False)
    serve.add_argument("data", nargs="*", metavar="DATA", help=DATA_HELP)
    serve.add_argument("--host", help="default 127.0.0.1; beyond loopback it needs a sign-in")
    serve.add_argument("--port", type=int, help="default 8050, or a free one if that is taken")
    serve.add_argument("--open", action="store_true", help="open it in the browser")
    add_reading(serve)
    serve.set_defaults(run="serve.serve")
    _add_user(commands)

    text = "show or set which accounts may open a stored data set"
    limit = add_command(commands, "limit", text, "users.limit")
    limit.add_argument("name", metavar="NAME")
    change = limit.add_mutually_exclusive_group()
    change.add_argument("--to", metavar="A,B", help="these accounts, and administrators")
    change.add_argument("--lift", action="store_true", help="open it to every account")


def _add_user(commands: Commands) -> None:
    user = commands.add_parser("user", help="manage who can sign in", allow_abbrev=False)
    actions = user.add_subparsers(required=True, metavar="ACTION")
    actions.add_parser("list", help="list the accounts").set_defaults(run="users.list_")

    def action(name: str, text: str, epilog: str | None = None) -> argparse.ArgumentParser:
        parser = add_command(actions, name, text, f"users.{name}")
        parser.epilog = epilog
        parser.add_argument("name", metavar="NAME")
        return parser

    add = action("add", "add an account", PASSWORD_HELP)
    add.add_argument("--role", choices=ROLES, default="viewer", help="default: viewer")
    action("role", "change an account's role").add_argument("role", choices=ROLES)
    password = action("password", "set a new password, and end its sign-ins", PASSWORD_HELP)
    for parser in (add, password):
        parser.add_argument("--oidc", action="store_true", help="sign in by OpenID Connect instead")
    action("remove", "remove an account")
