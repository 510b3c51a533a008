"""Integers and ranges as people type them."""

import re

from jkprime.errors import JkprimeError

_DIGITS = r"\d{1,3}(?:,\d{3})+|\d+(?:_\d+)*"
_FACTOR = re.compile(
    rf"(?P<whole>{_DIGITS})(?:(?:\.(?P<fraction>\d+))?[eE](?P<ten>\d+)|\^(?P<power>\d+))?",
    re.ASCII,
)
_TERM = re.compile(r"(?P<name>[JjFf])_?(?P<k>[0-9].*|\(.*\)|\{.*\})")
_MOST_BITS = 4096


def parse_integer(text: str) -> int:
    """Sums and products of terms like 1,111,930, 1_000, 2^16 and 1.2e6; else `JkprimeError`.

    >>> [parse_integer(t) for t in ("1,111,930", "1_000", "2^16+1", "1.2e6", "3*2**4 - 1")]
    [1111930, 1000, 65537, 1200000, 47]
    """
    plain = re.sub(r"\s*([-+*^])\s*", r"\1", text.strip().replace("**", "^"))
    plain = re.sub(r"(?<=\d[eE])\+", "", plain)
    if len(plain) > 200:
        raise JkprimeError(f"{text[:20]!r}... is too long for a number")
    pieces = re.split(r"([-+])", plain if plain.startswith(("-", "+")) else "+" + plain)
    total = 0
    for sign, term in zip(pieces[1::2], pieces[2::2], strict=True):
        product = -1 if sign == "-" else 1
        for factor in term.split("*"):
            product *= _factor(factor, text)
        total += product
    return total


def _factor(factor: str, text: str) -> int:
    match = _FACTOR.fullmatch(factor)
    if not match:
        hint = "; several k go with spaces between them" if "," in factor else ""
        raise JkprimeError(
            f"{text!r} is not a number; write it like 1129, 1,111,930, 2^16+1 or 1e6{hint}"
        )
    fraction = match["fraction"] or ""
    value = int(re.sub("[,_]", "", match["whole"]) + fraction)
    ten, power = int(match["ten"] or 0), int(match["power"] or 1)
    if value.bit_length() * power + 4 * ten > _MOST_BITS:
        raise JkprimeError(f"{text!r} is too large")
    value, rest = divmod(value**power * 10**ten, 10 ** len(fraction))
    if rest:
        raise JkprimeError(f"{text!r} is not a whole number")
    return int(value)


def parse_index(text: str, sequence: str = "J") -> int:
    """A k of at least 1, perhaps written as the term that it stands for; else `JkprimeError`.

    >>> [parse_index(text) for text in ("J_3779", "J3779", "J(3779)", "J_{3779}")]
    [3779, 3779, 3779, 3779]
    """
    term = _TERM.fullmatch(text.strip())
    if term and (named := term["name"].upper()) != sequence:
        raise JkprimeError(f"{text!r} is not a term of {sequence}_k; add --sequence {named}")
    k = parse_integer(term["k"].strip("(){}") if term else text)
    if k < 1:
        ends = re.fullmatch(r"([^-]+)-([^-]+)", text)
        hint = f"; for a range, write {ends[1]}..{ends[2]}" if ends else ""
        raise JkprimeError(f"{text!r}: k must be at least 1{hint}")
    if k.bit_length() > 32:
        raise JkprimeError(
            f"{text!r} is too large: give the index k of "
            f"{sequence}_k, not the number itself. jkprime decides no other numbers"
        )
    return k


def parse_range(text: str, sequence: str = "J") -> tuple[int, int]:
    """The ends of FROM..TO, with 1 <= FROM <= TO; else `JkprimeError`. A single k is k..k.

    >>> parse_range("1e3..2^11")
    (1000, 2048)
    """
    start, dots, end = text.partition("..")
    if dots and not (start.strip() and end.strip()):
        raise JkprimeError(f"the range {text!r} needs both ends, like 1..2000")
    first, last = parse_index(start, sequence), parse_index(end if dots else start, sequence)
    if first > last:
        raise JkprimeError(f"the range {text!r} is empty: its end is below its start")
    return first, last
