"""Deciding every J_k or F_k of a range, in a folder that survives anything (docs/search.md).

>>> import tempfile
>>> with tempfile.TemporaryDirectory() as folder, SearchFolder(folder) as state:
...     search(state, 1, 50)
...     state.primes(1, 50)
[1, 2, 3, 4, 5, 7, 9, 10, 17, 18, 28, 38, 49]
"""

from jkprime.search.driver import double_check, search
from jkprime.search.folder import SearchFolder
from jkprime.search.importing import import_files
from jkprime.search.summary import summarize

__all__ = ["SearchFolder", "double_check", "import_files", "search", "summarize"]
