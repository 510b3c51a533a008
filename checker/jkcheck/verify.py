"""usage: python verify.py FILE
One plain JSON certificate, from file to verdict, with kernel.py alone.
Exits with 0 if it is valid, 1 if it is invalid (which says nothing of the number), 2 if unreadable.
"""

import json
import re
import sys
from typing import TYPE_CHECKING, Any

from gmpy2 import mpz

if TYPE_CHECKING or __package__:
    from . import kernel
else:
    import kernel

MOST_BITS = 50_000_000  # GMP aborts on a number that is too large, so k is bounded first


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) != len(pairs):
        raise ValueError("a key is repeated")
    return dict(pairs)


def _depth(value: object) -> int:
    if isinstance(value, dict):
        value = list(value.values())
    return 1 + max(map(_depth, value), default=0) if isinstance(value, list) else 0


def is_too_large(text: str) -> bool:
    """No limit is wider than that of jkcheck."""
    longest = max(len(run[0]) for run in re.finditer(r"\s+|[\w\\]+", text))  # blanks, or digits
    return len(text) > 64e6 or longest > 8e6 or sum(map(text.count, '"\\,[]{}')) > 2e6


def take(fields: dict[str, Any], key: str) -> int:
    """Removes the key, and returns its integer. Raises KeyError or ValueError if it has none."""
    text = str(fields.pop(key))  # that of a float, a boolean or a list does not match
    if not re.fullmatch("-?(0[xX][0-9a-fA-F]+|[0-9]+)", text):
        raise ValueError(f"{key} is not an integer")
    number: int = mpz(text.lower().replace("0x", ""), 16 if "x" in text.lower() else 10)
    return number


def verdict(text: str) -> str:
    """Each key is taken out as it is read, so that none is left unread. `int` refuses NaN."""
    fields = json.loads(text, object_pairs_hook=_unique, parse_int=str, parse_constant=int)
    if is_too_large(text) or _depth(fields) > 32 or not 1 <= len(fields.get("points", [0])) <= 7:
        raise ValueError("its size, its nesting or its number of points is beyond the limits")
    if (fields.pop("format"), take(fields, "version")) != ("jk-certificate", 1):
        raise ValueError("this is not a jk-certificate of version 1")
    if "n" in fields:
        n = take(fields, "n")
        subject = f"n = {n}"
    else:
        name, k = fields.pop("sequence", "J"), take(fields, "k")
        if abs(k) * {"J": 1, "F": 2}[name] > MOST_BITS:
            raise ValueError("k is beyond the limit")
        n, subject = kernel.SEQUENCES[name](k), f"{name}_{k}"
    kind = fields.pop("kind")
    number = take(fields, {"pomerance": "A", "factor": "factor", "witness": "base"}[kind])
    entries = [fields, *fields.pop("points", [])] if kind == "pomerance" else []
    points = [(take(entry, "x"), take(entry, "r")) for entry in entries]
    if fields.keys() - {"comment", "meta"} or any(entries[1:]):
        raise ValueError("a key is unknown")
    if kind == "pomerance":
        kernel.check_pomerance(n, number, points, lambda: None)
        return f"{subject} is prime"
    if kind == "factor":
        kernel.check_factor(n, number)
    else:
        kernel.check_witness(n, number, lambda: None)
    return f"{subject} is composite"


def main(paths: list[str]) -> int:
    """Prints the verdict on the one path, and returns the exit code."""
    if len(paths) != 1:
        print(__doc__, end="", file=sys.stderr)
        return 2
    try:
        with open(paths[0], "rb") as file:
            data = file.read()
        print(verdict(data.decode(json.detect_encoding(data))), flush=True)
        return 0
    except kernel.Invalid as failure:
        print(f"invalid: {failure}")
        return 1
    except Exception as error:  # Python's own exit code, 1, would read as "invalid"
        print(f"unreadable: {paths[0]!a} is not one plain certificate: {error!a}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
