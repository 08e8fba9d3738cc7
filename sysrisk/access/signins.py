"""Who is signed in. Each sign-in is a file, so it outlasts a restart and can be ended for good.

Its name is the hash of the browser's token, and its modification time is the token's last use.
"""

import hashlib
import os
import secrets
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from sysrisk.access import accounts, files
from sysrisk.access.accounts import Account
from sysrisk.core import stored
from sysrisk.core.errors import InputError


def _folder() -> Path:
    return files.folder() / "sign-ins"


def _path(token: str) -> Path:
    return _folder() / hashlib.sha256(token.encode()).hexdigest()


def cookie_key() -> str:
    """The key that signs cookies. Knowing it is not enough to sign in without a valid token."""
    path = files.folder() / "cookie-key.json"
    if not path.exists():
        with files.writing():
            if not path.exists():
                files.write(path, key=secrets.token_hex(32))
    if not (key := (files.read(path) or {}).get("key")):
        raise InputError(f"{path} is damaged. Delete it, which signs everyone out.")
    return str(key)


@dataclass(frozen=True)
class SignIns:
    longest_seconds: float
    idle_seconds: float

    def start(self, account: Account) -> str:
        token, now = secrets.token_urlsafe(32), time.time()
        with files.writing():
            for other in stored.make_private(_folder()).iterdir():
                with suppress(OSError):
                    if now - other.stat().st_mtime > self.idle_seconds:
                        other.unlink()
            files.write(_path(token), name=account.name, stamp=account.stamp, started=now)
        return token

    def account(self, token: str) -> Account | None:
        path, now = _path(token), time.time()
        try:
            kept = files.read(path) or {}
            name, stamp = kept["name"], kept["stamp"]
            age, idle = now - kept["started"], now - path.stat().st_mtime
        except (OSError, InputError, KeyError, TypeError):
            return None
        account = accounts.everyone().get(name)
        expired = age > self.longest_seconds or idle > self.idle_seconds
        if expired or account is None or account.stamp != stamp:
            self.end(token)
            return None
        with suppress(OSError):
            os.utime(path, (now, now))
        return account

    @staticmethod
    def end(token: str) -> None:
        _path(token).unlink(missing_ok=True)
