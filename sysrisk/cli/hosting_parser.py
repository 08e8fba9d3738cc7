"""The grammar of the commands that run a server."""

from sysrisk.cli.reading_parser import DATA_HELP, Commands, add_reading


def add_hosting(commands: Commands) -> None:
    serve = commands.add_parser("serve", help="run the dashboard", allow_abbrev=False)
    serve.add_argument("data", nargs="*", default=["demo"], metavar="DATA", help=DATA_HELP)
    serve.add_argument("--host", default="127.0.0.1", help="a loopback address; default 127.0.0.1")
    serve.add_argument("--port", type=int, help="default 8050, or a free one if that is taken")
    serve.add_argument("--open", action="store_true", help="open it in the browser")
    add_reading(serve)
    serve.set_defaults(run="serve.serve")
