"""The file of a short argument, and the bytes that it hashes (docs/arguments.md)."""

import hashlib
import zlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from jkprime.formats.certificates import dumps
from jkprime.storage.files import PathLike, atomic_write, gzipped, names_gzip

Argument = dict[str, Any]  # exactly what goes into the file
CHALLENGE_BITS = 128
MOST_ROUNDS = 20


class Point(NamedTuple):
    """On By^2 = x^3 + Ax^2 + x."""

    x: int
    y: int


class Statement(NamedTuple):
    """That `end` is 2^(r - tail) (x, 1), and has order 2^tail. In the order of the transcript."""

    N: int
    A: int
    x: int
    r: int
    tail: int
    rounds: int
    end: Point

    def challenge(self, middles: Sequence[Point]) -> int:
        """The one that answers the last of these middles."""
        digest = hashlib.sha256(b"jk-argument 1")
        for numbers in (self[:-1], self.end, *middles):
            digest.update("".join(f" {number:x}" for number in numbers).encode())
        return int.from_bytes(b"\1" + digest.digest()[: CHALLENGE_BITS // 8], "big")

    def argument(self, subject: Mapping[str, Any], middles: Sequence[Point]) -> Argument:
        """What goes into the file, for the number that `subject` names."""
        end, *rest = ({"x": hex(x), "y": hex(y)} for x, y in (self.end, *middles))
        claim = {"A": hex(self.A), "x": hex(self.x), "r": self.r, "tail": self.tail, "end": end}
        return {"format": "jk-argument", "version": 1, **subject, **claim, "middles": rest}


def write_argument(path: PathLike, argument: Argument) -> None:
    """Write what `make_argument` returned to `path`, gzipped if the name ends in .gz.

    The file is replaced whole or not at all. Raises `JkprimeError` if it cannot be written.
    """
    pieces: Iterable[bytes] = [dumps(argument).encode()]
    if names_gzip(path):  # random digits do not repeat, and looking for repeats costs a tenth
        pieces = gzipped(pieces, zlib.Z_HUFFMAN_ONLY)
    atomic_write(path, pieces, verbatim=True)
