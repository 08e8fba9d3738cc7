"""A server's settings: each from the environment, or else from `settings.toml` in the store."""

import ipaddress
import os
import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, Self
from urllib.parse import urlsplit

from sysrisk.core import stored
from sysrisk.core.errors import InputError
from sysrisk.core.words import suggest

FILE = "settings.toml"
FORMAT_VERSION = 1
USUAL_PORTS = {"http": 80, "https": 443}
Network = ipaddress.IPv4Network | ipaddress.IPv6Network


def address_in(text: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        address = ipaddress.ip_address(text)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def is_loopback(host: str) -> bool:
    return host == "localhost" or bool((address := address_in(host)) and address.is_loopback)


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError("is not text in quotes")
    return value.strip()


def _list(separator: str) -> Callable[[Any], tuple[str, ...]]:
    def parse(value: Any) -> tuple[str, ...]:
        items = value if isinstance(value, list) else _text(value).split(separator)
        return tuple(filter(None, map(_text, items)))

    return parse


def _whole(low: int, high: int) -> Callable[[Any], int]:
    def parse(value: Any) -> int:
        if not re.fullmatch(r"[0-9]{1,9}", str(value).strip()) or not low <= int(value) <= high:
            raise ValueError(f"is not a whole number from {low} to {high}")
        return int(value)

    return parse


def _yes_or_no(value: Any) -> bool:
    if (word := str(value).strip().lower()) not in ("true", "false"):
        raise ValueError("is neither true nor false")
    return word == "true"


def _networks(value: Any) -> tuple[Network, ...]:
    try:
        return tuple(map(ipaddress.ip_network, _list(",")(value)))
    except ValueError:
        raise ValueError("is not a list of addresses, such as 172.17.0.1 or 10.0.0.0/24") from None


def _url(value: Any) -> str:
    """Normalised as a browser writes it, with a slash at the end."""
    pattern = r"(https?)://([\w.-]+|\[[0-9a-f:]+\])(?::(\d{1,5}))?((?:/[\w~-][\w.~-]*)*)/?"
    if not (parts := re.fullmatch(pattern, _text(value), re.ASCII | re.IGNORECASE)):
        raise ValueError("is not an address such as https://risk.example.org/sysrisk/")
    scheme, port = parts[1].lower(), parts[3]
    port = f":{port}" if port and int(port) != USUAL_PORTS[scheme] else ""
    url = f"{scheme}://{parts[2].lower()}{port}{parts[4]}/"
    _ = urlsplit(url).port  # Raises if it is out of range.
    return url


def _issuer(value: Any) -> str:
    parts = urlsplit(_text(value))
    local = parts.scheme == "http" and is_loopback(parts.hostname or "")
    if not (local or (parts.scheme == "https" and parts.hostname)):
        raise ValueError("is not an https address")
    return _text(value)


def _setting(default: Any, parse: Callable[[Any], Any] = _text) -> Any:
    return field(default=default, metadata={"parse": parse})


@dataclass(frozen=True, kw_only=True)
class Hosting:
    """docs/hosting.md explains each setting. A secret is given as the path of a file."""

    data: tuple[str, ...] = _setting(("demo",), _list(os.pathsep))
    host: str = _setting("127.0.0.1")
    port: int | None = _setting(None, _whole(0, 65535))
    url: str = _setting("", _url)
    proxies: tuple[Network, ...] = _setting(_networks("127.0.0.1,::1"), _networks)
    sign_in_hours: int = _setting(12, _whole(1, 720))
    idle_minutes: int = _setting(60, _whole(1, 43200))
    private_imports: bool = _setting(False, _yes_or_no)
    admin_password_file: str = _setting("")
    oidc_issuer: str = _setting("", _issuer)
    oidc_client_id: str = _setting("")
    oidc_secret_file: str = _setting("")
    oidc_name_claim: str = _setting("email")

    def __post_init__(self) -> None:
        needed = ("oidc_issuer", "oidc_client_id", "oidc_secret_file", "url")
        missing = [name for name in needed if not getattr(self, name)]
        if missing and (self.oidc_issuer or self.oidc_client_id or self.oidc_secret_file):
            raise InputError(f"OpenID Connect also needs {', '.join(map(variable, missing))}.")

    @classmethod
    def read(cls) -> Self:
        path, known = stored.home() / FILE, {each.name: each for each in fields(cls)}
        given = {name: (value, f"{path}, {name}") for name, value in _in_file(path).items()}
        if unknown := sorted(given.keys() - known):
            raise InputError(
                f'{path}: "{unknown[0]}" is not a setting. {suggest(unknown[0], known)}'
            )
        for name in known:
            if text := os.environ.get(variable(name)):
                given[name] = text, variable(name)
        values = {}
        for name, (value, source) in given.items():
            try:
                if value != "":
                    values[name] = known[name].metadata["parse"](value)
            except ValueError as error:
                raise InputError(f'{source}: "{value}" {error}.') from None
        return cls(**values)

    @property
    def prefix(self) -> str:
        return urlsplit(self.url).path or "/"

    @property
    def origin(self) -> str:
        return self.url.removesuffix(self.prefix)

    @property
    def encrypted(self) -> bool:
        return self.url.startswith("https:")

    def secret(self, setting: str) -> str:
        path = getattr(self, setting)
        try:
            return Path(path).read_text(encoding="utf-8-sig").rstrip("\r\n")
        except (OSError, UnicodeDecodeError) as error:
            # The path is left unsaid, in case the secret itself was put in its place.
            reason = getattr(error, "strerror", "it is not UTF-8 text")
            raise InputError(f"The file in {variable(setting)} cannot be read: {reason}.") from None


def variable(setting: str) -> str:
    return f"SYSRISK_{setting.upper()}"


def _in_file(path: Path) -> dict[str, Any]:
    try:
        content = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: this is not TOML. {error}.") from None
    version = {"format_version": content.pop("format_version", 1)}
    stored.check_version(version, FORMAT_VERSION, str(path))
    return content
