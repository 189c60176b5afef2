"""Notice that an index's terms came from other analysis tables than those in use.

Such an index stays usable, as it must after an upgrade. Words as written do not depend on the tables,
and rescoring reads the rows afresh; only a name whose key or reading has changed may not be retrieved.
"""

from __future__ import annotations

import json
import warnings
from collections.abc import Mapping
from typing import Any

from ...analyzers.chain import Analyzer
from ...analyzers.errors import StaleIndexWarning

_MIXED = "mixed"  # in a stamp: rows were written with several versions of this table


def stamp_of(analyzer: Analyzer) -> dict[str, Any]:
    """As it reads back from a head."""
    stamp: dict[str, Any] = json.loads(json.dumps(analyzer.stamp()))
    return stamp


def mixed(written: Mapping[str, Any], stamp: Mapping[str, Any]) -> dict[str, Any]:
    """The stamp of an index that has rows of both, so that the users of either model are warned."""
    return {**written, **dict.fromkeys(_changed(written, stamp), _MIXED)}


def warn_if_stale(written: Mapping[str, Any], stamp: Mapping[str, Any], label: str, fix: str) -> None:
    if not (changed := _changed(written, stamp)):
        return
    if "analysis" in changed:
        message = f"{label} has the terms of another release, and a rebuild would find more; {fix}"
    else:
        message = (
            f"{label} was written with other analysis tables ({', '.join(changed)}), so a search may miss "
            f"some variants and readings; use the model that wrote it, or {fix}"
        )
    warnings.warn(message, StaleIndexWarning, stacklevel=2)


def _changed(written: Mapping[str, Any], stamp: Mapping[str, Any]) -> list[str]:
    return sorted(key for key in {*stamp, *written} if stamp.get(key) != written.get(key))
