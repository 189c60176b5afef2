from collections.abc import Iterable, Mapping

from .routes import Link

FEATURES: tuple[str, ...]

class Aligner:
    def __init__(self, weights: Mapping[str, float], cutting: Iterable[str], initial: str) -> None: ...
    def align(
        self,
        query_shape: bytes,
        document_shape: bytes,
        found: list[Link],
        described: list[float] | None = None,
    ) -> tuple[float, list[Link]]: ...
