from ..storage.tables import Array

def walk(
    trie: Array | None, spans: list[tuple[int, int, bytes]], lengths: list[int], beam: int
) -> list[tuple[bytes, int]]: ...
