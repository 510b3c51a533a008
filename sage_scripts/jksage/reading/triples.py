"""A list of Pomerance triples p,A,x0, by the grammar in docs/certificates.md.

Outside a comment, every number is part of a triple, or is named as passed over, or makes its line
unreadable. The patterns here are about shapes, which tokens.py explains.
"""

import re
from collections.abc import Iterator

from jksage.reading import cells
from jksage.reading.formats import Certificate
from jksage.reading.headings import Layout, heading
from jksage.reading.text import FENCE, Cursor, Hopeless, Unreadable
from jksage.reading.tokens import EMPTY, Tokens, tokenize, without_comment

LONGEST_LINE = 50_000_000  # bytes
RULE = re.compile(r'[-+=:;,|&()\[\]" ]*')
ASSIGNMENT = re.compile(r" ?[ax_][ax0_]* ?= ?[(\[] ?")
BULLET = re.compile(r" ?(?:[-*+>\u2022]|(0)[.)]) ")
IN_BRACKETS = re.compile(r'[(\[]( ?"?-?0[^()\[\],]*,[^()\[\]]*)[)\]]')
# These two are about the remarks of a line, in which each row has the shape R.
TOUCHING = re.compile(r"[09]P?R|RP?[09]|\^ ?R|R ?[\^+]")
SIDE_BY_SIDE = re.compile(
    r"""[09] [^09axR\-+*^P]* [09]           # no word, operator or row between two numbers
    | 9 [^\ R]* [09] | [09] [^\ R]* 9     # a decimal, which may be two numbers, and one more
    | [09] [^09]* [09] .* x               # two numbers, and x0 as the third""",
    re.VERBOSE,
)
GROUPED_DIGITS = re.compile(r"[1-9][0-9]{0,2}([, ])(?=0|....0)[0-9]{3}\1[0-9]{3}")
NAMES = ("p", "A", "x0")
ADVICE = "put # before a remark"


class PassedOver(str):
    """Words that name a part of the file which is no claim, and which the user must be told of."""


def brackets_left_open(shape: str, before: int) -> int:
    """How many brackets are open after a line, if so many were open before it."""
    for bracket in re.findall(r"[()\[\]]", shape):
        before = max(0, before + (1 if bracket in "([" else -1))
    return before


def number_in_unpaired_bracket(shape: str) -> bool:
    """Whether the brackets do not pair up, and a number may be inside one of them."""
    opened, closed = (sum(map(shape.count, marks)) for marks in ("([", ")]"))
    if opened == closed and not brackets_left_open(shape, 0):
        return False
    return bool(re.match(r"[^(\[]*[(\[].*[09]|[^09]*[09].*[)\]]", shape))


def remark_numbers(remarks: Tokens) -> list[PassedOver]:
    """The numbers that stand beside the rows of a line, and are passed over.

    Raises Unreadable if they may be a triple, or a part of one or of a formula.
    """
    shape = remarks.shape
    count = shape.count("0") + shape.count("9")
    if count > 2 or TOUCHING.search(shape) or SIDE_BY_SIDE.search(shape):
        raise Unreadable(f"other numbers or signs stand beside the triple: {ADVICE}")
    if count and number_in_unpaired_bracket(shape):
        raise Unreadable(f"other numbers stand in a bracket that has no partner: {ADVICE}")
    numbers = [remarks.words[found.start()][:40] for found in re.finditer("[09]", shape)]
    return [PassedOver(" and ".join(numbers))] if numbers else []


def without_bullet(line: Tokens) -> tuple[Tokens, Tokens]:
    """The number that a line has in a numbered list, if any, and the line after its bullet."""
    bullet = BULLET.match(line.shape)
    if not bullet:
        return EMPTY, line
    number = line.part(*bullet.span(1)).then(Tokens(" ", [" "])) if bullet[1] else EMPTY
    return number, line.part(bullet.end())


