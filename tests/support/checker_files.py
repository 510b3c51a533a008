"""The text of certificate files, and ways to run the checker on them."""

import json
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
VECTORS = ROOT / "proofs" / "vectors.json"
HEAD = {"format": "jk-certificate", "version": 1}
JKCHECK = [sys.executable, "-m", "jkcheck"]
EXIT = {"prime": 0, "composite": 0, "argued": 0, "valid": 0, "partial": 0}
EXIT |= {"invalid": 1, "unreadable": 2}


def hexed(value, key="", keep=("k", "r", "tail", "version", "from", "to")):
    """Integers as 0x strings, but for those of the keys in `keep`."""
    if isinstance(value, dict):
        return {name: hexed(item, name, keep) for name, item in value.items()}
    if isinstance(value, list):
        return [hexed(item, key, keep) for item in value]
    return hex(value) if type(value) is int and key not in keep else value


def unhexed(value):
    if isinstance(value, dict):
        return {name: unhexed(item) for name, item in value.items()}
    if isinstance(value, list):
        return [unhexed(item) for item in value]
    return int(value, 16) if "0x" in value else value


def line(claim):
    return json.dumps(hexed(claim)) + "\n"


def text(claim):
    if claim.get("kind") == "triple":
        return "{n},{A},{x}\n".format(**claim)
    if claim.get("kind") == "argument":
        fields = {key: value for key, value in claim.items() if key != "kind"}
        return line(HEAD | {"format": "jk-argument"} | fields)
    return line(HEAD | claim)


def census(first, last, claims, **more):
    return text({"kind": "census", **more, "from": first, "to": last}) + "".join(map(line, claims))


def jkcheck(*arguments, **options):
    command = [*JKCHECK, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, **options)
    assert "Traceback" not in done.stderr
    return done


def statuses(reports):
    return [report.status for report in reports]


def overall(reports):
    """The result and the reason of a whole file, as the vectors give them."""
    reports = list(reports)
    worst = max(reports, key=lambda report: EXIT[report.status])
    if reports[-1].kind == "census" and worst.status != "unreadable":
        worst = reports[-1]
    return worst.status, worst.reason
