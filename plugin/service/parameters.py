"""What the routes take. Ranges are checked by the functions that they call, in the same words everywhere."""

from typing import Any, Literal

from pydantic import BaseModel, Field, StrictInt

from .limits import MAX_BATCH, MAX_BATCH_ROWS, MAX_LISTED


class Parameters(BaseModel, extra="forbid"):  # a misspelt `min_score` must not pass in silence
    pass


class Tolerance(Parameters):
    typos: bool = Field(True, description="Allow typos and respellings: Mozrat for Mozart.")


class Paging(Tolerance):
    size: int = Field(10, description="Hits to find.")
    offset: int = Field(0, description="Hits to skip, for paging.")
    min_score: float | None = Field(None, description="From 0 to 1; 0.5 if left out.")
    highlight: bool = Field(False, description="Give the offsets of what matched, in code points.")
    explain: bool = Field(False, description="Say why each hit matched.")


class Expand(Parameters):
    q: str = Field(description="A name in any script.")
    size: int = Field(10, description="Hits to find.")
    filter: list[str] = Field([], description="Keep only such rows: `country=CZ`, `born>=1800`.")


class Search(Paging, Expand):
    pass


class Suggest(Expand):
    q: str = Field(description="What has been typed so far, in any script.")
    order_by: str | None = Field(None, description="A column of numbers, whose highest come first.")
    highlight: bool = Field(True, description="Give the offsets of what has been typed, in code points.")
    typos: bool = Field(True, description="Allow typos and respellings in the words that are finished.")


class SearchMany(Paging):
    queries: list[str] = Field(max_length=MAX_BATCH)
    filters: dict[str, Any] | None = Field(None, examples=[{"country": ["CZ"], "born": {"gte": 1800}}])


class Rows(Parameters):
    rows: list[Any] = Field(max_length=MAX_BATCH_ROWS, examples=[[{"id": 1, "name": "Antonín Dvořák"}]])


class Ids(Parameters):
    ids: list[str | StrictInt] = Field(max_length=MAX_BATCH_ROWS)


class Text(Parameters):
    text: str


class Texts(Parameters):
    texts: list[str] = Field(max_length=MAX_BATCH)


class Transliterate(Text):
    size: int = Field(10, description="Spellings to give.")


class TransliterateMany(Texts):
    size: int = Field(10, description="Spellings to give for each.")


class KeyOptions(Parameters):
    offsets: bool = Field(False, description="Also give what each piece of the key stands for.")
    organization: bool = Field(False, description="Leave out a legal form, such as 株式会社 or Ltd.")


class Normalize(KeyOptions, Text):
    pass


class NormalizeMany(KeyOptions, Texts):
    pass


class ReadingOptions(Parameters):
    alternatives: int = Field(3, description="Readings of the whole text to give.")
    phrases: bool = Field(False, description="Also give the text cut into phrases.")
    romaji: bool = Field(False, description="Also give the reading in Hepburn romaji.")
    ruby: bool = Field(False, description="Also give HTML with the readings over the kanji.")


class Read(ReadingOptions, Text):
    pass


class ReadMany(ReadingOptions, Texts):
    pass


class Pair(Parameters):
    a: str
    b: str


class Match(Tolerance, Pair):
    explain: bool = False


class MatchMany(Tolerance):
    pairs: list[Pair] = Field(max_length=MAX_BATCH)
    explain: bool = False


class Listing(Parameters):
    q: str = Field("", description="Keep the entries that have a word with this in it, or that cover it.")
    size: int = Field(100, ge=0, le=MAX_LISTED)
    offset: int = Field(0, ge=0)


class Word(Parameters):
    word: str


class Addition(Parameters):
    headword: str
    spellings: list[str] = Field([], description="Each matches the headword.")
    readings: list[str] = Field([], description="In kana; they replace the guessed reading.")
    variants: list[str] = Field([], description="Other ways to write the headword.")
    forbidden: list[str] = Field([], description="These never match the headword.")
    collision: Literal["same", "different"] | None = Field(
        None, description="Whether a new headword with the key of an existing one is that word."
    )


class Removal(Parameters):
    headword: str
    word: list[str] = Field([], description="Words to remove; with none, the whole entry goes.")


class Import(Parameters):
    filename: str = Field("the file", max_length=255, description="For messages, and to tell the format.")
    format: str | None = Field(None, description="csv, tsv, json, jsonl, xlsx, kuromoji or solr.")
    encoding: str | None = None
    replace: bool = Field(False, description="Make the file the whole dictionary.")
    dry_run: bool = Field(False, description="Check the file and change nothing.")
    same: list[str] = Field([], description="Colliding headwords that are the word they collide with.")
    different: list[str] = Field([], description="Colliding headwords that are another word.")
    collision: Literal["same", "different"] | None = Field(None, description="For all other collisions.")


class Export(Parameters):
    format: Literal["csv", "tsv"] = "csv"
