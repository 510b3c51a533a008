import fcntl
import gzip
import json
import os
import pty
import struct
import subprocess
import termios

import pytest
from gmpy2 import mpz

from jkcheck import check_text, kernel
from jkprime.cli import command as cli
from jkprime.formats.triple import triple_r
from jkprime.proving import verdict as proving
from prover_support import JKPRIME, PRIMES, TABLE_4, shipped


def test_prove_writes_and_checks(call, tmp_path):
    status, out, _ = call("prove", "1,129")
    assert status == 0
    assert out.startswith("J_1129 is prime\n")
    assert "passed by jkcheck" in out
    assert [path.read_text() for path in tmp_path.iterdir()] == [shipped(1129)]


def test_no_check_says_so(call):
    out = call("prove", 10, "--no-check")[1]
    assert "NOT CHECKED" in out
    assert "passed" not in out
    assert json.loads(call("prove", 10, "--no-check", "--json")[1])["checked"] is False


def test_a_composite_is_a_result_too(call):
    status, out, _ = call("prove", "2^3", "--json", "-o", "eight")
    expected = {"k": 8, "status": "composite", "factor": 3, "checked": True, "file": "eight"}
    assert status == 0
    assert expected.items() <= json.loads(out).items()


def test_a_certificate_can_be_printed(call, tmp_path):
    status, out, err = call("prove", 10, "-o", "-")
    assert (status, out) == (0, shipped(10))
    assert "J_10 is prime" in err
    assert not list(tmp_path.iterdir())


def test_a_refused_certificate_is_never_announced(call, monkeypatch):
    monkeypatch.setattr(proving, "small_factor", lambda term, limit: 13)
    status, out, err = call("prove", 10)
    assert (status, out) == (1, "")
    assert "jkcheck finds it invalid" in err


def test_a_census_and_what_reads_it(call):
    primes = [1] + [k for k in TABLE_4 if k <= 100]
    assert json.loads(call("prove", "1..1e2", "-o", "c.jsonl", "--json")[1])["primes"] == primes
    assert json.loads(call("show", "c.jsonl", "--json")[1])["primes"] == primes
    reports = check_text(call("export", "c.jsonl", "--to", "triple")[1])
    assert [(r.status, r.n) for r in reports] == [("prime", kernel.J(k)) for k in primes]


@pytest.mark.parametrize("k", [2, 3, 10, 1129, 3779])
def test_a_triple_has_the_least_order(call, k):
    p, A, x = map(mpz, call("export", PRIMES / f"J{k}.json", "--to", "triple")[1].split(","))
    assert p == kernel.J(k)
    assert kernel.check_triple(p, A, x, lambda: None) == triple_r(p)
    with pytest.raises(kernel.Invalid):
        kernel.check_bound(p, triple_r(p) - 1)


def test_show_names_what_it_passes_over(call, tmp_path):
    (tmp_path / "table").write_text("p,A,x0,attempts\n1009,7,27,3\n")
    (tmp_path / "numbered").write_text("".join(f"{i}. (1009, 7, 27)\n" for i in range(1, 14)))
    assert "attempts" in call("show", "table")[2]
    said = call("show", "numbered")[2].splitlines()
    assert (len(said), said[-1].endswith("in 3 other places")) == (11, True)


def test_value_beyond_pythons_digit_limit(call):
    assert call("value", 10)[1] == "4211\n"
    assert call("value", 10, "--hex")[1] == "0x1073\n"
    digits = json.loads(call("value", "1,111,930", "--json")[1])["value"]
    assert (len(digits), digits[:3], digits[-3:]) == (334725, "767", "411")


def test_show_puts_Q_on_the_curve(call, tmp_path):
    (tmp_path / "c.gz").write_bytes(gzip.compress(shipped(15795).encode("utf-16")))
    facts = json.loads(call("show", "c.gz", "--json")[1])
    N, A, B, x = (mpz(facts[key]) for key in ("n", "A", "B", "x"))
    assert (kernel.J(15795), (x**3 + A * x * x + x) % N) == (N, B)
    out = call("show", "c.gz")[1]
    assert all(word in out for word in ("E_{A,B}", "Q = (x, 1)", "r = 7900", "Not checked"))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["prove", "0"], "at least 1"),
        (["prove", "__import__('os')"], "not a number"),
        (["prove", "9..3"], "empty"),
        (["prove", "1.."], "both ends"),
        (["prove", "1e9"], "50,000,000"),
        (["prove", "10", "-o", "no/where"], "no/where: cannot write"),
        (["prove", "10", "-o", "."], "a folder"),
        (["prove", "10", "--jobs", "0"], "at least 1"),
        (["value", "2^32-1"], "between 1 and"),
        (["prove", "1000-2000"], "for a range, write 1000..2000"),
        (["value", "3779", "5537"], "give one index, or a range"),
        (["prove", "2^127-1"], "give the index k of J_k, not the number"),
        (["prove", "F_123"], "add --sequence F"),
        (["show", "missing"], "missing: cannot read"),
        (["show", "cut"], "cut:1: "),
        (["export", "factor", "--to", "triple"], "factor: only a pomerance"),
        (["bench", "--plot", "speed.bmp"], "speed.bmp"),
        ([], "COMMAND"),
    ],
)
def test_bad_input(call, tmp_path, words, message):
    (tmp_path / "cut").write_text(shipped(10)[:50])
    call("prove", 8, "-o", "factor")
    status, out, err = call(*words)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize("command", cli.COMMANDS)
def test_help_has_examples(call, command):
    status, out, _ = call(command, "--help")
    assert status == 0
    assert f"  jkprime {command} " in out.partition("examples:")[2]


def test_a_terminal_shows_progress(tmp_path):
    reader, writer = pty.openpty()
    fcntl.ioctl(writer, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with subprocess.Popen([*JKPRIME, "prove", "257298"], cwd=tmp_path, stderr=writer) as run:
        os.close(writer)
        seen = b""
        try:
            while b" left" not in seen:
                seen += os.read(reader, 1000)
        finally:
            run.kill()
            os.close(reader)
    assert b"%|" in seen


def test_bench_reports_ratios_and_plots(call, tmp_path):
    status, out, _ = call("bench", 1025, 4097, "--rounds", 1, "--json", "--plot", "speed.png")
    small, large = json.loads(out)["rows"]
    assert (status, small["fft"]) == (0, {})
    for fft in large["fft"].values():
        assert fft["proof_ratio"] == large["gmpy2_proof"] / fft["proof"]
    assert (tmp_path / "speed.png").read_bytes().startswith(b"\x89PNG")
    assert "4097 |" in call("bench", 4097, "--rounds", 1)[1]
