"""Where a search stands, as data and in words."""

import textwrap
from collections.abc import Iterator
from typing import Any, SupportsIndex

from jkprime.search.costs import Costs
from jkprime.search.expected import survivors
from jkprime.search.folder import SearchFolder
from jkprime.search.vetting import CHEAP_CHECK
from jkprime.sieve.costs import duration
from jkprime.sieve.store import require_bounds

RESUMED = "the work saved by an earlier check was believed"


def summarize(state: SearchFolder, first: SupportsIndex, last: SupportsIndex) -> dict[str, Any]:
    """Verify the rows of first..last again, and return where the search stands.

    The result has the fields of `jkprime status --json`, which docs/search.md lists. A running
    search is not held up, so each part is reported as it stood when its turn came. Raises
    `JkprimeError` for a bad range.
    """
    first, last = require_bounds(state.sequence, first, last)
    tallies = list(state.tallies(first, last))
    decided_to = next((t.first_undecided - 1 for t in tallies if t.first_undecided), last)
    groups = [survivors(state.sequence, tally) for tally in tallies]
    seconds_left = 0.0
    if due := [tally for tally in tallies if tally.untested]:
        costs = Costs.measure(state.sequence, due[0].middle, due[-1].middle)
        seconds_left = sum(tally.untested * costs(tally.middle) for tally in due)
    return {
        "sequence": state.sequence.name,
        "from": first,
        "to": last,
        "complete": decided_to == last,
        "decided_to": decided_to,
        "limit": min(tally.stretch.depth for tally in tallies),
        "primes": [k for tally in tallies for k in tally.primes],
        "believed": [k for tally in tallies for k in tally.believed],
        "resumed": [k for tally in tallies for k in tally.primes if k in state.resumed],
        "factored": sum(tally.factored for tally in tallies),
        "witnessed": sum(tally.witnessed for tally in tallies),
        "imported": sum(tally.imported for tally in tallies),
        "unchecked": [k for tally in tallies for k in tally.unchecked],
        "untested": sum(tally.untested for tally in tallies),
        "damaged": [k for tally in tallies for k in tally.damaged],
        "double_checked": sum(tally.double_checked for tally in tallies),
        "mismatches": state.mismatches(first, last),
        "expected_primes": round(sum(group.chance * group.decided for group in groups), 3),
        "expected_primes_left": round(sum(group.chance * group.undecided for group in groups), 3),
        "core_seconds": round(sum(tally.seconds for tally in tallies), 3),
        "core_seconds_left": round(seconds_left, 3),
    }


def in_words(summary: dict[str, Any]) -> list[str]:
    """The lines that `search` and `status` print for what `summarize` returned."""
    standing = "complete" if summary["complete"] else "not complete"
    if not summary["complete"] and summary["decided_to"] >= summary["from"]:
        standing += f"; every k up to {summary['decided_to']} is decided"
    lines = [f"{summary['from']}..{summary['to']}: {standing}"]
    for name, text in _rows(summary):
        label = f"  {name + ':':11}"
        lines += textwrap.wrap(text, 100, initial_indent=label, subsequent_indent=" " * 13)
    return lines


def _listed(ks: list[int], most: int | None = None) -> str:
    shown = ks[:most]
    return "k = " + ", ".join(map(str, shown)) + (" and more" if shown != ks else "")


def _rows(s: dict[str, Any]) -> Iterator[tuple[str, str]]:
    yield "sequence", f"{s['sequence']}_k"
    if passed := [k for k in s["primes"] if k not in s["believed"]]:
        yield "primes", f"{len(passed)}, passed by jkcheck: {_listed(passed)}"
    if s["resumed"]:
        yield "resumed", f"{_listed(s['resumed'])}: {RESUMED}"
    if believed := s["believed"]:
        how_many = f"{len(believed)} more" if passed else len(believed)
        yield "primes", f"{how_many}, believed as stored and not checked now: {_listed(believed)}"
    if not s["primes"]:
        yield "primes", "none"
    if s["unchecked"]:
        claim = "the prover's claim, not yet judged by jkcheck"
        yield "unchecked", f"{_listed(s['unchecked'])}: {claim}"
    yield "factored", f"{s['factored']:,}, each factor verified; sieved to {s['limit']:,}"
    repeated = f"{s['double_checked']:,} of them double-checked"
    imported = f", {s['imported']:,} imported" if s["imported"] else ""
    yield "witnessed", f"{s['witnessed']:,} composite by screening, {repeated}{imported}"
    yield "believed", f"the depth of the sieve, and each screening above {CHEAP_CHECK} bits"
    if s["mismatches"]:
        yield "MISMATCH", f"RES64 differed at {_listed(s['mismatches'])}"
    if s["damaged"]:
        yield "DAMAGED", f"{_listed(s['damaged'], 50)}: `jkprime search` decides these again"
    if s["untested"]:
        left = duration(s["core_seconds_left"])
        yield "untested", f"{s['untested']:,}, about {left} at this depth"
    yield "testing", f"{duration(s['core_seconds'])} so far"
    rest = "" if s["complete"] else f", {s['expected_primes_left']:.1f} among the rest"
    yield "heuristic", f"{s['expected_primes']:.1f} primes expected among the decided k{rest}"
