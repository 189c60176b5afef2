"""Where a server is and how to sign in to it, from arguments, the URL and the environment.

No message here repeats a value that it was given: a mistyped URL or key is still a secret.
"""

from __future__ import annotations

import os
import re
from base64 import b64decode, b64encode
from dataclasses import dataclass, field
from typing import TypedDict
from urllib.parse import unquote, urlsplit

from ...analyzers.errors import InputError

_MIN_HIDDEN_CHARS = 4  # hiding a shorter password wherever it occurs would garble a message, and show it


class Credentials(TypedDict, total=False):
    """Each defaults to its name in the environment, as in KANASEEK_API_KEY."""

    api_key: str | None  # as the server encodes it, or as "id:key"
    user: str | None
    password: str | None
    ca_certs: str | os.PathLike[str] | None  # a PEM file
    cloud_id: str | None  # instead of a URL


@dataclass(frozen=True)
class Endpoint:
    urls: list[str]  # with no credentials in them
    ca_certs: str | None = None
    headers: dict[str, str] = field(default_factory=dict, repr=False)
    secrets: tuple[str, ...] = field(default=(), repr=False)

    def hide(self, text: str) -> str:
        """`text` without our secrets, which a server or a proxy may have put in its error."""
        for secret in sorted(self.secrets, key=len, reverse=True):
            if len(secret) >= _MIN_HIDDEN_CHARS:
                text = text.replace(secret, "***")
        return text


def find_endpoint(url: str | None, credentials: Credentials) -> Endpoint | None:
    """None if no server is named. Arguments come before the URL's credentials, and the environment last."""
    given = given_credentials(credentials)
    cloud_id = given.get("cloud_id")
    if url is None and cloud_id is None:
        url, cloud_id = _from_environment("url"), _from_environment("cloud_id")
    if url is not None and cloud_id is not None:
        raise InputError("both a URL and a cloud id are given; give one of them")
    if cloud_id is not None:
        url = _cloud_url(cloud_id)
    if url is None:
        if given:
            raise InputError(f"{min(given)} is given but no server is; add a URL or a cloud id")
        return None
    if not isinstance(url, str):
        raise InputError(f"url must be a str, with commas between nodes, not {type(url).__name__}")
    nodes = [_split_login(node) for node in re.split(r"(?i),\s*(?=https?://)", url.strip().rstrip(","))]
    urls = [plain_url(address) for address, _ in nodes]
    logins = [login for _, login in nodes if login]
    if any(login != logins[0] for login in logins):
        raise InputError("the URLs hold different credentials; give the same for every node")
    header, secrets = _authorization(given, logins[0] if logins else {})
    headers = {"authorization": header} if header else {}
    return Endpoint(urls, _ca_certs(given.get("ca_certs"), urls), headers, secrets)


def given_credentials(credentials: Credentials) -> dict[str, str]:
    given = {}
    for name, value in credentials.items():
        if name not in Credentials.__annotations__:
            raise TypeError(f"got an unexpected keyword argument {name!r}")
        if isinstance(value, str | os.PathLike):
            given[name] = os.fspath(value)
        elif value is not None:
            raise InputError(f"{name} must be a str, not {type(value).__name__}")
    return given


def plain_url(url: str) -> str:
    """One spelling for each node, so that it has one cache however it was named."""
    try:
        parts = urlsplit(url)
        port = parts.port or {"https": 443}.get(parts.scheme)
        host = parts.hostname or ""
        valid = parts.scheme in ("http", "https") and port and re.fullmatch(r"[\w.:%-]+", host)
    except ValueError:
        valid = False
    if not valid or parts.query or parts.fragment:
        raise InputError("the URL needs a scheme, a host and a port, as in http://localhost:9200")
    return f"{parts.scheme}://{f'[{host}]' if ':' in host else host}:{port}{parts.path.rstrip('/')}"


def _from_environment(name: str) -> str | None:
    return os.environ.get(f"KANASEEK_{name.upper()}") or None


def _split_login(url: str) -> tuple[str, dict[str, str]]:
    """All before the last @ is the login, since people paste passwords with @, / and # unescaped."""
    scheme, mark, rest = url.strip().partition("://")
    login, _, address = rest.rpartition("@")
    user, colon, password = login.partition(":")
    found = {"user": unquote(user)} if login else {}
    return scheme + mark + address, found | ({"password": unquote(password)} if colon else {})


def _cloud_url(cloud_id: str) -> str:
    """A cloud id is `label:` and the Base64 of `domain[:port]$elasticsearch[:port]$kibana`."""
    try:
        encoded = cloud_id.strip().rpartition(":")[2]
        domain, cluster = b64decode(encoded + "==").decode("ascii").split("$")[:2]
        (domain, _, port), (cluster, _, own_port) = domain.partition(":"), cluster.partition(":")
        if re.fullmatch(r"[\w.-]+", domain) and re.fullmatch(r"[\w-]+", cluster):
            return f"https://{cluster}.{domain}:{int(own_port or port or 443)}"
    except ValueError:
        pass
    raise InputError("the cloud id is not valid; copy it whole from the deployment's page")


def _authorization(given: dict[str, str], login: dict[str, str]) -> tuple[str | None, tuple[str, ...]]:
    """The header, and the secrets in it. The first source that names a key or a user decides which."""
    names = ("api_key", "user", "password")
    sources = [given, login, {name: value for name in names if (value := _from_environment(name))}]
    chosen = next((source for source in sources if source.keys() & names), {})
    if "api_key" in chosen:
        if chosen.keys() & {"user", "password"}:
            raise InputError("both an API key and a user or password are given; give one of them")
        key = chosen["api_key"].strip().removeprefix("ApiKey ")
        if not re.fullmatch(r"[!-~]+", key):
            raise InputError("the API key is empty, or holds a space or a stray character; copy it again")
        token = b64encode(key.encode()).decode() if ":" in key else key
        return f"ApiKey {token}", (token, key.rpartition(":")[2])
    if not chosen:
        return None, ()
    user, password = (next((s[name] for s in sources if name in s), None) for name in ("user", "password"))
    if not user or ":" in user:
        raise InputError("give the user's name alone, with --user or KANASEEK_USER, and the password apart")
    if password is None:
        raise InputError("a user is given but no password; set KANASEEK_PASSWORD")
    token = b64encode(os.fsencode(f"{user}:{password}")).decode()
    return f"Basic {token}", (token, password)


def _ca_certs(given: str | None, urls: list[str]) -> str | None:
    if not all(url.startswith("https:") for url in urls):
        if given is not None:
            raise InputError("a CA certificate is given for a URL without TLS; start the URL with https://")
        return None
    path = _from_environment("ca_certs") if given is None else given
    if path is None:
        return None
    import ssl

    path = os.path.expanduser(path)
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(path)
    except (OSError, ValueError) as error:
        cause = "it is no PEM certificate" if isinstance(error, ssl.SSLError) else "the file cannot be read"
        raise InputError(f"cannot use the CA certificate: {cause}; give the path of a PEM file") from None
    return path
