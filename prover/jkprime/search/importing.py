"""Joining a search that was split: taking in other folders, their files, censuses and factors."""

import logging
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import SupportsIndex

from jkprime.errors import JkprimeError
from jkprime.formats.certificates import Certificate, pomerance_certificate, witness_certificate
from jkprime.formats.reader import Fields
from jkprime.search.checking import Announce, check_job
from jkprime.search.folder import SearchFolder
from jkprime.search.records import Record
from jkprime.search.store import SearchFile
from jkprime.search.vetting import Ruling, cheap_objection, is_well_formed
from jkprime.sequences import Sequence
from jkprime.sieve.exchange import Imported, take_factors
from jkprime.sieve.sources import Source, census_entries, opened
from jkprime.sieve.store import require_bounds
from jkprime.storage.files import PathLike
from jkprime.workers import Workers

log = logging.getLogger("jkprime")


@dataclass(frozen=True)
class Taken:
    """What one file held of each kind, and how much of that was new."""

    factors: Imported
    witnesses: Imported
    primes: Imported

    def count_of(self, verdict: str) -> Imported:
        """Return the count to which a test with this verdict belongs."""
        return self.witnesses if verdict == "composite" else self.primes


def import_files(
    paths: PathLike | Iterable[PathLike],
    state: SearchFolder,
    first: SupportsIndex,
    last: SupportsIndex,
    *,
    workers: Workers | None = None,
    checking: Announce | None = None,
) -> list[Taken]:
    """Add to `state` all that one or several files know of first..last. They are never changed.

    Each of `paths` is a search's folder or SQLite file, a census, or anything else that
    `jkprime.sieve.import_file` reads. Factors are verified, and jkcheck judges each new proof, on
    `workers` if they are given; `checking(k)` is called before a slow check. A witness is kept as a
    worker's is, and marked as imported.

    Returns for each path an object whose `factors`, `witnesses` and `primes` each count what was
    `read`, `stored` and `outside` the range. A false or unreadable result, another sequence or a
    conflict raises `JkprimeError`, and then nothing is taken from any of the files.
    """
    first, last = require_bounds(state.sequence, first, last)
    names = [paths] if isinstance(paths, str | os.PathLike) else paths
    proofs: list[tuple[PathLike, Certificate]] = []
    try:
        with state.long_transaction():  # the checks may take hours, during which `status` works
            state.mend(first, last)
            counts = [_import(path, state, first, last, proofs) for path in names]
            job = partial(check_job, state, announce=checking, show_progress=bool(checking))
            (workers or Workers()).run(
                job(proof, partial(_checked, state, path, proof)) for path, proof in proofs
            )
    except KeyboardInterrupt:
        proofs.clear()  # their saved checks stay, for the same command to go on from
        raise
    finally:
        for _, proof in proofs:
            state.discard_check(proof["k"])
    return counts


def _import(
    path: PathLike,
    state: SearchFolder,
    first: int,
    last: int,
    proofs: list[tuple[PathLike, Certificate]],
) -> Taken:
    """Adds to `proofs` those that the checker has yet to judge."""
    with opened(path, state.name) as source:
        taken = Taken(take_factors(source, state, first, last), Imported(), Imported())
        for record in _tests_in(source, state.sequence, first, last, taken):
            if _take(record, state):
                taken.count_of(record.verdict).stored += 1
                if record.verdict != "composite":
                    proofs.append((path, record.certificate))
    return taken


def _tests_in(
    source: Source, sequence: Sequence, first: int, last: int, taken: Taken
) -> Iterator[Record]:
    """Those of first..last. All are counted."""
    if source.kind == "census":
        entries = census_entries(source.path, sequence)
        for record in (_record(entry, sequence) for entry in entries if entry["kind"] != "factor"):
            taken.count_of(record.verdict).read += 1
            if first <= record.k <= last:
                yield record
            else:
                taken.count_of(record.verdict).outside += 1
    elif source.kind == "state":
        with SearchFile(source.path, write=False) as other:
            for fault in other.damage(first, last).values():
                raise JkprimeError(fault)
            for k in other.mismatches(first, last):
                log.warning("%s: a double-check disagreed there, at k = %s", source.path, k)
            for record in other.records(first, last):
                taken.count_of(record.verdict).read += 1
                yield record
            outside = "SELECT verdict FROM tests WHERE k NOT BETWEEN ? AND ?"
            for (verdict,) in other.rows(outside, first, last):
                taken.count_of(verdict).read += 1
                taken.count_of(verdict).outside += 1


def _record(entry: Fields, sequence: Sequence) -> Record:
    k = entry["k"]
    if entry["kind"] == "witness":
        return Record(k, "composite", witness_certificate(k, entry["base"], sequence.name), "", 0.0)
    points = [(point["x"], point["r"]) for point in [entry, *entry.get("points", [])]]
    proof = pomerance_certificate(k, entry["A"], points, sequence.name)
    return Record(k, "unchecked", proof, "", 0.0)


def _take(theirs: Record, state: SearchFolder) -> bool:
    """Stores it if it is new, and says whether it was. A proof is stored as unchecked."""
    k, composite = theirs.k, theirs.verdict == "composite"
    if not is_well_formed(theirs.certificate, state.sequence):
        raise JkprimeError(f"its witness for {state.term(k)} has an impossible base")
    if state.count_factors(k, k):
        if not composite:
            raise JkprimeError(f"conflict: it has a proof for {state.term(k)}, which has a factor")
        return False
    ours = next(state.records(k, k), None)
    if ours is None:
        if objection := cheap_objection(theirs.certificate, state.sequence):
            raise JkprimeError(objection)
        verdict = "composite" if composite else "unchecked"
        state.add_record(theirs._replace(verdict=verdict, repeats=0, imported=True))
        return True
    if composite != (ours.verdict == "composite"):
        difference = "one has a proof and the other a witness"
    elif ours.res64 and theirs.res64 and ours.res64.upper() != theirs.res64.upper():
        difference = f"its RES64 is {theirs.res64} and ours is {ours.res64}"
    else:
        return False
    raise JkprimeError(
        f"conflict at {state.term(k)}: {difference}; on each side, "
        f"`jkprime search {k} --dir DIR --double-check` screens it again"
    )


def _checked(state: SearchFolder, path: PathLike, proof: Certificate, ruling: Ruling) -> None:
    if ruling.objection is not None:
        raise JkprimeError(f"importing {path}: {ruling.objection}; nothing was imported")
    state.accept(proof, ruling.resumed)
