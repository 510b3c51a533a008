"""Pomerance triples p,A,x0: as rows of a table, or as papers, Markdown and Python print them."""

import re

from sage.rings.integer_ring import ZZ

from jksage.mathematics.field import Element
from jksage.mathematics.sequences import MAX_K
from jksage.reading.formats import Certificate, integer
from jksage.reading.text import Unreadable

# A spreadsheet's error value stands where a number was lost, so it is no comment.
COMMENT = re.compile(r"#(?!DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!).*")
LOST_NUMBERS = {"nan", "na", "n/a", "inf", "infinity", "null", "none", "true", "false", "undefined"}
DECORATION = re.compile(r"```\w*|\\(?:begin|end)(?:\{[^{}]*\})+|\\(?:item|hline|left|right|q?quad)")
SPACING = re.compile(r"\\[^A-Za-z{}]|[$`~]")
LIST_MARK = re.compile(r"^(?:[-*+>\u2022]|[0-9]{1,4}[.)]) (?=.*[,;(])")
GROUP = re.compile(r"[(\[] *([0-9][^,()\[\]]*,[^()\[\]]*)[)\]]")
OPERATORS = {"**": "^", r"\cdot": "*", r"\times": "*", "\u00b7": "*", "\u00d7": "*", "\u2212": "-"}
MOST_OPERATORS = 30


class NoTriples(Unreadable):
    """Neither are the later rows to be read as p,A,x0."""


def cells(row: str) -> list[list[str]]:
    """Those of each triple. There are none in a comment, or in the markup around a list.

    >>> cells("5; 1; 2;  # the least"), cells("1. $(5,1,2)$, or [7, 1, 3]"), cells("triples = [")
    ([['5', '1', '2']], [['5', '1', '2'], ['7', '1', '3']], [])
    """
    if re.match(r'(\[ *)?\{ *("|$)', row):
        raise NoTriples("JSON objects must open their file, and not stand in a list")
    row = SPACING.sub(" ", DECORATION.sub(" ", COMMENT.sub("", row))).strip()
    if re.fullmatch(r"[-|:,;\s)\]]*|(\w+ *= *)?[(\[]", row):
        return []
    row = LIST_MARK.sub("", row)
    parts = GROUP.split(row, 10_000)
    if len(parts) > 1:
        # Prose is let be, but not what may be the rest of a formula, or a damaged triple.
        rest = "@".join(parts[::2])
        if re.search(r"[0-9][ ,;]+[0-9]|[0-9^]@|@[0-9]|@ *[+^]|[(\[] *[0-9]+ *(@|$)", rest):
            raise Unreadable("other numbers stand beside the triple; a remark needs a # before it")
        return [[cell.strip() for cell in group.split(",", 100)] for group in parts[1::2]]
    row = row.rstrip(" \t,;").strip("|")
    separator = next((mark for mark in ";,|&" if mark in row), None)
    found = [re.sub('^"(.*)"$', r"\1", cell.strip()) for cell in row.split(separator, 100)]
    return [found] if any(found) else []


def heading(names: list[str]) -> str | None:
    """The initials of three names of columns, if that is what the cells are.

    >>> heading(["p", "A", "x0"]), heading(["NaN", "NaN", "NaN"]), heading(["ab", "cd", "ef"])
    ('pax', None, None)
    """
    names = [name.strip("()").lower() for name in names]
    initials = "".join(name[:1] for name in names)
    if not (len(names) == len(set(names)) == len(initials) == 3 and initials.isalpha()):
        return None
    if any(name in LOST_NUMBERS or name.startswith("err") for name in names):
        return None
    if initials != "pax" and set(initials) == set("pax"):
        raise NoTriples("the columns must come in the order p,A,x0")
    return None if re.fullmatch("[0-9a-f]*", "".join(names)) else initials


def number(name: str, text: str) -> Element:
    """An integer, or a sum of products with a power in it. Each is sized before it is computed.

    >>> [number("n", text) for text in ("1009", "10^{3} + 9", "3 * 2**4 - 1")]
    [1009, 1009, 47]
    """
    for written, meant in OPERATORS.items():
        text = text.replace(written, meant)
    if "^" not in text or sum(map(text.count, "+-*^")) > MOST_OPERATORS:
        return integer(name, text)
    total = ZZ(0)
    for term in re.split("(?=[-+])", text):
        product = ZZ(-1 if term.startswith("-") else 1)
        for factor in term.lstrip("+-").split("*"):
            base, caret, power = (part.strip() for part in factor.partition("^"))
            b = integer(name, base)
            e = integer(name, re.sub(r"^\{(.*)\}$", r"\1", power).strip()) if caret else 1
            if product.nbits() + (b - 1).nbits() * e > MAX_K or e > MAX_K:
                raise Unreadable(f"{name} is beyond the limit of {MAX_K:,} bits")
            product *= b**e
        total += product
    return total


def triple(fields: list[str]) -> Certificate:
    if len(fields) != 3:
        count = f"{len(fields)} field{'' if len(fields) == 1 else 's'}, expected 3"
        raise Unreadable(f"the line is neither JSON nor a triple p,A,x0: {count}")
    numbers = {name: number(name, text) for name, text in zip("nAx", fields, strict=True)}
    return {"kind": "triple", **numbers}
