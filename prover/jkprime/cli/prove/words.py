"""The summary of `jkprime prove`, as it is printed."""

import json
import os

from gmpy2 import mpz

from jkprime.formats.unchecked import Summary

_EVIDENCE = {"factor": "divides it", "base": "is a strong witness"}


def as_json(summary: Summary) -> list[str]:
    """One line. A factor or base that JSON's readers would round is a string of digits."""
    long = [key for key in _EVIDENCE if abs(summary.get(key, 0)) >= 2**53]
    return [json.dumps(summary | {key: mpz(summary[key]).digits() for key in long})]


def in_words(summary: Summary) -> list[str]:
    """The lines for a single certificate, a census or a list."""
    undecided = summary.get("undecided")
    failure = [f"NOT PROVED either way: k = {_listed(undecided)}"] if undecided else []
    if undecided and len(undecided) == summary["count"]:
        return failure
    lines = {"census": _census, "list": _list}.get(summary["kind"], _single)(summary)
    if not summary["checked"]:
        saved = summary.get("recalled") or summary.get("reused")
        lines[0] += " (a saved claim)" if saved else " (the prover's claim)"
    return [*lines, f"  checker:     {checkers_word(summary)}", *failure]


def checkers_word(summary: Summary) -> str:
    """How far the verdict has been checked."""
    if not summary["checked"]:
        return "NOT CHECKED (--no-check); run jkcheck on the certificate"
    if summary.get("resumed"):
        return "passed by jkcheck, resumed: the work saved by an earlier check was believed"
    return "passed by jkcheck"


def _listed(ks: list[int]) -> str:
    return ", ".join(map(str, ks)) or "none"


def _single(summary: Summary) -> list[str]:
    verdict = f"{summary['sequence']}_{summary['k']} is {summary['status']}"
    for key, words in _EVIDENCE.items():
        if key in summary:
            verdict += f": {mpz(summary[key])} {words}"
    return [verdict, *_prover(summary), f"  certificate: {summary['file']}"]


def _prover(summary: Summary) -> list[str]:
    if "engine" not in summary:
        return []
    line = f"  prover:      {summary['engine']} engine, {summary['seconds']:.2f} s"
    if summary["res64"]:
        line += f", RES64 {summary['res64']}"
    if summary.get("recalled"):
        line += " (as an earlier run noted; not checked)"
    return [line]


def _census(summary: Summary) -> list[str]:
    ks = f"{summary['from']}..{summary['to']}"
    return [
        f"The k in {ks} with {summary['sequence']}_k prime: {_listed(summary['primes'])}",
        f"  certificate: {summary['file']}",
    ]


def _list(summary: Summary) -> list[str]:
    name, primes, composites = summary["sequence"], summary["primes"], summary["composites"]
    among = "decided" if summary["undecided"] else "listed"
    files = os.path.join(summary["folder"], f"{name}<k>.json")
    if summary["reused"]:
        files += f"; {summary['reused']:,} of them there already"
    return [
        f"The {among} k with {name}_k prime: {_listed(primes)}",
        f"  decided:     {len(primes) + len(composites):,} of {summary['count']:,}: "
        f"{len(primes):,} prime, {len(composites):,} composite",
        f"  certificate: {files}",
    ]
