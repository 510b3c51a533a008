"""jkprime prove, for several k."""

import gzip
import json
import os
from pathlib import Path

import pytest

from jkcheck import check_path
from jkprime import NotProved
from jkprime.cli.prove import file, lists
from prover_support import jkprime, shipped

ABC_J, ABC_F = "ABC 2^($a+2)+2*lucasV(1,2,$a)+1", "ABC 4^($a+2)-4*lucasV(1,4,$a)+1"


def decided(call, *words):
    status, out, err = call("prove", *words, "--json", "--jobs", 1)
    assert status == 0, err
    summary = json.loads(out)
    return summary["primes"], summary["composites"]


def test_each_k_gets_a_certificate_and_there_is_one_summary(tmp_path):
    done = jkprime("prove", 28, "17,", "--jobs", 2, 18, 17, "19..20", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == (
        "The listed k with J_k prime: 17, 18, 28\n"
        "  decided:     5 of 5: 3 prime, 2 composite\n"
        "  certificate: ./J<k>.json\n"
        "  checker:     passed by jkcheck\n"
    )
    assert [report.k for report in check_path(tmp_path)] == [17, 18, 19, 20, 28]
    assert len(os.listdir(tmp_path)) == 5
    assert (tmp_path / "J28.json").read_text() == shipped(28)


def test_spare_cores_go_to_each_check(tmp_path):
    done = jkprime("prove", 1129, 2734, "--jobs", 4, "-o", "new", cwd=tmp_path)
    assert "prime: 1129, 2734\n" in done.stdout
    assert sorted(os.listdir(tmp_path / "new")) == ["J1129.json", "J2734.json"]


@pytest.mark.parametrize(
    "data",
    [
        b"17\n19\n1129",
        b"# mine\r\n\r\n 17 \r\n19  # hopeless\r\n1,129\r\n",
        b"17\r19\r1129\r",
        b'\xef\xbb\xbf"k"\n"17"\n"19"\n"1,129"\n',
        b"My candidates\nk;;\n17;;\n;;\n19;;\n1129;;\n",
        b"17.0\n1.900000000000000000e+01\nJ_1129,\n",
        b',k,remarks\n0,17,\n1,19,"no, 3"\n2,1129,new\n',
        b"digits\tK\n6\t17\n\t19\n341\t1129\n",
        b"```\n17\n19\n1129\n```\n",
        "17\r\n19\r\n1129\r\n".encode("utf-16"),
        gzip.compress(b"17\n19\n1129\n", mtime=0),
        f"{ABC_J} // sieved to 1000\n17\n19\n{ABC_J}\n1129\n".encode(),
    ],
)
def test_a_list_as_people_save_it(call, data):
    Path("ks").write_bytes(data)
    assert decided(call, "--list", "ks") == ([17, 1129], [19])


def test_what_the_sieve_writes_is_read_and_names_the_sequence(call):
    call("sieve", "1..30", "--sequence", "F", "--limit", 1000, "--abc", "f.abc", "--jobs", 1)
    assert decided(call, "--list", "f.abc")[0] == [1, 3, 5, 9, 15, 25]
    assert Path("F25.json").exists()


def test_a_list_from_standard_input(tmp_path):
    done = jkprime("prove", "--list", "-", "--no-check", cwd=tmp_path, input="17\n")
    assert "prime: 17 (the prover's claim)" in done.stdout
    assert "NOT CHECKED" in done.stdout
    assert "passed" not in done.stdout


@pytest.mark.parametrize(
    ("text", "words", "message"),
    [
        ("17\n18 28\n", [], "ks:2: '18 28' has several numbers"),
        ("0,17\n1,18\n", [], "ks:1: '0,17' has several numbers"),
        ("17\nand so on\n", [], "ks:2: 'and so on' is not a number"),
        ("k\nNaN\n17\n", [], "ks:2: 'NaN' is not a number"),
        ("17\n#DIV/0!\n", [], "ks:2: '#DIV/0!' is a spreadsheet's error"),
        ("k,digits\n#REF!,6\n17,6\n", [], "ks:2: '#REF!,6' is a spreadsheet's error"),
        ("k,digits\n1,129,341\n", [], "ks:2: 3 columns, where the heading has 2"),
        ("index,digits\n17,6\n", [], "or head its column k"),
        ("17.5\n", [], "ks:1: '17.5' is not a number"),
        ("17.000\n", [], "ks:1: '17.000' is not a number"),
        ("1.11193E+06\n", [], "ks:1: a spreadsheet may have rounded"),
        ("17\n0\n", [], "ks:2: '0': k must be at least 1"),
        ("17\n60000000\n", [], "ks:2: k must be between"),
        ("1..2e6\n", [], "at most 1,000,000"),
        ("k\n# 17\n", [], "ks: it lists no k"),
        ("ABC 3*2^$a+1\n17\n", [], "ks:1: this ABC heading is not"),
        (f"{ABC_F}\n9\n", ["--sequence", "J"], "ks:1: this is a list for F_k, not J_k"),
        (f"17\n{ABC_F}\n9\n", [], "ks:2: this is a list for F_k, not J_k"),
        ("17\n", ["--list", "missing"], "missing: cannot read"),
        ("17\n", ["2^16", "+1"], "half of a sum"),
        ("17\n", ["17,18,28"], "with spaces between them"),
        ("17\n", ["-o", "all.jsonl"], "-o must name a folder"),
        ("17\n", ["-o", "-"], "-o must name a folder"),
        ("17\n", ["-o", "ks"], "-o must name a folder"),
    ],
)
def test_a_bad_list_is_refused_before_any_work(call, text, words, message):
    Path("ks").write_text(text)
    status, out, err = call("prove", "--list", "ks", *words)
    assert (status, out, os.listdir()) == (2, "", ["ks"])
    assert message in err


def test_the_list_is_not_overwritten(call):
    Path("J17.json").write_text("17\n")
    assert call("prove", "--list", "J17.json")[0] == 2
    assert Path("J17.json").read_text() == "17\n"


@pytest.mark.parametrize("more", [[], [17]])
def test_a_comma_groups_digits_and_that_is_said_first(call, monkeypatch, more):
    def stop(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(file, "prove", stop)
    err = call("prove", "147,161", *more, "--jobs", 1)[2]
    assert "147,161 is read as the one index k = 147161" in err.splitlines()[0]


def test_a_rerun_proves_nothing_twice(call, monkeypatch):
    asked, prove = [], file.prove

    def counted(k, **options):
        asked.append(k)
        if asked == [17, 1129, 2734]:
            raise KeyboardInterrupt
        return prove(k, **options)

    monkeypatch.setattr(file, "prove", counted)
    monkeypatch.setattr(lists, "RESUMED_FROM", 1000)
    status, _, err = call("prove", 17, 1129, 2734, "--jobs", 1)
    assert (status, "the same command goes on" in err) == (130, True)
    out = call("prove", 17, 1129, 2734, "--jobs", 1)[1]
    assert asked == [17, 1129, 2734, 2734]
    assert "2 of them there already" in out
    assert "passed by jkcheck, resumed" in out  # nor was the long check done twice
    assert sorted(os.listdir()) == ["J1129.json", "J17.json", "J2734.json"]


def test_a_prime_that_is_announced_early_says_if_its_check_was_resumed(call, monkeypatch):
    def stop_after_one(k, **options):
        monkeypatch.setattr(file, "prove", interrupted)
        return prove(k, **options)

    def interrupted(*_, **__):
        raise KeyboardInterrupt

    prove = file.prove
    monkeypatch.setattr(lists, "RESUMED_FROM", 1000)
    monkeypatch.setattr(lists, "announce", lambda *_: True)
    monkeypatch.setattr(file, "prove", stop_after_one)
    assert "J_1129 is prime: passed by jkcheck\n" in call("prove", 1129, 1130, "--jobs", 1)[2]
    assert (
        "J_1129 is prime: passed by jkcheck, resumed" in call("prove", 1129, 1130, "--jobs", 1)[2]
    )


def test_a_k_with_no_verdict_is_named_and_the_rest_go_on(call, monkeypatch):
    prove = file.prove

    def failing(k, **options):
        if k in (18, 19):
            raise NotProved("suspect the hardware")
        return prove(k, **options)

    monkeypatch.setattr(file, "prove", failing)
    status, out, err = call("prove", 17, 18, 28, "--jobs", 1)
    assert (status, "k = 18: suspect the hardware" in err) == (1, True)
    assert out.startswith("The decided k with J_k prime: 17, 28\n  decided:     2 of 3")
    assert out.endswith("NOT PROVED either way: k = 18\n")
    assert call("prove", 18, 19, "--jobs", 1)[:2] == (1, "NOT PROVED either way: k = 18, 19\n")
