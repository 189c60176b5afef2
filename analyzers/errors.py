"""The one tree of errors. Each message is a single line that names the cause and the fix."""


class KanaseekError(Exception):
    """The base of every error that kanaseek raises on purpose."""


class InputError(KanaseekError, ValueError):
    """A file, row, option or argument that cannot be used as it is."""


class LimitError(InputError):
    """Input past a stated limit."""


class ModelError(KanaseekError):
    """A stored table that is missing, damaged, of another kind or of a newer format."""


class EngineError(KanaseekError):
    """The search engine refused a request, or answered it only in part."""


class UnavailableError(EngineError):
    """The engine cannot be reached or is too busy; the same call may work later."""


class IndexNotFoundError(EngineError):
    """No index has that name."""


class ConflictError(KanaseekError):
    """A write that clashes with what is stored, or with another writer."""


class StaleIndexWarning(UserWarning):
    """An index that works, but may miss names: its terms are old, or its first load has not finished."""


class InputWarning(UserWarning):
    """Input that was used, but perhaps not as meant: a skipped footer, or a filter that no row can pass."""
