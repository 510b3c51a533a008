"""Making and writing certificates (docs/certificates.md)."""

import json
from collections import abc
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, SupportsIndex

from gmpy2 import isqrt

from jkprime.errors import JkprimeError
from jkprime.integers import as_integer
from jkprime.sequences import Sequence, sequence_named, sequence_of
from jkprime.storage.files import PathLike, atomic_write

Certificate = dict[str, Any]  # exactly what goes into the file
HEADER = {"format": "jk-certificate", "version": 1}
_INHERITED = (*HEADER, "sequence")  # by the lines of a census
_EXACT_KEYS = {  # of certificates and arguments: each number under them is an integer
    *("version", "k", "n", "from", "to", "factor", "base"),
    *("A", "x", "r", "points", "tail", "end", "middles"),
}
_TOO_LONG_FOR_DECIMAL = 10**4300  # Python refuses to print it


def least_r(N: int) -> int:
    """The least r with (2^r - 1)^2 > 4N: enough for a proof that does not use Hasse's bound.

    >>> least_r(4211)
    8
    """
    return int((isqrt(4 * N) + 1).bit_length())


def _head(kind: str, k: int, sequence: str) -> Certificate:
    return {**HEADER, "kind": kind, **sequence_named(sequence).subject(k)}


def factor_certificate(k: int, factor: int, sequence: str = "J") -> Certificate:
    """The certificate that `factor` divides term k."""
    return {**_head("factor", k, sequence), "factor": hex(factor)}


def witness_certificate(k: int, base: int, sequence: str = "J") -> Certificate:
    """The certificate that term k is no strong probable prime to `base`."""
    return {**_head("witness", k, sequence), "base": hex(base)}


def pomerance_certificate(
    k: int, A: int, points: abc.Sequence[tuple[int, int]], sequence: str = "J"
) -> Certificate:
    """The certificate that term k is prime. `points` holds the (x, r) that start each segment."""
    (x, r), *later = points
    certificate = {**_head("pomerance", k, sequence), "A": hex(A), "x": hex(x), "r": r}
    if later:
        certificate["points"] = [{"r": r, "x": hex(x)} for x, r in later]
    return certificate


def require_mapping(certificate: object) -> None:
    """Raise `TypeError` for what is no certificate at all, such as a `Result` or a file name."""
    if not isinstance(certificate, Mapping):
        raise TypeError(
            "a certificate is a dict, such as prove(k).certificate, "
            f"and not a {type(certificate).__name__}"
        )


def _for_json(value: Any, key: str, exact: bool) -> Any:
    if isinstance(value, Mapping):
        return {name: _for_json(part, name, exact) for name, part in value.items()}
    if isinstance(value, list | tuple):
        return [_for_json(part, key, exact) for part in value]
    if isinstance(value, Sequence):
        return value.name
    if isinstance(value, str | bool) or not (exact or hasattr(value, "__index__")):
        return value
    number = as_integer(value, key)
    return number if abs(number) < _TOO_LONG_FOR_DECIMAL else hex(number)


def dumps(certificate: Certificate) -> str:
    """Return a certificate or an argument as one line of JSON, with its newline.

    Its integers may be of any type and size. Raises `JkprimeError` if a number would need rounding.
    Nothing else is checked.

    >>> dumps(factor_certificate(8, 3))
    '{"format": "jk-certificate", "version": 1, "kind": "factor", "k": 8, "factor": "0x3"}\\n'
    """
    require_mapping(certificate)
    fields = {key: _for_json(value, key, key in _EXACT_KEYS) for key, value in certificate.items()}
    return json.dumps(fields) + "\n"


def write_certificate(path: PathLike, certificate: Certificate) -> None:
    """Write a certificate to `path` as `dumps` gives it, gzipped if the name ends in .gz.

    The file is replaced whole or not at all. Raises `JkprimeError` if it cannot be written.
    """
    atomic_write(path, dumps(certificate))


def census_lines(
    first: SupportsIndex,
    last: SupportsIndex,
    certificates: Iterable[Certificate],
    sequence: str | Sequence = "J",
) -> Iterator[str]:
    """The lines that `write_census` writes. It raises the same errors, as it comes to them."""
    chosen = sequence_named(sequence)
    first, last = chosen.require_index(first), chosen.require_index(last)
    if first > last:
        raise JkprimeError(f"the range {first}..{last} is empty: its end is below its start")
    yield dumps({**HEADER, "kind": "census", **chosen.key, "from": first, "to": last})
    due = first
    for certificate in certificates:
        require_mapping(certificate)
        if certificate.get("k") != due or due > last:
            raise JkprimeError(f"k = {certificate.get('k')} is out of place in {first}..{last}")
        if sequence_of(certificate) is not chosen:
            raise JkprimeError(f"k = {due} is of another sequence than the census, {chosen.name}")
        yield dumps({key: value for key, value in certificate.items() if key not in _INHERITED})
        due += 1
    if due <= last:
        raise JkprimeError(f"the census of {first}..{last} has nothing for k = {due}")


def write_census(
    path: PathLike,
    first: SupportsIndex,
    last: SupportsIndex,
    certificates: Iterable[Certificate],
    sequence: str | Sequence = "J",
) -> None:
    """Write a census to `path`, from one certificate for each k of first..last, in order.

    `certificates` may be a generator, and is read as the file is written. A name that ends in .gz
    is gzipped. If a k is missing, out of place or of another sequence, or the file cannot be
    written, it raises `JkprimeError` and leaves `path` as it was.
    """
    atomic_write(path, census_lines(first, last, certificates, sequence))
