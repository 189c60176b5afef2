"""The service's own limits. Those on text are in analyzers/limits.py."""

MAX_BODY_BYTES = 1 << 20
MAX_FILE_BYTES = 16 << 20  # a dictionary to import, or rows to put
BODY_SECONDS = 30.0  # of silence within a body
MAX_BATCH = 100
MAX_BATCH_ROWS = 1_000
MAX_BATCH_HITS = 10_000  # queries * (offset + size)
MAX_LISTED = 1_000  # dictionary entries in one answer; also the problems and questions of an import
MAX_REQUESTS = 512  # running or waiting
MAX_OPEN_INDEXES = 64
