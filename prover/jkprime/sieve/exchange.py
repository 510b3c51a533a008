"""Files for and from other programs: PFGW's ABC, lists of factors, other sieves and searches."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import SupportsIndex

from gmpy2 import mpz

from jkprime.errors import JkprimeError
from jkprime.sequences import Sequence
from jkprime.sieve import pfgw
from jkprime.sieve.lines import lines
from jkprime.sieve.notation import expression, factors_in
from jkprime.sieve.sources import Source, census_entries, opened, require_same
from jkprime.sieve.store import SieveFile, require_bounds
from jkprime.sieve.verification import is_factor
from jkprime.storage.files import PathLike, atomic_write

_Factors = Iterator[tuple[object, int, int]]  # where a factor is claimed, its k, and the factor

log = logging.getLogger("jkprime")


@dataclass
class Imported:
    """How many results of one kind a file held, and what became of them."""

    read: int = 0  # all of them verified, unless they are `outside`
    stored: int = 0  # those that told something new
    outside: int = 0  # those for a k that is not in the range
    passed_over: int = 0  # lines of a PFGW log that give no factor
    tests: int = 0  # witnesses and proofs beside the factors, which only a search can keep


def write_abc(path: PathLike, state: SieveFile, first: SupportsIndex, last: SupportsIndex) -> None:
    """Write the survivors of first..last to `path`, as an ABC file for PFGW.

    A k is left out only if its stored factor passes again. The file is gzipped if its name ends in
    .gz. Raises `JkprimeError` for a bad range, or if the file cannot be written.
    """
    survivors = state.survivors(*require_bounds(state.sequence, first, last))
    header = f"ABC {expression(state.sequence, '$a')}"
    atomic_write(path, (f"{line}\n" for line in chain([header], survivors)))


def write_factors(
    path: PathLike, state: SieveFile, first: SupportsIndex, last: SupportsIndex
) -> None:
    """Write a line `p | J(k)`, or `p | F(k)`, to `path` for each factored k of first..last.

    Each factor is verified again. The file is gzipped if its name ends in .gz. Raises
    `JkprimeError` for a bad range, or if the file cannot be written.
    """
    factors = state.factors(*require_bounds(state.sequence, first, last))
    atomic_write(path, (f"{mpz(p)} | {state.sequence.name}({k})\n" for k, p in factors))


def import_file(
    path: PathLike, state: SieveFile, first: SupportsIndex, last: SupportsIndex
) -> Imported:
    """Verify the factors for first..last that `path` holds, and add them to `state`.

    `path` is a list of factors, a PFGW log, a census, or the file or folder of a sieve or a search,
    whose depth is then taken too. It is never changed. Witnesses and proofs are left, with a
    warning; `jkprime.search.import_files` takes them.

    Returns the counts `read`, `stored` and `outside` of factors, `passed_over` of lines that give
    none, and `tests` of what was left. One false or unreadable factor, or another sequence, raises
    `JkprimeError`, and nothing is taken.
    """
    first, last = require_bounds(state.sequence, first, last)
    with opened(path, state.name) as source, state.transaction():
        state.mend(first, last)
        count = take_factors(source, state, first, last)
    if count.tests:
        left = f"{count.tests:,} witnesses and proofs are left"
        log.warning("%s: its %s; `jkprime search --import` takes them", path, left)
    return count


def take_factors(source: Source, state: SieveFile, first: int, last: int) -> Imported:
    """The part of an import that a sieve and a search share. Call it in a transaction."""
    if source.kind == "state":
        return _from_a_state(source, state, first, last)
    count = Imported()

    def wanted() -> Iterator[tuple[int, int]]:
        claims = _in_a_census if source.kind == "census" else _in_a_list
        for where, k, factor in claims(source, state.sequence, count):
            count.read += 1
            if k >= 1 and not first <= k <= last:
                count.outside += 1
            elif is_factor(state.sequence, k, factor):
                yield k, factor
            else:
                shown = str(mpz(factor))[:40]
                raise JkprimeError(f"{where}: {shown} is not a proper factor of {state.term(k)}")

    count.stored = state.add_factors(wanted())
    return count


def _from_a_state(source: Source, state: SieveFile, first: int, last: int) -> Imported:
    with SieveFile(source.path, write=False) as other:
        require_same(other.sequence.name, state.sequence, source.path)
        windows = other.windows(first, last)  # first: a running sieve stores factors before depth
        for fault in other.damage(first, last).values():
            raise JkprimeError(fault)
        stored = state.add_factors(other.factors(first, last))
        for window in windows:
            state.deepen(*window)
        with other.snapshot():
            read = other.count_factors(1, other.sequence.largest_k)
            tests = other.value("SELECT count(*) FROM tests") if "tests" in other.tables() else 0
            return Imported(read, stored, read - other.count_factors(first, last), tests=tests)


def _in_a_census(source: Source, sequence: Sequence, count: Imported) -> _Factors:
    for entry in census_entries(source.path, sequence):
        if entry["kind"] == "factor":
            yield source.path, entry["k"], entry["factor"]
        else:
            count.tests += 1


def _in_a_list(source: Source, sequence: Sequence, count: Imported) -> _Factors:
    in_a_log = False
    for number, text in lines(source.stream):
        where = f"{source.path}:{number}"
        if claims := factors_in(text):
            in_a_log |= "|" not in text
            for name, k, factor in claims:
                require_same(name, sequence, where)
                yield where, k, factor
        elif text.startswith("```"):  # as pasted from a forum
            continue
        elif pfgw.gives_no_factor(text, in_a_log):
            in_a_log = True
            count.passed_over += 1
        elif text.startswith("ABC"):
            raise JkprimeError(
                f"{where}: this is an ABC file, which lists candidates and gives no evidence "
                "against the other k; import what the same sieve wrote with -o or --factors"
            )
        else:
            raise JkprimeError(f"{where}: {text[:40]!r} is not of the form p | {sequence.name}(k)")
