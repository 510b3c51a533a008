"""The recomputed tables as Markdown or LaTeX, and the picture of Table 1 as SVG."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from jksage.mathematics.classes import Classes
from jksage.mathematics.tables import table_1
from jksage.paper.values import pretty

COLOURS = ("#9ecae1", "#fdbf6f", "#b2df8a", "#cab2d6", "#fb9a99")
GREY = "#e0e0e0"


@dataclass(frozen=True)
class Listing:
    """A table to be written out."""

    caption: str
    heading: Sequence[str]
    rows: Sequence[Sequence[Any]]


def _listed(classes: Classes) -> list[Any]:
    return [classes.period, ", ".join(map(str, sorted(classes.residues)))]


def tables(primes: dict[int, list[Any]]) -> list[Listing]:
    """Tables 1, 2 and 4, the deltas and T_a, given the digits and the twist of each prime's k."""
    table = table_1()
    by_class = ["m", "k mod m"]
    return [
        Listing(
            "Table 1: the twist and the point for each admissible k",
            ["a", "P_a", *by_class],
            [[t.a, t.P.xy(), *_listed(table.classes(t).shortest())] for t in table.twists],
        ),
        Listing(
            "Table 2: the sets S", ["a", *by_class], [[t.a, *_listed(t.S)] for t in table.twists]
        ),
        Listing(
            "Lemmas 4.11 and 4.13: delta and the sets T",
            ["a", "delta_a", *by_class],
            [[t.a, pretty(t.delta), *_listed(t.T)] for t in table.twists],
        ),
        Listing(
            "Table 4: digits and twists, for the printed k",
            ["k", "J_k", "a"],
            [[k, *row] for k, row in primes.items()],
        ),
    ]


def markdown(table: Listing) -> Iterator[str]:
    """The lines of a section of Markdown."""
    yield f"## {table.caption}\n\n"
    for row in (table.heading, ["---"] * len(table.heading), *table.rows):
        yield "| " + " | ".join(str(cell).replace("*", " ") for cell in row) + " |\n"
    yield "\n"


def _math(cell: Any) -> str:
    r"""
    >>> print(*map(_math, ["-3*sqrt(-7)", "107...427", "0, 2"]))
    $-3\sqrt{-7}$ $107\ldots427$ $0$, $2$
    """
    text = re.sub("(alpha|delta)", r"\\\1", str(cell).replace("*", ""))
    text = text.replace("sqrt(-7)", r"\sqrt{-7}").replace("...", r"\ldots").replace("mod", r"\bmod")
    # Each class is a formula of its own, so that a long list can break across lines.
    return f"${text}$" if "(" in text else "$" + text.replace(", ", "$, $") + "$"


def latex(table: Listing) -> Iterator[str]:
    """The lines of a longtable, which needs the package of that name."""
    last = r"p{0.55\textwidth}" if table.heading[-1] == "k mod m" else "r"
    yield f"\\begin{{longtable}}{{{'r' * (len(table.heading) - 1)}{last}}}\n"
    yield f"\\caption*{{{table.caption}}}\\\\\n"
    yield " & ".join(map(_math, table.heading)) + " \\\\ \\hline \\endhead\n"
    for row in table.rows:
        yield " & ".join(map(_math, row)) + " \\\\\n"
    yield "\\end{longtable}\n\n"


def picture() -> Iterator[str]:
    """The lines of an SVG: each class of k with its twist, and a dot for each other usable one."""
    table, side = table_1(), 36
    colour = {t: COLOURS[i] for i, t in enumerate(table.twists)}
    height = table.modulus // 24 * (side + 14) + 62

    def text(x: float, y: float, size: int, words: object, anchor: str = "middle") -> str:
        return f'<text x="{x}" y="{y}" font-size="{size}" text-anchor="{anchor}">{words}</text>\n'

    def box(x: float, y: float, width: int, fill: str) -> str:
        return f'<rect x="{x}" y="{y}" width="{width}" height="{width}" fill="{fill}"/>\n'

    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {24 * side + 16} {height}" '
        'font-family="sans-serif" role="img">\n'
        f"<title>The twist for each class of k modulo {table.modulus}</title>\n"
        '<rect width="100%" height="100%" fill="white"/>\n'
    )
    for c, twist in enumerate(table.rows):
        x, y = 9 + c % 24 * side, 8 + c // 24 * (side + 14)
        yield box(x, y, side - 2, colour[twist] if twist else GREY)
        yield text(x + 17, y + 13, 11, c)
        yield text(x + 17, y + 28, 12, twist.a if twist else "")
        for i, other in enumerate(table.twists):
            if twist and other is not twist and other.usable.holds_class(c, table.modulus):
                yield box(x + 7 * i, y + side, 6, colour[other])
    key = [(colour[t], f"a = {t.a}") for t in table.twists] + [(GREY, "3 or 5 divides J_k")]
    for i, (fill, label) in enumerate(key):
        yield box(9 + 110 * i, height - 48, 14, fill)
        yield text(29 + 110 * i, height - 36, 13, label, "start")
    words = (
        f"Each square: k mod {table.modulus}, and its twist. Below it: other twists that would do."
    )
    yield text(9, height - 12, 13, words, "start")
    yield "</svg>\n"
