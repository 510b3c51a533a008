"""Where a search stands, as data and in words."""

import textwrap
from typing import Any

from jkprime.search.costs import Costs
from jkprime.search.expected import survivors
from jkprime.search.store import SearchFolder
from jkprime.sieve.costs import duration


def summarize(state: SearchFolder, first: int, last: int) -> dict[str, Any]:
    """The fields of `--json`, which docs/search.md lists. A running search is not held up, so
    each stretch is reported as it stood when its turn came."""
    tallies, decided_to = [], last
    for stretch in state.stretches(first, last):
        with state.snapshot():
            tallies.append(tally := state.tally(stretch))
            if tally.undecided and decided_to == last:
                decided_to = state.undecided(stretch.first, stretch.last)[0] - 1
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
        "factored": sum(tally.factored for tally in tallies),
        "witnessed": sum(tally.witnessed for tally in tallies),
        "unchecked": [k for tally in tallies for k in tally.unchecked],
        "untested": sum(tally.untested for tally in tallies),
        "double_checked": sum(tally.double_checked for tally in tallies),
        "mismatches": state.mismatches(first, last),
        "expected_primes": round(sum(group.chance * group.decided for group in groups), 3),
        "expected_primes_left": round(sum(group.chance * group.undecided for group in groups), 3),
        "core_seconds": round(sum(tally.seconds for tally in tallies), 3),
        "core_seconds_left": round(seconds_left, 3),
    }


def in_words(summary: dict[str, Any]) -> list[str]:
    def listed(ks: list[int]) -> str:
        return ", ".join(map(str, ks))

    s = summary
    standing = "complete" if s["complete"] else "not complete"
    if not s["complete"] and s["decided_to"] >= s["from"]:
        standing += f"; every k up to {s['decided_to']} is decided"
    rows = {
        "sequence": f"{s['sequence']}_k",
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
    lines = [f"{s['from']}..{s['to']}: {standing}"]
    for name, text in rows.items():
        label = f"  {name + ':':11}"
        lines += textwrap.wrap(text or "", 100, initial_indent=label, subsequent_indent=" " * 13)
    return lines
