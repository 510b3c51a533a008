"""Run jkcheck on each segment that checked.jsonl lacks, and add a line for each that passes.

    python tools/check_segments.py --jkcheck COMMAND --commit COMMIT --states FOLDER FILE...

COMMAND is a jkcheck installed outside the checkout, from COMMIT. Runs that share a FOLDER share out
the segments, and go on where an interrupted one stopped.
"""

import argparse
import fcntl
import hashlib
import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RECORD = ROOT / "proofs" / "checked.jsonl"


def recorded() -> set[tuple[str, int]]:
    """The file's SHA-256 and the segment's number, for each line of the record."""
    lines = map(json.loads, RECORD.read_text().splitlines() if RECORD.exists() else [])
    return {(line["sha256"], line["report"]["segment"]) for line in lines}


def check(jkcheck: str, source: str, segment: int, state: Path) -> tuple[dict[str, Any], float]:
    """The report, and the CPU seconds of all the runs that it took but for any that was killed."""
    command = [jkcheck, source, "--segment", str(segment), "--json", "--resume", str(state)]
    before = sum(os.times()[2:4])
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as run:
        for number in signal.SIGINT, signal.SIGTERM:
            signal.signal(number, lambda *_: run.terminate())
        output = run.communicate()[0]
    with state.with_suffix(".seconds").open("a+") as times:
        print(sum(os.times()[2:4]) - before, file=times)
        times.seek(0)
        seconds = sum(map(float, times))
    if run.returncode or (report := json.loads(output))["status"] != "partial":
        sys.exit(f"segment {segment} of {source} has not passed (exit {run.returncode}) {output}")
    return report, seconds


def main() -> None:
    """Checks and records each segment that no other run has taken. Exits with 1 if one fails."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--jkcheck", required=True)
    parser.add_argument("--commit", required=True)
    parser.add_argument("--states", required=True, type=Path)
    options = parser.parse_args()
    options.states.mkdir(parents=True, exist_ok=True)
    for file in options.files:
        data, source = file.read_bytes(), file.resolve().relative_to(ROOT).as_posix()
        sha256 = hashlib.sha256(data).hexdigest()
        for segment in range(1, len(json.loads(data).get("points", [])) + 2):
            state = options.states.resolve() / f"{sha256}-{segment}.resume"
            with state.with_suffix(".taken").open("w") as lock:
                try:
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    continue
                if (sha256, segment) in recorded():
                    continue
                report, seconds = check(options.jkcheck, source, segment, state)
                if file.read_bytes() != data:
                    sys.exit(f"{source} has changed")
                line = {"format": "jk-checked", "version": 1, "report": report, "sha256": sha256}
                line |= {"commit": options.commit, "cpu_seconds": round(seconds, 1)}
                with RECORD.open("a") as record:
                    print(json.dumps(line), file=record, flush=True)
                    os.fsync(record.fileno())


if __name__ == "__main__":
    main()
