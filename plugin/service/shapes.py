"""The answers, described for OpenAPI. They are built elsewhere; the tests check them against these."""

from typing import Any, Generic, Literal, TypeVar

from pydantic import BaseModel, Field

Result = TypeVar("Result")


class Collision(BaseModel):
    headword: str
    existing: list[str]


class Error(BaseModel):
    error: str = Field(description="One line that names the cause and the fix.")
    code: str = Field(description="The kind of error, for programs.")
    collisions: list[Collision] | None = None
    problems: list[str] | None = Field(None, description="One for each bad line of a file.")


class Batch(BaseModel, Generic[Result]):
    results: list[Result | Error]


class Health(BaseModel):
    status: Literal["ok"]


class IndexSummary(BaseModel):
    name: str
    count: int
    fields: list[str]
    id_field: str | None
    readings: dict[str, str]


class UnreadableIndex(Error):
    name: str


class IndexList(BaseModel):
    indexes: list[IndexSummary | UnreadableIndex]


class Span(BaseModel):
    start: int = Field(description="In code points.")
    end: int


class Highlight(Span):
    field: str
    text: str


class Origin(BaseModel):
    language: str
    probability: float


class Link(BaseModel):
    query: str
    document: str
    source: str
    odds: float
    pieces: list[list[str]] = Field(description="Pairs of a piece of `query` and one of `document`.")


class Unmatched(BaseModel):
    query: list[str]
    document: list[str]


class Evidence(BaseModel):
    query: str | None = Field(description="The query's word, unless this is about the row or both names.")
    document: str | None
    role: str | None = Field(description='"word", "legal form", "kind", "honorific" and so on.')
    reason: str
    weight: float = Field(description="The log odds that it adds; a cost is negative.")


class Explanation(BaseModel):
    fields: list[str] | None = Field(None, description="Of a hit: the columns that matched.")
    score: float
    origin: Origin | None = Field(description="A rough guess at the language of the name.")
    links: list[Link]
    evidence: list[Evidence]
    unmatched: Unmatched


class Hit(BaseModel):
    id: str
    score: float = Field(description="From 0 to 1.")
    source: dict[str, Any] = Field(description="The row as given.")
    highlights: list[Highlight] | None = None
    explanation: Explanation | None = None
    index: str | None = Field(
        None, description="Its `_index`, if an existing index is an alias or a pattern."
    )


class SearchResult(BaseModel):
    query: str
    hits: list[Hit]
    cut_short: bool | None = Field(None, description="True if the cap on candidates ended the search.")
    near_misses: list[Hit] | None = Field(None, description="If there is no hit: the rows that came nearest.")


class Row(BaseModel):
    id: str
    source: dict[str, Any] = Field(description="The row as given.")


class Rejection(BaseModel):
    row: int = Field(description="Its place in the batch, counted from 1.")
    id: str | None
    reason: str


class Added(BaseModel):
    rows: int = Field(description="The sum of `indexed`, `duplicates` and `rejected`.")
    indexed: int
    empty: int = Field(description="Stored, but with no name to find them by.")
    duplicates: int = Field(description="Replaced by a later row of the batch with the same id.")
    rejected: int
    rejections: list[Rejection]


class Deleted(BaseModel):
    deleted: int


class Spelling(Span):
    text: str
    term: str
    weight: float
    source: str


class Expansion(BaseModel):
    query: str
    dsl: dict[str, Any]
    alternatives: list[Spelling]


class PairScore(BaseModel):
    a: str
    b: str
    score: float
    explanation: Explanation | None = None


class Transliteration(BaseModel):
    text: str
    probability: float


class Transliterations(BaseModel):
    input: str
    spellings: list[Transliteration]


class KeyPiece(Span):
    key: str


class Key(BaseModel):
    input: str
    key: str
    pieces: list[KeyPiece] | None = None


class Word(Span):
    surface: str
    reading: str


class WholeReading(BaseModel):
    reading: str
    probability: float


class Reading(BaseModel):
    words: list[Word]
    alternatives: list[WholeReading]
    phrases: list[str] | None = None
    romaji: str | None = None
    ruby: str | None = None


class Entry(BaseModel):
    headword: str
    headwords: list[str] = Field(description="More than one when they were declared the same word.")
    spellings: list[str]
    readings: list[str]
    variants: list[str]
    forbidden: list[str]
    different: bool = Field(description="Declared different from a similar word: it applies only as typed.")


class EntryList(BaseModel):
    entries: list[Entry]
    total: int
    read_only: bool


class Edited(BaseModel):
    entry: Entry | None


class Check(Edited):
    input: str
    collides: bool


class Imported(BaseModel):
    changed: int
    dry_run: bool
