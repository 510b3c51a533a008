"""Making and writing certificates (docs/certificates.md)."""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from gmpy2 import isqrt

from jkprime.errors import JkprimeError
from jkprime.sequences import sequence_named, sequence_of
from jkprime.storage.files import PathLike, atomic_write

Certificate = dict[str, Any]  # exactly what goes into the file
HEADER = {"format": "jk-certificate", "version": 1}
_INHERITED = (*HEADER, "sequence")  # by the lines of a census


def least_r(N: int) -> int:
    """The least r with (2^r - 1)^2 > 4N: enough for a proof without Hasse's theorem.

    >>> least_r(4211)
    8
    """
    return int((isqrt(4 * N) + 1).bit_length())


def _head(kind: str, k: int, sequence: str) -> Certificate:
    return {**HEADER, "kind": kind, **sequence_named(sequence).subject(k)}


def factor_certificate(k: int, factor: int, sequence: str = "J") -> Certificate:
    return {**_head("factor", k, sequence), "factor": hex(factor)}


def witness_certificate(k: int, base: int, sequence: str = "J") -> Certificate:
    return {**_head("witness", k, sequence), "base": hex(base)}


def pomerance_certificate(
    k: int, A: int, points: Sequence[tuple[int, int]], sequence: str = "J"
) -> Certificate:
    """`points` holds (x, r) for Q, and then for the start of each later segment."""
    (x, r), *later = points
    certificate = {**_head("pomerance", k, sequence), "A": hex(A), "x": hex(x), "r": r}
    if later:
        certificate["points"] = [{"r": r, "x": hex(x)} for x, r in later]
    return certificate


def dumps(certificate: Certificate) -> str:
    """One line, with its newline.

    >>> dumps(factor_certificate(8, 3))
    '{"format": "jk-certificate", "version": 1, "kind": "factor", "k": 8, "factor": "0x3"}\\n'
    """
    return json.dumps(certificate) + "\n"


def write_certificate(path: PathLike, certificate: Certificate) -> None:
    atomic_write(path, dumps(certificate))


def census_lines(
    first: int, last: int, certificates: Iterable[Certificate], sequence: str = "J"
) -> Iterator[str]:
    yield dumps(
        {**HEADER, "kind": "census", **sequence_named(sequence).key, "from": first, "to": last}
    )
    due = first
    for certificate in certificates:
        if certificate["k"] != due or due > last:
            raise JkprimeError(f"k = {certificate['k']} is out of place in {first}..{last}")
        if sequence_of(certificate).name != sequence:
            raise JkprimeError(f"k = {due} is of another sequence than the census, {sequence}")
        yield dumps({key: value for key, value in certificate.items() if key not in _INHERITED})
        due += 1
    if due <= last:
        raise JkprimeError(f"the census of {first}..{last} has nothing for k = {due}")


def write_census(
    path: PathLike, first: int, last: int, certificates: Iterable[Certificate], sequence: str = "J"
) -> None:
    """Stream one certificate for each k of first..last, in order, into a census."""
    atomic_write(path, census_lines(first, last, certificates, sequence))
