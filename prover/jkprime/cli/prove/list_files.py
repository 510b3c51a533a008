"""The text of each k in a list file, as people and their tools save one."""

import csv
import re
import sys
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from jkprime.cli.terminal import say
from jkprime.errors import JkprimeError
from jkprime.sieve.lines import raw_lines

_PADDING = " \t,;\"'"  # what a spreadsheet puts around a lone column
_SHEET_ERROR = re.compile(r'(#N/A|#[^\s#,;]+[!?])"?([\t,;]|\s*$)')
_SHEET_FLOAT = re.compile(r"[0-9]\.?([0-9]*)E\+([0-9]{1,9})", re.I)


class _Columns(NamedTuple):
    separator: str
    names: list[str]

    @classmethod
    def of(cls, heading: str) -> "_Columns | None":
        """None unless just one column is named k."""
        for separator in ",;\t":
            names = [name.lower() for name in _cells(heading, separator)]
            if names.count("k") == 1:
                return cls(separator, names)
        return None

    def k_in(self, row: str) -> str:
        if len(self.names) == 1:  # so a comma can only group digits
            return row.strip(_PADDING)
        cells = _cells(row, self.separator)
        if len(cells) != len(self.names):
            raise JkprimeError(f"{len(cells)} columns, where the heading has {len(self.names)}")
        return cells[self.names.index("k")]


def entries(path: str) -> Iterator[tuple[str, str]]:
    """Each k or ABC heading of a file, or of standard input for "-", after "FILE:LINE: ".

    Under a heading that names a column k, the other columns are passed over. Text before the first
    k is passed over too, if it has no digit; each is said. Raises `JkprimeError` on a bad row.
    """
    columns, begun = None, False
    for number, line in _lines(path):
        where, row = f"{path}:{number}: ", re.split("#|//|^```", line)[0]
        text = row.strip(_PADDING)
        try:
            if not text and _SHEET_ERROR.match(line.lstrip(_PADDING)):
                raise JkprimeError(f"{line.strip()[:40]!r} is a spreadsheet's error, and not a k")
            if not text:
                continue
            if text.startswith("ABC"):
                yield where, text
            elif not begun and (columns := _Columns.of(row)):
                if others := [name for name in columns.names if name not in ("k", "")]:
                    say(f"jkprime: {where}passed over the columns {', '.join(others)[:200]}")
            elif begun or re.search(r"\d", text):
                yield where, _as_typed(columns.k_in(row) if columns else text)
            else:
                say(f"jkprime: {where}{text[:40]!r} was taken for a heading")
                continue
            begun = True
        except (JkprimeError, csv.Error) as error:
            raise JkprimeError(f"{where}{error}") from None


def _lines(path: str) -> Iterator[tuple[int, str]]:
    try:
        if path == "-" and sys.stdin is None:
            raise OSError("standard input is closed")
        with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as stream:
            yield from raw_lines(stream)
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise JkprimeError(f"{path}: cannot read: {cause}") from error


def _cells(row: str, separator: str) -> list[str]:
    (cells,) = csv.reader([row], delimiter=separator, skipinitialspace=True)
    return [cell.strip() for cell in cells]


def _as_typed(cell: str) -> str:
    """A table's cell, in the notation of the command line."""
    if (sheet := _SHEET_FLOAT.fullmatch(cell)) and len(sheet[1]) < int(sheet[2]):
        raise JkprimeError(f"a spreadsheet may have rounded {cell[:40]}; write every digit")
    if re.search(r"[0-9][ \t,;]+[0-9]", re.sub(r"(?<=[0-9]),(?=[0-9]{3}\b)", "", cell)):
        raise JkprimeError(
            f"{cell[:40]!r} has several numbers; give one k to a line, or head its column k"
        )
    return re.sub(r"^([0-9]+)\.0{1,2}$", r"\1", cell)  # but 17.000 may be seventeen thousand
