"""One verdict on every J_k up to --bound and every F_k up to --bound-F, from every route.

Each block of k is a test of its own, so that `pytest --stepwise` resumes a long run.
"""

import json
import shutil
import subprocess
import sys
from itertools import pairwise
from typing import NamedTuple

import pytest

import jkcheck
import jkprime.cli
from jkcheck import kernel, verify
from jkprime.engines.fft import FftEngine
from prover_support import A269627, in_A269627_class
from sage_runner import PAPER, ROOT, SageSession, json_lines

pytestmark = pytest.mark.sage

PROOF_LIMIT = {"J": 1500, "F": 750}  # past this, is_prime(proof=True) is left out on the primes


class Block(NamedTuple):
    sequence: str
    ks: range
    engine: str

    def __str__(self):
        return f"{self.sequence}_{self.ks[0]}..{self.ks[-1]}-{self.engine}"


def pytest_generate_tests(metafunc):
    if "block" in metafunc.fixturenames:
        blocks = [Block("J", range(2730, 2831), "fft"), Block("F", range(3583, 3588), "fft")]
        for name, option, first, later in (
            ("J", "bound", 1000, "reference"),
            ("F", "bound_F", 500, "auto"),
        ):
            bound = metafunc.config.getoption(option)
            for low, high in pairwise([0, *range(first, bound, first // 2), bound]):
                blocks.append(Block(name, range(low + 1, high + 1), later if low else "reference"))
        metafunc.parametrize("block", blocks, ids=str)


@pytest.fixture(scope="module")
def sage():
    session = SageSession()
    yield session
    session.close()


@pytest.fixture
def on_fft(monkeypatch):
    """The moduli for which the fft engine has raised 7 to a power, or has run the curve's chain."""
    moduli = {"power": set(), "chain": set()}

    def watch(name, method):
        def watched(engine, *arguments):
            moduli[name].add(engine.N)
            return method(engine, *arguments)

        monkeypatch.setattr(FftEngine, name, watched)

    for name in moduli:
        watch(name, getattr(FftEngine, name))
    return moduli


def run_prover(*arguments):
    assert jkprime.cli.main(list(map(str, arguments))) == 0


def run_python(*arguments, **options):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def succeeded(done):
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


def verdicts(done):
    """That on each (sequence, k), from a checker's report on a valid census."""
    *lines, whole = json_lines(succeeded(done))
    assert whole["status"] == "valid"
    return [f"{line['sequence']}_{line['k']} is {line['status']}" for line in lines]


def one_by_one(census):
    """Each line of a census, as a certificate that stands alone."""
    header, *lines = json_lines(census.read_text())
    shared = {key: header[key] for key in ("format", "version", "sequence") if key in header}
    return [shared | line for line in lines]


def has_condition(name, k):
    return k > 1 and {"J": k % 8 != 0 and k % 24 != 6, "F": k % 2 == 1}[name]


def test_all_routes_agree(sage, block, on_fft, tmp_path):
    name, ks, engine = block
    span = f"{ks[0]}..{ks[-1]}", "--sequence", name
    ours, sages = tmp_path / "prover.jsonl", tmp_path / "sage.jsonl"
    run_prover("prove", *span, "-o", ours, "--engine", engine, "--no-check")
    succeeded(sage.run("certify.py", *span, "-o", sages))

    primes = [line["k"] for line in one_by_one(ours) if line["kind"] == "pomerance"]
    claimed = [f"{name}_{k} is {'prime' if k in primes else 'composite'}" for k in ks]
    for census in ours, sages:
        assert verdicts(run_python("-m", "jkcheck", census, "--json")) == claimed
        assert [verify.verdict(json.dumps(line)) for line in one_by_one(census)] == claimed
    assert verdicts(sage.run("audit.py", ours, "--json")) == claimed

    rows = json_lines(succeeded(sage.run("criterion.py", *span)))
    assert [(row["k"], row["is_prime"], row["condition_i"]) for row in rows] == [
        (
            k,
            None if k in primes and k > PROOF_LIMIT[name] else k in primes,
            k in primes if has_condition(name, k) else None,
        )
        for k in ks
    ]

    if name == "J":
        assert primes == [k for k in [1, *(row["k"] for row in PAPER["table4"])] if k in ks]
    else:
        assert list(filter(in_A269627_class, primes)) == [k for k in A269627 if k in ks]

    if engine == "fft":
        value = kernel.SEQUENCES[name]
        unsieved = [line["k"] for line in one_by_one(ours) if line["kind"] != "factor"]
        assert primes and on_fft["chain"] >= set(map(value, primes))
        assert on_fft["power"] >= set(map(value, unsieved))
    elif engine == "reference":
        assert not any(on_fft.values())


@pytest.mark.parametrize(("name", "k"), [("J", 1129), ("F", 197)])
def test_the_minimal_checker_as_a_script(sage, tmp_path, name, k):
    """On Sage's certificate, in a folder with nothing else of ours."""
    for file in "verify.py", "kernel.py":
        shutil.copy(ROOT / "checker" / "jkcheck" / file, tmp_path)
    succeeded(sage.run("certify.py", f"{name}_{k}", "-o", census := tmp_path / "census"))
    (certificate,) = one_by_one(census)
    for change, code, words in ({}, 0, f"{name}_{k} is prime\n"), ({"x": "0x5"}, 1, "invalid"):
        (tmp_path / "c.json").write_text(json.dumps(certificate | change))
        done = run_python("-E", "verify.py", "c.json", cwd=tmp_path)
        assert done.returncode == code and done.stdout.startswith(words)


def damaged(argument, N):
    """Each number in turn, and then changes that leave every point on the curve."""
    for key in "k", "r", "tail":
        yield argument | {key: argument[key] + 2}
    for key in "A", "x":
        yield argument | {key: hex(int(argument[key], 16) ^ 1)}
    end, (first, *rest) = argument["end"], argument["middles"]
    for key in "x", "y":
        yield argument | {"end": end | {key: hex(int(end[key], 16) ^ 1)}}
        yield argument | {"middles": [first | {key: hex(int(first[key], 16) + N)}, *rest]}
    yield argument | {"end": first}
    yield argument | {"middles": [end, *rest]}
    yield argument | {"middles": [{"x": 0, "y": 0}, *rest]}
    if rest:  # the sign of the last middle is not seen
        yield argument | {"middles": [first | {"y": hex(N - int(first["y"], 16))}, *rest]}
        yield argument | {"middles": rest}


@pytest.mark.parametrize(("name", "k"), [("J", 319), ("J", 2734), ("F", 197), ("F", 3585)])
def test_arguments_are_passed_and_refused_alike(sage, tmp_path, name, k):
    certificate, path = tmp_path / "certificate.json", tmp_path / "argument.json"
    run_prover("prove", k, "--sequence", name, "-o", certificate, "--no-check")
    run_prover("export", certificate, "--to", "argument", "-o", path)
    argument = json.loads(path.read_text())
    all_files = [argument, *damaged(argument, int(kernel.SEQUENCES[name](k)))]
    expected = ["argued"] + ["invalid"] * (len(all_files) - 1)

    assert sage.run("audit.py", path, "--expect", "argued").returncode == 0
    assert sage.run("audit.py", path, "--expect", "prime").returncode == 1
    path.write_text("\n".join(map(json.dumps, all_files)))
    outcomes = json_lines(sage.run("audit.py", path, "--json").stdout)
    assert [outcome["status"] for outcome in outcomes] == expected
    assert [report.status for report in jkcheck.check_path(path)] == expected
    assert (outcomes[0]["kind"], outcomes[0]["sequence"], outcomes[0]["k"]) == ("argument", name, k)
