"""A line of a list of triples, as tokens. Every character outside a comment is in one token.

The grammar is matched against a line's *shape*, which has one character for each token:

    0  an integer, decimal or 0x     9  any other number     a  a word     x  the name x0
    P  the sign **                   a space for blanks or markup          any other sign as itself
"""

import re
from itertools import islice
from typing import NamedTuple

from jksage.reading.text import Hopeless

MOST_TOKENS = 3_000_000  # from one triple to the next
TEX_LAYOUT = "q?quad|left|right|item|hline|toprule|midrule|bottomrule"
TOKEN = re.compile(
    rf"""(?P<plain> [-+,;:=|&()\[\]{{}}^"] )
    | (?P<blank> [\s$`~\ufeff]+ | \\[,;:!\ \\()\[\]] | \\(?:{TEX_LAYOUT})(?![A-Za-z])
               | \\(?:begin|end)(?:\{{[a-z*|]*\}}){{1,9}} )
    | (?P<number> (?:19|20)[0-9][0-9]-[0-9][0-9]-[0-9][0-9](?!\d) | [0-9]{{1,99}}\.[0-9]+ )
    | (?P<integer> 0[xX][0-9a-fA-F]+ | [0-9]+ )
    | (?P<foreign> \d+ )
    | (?P<x0> [xX](?:_?0|_\{{0\}}|\u2080)(?![^\W_]) )
    | (?P<word> [A-Za-z]+ )
    | (?P<sign> \*\* | \\cdot | \\times | . )""",
    re.VERBOSE | re.DOTALL,
)
SHAPES = {"number": "9", "integer": "0", "foreign": "9", "x0": "x", "word": "a"}
SIGNS = {"**": "P", "\u2212": "-"} | dict.fromkeys(
    (r"\cdot", r"\times", *"\u00d7\u00b7\u22c5"), "*"
)

LINE_BREAK = re.compile("[\v\f\x1c-\x1e\x85\u2028\u2029]")
# A spreadsheet's error stands where a number was lost, so it starts no comment.
NAMED_ERROR = re.compile(r"#N/A|#[^\s!?]+[!?]")  # if the name has no small letters
PROSE = re.compile(r" +[^\W\d]\D*(?:\d+\D+)?\d*")  # words, with two numbers at most
LOST_CELL = re.compile(r'#\D*(?:/0!?"? *)?')
NUMBER_OR_ERROR = re.compile(r'[\s"]*-?[\d#]')
MOST_CELLS = 10_000


class Tokens(NamedTuple):
    """The shape of a stretch of a line, and the text of each of its tokens."""

    shape: str
    words: list[str]

    def part(self, start: int, end: int | None = None) -> "Tokens":
        """The tokens from `start` up to `end`."""
        return Tokens(self.shape[start:end], self.words[start:end])

    def stripped(self, shapes: str = " ") -> "Tokens":
        """The tokens without those of the given shapes at either end."""
        start = len(self.shape) - len(self.shape.lstrip(shapes))
        return self.part(start, max(start, len(self.shape.rstrip(shapes))))

    def then(self, other: "Tokens") -> "Tokens":
        """These tokens, followed by the others."""
        return Tokens(self.shape + other.shape, self.words + other.words)

    @property
    def text(self) -> str:
        """The words, joined."""
        return "".join(self.words)


EMPTY = Tokens("", [])


def starts_a_row(cells: list[str]) -> bool:
    """Whether the first cell has no digits, and two numbers come next, or three at any distance."""
    numbers = [bool(NUMBER_OR_ERROR.match(cell)) for cell in cells[1:]]
    return bool(LOST_CELL.fullmatch(cells[0])) and (numbers[:2] == [True, True] or sum(numbers) > 2)


def is_error_value(text: str) -> bool:
    """Whether a text that starts with # starts with a spreadsheet's error, in any language."""
    if re.match(r"#\s|#+ +[^\s\d#,;|&]", text):
        return False
    named = NAMED_ERROR.match(text)
    if named and named[0] == named[0].upper() and not PROSE.fullmatch(text, named.end()):
        return True
    cells = [cell for cell in re.split(r"[;,|&\t]", text, maxsplit=MOST_CELLS) if cell.strip()]
    words = text.partition(" # ")[0].rstrip(";,|& ").split(maxsplit=3)
    by_blanks = len(words) == 3 and not re.search("[;,|&]", "".join(words))
    return starts_a_row(words if by_blanks else cells)


def without_comment(line: str) -> str:
    """The line less the comment that its first # starts, if it does.

    >>> [without_comment(line) for line in ("5,1,2 # small", "#5,1,2", "#NV,1,2", "| #1 | 5 |")]
    ['5,1,2 ', '', '#NV,1,2', '| #1 | 5 |']
    """
    start = line.find("#")
    if start < 0 or line[:start].strip() == "|" or is_error_value(line[start:]):
        return line
    end = LINE_BREAK.search(line, start)
    return line[:start] + (line[end.start() :] if end else "")


def shape_of_sign(sign: str) -> str:
    """Digits and letters outside ASCII come here one by one."""
    if sign.isalnum():
        return "a" if sign.isalpha() else "9"
    return SIGNS.get(sign, sign)


def tokenize(text: str, spent: int = 0) -> Tokens:
    r"""The tokens of a text. A run of blanks is one, whose word is its tabs, or else a space.

    Raises Hopeless if, with those already `spent`, they are too many.

    >>> tokenize(r"1. $(10^{3}+9,\ 7, 0x1b)$, version 4.6").shape
    '0. (0^{0}+0, 0, 0) , a 9'
    """
    shape: list[str] = []
    words: list[str] = []
    matches = TOKEN.finditer(text)
    for match in islice(matches, MOST_TOKENS - spent):
        kind, word = match.lastgroup or "", match[0]
        if kind == "plain":
            shape.append(word)
            words.append(word)
        elif kind != "blank":
            shape.append(SHAPES.get(kind) or shape_of_sign(word))
            words.append(word)
        elif shape[-1:] != [" "]:
            shape.append(" ")
            words.append("\t" * word.count("\t") or " ")
        elif "\t" in word:
            words[-1] = words[-1].strip(" ") + "\t" * word.count("\t")
    if next(matches, None):
        raise Hopeless(f"more than the limit of {MOST_TOKENS:,} numbers, words and signs")
    return Tokens("".join(shape), words)
