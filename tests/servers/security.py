"""TLS and passwords for an Elasticsearch 8 home folder."""

import json
import secrets
import subprocess

from .distributions import SetupError

ROLES = {"admin": "superuser", "reader": "only_read"}


def secure(home, environment):
    """Write a certificate and users into `home`. Returns the settings and each user's password."""
    config = home / "config"
    _run(
        *("openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-days", "2", "-subj", "/CN=localhost"),
        *("-addext", "subjectAltName=IP:127.0.0.1,DNS:localhost"),
        *("-keyout", config / "http.key", "-out", config / "http.crt"),
    )
    roles = {"only_read": {"indices": [{"names": ["*"], "privileges": ["read"]}]}}
    (config / "roles.yml").write_text(
        "".join(f"{name}: {json.dumps(role)}\n" for name, role in roles.items())
    )
    passwords = {user: f"pw{secrets.token_hex(12)}" for user in ROLES}
    for user, role in ROLES.items():
        _run(
            home / "bin/elasticsearch-users",
            "useradd",
            user,
            "-p",
            passwords[user],
            "-r",
            role,
            env=environment,
        )
    settings = {
        "xpack.security.enabled": True,
        "xpack.security.http.ssl.enabled": True,
        "xpack.security.http.ssl.key": "http.key",
        "xpack.security.http.ssl.certificate": "http.crt",
    }
    return settings, passwords


def _run(*command, env=None):
    try:
        subprocess.run(command, env=env, check=True, capture_output=True, text=True)
    except FileNotFoundError:
        raise SetupError(f"the TLS tests need {command[0]}; install it") from None
    except subprocess.CalledProcessError as error:
        raise SetupError(f"{command[0]} failed:\n{error.stdout}{error.stderr}") from None
