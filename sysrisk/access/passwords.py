"""Passwords, kept as Argon2id hashes with the library's parameters (those of RFC 9106)."""

import secrets
import unicodedata
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from sysrisk.core.errors import InputError

SHORTEST, LONGEST = 12, 1024
FEWEST_DIFFERENT = 5
hasher = PasswordHasher()


def _encoded(password: str) -> bytes:
    """Keyboards differ in how they compose an accent."""
    return unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")


def hashed(password: str, name: str) -> str:
    if not SHORTEST <= len(password) <= LONGEST:
        raise InputError(
            f"A password needs {SHORTEST} to {LONGEST:,} characters. A few unrelated words will do."
        )
    if len(set(password.lower().replace(name, ""))) < FEWEST_DIFFERENT:
        raise InputError("That password is too easy to guess. A few unrelated words will do.")
    return hasher.hash(_encoded(password))


@cache
def _dummy_hash() -> str:
    return hasher.hash(secrets.token_bytes())


def matches(password: str, stored_hash: str) -> bool:
    """Checks a dummy if there is no hash, so that timing does not reveal who has an account."""
    try:
        return hasher.verify(stored_hash or _dummy_hash(), _encoded(password))
    except (VerificationError, InvalidHashError):
        return False
