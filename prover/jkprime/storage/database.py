"""An SQLite file with one writer: its locks, its integrity, its backup and its errors."""

import errno
import logging
import sqlite3
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from filelock import FileLock, Timeout

from jkprime.errors import JkprimeError
from jkprime.storage.files import PathLike, atomic_write, is_stream, require_writable

APPLICATION_ID = int.from_bytes(b"JkPr", "big")
BUSY_SECONDS = 600  # readers and the one writer wait for each other
TRY_SECONDS = 0.25  # of that at a time, since SQLite is deaf to Ctrl-C while it waits
PATIENT_SECONDS = 5  # of that before it is said
LOCK_SECONDS = 0.5  # outlasts the glance of `is_in_use`

_FOREIGN = "not the file of a jkprime sieve or search"
_TORN = "if it is a copy, it was made in the middle of a write; use the original, or a backup"

D = TypeVar("D", bound="Database")
log = logging.getLogger("jkprime")


def _lock(path: Path) -> FileLock:
    return FileLock(f"{path.resolve()}.lock")


def is_in_use(path: PathLike) -> bool:
    try:
        with _lock(Path(path)).acquire(timeout=0):
            return False
    except Timeout:
        return True
    except (OSError, NotImplementedError):  # a folder that can only be read
        return False


def _require_locks(path: Path) -> None:
    """SQLite takes the lack of locks for a failing disk, or for a writer that never finishes."""
    if sys.platform == "win32":
        return
    import fcntl

    try:
        with ExitStack() as stack:
            try:  # not the file itself: closing it would drop any lock that this process has on it
                probe = stack.enter_context(tempfile.TemporaryFile(dir=path.resolve().parent))
            except OSError:
                probe = stack.enter_context(open(path, "rb"))  # type: ignore[assignment]
            fcntl.lockf(probe, fcntl.LOCK_SH | fcntl.LOCK_NB, 1)
    except OSError as error:
        if error.errno in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.EINVAL):
            raise JkprimeError(
                f"{path}: its file system has no locks ({error.strerror}), and SQLite needs them; "
                "use a local disk, or mount this one with locks"
            ) from error


class Database:
    """With `write`, the file is created if need be, and locked against other writers until it is
    closed. Without a path the state lives in memory.

    No query stays open while its caller works, so a reader that stalls holds nobody up."""

    NEWEST = 1  # the highest version that a subclass reads

    def __init__(self, path: PathLike | None = None, *, write: bool = True) -> None:
        self.name = "the state in memory" if path is None else str(path)
        self.write = write
        with ExitStack() as stack, self._errors():
            address = "file::memory:"
            if path is not None:
                self._claim(Path(path), stack)
                # Even a reader opens for writing where it can, to undo a killed writer's changes.
                address = f"{Path(path).resolve().as_uri()}?mode={'rwc' if write else 'rw'}"
            self._db = sqlite3.connect(address, timeout=TRY_SECONDS, isolation_level=None, uri=True)
            stack.callback(self._db.close)
            with self.snapshot():
                new = self._is_new()
                if path is not None and not new:
                    self._require_whole(Path(path))
            with self.transaction():
                if new:
                    self.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                    self.execute("PRAGMA user_version = 1")
                self._prepare(new)
            self._resources = stack.pop_all()

    def _prepare(self, new: bool) -> None:
        """For a subclass to make its tables, in the transaction that makes the file."""

    def _claim(self, path: Path, stack: ExitStack) -> None:
        if is_stream(path):
            raise JkprimeError(f"{path}: an SQLite file cannot be a stream; give a file's name")
        if self.write:
            require_writable(path)
        elif not path.is_file():
            raise JkprimeError(f"{path}: no such file")
        _require_locks(path)
        try:
            if self.write:
                stack.enter_context(_lock(path).acquire(timeout=LOCK_SECONDS))
        except Timeout:
            raise JkprimeError(
                f"{path}: already in use by another jkprime; wait for it, or stop it"
            ) from None
        except (OSError, NotImplementedError) as error:
            raise JkprimeError(f"{path}: cannot lock: {error.args[-1]}") from error

    def _is_new(self) -> bool:
        owner, version = self.value("PRAGMA application_id"), self.value("PRAGMA user_version")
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
        if path.stat().st_size > size or self.value("PRAGMA quick_check(1)") != "ok":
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
            raise JkprimeError(f"{self.name}: {error}{advice}") from error

    def snapshot(self) -> AbstractContextManager[None]:
        """One view of the file for the queries inside. The writer waits meanwhile: be brief."""
        return self._begun("DEFERRED")

    def transaction(self) -> AbstractContextManager[None]:
        """All of the changes inside or none. Any waiting for readers comes at the start."""
        return self._begun("EXCLUSIVE" if self.write else "DEFERRED")

    @contextmanager
    def _begun(self, kind: str) -> Iterator[None]:
        if self._db.in_transaction:
            yield
            return
        with self._errors(), self._db:
            self.execute(f"BEGIN {kind}")
            yield

    def rows(self, query: str, *values: object) -> list[Any]:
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
        """The first column of the first row, or None."""
        rows = self.rows(query, *values)
        return rows[0][0] if rows else None

    def execute(self, statement: str, *values: object) -> None:
        self.rows(statement, *values)

    def execute_many(self, statement: str, rows: Iterable[tuple[object, ...]]) -> int:
        """Returns how many rows changed."""
        with self.transaction(), self._errors():
            return self._db.executemany(statement, rows).rowcount

    def tables(self) -> set[str]:
        return {name for (name,) in self.rows("SELECT name FROM sqlite_master")}

    def back_up(self, path: PathLike) -> None:
        """Write a whole copy, whatever another process is doing to the file."""
        beside = None if is_stream(path) else Path(path).parent
        with tempfile.TemporaryDirectory(prefix=".backup", dir=beside) as scratch:
            draft = Path(scratch, "copy")
            with self.snapshot(), closing(sqlite3.connect(draft)) as copy:
                self.tables()  # waits for the writer, which `backup` would do deaf to Ctrl-C
                self._db.backup(copy)
            with open(draft, "rb") as stream:
                atomic_write(path, iter(partial(stream.read, 2**20), b""))

    def close(self) -> None:
        self._resources.close()

    def __enter__(self: D) -> D:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
