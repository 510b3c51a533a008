"""A row cut into cells, and the number that a cell holds."""

import re
from math import prod

from sage.rings.integer_ring import ZZ

from jksage.mathematics.field import Element
from jksage.reading.formats import MAX_K, TOO_LONG, integer, within_limit
from jksage.reading.text import Unreadable
from jksage.reading.tokens import EMPTY, MOST_CELLS, Tokens

Term = tuple[int, list[tuple[Element, Element]]]  # a sign, and the base and exponent of each power
SEPARATORS = ";,|&"
POWER = r"0(?: ?[\^P] ?(?:0|\{ ?0 ?\}))?"
FORMULA = re.compile(rf"{POWER}(?: ?[-+*] ?{POWER}){{0,15}}")


def outside_quotes(row: Tokens) -> str:
    """The shape, with whatever stands in double quotes made a word."""
    return re.sub('"[^"]*"', lambda quoted: "a" * len(quoted[0]), row.shape)


def separator(row: Tokens) -> str:
    """The first of ; , | & that stands between cells, or else a space, for blanks."""
    inner = outside_quotes(row).rstrip(SEPARATORS + " ").lstrip(" |")
    return next((mark for mark in SEPARATORS if mark in inner), " ")


def split(row: Tokens, mark: str) -> list[Tokens]:
    """The cells between the marks, unquoted, with the empty ones. A tab is a mark too.

    Raises Unreadable if there are very many.
    """
    if mark != "\t":
        row = row.stripped()
        row = row.part(1).stripped() if row.shape.startswith("|") else row  # a table's border
    shape = outside_quotes(row)
    end = len(shape.rstrip(SEPARATORS + " "))
    cells: list[Tokens] = []
    start = 0
    for found in re.finditer(re.escape(" " if mark == "\t" else mark), shape):
        count = row.words[found.start()].count("\t") if mark == "\t" else 1
        if len(cells) + count > MOST_CELLS:
            raise Unreadable(f"the row has more than {MOST_CELLS:,} cells")
        if count:
            cells += [row.part(start, min(end, found.start())), *[EMPTY] * (count - 1)]
            start = found.end()
    return [unquoted(cell.stripped()) for cell in (*cells, row.part(start, end))]


def unquoted(cell: Tokens) -> Tokens:
    """The cell less a pair of double quotes around it."""
    quoted = len(cell.shape) > 1 and cell.shape[0] == cell.shape[-1] == '"'
    return cell.part(1, -1).stripped() if quoted else cell


def trimmed(cells: list[Tokens], width: int = 0) -> list[Tokens]:
    """The cells less the empty ones at the end, as far as those lie past `width`."""
    filled = max((i + 1 for i, cell in enumerate(cells) if cell.shape), default=0)
    return cells[: max(filled, width)]


def formula(name: str, cell: Tokens) -> list[Term]:
    """The terms of an integer or a formula. They are sized here, and nothing is computed.

    Raises Unreadable, with this name for the cell, if it is neither or is too large.
    """
    if cell.shape in ("0", "-0"):
        return [(1, [(integer(name, cell.text.replace("\u2212", "-")), 1)])]
    if not (FORMULA.fullmatch(cell.shape) and set(cell.shape) & set("^P")):
        expected = "a decimal or 0x integer in full, or a formula such as 10^3+9"
        raise Unreadable(f"{name} is {cell.text[:40]!a}, not {expected}")
    terms: list[Term] = [(1, [])]
    for power in re.finditer(rf"([-+*]?) ?({POWER})", cell.shape):
        base, *exponent = (cell.words[i] for i in range(*power.span(2)) if cell.shape[i] == "0")
        if not all(digits.isdigit() for digits in exponent):
            raise Unreadable(f"{name} has an exponent that is not decimal")
        if power[1] in ("+", "-"):
            terms.append((1 if power[1] == "+" else -1, []))
        terms[-1][1].append((integer(name, base), integer(name, exponent[0]) if exponent else 1))
    bits = (max(1, (base - 1).nbits()) * exponent for _, term in terms for base, exponent in term)
    if sum(bits) > MAX_K:
        raise Unreadable(f"{name} {TOO_LONG}")
    return terms


def value(name: str, terms: list[Term]) -> Element:
    """The sum of the terms. Raises Unreadable if it is beyond the limit for this name.

    >>> from jksage.reading.tokens import tokenize
    >>> [value("p", formula("p", tokenize(text))) for text in ("9", "10^{3} + 9", "3 * 2**4 - 1")]
    [9, 1009, 47]
    """
    total = sum(sign * prod(base**exponent for base, exponent in term) for sign, term in terms)
    return within_limit(name, ZZ(total))
