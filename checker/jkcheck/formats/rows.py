"""Pomerance triples, as they stand in tables, papers, Markdown lists, TeX and Python."""

import re
from math import prod

from gmpy2 import mpz

from jkcheck.claims import Subject, Triple
from jkcheck.formats.reading import Unreadable
from jkcheck.formats.values import MAX_K, integer, modulus

# A spreadsheet's error in the first column would otherwise pass for a comment.
COMMENT = re.compile(r"#(?!N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|DIV/0!)")
PLAIN = re.compile(r"[0-9,;\s]*")
TEX = re.compile(
    r"\\(?:[,;:! \\()\[\]]|q?quad|left|right|item|hline|(?:begin|end)(?:\{[a-z*|]*\})+)|[$`~]"
)
ONLY_MARKUP = re.compile(r"```[a-z]*|(?:\w+ ?= ?)?[\[(]|[-|:\s\]),;]*")
BULLET = re.compile(r"^(?:[-*+>\u2022]|[0-9]{1,4}[.)])\s+(?=[^,;]*[,;])")
BRACKETED = re.compile(r"[(\[]\s*([0-9][^()\[\],]*,[^()\[\]]*)[)\]]")
# Words around a triple are let be, unless they may be a damaged triple or a part of a formula.
SUSPECT = re.compile(r"[0-9]\s*[,;]\s*[0-9]|[(\[]\s*[0-9][^()\[\]]*$|[0-9^]\0|\0\s*[\^+]|\0[0-9]")
FACTOR = r"(?:0[xX][0-9a-fA-F]+|[0-9]+)(?:\^[0-9]{1,9})?"
FORMULA = re.compile(rf"{FACTOR}(?:[-+*]{FACTOR}){{0,15}}")
SIGNS = str.maketrans("\u2212\u00d7\u00b7\u22c5", "-***")
NO_NAME = re.compile(r"nan|inf(inity)?|null|none|na|n/a|true|false|undefined|err.*", re.IGNORECASE)


def split_row(text: str) -> list[list[str]]:
    """The fields of each triple on a line. One separator serves a whole row, so that `1 009,2,3`
    is an error.

    >>> split_row("- $(10^{3}+9, 7, 27)$ and (5,1,2)."), split_row("5; 1; 2; # a comment")
    ([['10^{3}+9', '7', '27'], ['5', '1', '2']], [['5', '1', '2']])
    """
    if not PLAIN.fullmatch(text):
        text = COMMENT.split(text, maxsplit=1)[0].strip()
        if ONLY_MARKUP.fullmatch(text):
            return []
        text = BULLET.sub("", TEX.sub(" ", text).strip())
        if groups := BRACKETED.findall(text):
            if SUSPECT.search(BRACKETED.sub("\0", text)):
                raise Unreadable("there are numbers beside the triple: put # before a remark")
            return [[field.strip() for field in group.split(",", 99)] for group in groups]
    text = text.rstrip(",; \t\n").strip("|")
    separator = next((mark for mark in ";,|&" if mark in text), None)
    fields = [field.strip() for field in text.split(separator, 99)]
    fields = [field[1:-1] if field[:1] == field[-1:] == '"' else field for field in fields]
    return [fields] if any(fields) else []


def initials(fields: list[str]) -> str | None:
    """Those of a heading: three names, of which none is a tool's word for a lost number. No single
    slip turns a triple into that."""
    names = [field.strip("()") for field in fields]
    if len(set(names)) != 3 or len(names) != 3 or re.fullmatch("[0-9a-fA-F]*", "".join(names)):
        return None
    if not all(name[:1].isalpha() and not NO_NAME.fullmatch(name) for name in names):
        return None
    return "".join(name[0] for name in names).lower()


def evaluate(field: str, name: str) -> str:
    """A sum of products of powers, in hexadecimal. Anything else is left as it is.

    >>> evaluate("10^{3} + 9", "p"), evaluate("3 * 2**4 - 1", "p"), evaluate("1 009", "p")
    ('0x3f1', '0x2f', '1 009')
    """
    if "^" not in field and "**" not in field:
        return field
    text = re.sub(r"\\cdot|\\times", "*", field.replace("**", "^").translate(SIGNS))
    text = re.sub(r"\s*([-+*^])\s*", r"\1", " ".join(text.split()))
    if not FORMULA.fullmatch(text := re.sub(r"\^\{ ?([0-9]+) ?\}", r"^\1", text)):
        return field
    total = mpz(0)
    for sign, term in re.findall(r"([-+]?)([^-+]+)", text):
        pairs = (factor.partition("^") for factor in term.split("*"))
        powers = [(integer(base, name), int(power or 1)) for base, _, power in pairs]
        if sum((base - 1).bit_length() * power for base, power in powers) > MAX_K:
            raise Unreadable(f"{name} is longer than the limit of {MAX_K:,} bits")
        total += (-1 if sign == "-" else 1) * prod(base**power for base, power in powers)
    return hex(total)


def parse_triple(fields: list[str]) -> Triple:
    if len(fields) != 3:
        count = f"{len(fields)} field{'s' * (len(fields) != 1)}, expected 3"
        raise Unreadable(f"the line is neither JSON nor a triple p,A,x0: {count}")
    p, A, x = map(evaluate, fields, ("p", "A", "x0"))
    return Triple(Subject(n=modulus(p, "p")), integer(A, "A"), integer(x, "x0"))
