"""The benchmark: contenders take turns, so that a busy machine slows them alike."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from math import log2
from statistics import fmean
from typing import Any

from jkprime import _fft
from jkprime.bench import baselines
from jkprime.bench.sampling import prover_costs
from jkprime.engines import lengths, nearest_usable, seconds
from jkprime.proving.run import Progress
from jkprime.sequences import F, Term

TABLE_3 = [2**e + 1 for e in range(10, 21)]
COMMAND_K = 83578


def _peak_flops(instruction_set: str) -> float:
    rounds = 10**7
    flops = rounds * _fft.peak(instruction_set, 1)
    return flops / seconds(lambda: _fft.peak(instruction_set, rounds))


def _mean(turns: Sequence[dict[str, float]]) -> dict[str, Any]:
    means = {key: fmean(turn[key] for turn in turns) for key in turns[0]}
    return means | {"length": turns[0]["length"]}


def _row(term: Term, sets: Sequence[str], rounds: int) -> dict[str, Any]:
    """J_k, and the F_k of about as many bits."""
    k, other = term.k, nearest_usable(-(-term.bits // F.bits(1)), F.name)
    sets = sets if term.bits >= lengths.FEWEST_BITS else []
    turns = [
        (
            baselines.step_2_gmpy2(k),
            baselines.step_2_flint(k),
            baselines.step_7(k),
            {name: prover_costs([term, other], name) for name in sets},
            {name: _peak_flops(name) for name in sets},
        )
        for _ in range(rounds)
    ]
    step_2, flint, step_7, prover, peak = zip(*turns, strict=True)
    row: dict[str, Any] = {
        "k": k,
        "gmpy2_screening": fmean(step_2),
        "flint_screening": fmean(flint) if flint[0] else None,
        "gmpy2_proof": fmean(step_2) + fmean(step_7),
        "fft": {},
    }
    for name in sets:
        mean, for_f = map(_mean, zip(*(turn[name] for turn in prover), strict=True))
        nominal_flops = 2 * 5 * mean["length"] * log2(mean["length"])
        over_j = {f"{work}_over_J": for_f[work] / mean[work] for work in ("screening", "proof")}
        row["fft"][name] = mean | {
            "screening_ratio": row["gmpy2_screening"] / mean["screening"],
            "proof_ratio": row["gmpy2_proof"] / mean["proof"],
            "share_of_peak": nominal_flops / mean["squaring"] / fmean(p[name] for p in peak),
            F.name: {"k": other.k, **for_f, **over_j},
        }
    return row


def _whole_command(rounds: int) -> dict[str, Any]:
    """Run in full, start-up and all, against Algorithm 5.1 sampled before and after."""

    def baseline() -> float:
        return baselines.step_2_gmpy2(COMMAND_K) + baselines.step_7(COMMAND_K)

    def command() -> float:
        words = ["prove", str(COMMAND_K), "--no-check", "--jobs", "1"]
        with tempfile.TemporaryDirectory() as folder:
            before = os.times()
            subprocess.run(
                [sys.executable, "-m", "jkprime", *words, "-o", os.path.join(folder, "out.json")],
                check=True,
                capture_output=True,
            )
            return sum(os.times()[2:4]) - sum(before[2:4])

    before, ours, after = zip(
        *[(baseline(), command(), baseline()) for _ in range(rounds)], strict=True
    )
    theirs = fmean(before + after)
    return {
        "k": COMMAND_K,
        "gmpy2_proof": theirs,
        "seconds": fmean(ours),
        "ratio": theirs / fmean(ours),
    }


def measure(sizes: Sequence[int] | None, rounds: int, progress: Progress) -> dict[str, Any]:
    """Return the benchmark's figures for each k of `sizes`, as `jkprime bench --json` prints them.

    With no `sizes` it takes those of the paper's Table 3, and then a whole command and the sieve.
    Raises `JkprimeError` for a k out of range.
    """
    sets = _fft.instruction_sets()[:2]
    terms = [nearest_usable(k) for k in sizes or TABLE_3]
    ks = [term.k for term in terms]
    results: dict[str, Any] = {"format": "jk-bench", "version": 1, "rounds": rounds, "rows": []}
    total = sum(ks) + (0 if sizes else max(ks))
    for i, term in enumerate(terms):
        progress("benchmark", sum(ks[:i]), total)
        results["rows"].append(_row(term, sets, rounds))
    if not sizes:
        from jkprime.bench import sieve

        progress("benchmark", sum(ks), total)
        results["command"] = _whole_command(rounds)
        results["sieve"] = sieve.measure(rounds)
    return results
