"""The grammar of a list of triples, as docs/certificates.md gives it.

Outside a comment, every number is part of a triple, or is named as passed over, or makes its line
unreadable. Most patterns here match kinds of tokens: n is a decimal integer, h a hexadecimal one,
d any other number, x the name x0, w any other word, and R a whole row in brackets.
"""

import re
from collections.abc import Iterator
from itertools import accumulate, starmap
from math import prod

from gmpy2 import mpz

from jkcheck.claims import Subject, Triple
from jkcheck.formats.reading import FENCE, Unreadable, expect
from jkcheck.formats.tokens import Tokens, tokenize, without_comment
from jkcheck.formats.values import MAX_K, TOO_LONG, integer, modulus, quote

POWER = r"([nh])(?:\s*(?:\^|\*\*)\s*(?:(n)|\{\s*(n)\s*\}))?"  # 10, 10^3, 10**3 or 10^{3}
FORMULA = re.compile(rf"(?=.*(?:\^|\*\*)){POWER}(?:\s*[-+*]\s*{POWER}){{0,15}}")  # 10^3 + 9
BULLET = re.compile(r"\s*(?:[-*+>\u2022]|n[.)])\s")
BRACKETED = r'\(\s*("?-?[nhd][^(),]*,[^()]*)\)'  # starts with a number, and has a comma
NO_ROW = re.compile(r'[-+=:,;|&()"\s]*|\s*w[wn]*\s*=\s*\([(\s]*')  # a rule, or a list's opening
# In a remark: three numbers, two with no word or operator between, or one that touches a row.
SUSPECT = re.compile(r"n.*n.*[nx]|n[^-+*^wxR]*n|[n^]R|Rn|R\s*[+^]")
GLUED = re.compile(r"d[^\sR]*[nhd]|[nh][^\sR]*d")  # as in 15.0x3.0, which is three numbers
NO_SUBSCRIPT = re.compile(r"(?<!w)(?<!w\{)n|[hd]")  # a number that no heading may hold

# These match text: 1009,7,27 with nothing around it, and 5,001,002.
PLAIN = re.compile(r"(?=.{0,999}\n)([1-9][0-9]*)(, ?|[;\t ])(0|[1-9][0-9]*)\2(0|[1-9][0-9]*)\n")
GROUPED = re.compile(r"(?<!\d)[1-9]\d?\d?(\\?,|[^\S\t])(?=0|\d{3}\1[0])\d{3}\1\d{3}(?!\d)")
NAMES = {"p": ("p", "prime", "modulus"), "A": ("a",), "x0": ("x0", "x")}
LOST = re.compile(r"nan|inf(inity)?|null|none|na|n/a|true|false|undefined|err.*")  # a lost number
MOST_CELLS = 1000
Term = tuple[int, list[tuple[int, int]]]  # a sign, and the base and exponent of each power


class PassedOver(str):
    """Words for something that a file holds, and that is not checked."""


def _terms(cell: Tokens, name: str) -> list[Term]:
    """An integer or a formula, sized but not yet computed."""
    if not FORMULA.fullmatch(cell.kinds):
        return [(1, [(integer(str(cell), name), 1)])]
    found: list[Term] = []
    for power in re.finditer(rf"([-+]\s*)?{POWER}", cell.kinds):
        if power[1] or not found:
            found.append((-1 if power[0].startswith("-") else 1, []))
        exponent = cell.texts[power.start(power.lastindex or 0)] if power[3] or power[4] else 1
        found[-1][1].append((integer(cell.texts[power.start(2)], name), integer(exponent, name)))
    sizes = (max(1, (b - 1).bit_length()) * e for _, powers in found for b, e in powers)
    expect(sum(sizes) <= MAX_K, f"{name} {TOO_LONG}")
    return found


def _split(row: Tokens, separator: str) -> list[Tokens]:
    """The cells, without their blanks and quotes. One separator serves a whole row, so that
    `1 009,2,3` is an error."""
    outside = re.sub('"[^"]*"', lambda quoted: "w" * len(quoted[0]), row.kinds)
    if separator == " ":
        outside = outside.replace("\t", " ")
    parts = outside.split(separator, MOST_CELLS)  # for their lengths: a token is one character
    ends = accumulate(len(part) + 1 for part in parts)
    cells = [row[end - 1 - len(part) : end - 1] for part, end in zip(parts, ends, strict=True)]
    cells = [cell.strip() for cell in cells if cell.kinds or separator != " "]
    return [cell[1:-1].strip() if re.fullmatch('".*"', cell.kinds) else cell for cell in cells]


