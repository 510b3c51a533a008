"""Verify certificates, arguments, censuses, Pomerance triples and the tables, in Sage alone.

    sage -python sage_scripts/audit.py proofs/primes/J1129.json census.jsonl

The exit code is 0 if there is a certificate and all are valid, 1 if one is invalid or does not
meet --expect, and 2 if one is unreadable, there is none, or the call is wrong.

>>> describe({"status": "prime", "source": "J10.json", "line": 1, "kind": "pomerance", "k": 10})
'J10.json:1: J_10: prime'
"""

import inspect
import json
import sys
from collections.abc import Sequence
from pathlib import Path

# Sage's new launcher leaves this folder off the path, and sets no __file__ for it.
sys.path.insert(0, str(Path(inspect.getfile(lambda: None)).resolve().parent))

from jksage.checking import files
from jksage.console import command
from jksage.console.terminal import escaped, say


def describe(verdict: files.Verdict) -> str:
    """A verdict as one line of text."""
    parts = [verdict["source"] + (f":{verdict['line']}" if "line" in verdict else "")]
    name = verdict.get("sequence", "J")
    if "k" in verdict:
        parts.append(f"{name}_{verdict['k']}")
    elif "from" in verdict:
        prefix = "" if name == "J" else f"{name}_"
        parts.append(f"census of {prefix}{verdict['from']}..{prefix}{verdict['to']}")
    parts += [verdict[key] for key in ("status", "reason") if key in verdict]
    if verdict["status"] == "argued":
        parts[-1] += " (no proof: it rests on SHA-256)"
    return escaped(": ".join(parts))


def exit_code(verdict: files.Verdict, expect: str | None) -> int:
    """The exit code for one verdict, given the status that --expect asks for."""
    if verdict["status"] == "unreadable":
        return 2
    as_expected = expect in (None, verdict["status"]) or verdict.get("kind") == "census"
    return int(verdict["status"] == "invalid" or not as_expected)


def main(arguments: Sequence[str] | None = None) -> int:
    """Audit the paths of a command line, and return the exit code."""
    parser = command.parser(__doc__)
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help="a file, a folder, or - for standard input")
    add("--json", action="store_true", help="print a line of JSON for each certificate")
    add("--expect", choices=["prime", "composite", "argued"], help="fail on any other verdict")
    add("--quiet", action="store_true", help="show only what fails or is passed over")
    options = parser.parse_intermixed_args(arguments)
    worst = 0
    for path in options.paths:
        for verdict in files.audit_path(path, say):
            code = exit_code(verdict, options.expect)
            worst = max(worst, code)
            if options.json:
                print(json.dumps(verdict), flush=True)
            elif code and verdict["status"] not in ("invalid", "unreadable"):
                print(f"{describe(verdict)}, but {options.expect} was expected", flush=True)
            elif code or not options.quiet:
                print(describe(verdict), flush=True)
    return worst


command.launch(main)
