"""The manual's commands run as printed, its numbers are right, and its links lead somewhere."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import jkprime
from jkcheck import check_text
from prover_support import ROOT

README = (ROOT / "README.md").read_text()
SESSIONS = re.findall(r"```console\n(.*?)```", README, re.S)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.sage
@pytest.mark.parametrize("session", SESSIONS, ids=lambda text: text[2:40])
def test_the_readme_runs_as_printed(session, tmp_path):
    """With the environment activated, as it says. `...` stands for anything."""
    for name in "proofs", "sage_scripts", "checker":
        ignored = shutil.ignore_patterns("coq", "arguments", "F", "J??????*.json")
        shutil.copytree(ROOT / name, tmp_path / name, ignore=ignored)
    variables = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", session, re.M):
        done = subprocess.run(
            command, shell=True, cwd=tmp_path, env=variables, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        said, shown = (re.sub(r"[0-9.]+ s\b", "", text) for text in (done.stdout, shown))  # times
        assert re.fullmatch(re.escape(shown).replace(r"\.\.\.", ".*"), said, re.S), done.stdout
    tables = "proofs/tables.json"
    assert (tmp_path / tables).read_text() == (ROOT / tables).read_text()


def test_the_readme_has_examples():
    assert len(SESSIONS) >= 4


def test_the_readme_quotes_the_theorem_as_coq_states_it():
    (theorem,) = re.findall(r"```coq\n(.*?)```", README, re.S)
    assert theorem in (ROOT / "proofs/coq/Statements.v").read_text()
    assert f"prime of {len(str(jkprime.J(3779))):,} digits" in README


def test_the_api_reference_is_current():
    """If not: python tools/api_reference.py > docs/api.md"""
    script = ROOT / "tools/api_reference.py"
    made = subprocess.run([sys.executable, script], capture_output=True, text=True)
    assert (made.stderr, made.stdout) == ("", (ROOT / "docs/api.md").read_text())
    exec(re.search(r"```python\n(.*?)```", made.stdout, re.S)[1], {})


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in README] == []


def test_J_10_by_hand():
    page, u, v = (ROOT / "docs/example.md").read_text(), 1, 0
    for _ in range(10):
        u, v = -2 * v, u + v
    s, t = 1 + 2 * u, 2 * v
    N = s * s + s * t + 2 * t * t
    tables = json.loads((ROOT / "proofs/tables.json").read_text())
    ((a, (x, y)),) = [(row["a"], row["point"]) for row in tables["twists"] if 10 in row["classes"]]
    d = pow(7, (N + 1) // 4, N)
    gamma, B = (d - 7) * a * pow(2, -1, N), (7 + 3 * d) * pow(56 * a, -1, N)
    C = (1 - 3 * d) * pow(32, -1, N)
    A, xs = 4 * C - 2, [B * (x - gamma) % N]
    while below := 4 * xs[-1] * (xs[-1] ** 2 + A * xs[-1] + 1) % N:
        xs.append((xs[-1] ** 2 - 1) ** 2 * pow(below, -1, N) % N)
    values = [str(value % N) for value in (d, gamma, B, C, A, xs[0])]
    assert re.findall(r"^\| [^|]+ \| [^|]+ \| (\d+) \|$", page, re.M) == values
    for said in (
        f"= {u} - {-v}\u03b1",
        f"= {s} - {-t}\u03b1",
        f"= {N}.",
        f"a = {a} ",
        f"P = ({x}, {y})",
        f"| x_i | {' | '.join(map(str, xs))} |",
        f"order 2^{len(xs)} ",
        f"p <= {int(N**0.5)},",
        f'"A": {A % N}, "x": {xs[-8]}, "r": 8',
    ):
        assert said in page
    certificate = re.search(r"```json\n(.*?)```", page, re.S)[1]
    assert [(report.k, report.status) for report in check_text(certificate)] == [(10, "prime")]


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.M)
            slugs = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
            assert anchor in slugs, f"{target}#{anchor}"
