"""The stated limits on text, and the quick refusals past them."""

from ..errors import LimitError

MAX_QUERY_CHARS = 1_000
MAX_QUERY_WORDS = 64
MAX_FIELD_CHARS = 100_000
MAX_NAME_CHARS = 120  # a longer value is a text, whose words are taken one by one
# A longer word is matched as written: it is not transliterated, split or varied.
MAX_WORD_CHARS = 63
MAX_TERM_CHARS = 200  # Elasticsearch's whitespace analyzer cuts at 255


def check_length(text: str, limit: int, what: str) -> None:
    """Refuse a text of more than `limit` characters."""
    if len(text) > limit:
        raise LimitError(f"{what} has {len(text):,} characters and the limit is {limit:,}; shorten it")
