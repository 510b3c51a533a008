"""The heading of a table: which columns hold p, A and x0, and which are passed over."""

import re
from dataclasses import dataclass

from jksage.reading import cells
from jksage.reading.text import Hopeless
from jksage.reading.tokens import EMPTY, Tokens, tokenize

# The names for p, A and x0. One of a later group counts only if none of an earlier is there.
NAMES = ([{"p", "prime", "modulus"}, {"n"}], [{"a"}], [{"x0", "x"}])
LOST_NUMBER = re.compile("nan?|n/a|inf(inity)?|null|none|true|false|undefined|err.*")
SUBSCRIPT = re.compile(r"(?<=a)(?:_\{?)?[09]")


@dataclass(frozen=True)
class Layout:
    """How the rows of a file are cut. The default is that of a file without a heading."""

    separator: str | None = None  # None: each row chooses its own
    width: int = 3
    columns: tuple[int, ...] = (0, 1, 2)  # those of p, A and x0
    passed_over: tuple[str, ...] = ()  # what of the heading the user must be told


def name_of(cell: Tokens) -> str:
    """A column's name as it is compared."""
    return re.sub(r"[\s_{}*()]", "", cell.text.lower().replace("\u2080", "0"))


def has_number(cell: Tokens) -> bool:
    """Whether a cell holds a number that is no subscript. A subscript has nothing but digits."""
    numbers = [cell.words[found.start()] for found in re.finditer("[09]", cell.shape)]
    return len(SUBSCRIPT.findall(cell.shape)) < len(numbers) or not all(map(str.isdigit, numbers))


def numbers_in(name: str) -> int:
    """How many numbers a name holds, x0 among them."""
    return len(re.findall("[09x]", tokenize(name).shape))


def candidates(names: list[str], groups: list[set[str]]) -> list[int]:
    """The columns that have a name of the first group that has any."""
    found = ([i for i, name in enumerate(names) if name in group] for group in groups)
    return next(filter(None, found), [])


def are_own_names(names: list[str], found: list[list[int]]) -> bool:
    """Whether three names of the file's own can safely be taken for p, A and x0, in that order."""
    initials = "".join(name[:1] for name in names)
    if not (len(names) == len(set(names)) == len(initials) == 3 and initials.isalpha()):
        return False
    if any(map(LOST_NUMBER.fullmatch, names)) or re.fullmatch("[0-9a-f]*", "".join(names)):
        return False
    if list(map(numbers_in, names)) not in ([0, 0, 0], [0, 0, 1]):
        return False
    in_place = all(columns in ([], [i]) for i, columns in enumerate(found))
    return in_place and (initials == "pax" or set(initials) != set("pax"))


def heading(row: Tokens) -> Layout | None:
    """The layout that the first row sets, or None if it holds a number and so is no heading.

    Raises Hopeless if the heading leaves a doubt.

    >>> heading(tokenize("i;A;p;x_0"))
    Layout(separator=';', width=4, columns=(2, 1, 3), passed_over=('column 1 (i)',))
    """
    mark = cells.separator(row)
    if mark == " " and sum("\t" in word for word in row.stripped().words) > 1:
        mark = "\t"
    found_cells = cells.trimmed(cells.split(row, mark), 1)
    if mark == "\t":  # a run of tabs only aligns the names, but a first one stands for an index
        found_cells[1:] = [cell for cell in found_cells[1:] if cell.shape]
    if mark == "," and found_cells[0].text == "Unnamed: 0":  # what pandas makes of an index
        found_cells[0] = EMPTY
    names = list(map(name_of, found_cells))
    if any(map(has_number, found_cells)):
        return None
    found = [candidates(names, groups) for groups in NAMES]
    if all(len(columns) == 1 for columns in found):
        columns = tuple(column for (column,) in found)
        others = [i for i in range(len(names)) if i not in columns]
        counts = [numbers_in(names[i]) for i in others]
        if sum(counts) <= 2 and 2 not in counts:
            told = (f"column {i + 1} ({found_cells[i].text[:40] or 'unnamed'})" for i in others)
            return Layout(mark if others else None, len(names), columns, tuple(told))
    elif are_own_names(names, found):
        return Layout(passed_over=(f"a heading, taken for p,A,x0: {row.text[:100]}",))
    raise Hopeless(
        "the first line is neither JSON nor a triple, and as a heading it leaves a doubt:"
        " name one column each p, A and x0, or put # before a remark"
    )
