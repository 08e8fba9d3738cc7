"""On whose behalf this thread is working."""

from contextvars import ContextVar
from dataclasses import dataclass, field

from sysrisk.access.roles import Role


@dataclass(frozen=True)
class Caller:
    """`key` identifies an account permanently, whereas a name can be reused. `opened` collects the
    data sets that a request has read, for the audit log."""

    name: str = ""
    key: str = ""
    role: Role = Role.ANYONE
    address: str = ""
    opened: set[str] = field(default_factory=set, compare=False)


# None outside a request: in a command, in Python and in a job.
current: ContextVar[Caller | None] = ContextVar("caller", default=None)


def of_request() -> Caller:
    """Outside a request it is nobody, who may do nothing."""
    return current.get() or Caller()
