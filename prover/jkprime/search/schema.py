"""The tables that a search adds to the file of a sieve, and their upgrade to version 3."""

from contextlib import suppress

from jkprime.errors import JkprimeError
from jkprime.search.records import BadRow, read_row
from jkprime.sequences import Sequence
from jkprime.sieve.schema import SEALING_VERSION, name_sequence
from jkprime.storage.database import Database

# As in version 1. The first test that is written adds the columns of version 3.
TABLES = (
    """tests (
        k INTEGER PRIMARY KEY,
        verdict TEXT NOT NULL CHECK (verdict IN ('composite', 'unchecked', 'prime')),
        certificate TEXT NOT NULL,
        res64 TEXT NOT NULL,
        seconds REAL NOT NULL,
        repeats INTEGER NOT NULL DEFAULT 0)""",
    "mismatches (k INTEGER NOT NULL, stored TEXT NOT NULL, repeated TEXT NOT NULL)",
)
OLD_COLUMNS = ("k", "verdict", "certificate", "res64", "seconds", "repeats")
COLUMNS = (*OLD_COLUMNS, "imported", "seal")


def _columns(file: Database) -> tuple[str, ...]:
    return tuple(name for _, name, *_ in file.rows("PRAGMA table_info(tests)"))


def prepare(file: Database) -> None:
    """Make a sieve's file a search with no tests. Raises `JkprimeError` if `tests` is damaged."""
    if not {"tests", "mismatches"} & file.tables():
        for table in TABLES:
            file.execute(f"CREATE {'TABLE' if file.write else 'TEMP TABLE'} {table}")
    if _columns(file) not in (OLD_COLUMNS, COLUMNS):
        raise JkprimeError(f"{file.name}: damaged: it has no such table `tests` as it should")


def upgrade(file: Database, sequence: Sequence) -> None:
    """Seal the tests of an older file. A prime waits until the checker has passed it again."""
    if _columns(file) == COLUMNS:
        return
    seals, old = [], file.version() < SEALING_VERSION
    for row in file.rows("SELECT * FROM tests"):
        with suppress(BadRow):
            if (record := read_row(sequence, row, old)).verdict != "prime":
                seals.append((record.seal(), record.k))
    file.execute("ALTER TABLE tests ADD COLUMN imported INTEGER DEFAULT 0")
    file.execute("ALTER TABLE tests ADD COLUMN seal TEXT")
    file.execute_many("UPDATE tests SET seal = ? WHERE k = ?", seals)
    name_sequence(file, sequence, SEALING_VERSION)