class Table:
    """Reads the lines of one file in turn, and remembers its heading and its open brackets."""

    def __init__(self) -> None:
        self.columns, self.width, self.separator = [0, 1, 2], 3, ""  # a heading may change these
        self.is_first, self.open_brackets, self.spent = True, 0, 0  # tokens since a triple

    def read(self, line: str) -> Iterator[Triple | PassedOver]:
        """What the line holds. Raises Unreadable unless it fits the grammar."""
        if self.width == 3 and not self.is_first and (plain := PLAIN.fullmatch(line)):
            cells, self.spent = plain.group(1, 3, 4), 0  # what the grammar gives, but sooner
            p, A, x = (mpz(cells[i]) for i in self.columns)
            yield Triple(Subject(n=p), A, x)
            return
        line = without_comment(line)
        if re.fullmatch(rf"\s*(?:{FENCE}\s*)?", line):
            return
        if re.match(r'\s*(?:\[\s*)?\{\s*("|$)', line):
            raise Unreadable("JSON must fill its file, apart from a Markdown fence", final=True)
        if grouped := GROUPED.search(line):
            raise Unreadable(f"{grouped[0]!a} could be one number: leave out the leading zeros")
        tokens = tokenize(line, self.spent)
        self.spent += len(tokens.kinds)
        bullet = BULLET.match(tokens.kinds)
        start = bullet.end() if bullet else 0
        tokens.kinds = tokens.kinds[:start].replace(")", ".") + tokens.kinds[start:]
        if re.search(BRACKETED, tokens.kinds) or NO_ROW.fullmatch(tokens.kinds):
            yield from self._remark(tokens)
            for row in re.finditer(BRACKETED, tokens.kinds):
                end = row.start(1) + len(row[1].rstrip(", \t"))
                yield self._triple(_split(tokens[row.start(1) : end], ","))
        else:
            yield from self._remark(tokens[:start])
            yield from self._row(tokens[start:])

    def _remark(self, tokens: Tokens) -> Iterator[PassedOver]:
        """Accounts for all that stands outside the rows in brackets."""
        marked = re.sub(BRACKETED, "R", tokens.kinds)
        rest, numbers = re.subn("[nhd]", "n", marked)
        depths = [0, *accumulate(1 if kind == "(" else -1 for kind in re.findall("[()]", rest))]
        is_inside = "n" in rest.partition("(")[2] + rest.rpartition(")")[0]
        is_loose = is_inside and (min(depths) or depths[-1])  # in brackets that do not pair up
        is_suspect = is_loose or numbers > 2 or SUSPECT.search(rest) or GLUED.search(marked)
        expect(not is_suspect, "there are numbers beside the triple: put # before a remark")
        self.open_brackets = max(self.open_brackets, -min(depths)) + depths[-1]
        for found in re.finditer(f"{BRACKETED}|[nhd]", tokens.kinds):
            if not found[1]:
                yield PassedOver(f"the number {quote(tokens.texts[found.start()])}")

    def _row(self, row: Tokens) -> Iterator[Triple | PassedOver]:
        if opening := re.match(r"\s*\|", row.kinds):
            row = row[opening.end() :]
        if self.is_first and str(row[:5]) == "Unnamed: 0,":  # pandas's word for no name
            row = row[4:]
        if self.separator:  # the heading has more than three columns
            is_aligned = self.separator == "\t" and row.kinds.count("\t") < self.width - 1
            cells = _split(row, " " if is_aligned else self.separator)
            has_more = any(cell.kinds for cell in cells[self.width :])
            yield self._triple(cells if has_more else cells[: self.width])
            return
        row = row[: len(row.kinds.rstrip(";,|& \t"))]
        outside = re.sub('"[^"]*"', "", row.kinds)
        separator = next((mark for mark in ";,|&" if mark in outside), " ")
        cells = _split(row, separator)
        if self.is_first and not NO_SUBSCRIPT.search(row.kinds):
            if separator == " " and len(re.findall(r"\t[^\t]", row.kinds.strip())) >= 2:
                first, *others = _split(row, separator := "\t")
                cells = [first, *(cell for cell in others if cell.kinds)]
            if (notes := self._heading(cells, separator)) is not None:
                self.is_first = False
                yield from map(PassedOver, notes)
                return
        yield self._triple(cells)

    def _heading(self, cells: list[Tokens], separator: str) -> list[str] | None:
        """Takes the columns from it, and says what is passed over. None if it is no heading."""
        texts = [str(cell) for cell in cells]
        names = [re.sub(r"[\s_{}*()$`]", "", text).lower() for text in texts]
        known = NAMES if set(names) & set(NAMES["p"]) else NAMES | {"p": ("n",)}
        places = [[i for i, name in enumerate(names) if name in known[role]] for role in NAMES]
        subscripts = [cell.kinds.count("n") for cell in cells]
        if all(len(found) == 1 for found in places) and sum(subscripts) <= 2:
            self.columns, self.width = [found[0] for found in places], len(cells)
            self.separator = separator if self.width > 3 else ""
            others = [i for i in range(self.width) if i not in self.columns]
            return [f"column {quote(texts[i]) if texts[i] else i + 1}" for i in others]
        initials, whole = "".join(name[:1] for name in names), quote(",".join(texts))
        are_words = len(set(names)) == len(names) == len(initials) == 3 and initials.isalpha()
        are_lost = any(map(LOST.fullmatch, names)) or re.fullmatch("[0-9a-f]*", "".join(names))
        is_heading = are_words and not are_lost and subscripts in ([0, 0, 0], [0, 0, 1])
        is_misplaced = any(found not in ([], [i]) for i, found in enumerate(places))
        is_misplaced |= initials != "pax" and set(initials) == set("pax")  # as in A_i, p_i, x_i
        if (is_heading and is_misplaced) or (len(cells) > 3 and any(places)):
            raise Unreadable(f"the heading {whole} leaves p, A or x0 in doubt", final=True)
        return [f"{whole} was taken for a heading"] if is_heading else None

    def _triple(self, cells: list[Tokens]) -> Triple:
        self.is_first = False
        if len(cells) != self.width:
            count = f"{len(cells)} field{'' if len(cells) == 1 else 's'}, expected {self.width}"
            hint = "; put # before a remark" if any("w" in cell.kinds for cell in cells) else ""
            raise Unreadable(f"the line is neither JSON nor a triple p,A,x0: {count}{hint}")
        for i in sorted(set(range(self.width)) - set(self.columns)):
            words = re.findall(r"[nhd][^\s,;|&]*", cells[i].kinds)
            expect(len(words) <= 2, f"column {i + 1} is not checked, and could hold a triple")
        sized = [_terms(cells[i], name) for i, name in zip(self.columns, NAMES, strict=True)]
        p, A, x = (sum(sign * prod(starmap(pow, powers)) for sign, powers in s) for s in sized)
        self.spent = 0
        return Triple(Subject(n=modulus(int(p), "p")), A, x)
