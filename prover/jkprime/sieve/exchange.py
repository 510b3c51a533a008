"""Files for and from other programs: PFGW's ABC, and lists of factors."""

import io
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from gmpy2 import mpz

from jkprime.errors import JkprimeError
from jkprime.sieve.lines import lines
from jkprime.sieve.notation import expression, factors_in
from jkprime.sieve.store import SieveFile
from jkprime.sieve.verification import is_factor
from jkprime.storage.files import PathLike, atomic_write

_NOTHING = "nothing was imported from this file"


@dataclass(frozen=True)
class Imported:
    read: int  # factors, all of them verified unless they are `outside`
    stored: int  # those for a k with no smaller factor
    outside: int  # those for a k that is not in the range


def write_abc(path: PathLike, state: SieveFile, first: int, last: int) -> None:
    """The survivors of first..last, for PFGW."""
    header = f"ABC {expression(state.sequence, '$a')}"
    atomic_write(path, (f"{line}\n" for line in chain([header], state.survivors(first, last))))


def write_factors(path: PathLike, state: SieveFile, first: int, last: int) -> None:
    """A line `p | J(k)`, or `p | F(k)`, for each k of first..last that has a factor."""
    name = state.sequence.name
    atomic_write(path, (f"{mpz(p)} | {name}({k})\n" for k, p in state.factors(first, last)))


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
    with SieveFile(path, write=False) as source:
        if source.sequence != state.sequence:
            raise JkprimeError(f"{path}: {_mixed(source.sequence.name, state)}")
        windows = source.windows(first, last)  # first: a running sieve stores factors before depth
        try:
            stored = state.add_factors(source.factors(first, last))
        except JkprimeError as error:
            raise JkprimeError(f"importing {path}: {error}; {_NOTHING}") from error
        for window in windows:
            state.deepen(*window)
        with source.snapshot():
            read = source.count_factors(1, source.sequence.largest_k)
            return Imported(read, stored, read - source.count_factors(first, last))


def _import_list(
    path: PathLike, stream: io.BufferedReader, state: SieveFile, first: int, last: int
) -> Imported:
    read = outside = 0

    def wanted() -> Iterator[tuple[int, int]]:
        nonlocal read, outside
        for number, text in lines(stream):
            claims = factors_in(text)
            if claims is None:
                raise JkprimeError(f"{path}:{number}: {_unreadable(text, state)}")
            for name, k, factor in claims:
                read += 1
                if name != state.sequence.name:
                    raise JkprimeError(f"{path}:{number}: {_mixed(name, state)}")
                if k >= 1 and not first <= k <= last:
                    outside += 1
                elif is_factor(state.sequence, k, factor):
                    yield k, factor
                else:
                    raise JkprimeError(
                        f"{path}:{number}: {str(mpz(factor))[:40]} is not a proper factor of "
                        f"{state.term(k)}; {_NOTHING}"
                    )

    stored = state.add_factors(wanted())
    return Imported(read, stored, outside)


def _mixed(name: str, state: SieveFile) -> str:
    return f"is about {name}_k, not {state.sequence.name}_k; {_NOTHING}"


def _unreadable(text: str, state: SieveFile) -> str:
    if text.startswith("ABC"):
        return (
            "this is an ABC file, which lists candidates and gives no evidence against the other "
            "k; import what the same sieve wrote with -o or --factors"
        )
    return f"{text[:40]!r} is not of the form p | {state.sequence.name}(k)"
