"""Real search servers on loopback, fetched from Maven Central, and a proxy that injects faults."""

from .distributions import SetupError
from .proxy import FaultProxy
from .server import Server, free_port, two_nodes

__all__ = ["FaultProxy", "Server", "SetupError", "free_port", "two_nodes"]