def rows_in_brackets(line: Tokens) -> tuple[list[tuple[int, int]], Tokens]:
    """Where the rows in brackets are, and the remarks: the line with an R for each of them."""
    spans, shape, words, start = [], [], [], 0
    for found in IN_BRACKETS.finditer(line.shape):
        spans.append(found.span(1))
        shape += [line.shape[start : found.start()], "R"]
        words += [*line.words[start : found.start()], ""]
        start = found.end()
    return spans, Tokens("".join(shape) + line.shape[start:], words + line.words[start:])


def may_hold_triple(cell: Tokens) -> bool:
    """Whether three words of a cell have digits in them. A date with its time has two."""
    return sum(1 for _ in re.finditer("[09x][^ ,;|&]*", cell.shape)) > 2


def triple(row: Tokens, layout: Layout, mark: str | None = None) -> Certificate:
    """The claim of a row, cut at `mark` or as the layout says. Raises Unreadable if it has none.

    >>> triple(tokenize("2^10 - 15; 7; 27;"), Layout())
    {'kind': 'triple', 'n': 1009, 'A': 7, 'x': 27}
    """
    if GROUPED_DIGITS.fullmatch(text := row.stripped(",; ").text):
        raise Unreadable(f"{text} could be one number: leave out the leading zeros of a triple")
    mark = mark or layout.separator or cells.separator(row)
    found = cells.trimmed(cells.split(row, mark), layout.width)
    if mark == "\t" and len(found) < layout.width:  # blanks stand for some of the tabs
        found = cells.split(row, " ")
    if len(found) != layout.width:
        count = "1 field" if len(found) == 1 else f"{len(found)} fields"
        cause = f"{count}, expected {layout.width}; {ADVICE}"
        raise Unreadable(f"the line is neither JSON nor a triple p,A,x0: {cause}")
    for i, cell in enumerate(found):
        if i not in layout.columns and may_hold_triple(cell):
            raise Unreadable(f"column {i + 1} is passed over, but this cell may hold a triple")
    formulas = list(map(cells.formula, NAMES, (found[i] for i in layout.columns)))
    p, A, x = map(cells.value, NAMES, formulas)  # only now, or a faulty row could take long
    return {"kind": "triple", "n": p, "A": A, "x": x}


class TripleReader:
    """Reads the lines of one file in turn. It keeps the heading, and counts the open brackets."""

    def __init__(self) -> None:
        self.layout, self.first_row = Layout(), True
        self.open_brackets = self.tokens_since_triple = 0

    def read(self, text: str) -> Iterator[Certificate | PassedOver]:
        """What a line holds. Raises Unreadable if it does not fit the grammar."""
        text = without_comment(text)
        if not text or FENCE.match(text):
            return
        tokens = tokenize(text, self.tokens_since_triple)
        self.tokens_since_triple += len(tokens.shape)
        list_number, line = without_bullet(tokens)
        spans, remarks = rows_in_brackets(line)
        if spans or RULE.fullmatch(line.shape) or ASSIGNMENT.fullmatch(line.shape):
            self.open_brackets = brackets_left_open(remarks.shape, self.open_brackets)
            self.first_row = self.first_row and not spans
            yield from remark_numbers(list_number.then(remarks))
            yield from (triple(line.part(*span), self.layout, ",") for span in spans)
            return
        yield from remark_numbers(list_number)
        first_row, self.first_row = self.first_row, False
        if first_row and (layout := heading(line)):
            self.layout = layout
            yield from map(PassedOver, layout.passed_over)
        else:
            yield triple(line, self.layout)


def triples(cursor: Cursor) -> Iterator[tuple[int, Certificate | PassedOver | Unreadable]]:
    """Each triple of the file, each thing passed over and each fault, with its line.

    Raises Hopeless if the rest cannot be read, or if the file leaves a bracket open.
    """
    reader = TripleReader()
    cursor.skip_blank_lines()
    while cursor.peek():
        line = cursor.line
        try:
            for item in reader.read(cursor.take_line(LONGEST_LINE)):
                if isinstance(item, dict):
                    reader.tokens_since_triple = 0
                yield line, item
        except Hopeless as fault:
            yield line, fault
            return
        except Unreadable as fault:
            yield line, fault
        cursor.require_progress()
        cursor.skip_blank_lines()
    if reader.open_brackets:
        raise Hopeless("a bracket is not closed, so the file may be truncated")
