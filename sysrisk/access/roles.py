"""Each role may do all that those before it may."""

from enum import IntEnum

from sysrisk.core.errors import InputError


class Role(IntEnum):
    ANYONE = 0
    VIEWER = 1
    ANALYST = 2
    ADMINISTRATOR = 3

    def __str__(self) -> str:
        return self.name.lower()


ROLES = {str(role): role for role in Role if role is not Role.ANYONE}


def role_named(name: str) -> Role:
    if name not in ROLES:
        raise InputError(f'"{name}" is not a role. They are {", ".join(ROLES)}.')
    return ROLES[name]
