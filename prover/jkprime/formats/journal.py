"""Proving a whole range, with a journal beside the output so that a run can be resumed."""

import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from jkprime.errors import JkprimeError
from jkprime.formats.certificates import Certificate, dumps
from jkprime.sequences import sequence_of
from jkprime.storage.files import PathLike, writing

HEADINGS = {"J": b"jk-journal 1\n", "F": b"jk-journal 2 F\n"}


def _entry(text: bytes) -> bytes:
    return hashlib.sha256(text).hexdigest()[:16].encode() + b" " + text


def _certificate(text: bytes, sequence: str) -> Certificate | None:
    """Anyone can get a checksum right. This much is needed to write the census for the checker."""
    with suppress(ValueError, TypeError, RecursionError, JkprimeError):
        certificate: Certificate = json.loads(dumps(json.loads(text)))
        if "k" in certificate and sequence_of(certificate).name == sequence:
            return certificate
    return None


def journalled(
    path: PathLike, first: int, last: int, certify: Callable[[int], Certificate], sequence: str
) -> Iterator[Certificate]:
    """Certificates for first..last: the journal's intact ones, then new ones, which it gains.

    Raises `JkprimeError` if the journal belongs to another run, or cannot be read or written.
    """
    k, own = first, HEADINGS[sequence]
    foreign = JkprimeError(f"{path}: not a journal that this jkprime reads; remove it")
    with writing(path), open(path, "a+b") as journal:
        journal.seek(0)
        heading = journal.readline()
        if heading != own and heading in HEADINGS.values():
            raise JkprimeError(f"{path}: belongs to another sequence; choose another output")
        if not own.startswith(heading):
            raise foreign
        intact = len(heading) if heading == own else 0
        for line in journal:
            text = line.partition(b" ")[2]
            if line != _entry(text):
                break
            if (certificate := _certificate(text, sequence)) is None:
                raise foreign
            if certificate["k"] != k:
                raise JkprimeError(
                    f"{path}: belongs to another range; choose another output, or remove it"
                )
            yield certificate
            if k == last:
                return
            k, intact = k + 1, intact + len(line)
        journal.truncate(intact)
        journal.write(b"" if intact else own)
        for due in range(k, last + 1):
            certificate = certify(due)
            journal.write(_entry(dumps(certificate).encode()))
            journal.flush()
            yield certificate


def discard_journal(path: PathLike, count: int) -> None:
    """Remove it, once `count` certificates are stored; unless it has more, for a longer range."""
    with suppress(FileNotFoundError):
        with open(path, "rb") as journal:
            entries = sum(1 for _ in journal) - 1
        if entries <= count:
            Path(path).unlink()
