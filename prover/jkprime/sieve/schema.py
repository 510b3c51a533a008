"""The tables of a sieve's file, their versions, and which sequence they are about."""

from jkprime.errors import JkprimeError
from jkprime.sequences import SEQUENCES, Sequence
from jkprime.sieve.notation import decimal
from jkprime.sieve.verification import is_factor
from jkprime.storage.database import Database

TABLES = (
    "windows (first INTEGER PRIMARY KEY, last INTEGER NOT NULL, depth INTEGER NOT NULL)",
    "factors (k INTEGER PRIMARY KEY, factor TEXT NOT NULL)",
)
# Version 1 is of J_k. Version 2 names its sequence. Version 3 also seals the tests of a search.
NAMING_VERSION, SEALING_VERSION = 2, 3
SAMPLE = 50  # factors against which the name of the sequence is held


def create(file: Database) -> None:
    """Make the tables of version 1 in a new file."""
    for table in TABLES:
        file.execute(f"CREATE TABLE {table}")


def name_sequence(file: Database, sequence: Sequence, version: int) -> None:
    """Raise the file to `version`, from which on it has to name its sequence."""
    file.execute(f"PRAGMA user_version = {version}")
    if "sequence" not in file.tables():
        file.execute("CREATE TABLE sequence (name TEXT NOT NULL)")
        file.execute("INSERT INTO sequence VALUES (?)", sequence.name)


def sequence_in(file: Database) -> Sequence:
    """Return the file's sequence. Raises `JkprimeError` if it names none, or the wrong one."""
    names = ["J"] if file.version() < NAMING_VERSION else []
    if "sequence" in file.tables():
        names = [name for (name,) in file.rows("SELECT DISTINCT name FROM sequence")]
    if len(names) != 1 or names[0] not in SEQUENCES:
        raise JkprimeError(
            f"{file.name}: has schema version {file.version()}, and names no one sequence "
            "that this jkprime knows"
        )
    _require_true_name(file, names[0])
    return SEQUENCES[names[0]]


def _require_true_name(file: Database, named: str) -> None:
    """Under a wrong name every row would look bad, and be dropped."""
    rows = file.rows("SELECT k, factor FROM factors WHERE typeof(k) = 'integer' LIMIT ?", SAMPLE)
    true = {
        name: sum(is_factor(sequence, k, decimal(text)) for k, text in rows)
        for name, sequence in SEQUENCES.items()
    }
    best = max(true, key=true.__getitem__)
    if true[best] > true[named] and true[best] > len(rows) // 2 > 0:
        raise JkprimeError(
            f"{file.name}: damaged: it names the sequence {named}_k, and holds "
            f"factors of {best}_k; the one row of its table `sequence` should be '{best}'"
        )
