"""Where a search stands, as data and in words."""

import textwrap
from typing import Any

from jkprime.search.costs import Costs
from jkprime.search.expected import chances
from jkprime.search.store import SearchFolder


def summarize(state: SearchFolder, first: int, last: int) -> dict[str, Any]:
    """The fields of `--json`, which docs/search.md lists."""
    with state.transaction():
        untested, unchecked = state.untested(first, last), state.unchecked(first, last)
        undecided, witnessed = {*untested, *unchecked}, state.witnessed(first, last)
        expected = [0.0, 0.0]
        for k, chance in chances(state, first, last):
            expected[k in undecided] += chance
        summary = {
            "from": first,
            "to": last,
            "complete": not undecided,
            "decided_to": min(undecided, default=last + 1) - 1,
            "limit": state.depth(first, last),
            "primes": state.primes(first, last),
            "factored": state.count_factors(first, last),
            "witnessed": len(witnessed),
            "unchecked": unchecked,
            "untested": len(untested),
            "double_checked": sum(repeats > 0 for _, repeats in witnessed),
            "mismatches": state.mismatches(first, last),
            "expected_primes": round(expected[False], 3),
            "expected_primes_left": round(expected[True], 3),
            "core_seconds": round(state.seconds(first, last), 3),
        }
    left = sum(map(Costs.measure(untested[0], untested[-1]), untested)) if untested else 0.0
    return {**summary, "core_seconds_left": round(left, 3)}


def duration(seconds: float) -> str:
    """
    >>> duration(12.34), duration(400), duration(1e7)
    ('12.3 core-seconds', '6.7 core-minutes', '2,777.8 core-hours')
    """
    unit, size = ("seconds", 1) if seconds < 120 else ("minutes", 60)
    if seconds >= 7200:
        unit, size = "hours", 3600
    return f"{seconds / size:,.1f} core-{unit}"


def in_words(summary: dict[str, Any]) -> str:
    def listed(ks: list[int]) -> str:
        return ", ".join(map(str, ks))

    s = summary
    standing = "complete" if s["complete"] else "not complete"
    if not s["complete"] and s["decided_to"] >= s["from"]:
        standing += f"; every k up to {s['decided_to']} is decided"
    rows = {
        "primes": f"{len(s['primes'])}, passed by jkcheck: k = {listed(s['primes'])}"
        if s["primes"]
        else "none",
        "unchecked": s["unchecked"]
        and f"k = {listed(s['unchecked'])}: the prover's claim, not yet judged by jkcheck",
        "factored": f"{s['factored']:,}, each factor verified; sieved to {s['limit']:,}",
        "witnessed": f"{s['witnessed']:,} composite by screening, "
        f"{s['double_checked']:,} of them double-checked",
        "MISMATCH": s["mismatches"] and f"RES64 differed at k = {listed(s['mismatches'])}",
        "untested": s["untested"]
        and f"{s['untested']:,}, about {duration(s['core_seconds_left'])} at this depth",
        "testing": f"{duration(s['core_seconds'])} so far",
        "heuristic": f"{s['expected_primes']:.1f} primes expected among the decided k"
        + f", {s['expected_primes_left']:.1f} among the rest" * (not s["complete"]),
    }
    lines = [
        textwrap.fill(text, 100, initial_indent=f"  {name + ':':11}", subsequent_indent=" " * 13)
        for name, text in rows.items()
        if text
    ]
    return "\n".join([f"{s['from']}..{s['to']}: {standing}", *lines])
