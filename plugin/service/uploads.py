"""Import a dictionary file that came in a request, where no question can be asked midway."""

from __future__ import annotations

import re
import tempfile
from functools import partial
from pathlib import Path

from .._dictionary import Answer, Dictionary, DictionaryImportError
from ..analyzers.dictionary.entries import HeadwordCollisionError
from ..analyzers.errors import InputError
from .limits import MAX_LISTED
from .parameters import Import
from .replies import Refusal, collision


def import_upload(dictionary: Dictionary, data: bytes, given: Import) -> int:
    """Returns how many entries changed. Collisions with no answer are refused, all together."""
    unanswered: list[HeadwordCollisionError] = []
    answers: dict[str, Answer] = dict.fromkeys(given.same, "same")
    answers |= dict.fromkeys(given.different, "different")

    def note(headword: str, existing: tuple[str, ...]) -> Answer:
        if headword not in answers:
            unanswered.append(HeadwordCollisionError(headword, existing))
        return answers.get(headword, "different")

    def answer(headword: str, existing: tuple[str, ...]) -> Answer:
        if found := answers.get(headword, given.collision):
            return found
        raise collision([HeadwordCollisionError(headword, existing)])  # with an entry added just now

    # Only the ending of the client's name for the file reaches the disk.
    ending = re.search(r"(\.[A-Za-z]{1,5}){0,2}\Z", given.filename)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"upload{ending[0] if ending else ''}")
        path.write_bytes(data)
        run = partial(
            dictionary.import_file, path, format=given.format, encoding=given.encoding, replace=given.replace
        )
        try:
            if not given.collision:
                run(collision=note, dry_run=True)
            if unanswered:
                raise collision(unanswered[:MAX_LISTED])
            return run(collision=answer, dry_run=given.dry_run)
        except InputError as error:
            lines = error.problems[:MAX_LISTED] if isinstance(error, DictionaryImportError) else [error]
            message, *problems = (str(line).replace(str(path), given.filename) for line in (error, *lines))
            raise Refusal(400, "bad_file", message, problems=problems) from None
