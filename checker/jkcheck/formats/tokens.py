"""A line of triples as tokens. Each character outside a comment belongs to exactly one."""

import re
from dataclasses import dataclass
from itertools import islice
from unicodedata import normalize

from jkcheck.formats.reading import Unreadable

MAX_TOKENS = 3_000_000  # in a line, with those of the lines since the last triple
KINDS = {  # the first that fits is taken; any other character is its own kind
    "d": r"(?:19|20)\d\d-\d\d-\d\d(?!\d)|\d+\.\d+|[0-9]*[^\D0-9]\d*",  # a number, but no integer
    "h": r"0[xX][0-9a-fA-F]+",  # a hexadecimal integer
    "n": r"[0-9]+",  # a decimal integer
    "x": r"[xX](?:0|_0|_\{0\})(?!\d)",  # the name x0, whose 0 is no number
    "w": r"[^\W\d]+",  # a word
    "\t": r"\t",
    " ": r"[^\S\t]+|[$`~\ufeff]+|\\[,;:! \\()\[\]]|\\(?:begin|end)(?:\{[a-z*|]*\}){1,3}"
    r"|\\(?:q?quad|left|right|item|hline|(?:top|mid|bottom)rule)",  # blanks, and mere layout
    "(": r"[(\[]",
    ")": r"[)\]]",
    "-": "\u2212",  # the typeset minus
    "*": "[\u00d7\u00b7\u22c5]|\\\\cdot|\\\\times",
}
TOKEN = re.compile("|".join(f"({pattern})" for pattern in KINDS.values()) + "|.")
KIND_OF_GROUP = dict(enumerate(KINDS, start=1))
SUBSCRIPTED = re.compile(r"\b[A-Za-z][\u2080-\u2089]")  # read as with a plain digit

COMMENT = re.compile("#[^\v\f\x1c-\x1e\x85\u2028\u2029]*")  # to whatever may be shown as a line end
NEXT = r"""[ "]*-?[0-9\#][^,;|&\t]*[,;|&\t]"""  # a cell that starts as a number or an error does
SHEET_ERROR = re.compile(
    rf"""\#N/A | \#[^\sa-z!?\#(\[]+[!?]"?\s*(?:[,;|&\#0-9]|$)           # in capitals, as #NUM!
    | \#[^\s0-9]+(?:0!?)? (?:\ +(?:-?[0-9]+|0[xX]\w+|\#[^\sa-z]+)){{2}} \s*(?:\#\s|$)  # #NV 7 27
    | (?:\#+"?\ *|\#[^\s\#0-9,;|&][^0-9,;|&\t]*(?:0!?"?\ *)?) [,;|&\t]  # any cell without digits,
      (?:(?!\ )[^(\[=]*[,;|&\t] | [^(\[=]*[,;|&\t]{NEXT})?  # other cells, or prose and a number,
      {NEXT} [ "]*-?[0-9\#]                                 # and two numbers or errors""",
    re.VERBOSE,
)


@dataclass
class Tokens:
    """The kind of each token as one character, and its text."""

    kinds: str
    texts: list[str]

    def __getitem__(self, part: slice) -> "Tokens":
        return Tokens(self.kinds[part], self.texts[part])

    def __str__(self) -> str:
        return "".join(self.texts)

    def strip(self) -> "Tokens":
        """These tokens without the blanks at either end."""
        return self[len(self.kinds) - len(self.kinds.lstrip()) : len(self.kinds.rstrip())]


def without_comment(line: str) -> str:
    """The line less its comment. A spreadsheet's error is none, nor is a table's opening `| #`."""
    comment = COMMENT.search(line)
    if not comment or line[: comment.start()].strip() == "|":
        return line
    is_error = not comment[0][1:2].isspace() and SHEET_ERROR.match(comment[0])
    return line if is_error else line[: comment.start()] + line[comment.end() :]


def tokenize(line: str, spent: int = 0) -> Tokens:
    """The tokens of a line. Raises Unreadable if there are too many, with those already spent.

    >>> tokenize("$[10^{3}+9, 0x7]$ in 4.6").kinds
    ' (n^{n}+n, h)  w d'
    """
    line = SUBSCRIPTED.sub(lambda name: normalize("NFKC", name[0]), line)
    # To `re`, a superscript or a circled digit is a letter: let an Arabic digit stand in for it.
    numerals = {ord(c): "\u0660" for c in set(line) if c.isnumeric() and not c.isascii()}
    kinds, texts = [], []
    for token in islice(TOKEN.finditer(line.translate(numerals)), MAX_TOKENS - spent + 1):
        kinds.append(KIND_OF_GROUP.get(token.lastindex or 0) or token[0])
        texts.append(line[token.start() : token.end()])
    if spent + len(kinds) > MAX_TOKENS:
        raise Unreadable(f"there are over {MAX_TOKENS:,} numbers, words and signs", final=True)
    return Tokens("".join(kinds), texts)
