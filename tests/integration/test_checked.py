"""proofs/checked.jsonl against the shipped files, and against what the docs make of it."""

import hashlib
import json
import re
import shutil
import subprocess
import sys

from jkcheck.formats import parsing
from prover_support import PRIMES, ROOT, TABLE_4, shipped

LARGE = [k for k in TABLE_4 if k > 400_000]


def lines_of(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def passed(lines, k, data):
    """The segments that the record shows to have passed for these very bytes."""
    sha256, ((_, claim),) = hashlib.sha256(data).hexdigest(), parsing.parse(iter([data]))
    about = {"status": "partial", "k": k, "source": f"proofs/primes/J{k}.json"}
    about["segments"] = len(claim.points)
    return {
        line["report"]["segment"]
        for line in lines
        if (line["format"], line["version"], line["sha256"]) == ("jk-checked", 1, sha256)
        and about.items() <= line["report"].items()
        and line["report"].get("digest") in (None, claim.digest())  # jkcheck 0.1.0 gave none
    }


def test_the_record_is_of_the_shipped_files_and_the_docs_say_no_more():
    lines = lines_of(ROOT / "proofs/checked.jsonl")
    done = {k: passed(lines, k, (PRIMES / f"J{k}.json").read_bytes()) for k in LARGE}
    assert sum(map(len, done.values())) == len(lines)
    assert all(re.fullmatch("[0-9a-f]{40}", line["commit"]) for line in lines)
    page, readme = (ROOT / "docs/primes.md").read_text(), (ROOT / "README.md").read_text()
    for k, segments in done.items():
        listed = ", ".join(map(str, sorted(segments)))
        said = "**in full**" if segments == set(range(1, 9)) else f"only segments: {listed}"
        assert re.search(rf"^\| {k:,} \|.* \| {re.escape(said)} \|", page, re.M), (k, said)
    whole = len(TABLE_4) - sum(segments != set(range(1, 9)) for segments in done.values())
    for text in page, readme:
        assert re.findall(r"(\d+) of them in full", text) == [str(whole)]


def test_a_changed_certificate_loses_its_standing():
    lines, data = lines_of(ROOT / "tests/samples/checked-v1.jsonl"), shipped(414349).encode()
    assert passed(lines, 414349, data) == {8}
    assert passed(lines, 414349, data.replace(b'"A": "0x', b'"A": "0x1')) == set()


def test_the_run_records_what_passes_once_and_stops_at_what_does_not(tmp_path):
    (tmp_path / "proofs/primes").mkdir(parents=True)
    (tmp_path / "tools").mkdir()
    script = shutil.copy(ROOT / "tools/check_segments.py", tmp_path / "tools")
    data = (ROOT / "tests/samples/segments-v1.json").read_bytes()
    (good := tmp_path / "proofs/primes/J49.json").write_bytes(data)
    (bad := tmp_path / "proofs/primes/J50.json").write_bytes(data.replace(b": 49", b": 50"))
    (jkcheck := tmp_path / "jkcheck").write_text(f'#!/bin/sh\n{sys.executable} -m jkcheck "$@"')
    jkcheck.chmod(0o755)
    options = ["--jkcheck", jkcheck, "--commit", "c", "--states", tmp_path / "states"]
    command = [sys.executable, script, *options, good, good, bad]
    done = subprocess.run(command, capture_output=True, text=True)
    assert "segment 1 of proofs/primes/J50.json has not passed" in done.stderr
    lines = lines_of(tmp_path / "proofs/checked.jsonl")
    assert sorted(passed(lines, 49, data)) == [line["report"]["segment"] for line in lines] != []
