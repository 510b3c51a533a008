"""The SQLite file under a sieve or a search: its schema, its lock and its errors."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, TypeVar

from filelock import FileLock, Timeout

from jkprime.errors import JkprimeError
from jkprime.storage.files import PathLike, require_writable

APPLICATION_ID = int.from_bytes(b"JkPr", "big")
VERSION = 1
SCHEMA = (
    "windows (first INTEGER PRIMARY KEY, last INTEGER NOT NULL, depth INTEGER NOT NULL)",
    "factors (k INTEGER PRIMARY KEY, factor TEXT NOT NULL)",
    """tests (
        k INTEGER PRIMARY KEY,
        verdict TEXT NOT NULL CHECK (verdict IN ('composite', 'unchecked', 'prime')),
        certificate TEXT NOT NULL,
        res64 TEXT NOT NULL,
        seconds REAL NOT NULL,
        repeats INTEGER NOT NULL DEFAULT 0)""",
    "mismatches (k INTEGER NOT NULL, stored TEXT NOT NULL, repeated TEXT NOT NULL)",
)
BUSY_SECONDS = 600  # readers and the one writer wait for each other
LOCK_SECONDS = 0.5  # outlasts the glance of `is_in_use`

D = TypeVar("D", bound="Database")


def _lock(path: Path) -> FileLock:
    return FileLock(f"{path.resolve()}.lock")


def is_in_use(path: PathLike) -> bool:
    try:
        with _lock(Path(path)).acquire(timeout=0):
            return False
    except Timeout:
        return True
    except OSError:  # a folder that can only be read
        return False


class Database:
    """With `write`, the file is created if need be, and locked against other writers until it is
    closed. Without a path the state lives in memory."""

    def __init__(self, path: PathLike | None = None, *, write: bool = True) -> None:
        self.name = "the state in memory" if path is None else str(path)
        with ExitStack() as stack, self._errors():
            address = "file::memory:"
            if path is not None:
                if write:
                    self._claim(Path(path), stack)
                elif not Path(path).is_file():
                    raise JkprimeError(f"{path}: no such file")
                # Even a reader opens for writing where it can, to undo a killed writer's changes.
                address = f"{Path(path).resolve().as_uri()}?mode={'rwc' if write else 'rw'}"
            self._db = sqlite3.connect(address, BUSY_SECONDS, isolation_level=None, uri=True)
            stack.callback(self._db.close)
            self._prepare(write)
            self._resources = stack.pop_all()

    def _claim(self, path: Path, stack: ExitStack) -> None:
        require_writable(path)
        try:
            stack.enter_context(_lock(path).acquire(timeout=LOCK_SECONDS))
        except Timeout:
            raise JkprimeError(
                f"{path}: already in use by another jkprime; wait for it, or stop it"
            ) from None
        except OSError as error:
            raise JkprimeError(f"{path}: cannot lock: {error.strerror}") from error

    def _prepare(self, write: bool) -> None:
        owner, version = self.value("PRAGMA application_id"), self.value("PRAGMA user_version")
        if owner == 0 and not self.value("SELECT count(*) FROM sqlite_master"):
            if not write:
                raise JkprimeError(f"{self.name}: nothing has been stored in it yet")
            with self.transaction():
                self.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                self.execute(f"PRAGMA user_version = {VERSION}")
                for table in SCHEMA:
                    self.execute(f"CREATE TABLE {table}")
        elif owner != APPLICATION_ID:
            raise JkprimeError(f"{self.name}: not the file of a jkprime sieve or search")
        elif version != VERSION:
            raise JkprimeError(
                f"{self.name}: has schema version {version}, and this jkprime reads {VERSION}; "
                "upgrade jkprime"
            )

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            advice = ""
            if "not a database" in str(error):
                advice = "; it is not the file of a jkprime sieve or search"
            elif "full" in str(error) or "I/O" in str(error):
                advice = "; if the disk is full, make room and the same command goes on"
            raise JkprimeError(f"{self.name}: {error}{advice}") from error

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All of the changes inside or none, and one view of the file for all of the queries."""
        if self._db.in_transaction:
            yield
            return
        self.execute("BEGIN")
        with self._errors(), self._db:
            yield

    def execute(self, statement: str, *values: object) -> None:
        with self._errors():
            self._db.execute(statement, values)

    def execute_many(self, statement: str, rows: Iterable[tuple[object, ...]]) -> int:
        """Returns how many rows changed."""
        with self._errors():
            return self._db.executemany(statement, rows).rowcount

    def rows(self, query: str, *values: object) -> Iterator[Any]:
        with self._errors():
            # Not `yield from`, which would close the cursor late, perhaps after the file.
            for row in self._db.execute(query, values):  # noqa: UP028
                yield row

    def value(self, query: str, *values: object) -> Any:
        """The first column of the first row, or None."""
        with self._errors():
            row = self._db.execute(query, values).fetchone()
        return row[0] if row else None

    def close(self) -> None:
        self._resources.close()

    def __enter__(self: D) -> D:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
