"""An SQLite connection that refuses a torn file, waits for others, and explains its errors."""

import logging
import operator
import os
import re
import shutil
import sqlite3
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path, PurePath
from typing import Any, TypeVar
from urllib.parse import quote

from jkprime.errors import JkprimeError
from jkprime.storage.access import access
from jkprime.storage.files import PathLike, atomic_write, is_stream

MAGIC = b"SQLite format 3\0"
APPLICATION_ID = int.from_bytes(b"JkPr", "big")
BUSY_SECONDS = 600  # readers and the one writer wait for each other
TRY_SECONDS = 0.25  # of that at a time, since SQLite is deaf to Ctrl-C while it waits
PATIENT_SECONDS = 5  # of that before it is said
UNSPILLED_PAGES = 50_000  # changes that wait in memory (200 MB); writing them out bars readers

_FOREIGN = "not the file of a jkprime sieve or search"
_TORN = "if it is a copy, it was made in the middle of a write; use the original, or a backup"
# What SQLite's check says of one value. Such a row is named and dropped; the file is still whole.
_ONE_VALUE = re.compile(r"(CHECK constraint failed|[\w-]+ value) in \w")

D = TypeVar("D", bound="Database")
log = logging.getLogger("jkprime")


def _uri(path: PurePath, mode: str) -> str:
    """SQLite refuses a host in a URI, so the server of a UNC path has to stay in the path."""
    name = quote(os.fsencode(path.as_posix()), safe="/:")
    return f"file://{'' if name.startswith('/') else '/'}{name}?mode={mode}"


def _plain(value: object) -> object:
    """SQLite would take a NumPy integer for a string of bytes, which equals no number."""
    return operator.index(value) if hasattr(value, "__index__") else value


