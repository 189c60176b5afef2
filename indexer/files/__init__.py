"""Every file that a user gives is read here, and every table that we export is written here.

A path may be `-` for standard input, and any file may be gzipped. Errors are `InputError`s of one
line, which name the file, the line and the fix.
"""

from .columns import ALL_SHEETS, Columns, Row
from .lines import MAX_LINE_CHARS, Line, read_lines
from .rows import FORMATS, read_rows
from .source import FilePath, OnProgress, file_name
from .writer import format_row, write_rows, write_text

__all__ = [
    "ALL_SHEETS",
    "FORMATS",
    "MAX_LINE_CHARS",
    "Columns",
    "FilePath",
    "Line",
    "OnProgress",
    "Row",
    "file_name",
    "format_row",
    "read_lines",
    "read_rows",
    "write_rows",
    "write_text",
]
