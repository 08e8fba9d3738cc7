"""The plain pages outside the dashboard. They work without scripts."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from sysrisk.access import caller, passwords
from sysrisk.access.hosting import Hosting
from sysrisk.web.access.cookie import form_token

TEMPLATES = Environment(
    loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined, trim_blocks=True
)


def render_page(template: str, hosting: Hosting, **values: Any) -> str:
    return TEMPLATES.get_template(f"{template}.html").render(
        {"problem": "", "done": ""} | values,
        prefix=hosting.prefix,
        has_provider=bool(hosting.oidc_issuer),
        me=caller.current.get(),
        token=form_token,
        shortest=passwords.SHORTEST,
    )