class Database:
    """An open SQLite file of jkprime's, or without a `path` a state in memory.

    With `write`, the file is created if need be, and locked against other writers until it is
    closed. Without it, the file is never changed. Every method raises `JkprimeError` for an error
    of SQLite's. No query stays open while its caller works, so a slow reader holds nobody up.
    """

    NEWEST = 1  # the highest version that a subclass reads

    def __init__(self, path: PathLike | None = None, *, write: bool = True) -> None:
        self.name = "the state in memory" if path is None else str(path)
        self.write = write
        with ExitStack() as stack, self._errors():
            file = None
            if path is None:
                self._connect("file::memory:", stack)
            else:
                stack.enter_context(access(Path(path), write))
                file = self._open(Path(path).resolve(), stack)
            self.execute("PRAGMA fullfsync = ON")  # or on macOS a power cut loses writes
            self.execute(f"PRAGMA cache_spill = {UNSPILLED_PAGES}")
            with self.snapshot():
                new = self._is_new()
                if file and not new:
                    self._require_whole(file)
            with self.transaction():
                if new:
                    self.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                    self.execute("PRAGMA user_version = 1")
                self._prepare(new)
            self._resources = stack.pop_all()

    def _prepare(self, new: bool) -> None:
        """For a subclass to make its tables, in the transaction that makes the file."""

    def _connect(self, uri: str, stack: ExitStack) -> None:
        self._db = sqlite3.connect(uri, timeout=TRY_SECONDS, isolation_level=None, uri=True)
        self._db.text_factory = partial(str, encoding="utf-8", errors="replace")  # if damaged
        stack.callback(self._db.close)

    def _open(self, path: Path, stack: ExitStack) -> Path:
        """Returns the file that is read. A reader undoes a killed writer's changes in a copy."""
        self._connect(_uri(path, "rwc" if self.write else "ro"), stack)
        journal = Path(f"{path}-journal")
        try:
            self.tables()
        except JkprimeError as error:
            if self.write or "readonly" not in str(error) or not journal.exists():
                raise
        else:
            return path
        copy = Path(stack.enter_context(tempfile.TemporaryDirectory()), "copy")
        try:
            before = journal.stat().st_mtime_ns
            shutil.copyfile(journal, f"{copy}-journal")
            shutil.copyfile(path, copy)
            if journal.stat().st_mtime_ns != before:
                raise OSError("a writer has started")
        except OSError as error:
            raise JkprimeError(f"{self.name}: cannot copy it: {error}; try again") from error
        self._connect(_uri(copy, "rw"), stack)
        return copy

    def _is_new(self) -> bool:
        owner, version = self.value("PRAGMA application_id"), self.version()
        if owner == 0 and not self.tables():
            if not self.write:
                raise JkprimeError(f"{self.name}: nothing has been stored in it yet")
            return True
        if owner != APPLICATION_ID:
            raise JkprimeError(f"{self.name}: {_FOREIGN}")
        if not 1 <= version <= self.NEWEST:
            raise JkprimeError(
                f"{self.name}: has schema version {version}, and this jkprime reads up to "
                f"{self.NEWEST}; upgrade jkprime"
            )
        return False

    def _require_whole(self, path: Path) -> None:
        """A copy of a file that a killed writer left lacks the journal that would undo half of a
        transaction. SQLite reads on in such a file, and only sometimes stumbles."""
        size = self.value("PRAGMA page_count") * self.value("PRAGMA page_size")
        findings = [text for (text,) in self.rows(f"PRAGMA quick_check({10**6})") if text != "ok"]
        if path.stat().st_size > size or not all(map(_ONE_VALUE.match, findings)):
            raise JkprimeError(f"{self.name}: damaged; {_TORN}")

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            advice = ""
            if "not a database" in str(error):
                advice = f"; it is {_FOREIGN}"
            elif "malformed" in str(error):
                advice = f"; {_TORN}"
            elif "full" in str(error) or "I/O" in str(error):
                advice = "; if the disk is full, make room and the same command goes on"
            elif "readonly" in str(error) and not self.write:
                advice = "; it was opened only to be read, or its writer was killed just now"
            raise JkprimeError(f"{self.name}: {error}{advice}") from error
        except UnicodeDecodeError as error:  # SQLite's message quotes a damaged schema
            raise JkprimeError(f"{self.name}: damaged; {_TORN}") from error

    def snapshot(self) -> AbstractContextManager[None]:
        """Return a context whose queries see one view of the file. Be brief: the writer waits."""
        return self._begun("DEFERRED")

    def transaction(self) -> AbstractContextManager[None]:
        """Return a context that makes all of its changes or none. Readers wait meanwhile."""
        return self._begun("EXCLUSIVE" if self.write else "DEFERRED")

    def long_transaction(self) -> AbstractContextManager[None]:
        """Return a context like `transaction`, during which readers go on seeing the old state."""
        return self._begun("IMMEDIATE")

    @contextmanager
    def _begun(self, kind: str) -> Iterator[None]:
        if self._db.in_transaction:
            yield
            return
        with self._errors(), self._db:
            self.rows(f"BEGIN {kind}")
            yield
            self.rows("COMMIT")  # which waits for readers with more patience than SQLite

    def rows(self, query: str, *values: object) -> list[Any]:
        """Return the rows of an SQL `query`, unverified, with `values` in place of its `?`."""
        values = tuple(map(_plain, values))
        started, said = time.monotonic(), False
        with self._errors():
            while True:
                try:
                    return self._db.execute(query, values).fetchall()
                except sqlite3.OperationalError as error:
                    waited = time.monotonic() - started
                    if "database is locked" not in str(error) or waited >= BUSY_SECONDS:
                        raise
                if waited >= PATIENT_SECONDS and not said:
                    log.info("%s: waiting for another program to let go of it", self.name)
                    said = True

    def value(self, query: str, *values: object) -> Any:
        """Return the first column of the first of the `rows`, or None."""
        rows = self.rows(query, *values)
        return rows[0][0] if rows else None

    def execute(self, statement: str, *values: object) -> None:
        """Run an SQL `statement`, with `values` in place of its `?`."""
        self.rows(statement, *values)

    def execute_many(self, statement: str, rows: Iterable[tuple[object, ...]]) -> int:
        """Run `statement` with each of `rows`, in one transaction. Returns how many changed."""
        with self.transaction(), self._errors():
            return self._db.executemany(statement, (tuple(map(_plain, r)) for r in rows)).rowcount

    def tables(self) -> set[str]:
        """Return the names of the file's tables."""
        return {name for (name,) in self.rows("SELECT name FROM sqlite_master")}

    def version(self) -> int:
        """Return the version of the file's tables."""
        return int(self.value("PRAGMA user_version"))

    def back_up(self, path: PathLike) -> None:
        """Write a whole copy to `path`, whatever another process is doing to the file."""
        beside = None if is_stream(path) else Path(path).parent
        with tempfile.TemporaryDirectory(prefix=".backup", dir=beside) as scratch:
            draft = Path(scratch, "copy")
            with self.snapshot(), closing(sqlite3.connect(draft)) as copy:
                self.tables()  # waits for the writer, which `backup` would do deaf to Ctrl-C
                self._db.backup(copy)
            with open(draft, "rb") as stream:
                atomic_write(path, iter(partial(stream.read, 2**20), b""))

    def close(self) -> None:
        """Close the file and release its lock, as the end of a `with` block does."""
        self._resources.close()

    def __enter__(self: D) -> D:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
