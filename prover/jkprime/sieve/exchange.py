"""Files for and from other programs: PFGW's ABC, and lists of factors."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from gmpy2 import mpz

from jkprime.errors import JkprimeError
from jkprime.formats.certificates import LARGEST_K
from jkprime.sieve.store import SieveFile
from jkprime.sieve.tasks import is_factor
from jkprime.storage.files import PathLike, atomic_write

ABC_HEADER = "ABC 2^($a+2)+2*lucasV(1,2,$a)+1"
_FACTOR_LINE = re.compile(r"([0-9]+)\s*\|\s*[Jj]\s*\(\s*([0-9]+)\s*\)")
_LONGEST_LINE = 2**24


@dataclass(frozen=True)
class Imported:
    read: int  # factors, all of them verified unless they are `outside`
    stored: int  # those for a k with no smaller factor
    outside: int  # those for a k that is not in the range


def write_abc(path: PathLike, state: SieveFile, first: int, last: int) -> None:
    """The survivors of first..last, for PFGW."""
    atomic_write(path, (f"{line}\n" for line in chain([ABC_HEADER], state.survivors(first, last))))


def write_factors(path: PathLike, state: SieveFile, first: int, last: int) -> None:
    """A line `p | J(k)` for each k of first..last that has a factor."""
    atomic_write(path, (f"{mpz(p)} | J({k})\n" for k, p in state.factors(first, last)))


def import_file(path: PathLike, state: SieveFile, first: int, last: int) -> Imported:
    """Take the factors for first..last from a list, or from the file of another sieve or search,
    whose depth is then taken too. One false or unreadable factor, and nothing is taken."""
    try:
        with open(path, "rb") as stream, state.transaction():
            if stream.peek(16).startswith(b"SQLite format 3\0"):
                return _import_sieve(path, state, first, last)
            return _import_list(path, stream, state, first, last)
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise JkprimeError(f"{path}: cannot read: {cause}") from error


def _import_sieve(path: PathLike, state: SieveFile, first: int, last: int) -> Imported:
    if Path(state.name).exists() and Path(path).samefile(state.name):
        raise JkprimeError(f"{path}: cannot be imported into itself")
    with SieveFile(path, write=False) as source, source.transaction():
        try:
            stored = state.add_factors(source.factors(first, last))
        except JkprimeError as error:
            raise JkprimeError(f"importing {path}: {error}") from error
        for window in source.windows(first, last):
            state.deepen(*window)
        read = source.count_factors(1, LARGEST_K)
        return Imported(read, stored, read - source.count_factors(first, last))


def _import_list(
    path: PathLike, stream: io.BufferedReader, state: SieveFile, first: int, last: int
) -> Imported:
    read = outside = 0

    def wanted() -> Iterator[tuple[int, int]]:
        nonlocal read, outside
        for number, line in enumerate(_lines(stream), start=1):
            text = line.partition("#")[0].replace("\ufeff", "").strip()
            if not text:
                continue
            match = _FACTOR_LINE.fullmatch(text)
            if not match or len(line) >= _LONGEST_LINE:
                raise JkprimeError(f"{path}:{number}: {text[:40]!r} is not of the form p | J(k)")
            factor, k = int(mpz(match[1], 10)), int(mpz(match[2], 10))
            read += 1
            if k >= 1 and not first <= k <= last:
                outside += 1
            elif is_factor(k, factor):
                yield k, factor
            else:
                raise JkprimeError(
                    f"{path}:{number}: {match[1][:40]} is not a proper factor of J_{k}; "
                    "nothing was imported from this file"
                )

    stored = state.add_factors(wanted())
    return Imported(read, stored, outside)


def _lines(stream: io.BufferedReader) -> Iterator[str]:
    """Whatever the line ends, and after gzip. Only comments can tell one code page from another."""
    plain = gzip.GzipFile(fileobj=stream) if stream.peek(2).startswith(b"\x1f\x8b") else stream
    start = plain.peek(4)[:4]
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in start[:2]:
        encoding = "utf-16-be" if start[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8"
    with io.TextIOWrapper(plain, encoding, errors="replace") as text:
        while line := text.readline(_LONGEST_LINE):
            yield line
