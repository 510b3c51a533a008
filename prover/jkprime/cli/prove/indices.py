"""The k that `jkprime prove` is given: as words, in a file with a k to a line, or in ABC form."""

import re

from jkprime.cli.notation import parse_range
from jkprime.cli.prove.list_files import entries
from jkprime.cli.terminal import say
from jkprime.errors import JkprimeError
from jkprime.sequences import SEQUENCES, Sequence, sequence_named
from jkprime.sieve.notation import expression

LONGEST_LIST = 1_000_000  # each k gets a file
_GROUPED = re.compile(r"[0-9],[0-9]")


class Indices:
    """A growing set of k. With no `sequence` given, an ABC file may choose it; else it is J."""

    def __init__(self, sequence: str | None) -> None:
        self._name, self._ks, self._said = sequence, set[int](), False

    @property
    def sequence(self) -> Sequence:
        """The sequence, which from now on is settled."""
        self._name = self._name or "J"
        return sequence_named(self._name)

    def rising(self) -> list[int]:
        """Each k once, in order."""
        return sorted(self._ks)

    def parse(self, text: str, where: str = "") -> range:
        """The k of an index or a range. Raises `JkprimeError` if it is neither."""
        first, last = parse_range(text, self.sequence.name)
        self.sequence.require_index(last)
        if _GROUPED.search(text) and not self._said:
            self._said = True
            meaning = f"the range {first}..{last}" if ".." in text else f"the one index k = {first}"
            say(f"jkprime: {where}{text} is read as {meaning}; a comma does not separate two k")
        return range(first, last + 1)

    def add(self, text: str, where: str = "") -> None:
        """Take an index, or each k of a range. Messages begin with `where`."""
        try:
            if text.startswith("+"):
                raise JkprimeError(f"{text[:40]!r} is half of a sum; write it with no spaces")
            ks = self.parse(text, where)
            self._ks.update(ks[: LONGEST_LIST + 1])
            if len(self._ks) > LONGEST_LIST:
                raise JkprimeError(f"a list has at most {LONGEST_LIST:,} k; use jkprime search")
        except JkprimeError as error:
            raise JkprimeError(f"{where}{error}") from None

    def add_file(self, path: str) -> None:
        """Take the k of a file, or of standard input for "-". Any other line is an error."""
        found = False
        for where, text in entries(path):
            if text.startswith("ABC"):
                self._follow(text, where)
            else:
                self.add(text, where)
                found = True
        if not found:
            raise JkprimeError(f"{path}: it lists no k")

    def _follow(self, heading: str, where: str) -> None:
        for name, sequence in SEQUENCES.items():
            if "".join(heading.split()).lower() == f"abc{expression(sequence, '$a')}".lower():
                if self._name not in (None, name):
                    raise JkprimeError(f"{where}this is a list for {name}_k, not {self._name}_k")
                self._name = name
                return
        raise JkprimeError(
            f"{where}this ABC heading is not the one that jkprime sieve writes, "
            f"ABC {expression(self.sequence, '$a')}"
        )
