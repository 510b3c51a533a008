"""ABC files, lists of factors, and importing one sieve into another."""

import bz2
import gzip
import lzma
import re

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from jkprime import J, JkprimeError
from jkprime.sieve import SieveFile, import_file
from prover_support import ROOT
from search_support import answer, query, run

SAMPLE = ROOT / "tests" / "samples" / "factors.txt"
TEXT = "3 | J(8)\n11 | J(11)\n"


def imported(path, first=1, last=1000):
    with SieveFile() as state:
        import_file(path, state, first, last)
        return dict(state.factors(1, 10**6))


def test_the_exports_split_the_range(tmp_path):
    abc, factors = tmp_path / "abc", tmp_path / "factors"
    words = ["sieve", "1..40", "--limit", "100", "--jobs", "1"]
    assert run(*words, "--abc", abc, "--factors", factors) == 0
    header, *survivors = abc.read_text().splitlines()
    assert header == "ABC 2^($a+2)+2*lucasV(1,2,$a)+1"
    formula = header[4:].replace("^", "**").replace("$a", "k")
    assert all(eval(formula, {"lucasV": gmpy2.lucasv, "k": k}) == J(k) for k in range(1, 41))
    assert factors.read_bytes() == SAMPLE.read_bytes()
    removed = imported(SAMPLE)
    assert list(map(int, survivors)) == [k for k in range(1, 41) if k not in removed]


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    ]
    + [
        gzip.compress(TEXT.encode("utf-16")),
        b"3|J(8)\r\n\r\n  11\t|  j( 11 )",
        b"# by Ren\xe9e\r3 | J(8) # small\r11 | J(11)\r",
        b"\xef\xbb\xbf3 | J(8)\n\xef\xbb\xbf11 | J(11)\n3 | J(8)\n",  # two files joined
        b"3 | J_8\n11|J11\n",
        b"```text\n3 | J(8)\n11 | J(11)\n```\n",
        b"3 | J_{8}\n11 | 2^(11+2)+2*lucasV(1,2,11)+1\n",
        b"PFGW Version 4.0.4\nRecognized ABC Sieve file:\n"
        b"2^(8+2)+2*lucasV(1,2,8)+1 has factors: 3^2\n"
        b"2^(10+2)+2*lucasV(1,2,10)+1 is 3-PRP! (0.0001s+0.0001s)\n"
        b"2^(11+2)+2*lucasV(1,2,11)+1 has factors: 11\n"
        b"2^(14+2)+2*lucasV(1,2,14)+1 is composite: RES64: [0000000000001234] (0.0s)\n",
    ],
)
def test_lists_as_people_have_them(tmp_path, data):
    (tmp_path / "f").write_bytes(data)
    assert imported(tmp_path / "f") == {8: 3, 11: 11}


PFGW_LOG = """\
PFGW Version 4.1.4.64BIT.20240511.x86_Dev [GWNUM 30.19]

CPU Information (From Woltman v25 library code)
12th Gen Intel(R) Core(TM)
L1 cache size: 32 KB
Output logging to file pfgw.out
Recognized ABC Sieve file:
ABC File
Resuming input file k.abc at line 3
***WARNING! file k.abc line 3 does not match what is expected.
Expecting:      <5>
<5> is trivially prime!: 151
<6> trivially factors as: 5^2*11
<10> factors prime!: 4211
trial factoring to 100000
F: <11> 2048/4796\r<11> has factors: 11
(<11>)/(11) is 3-PRP! (0.0000s+0.0001s)
<100> has no small factor.
<10>: 4211
<17>
Switching to Exponentiating using Woltman FFT's
Generic modular reduction using FMA3 FFT length 128 on A 1132-bit number
PRP: 2^(1129+2)+2*luc....casV(1,2,1129)+1 1/1131\r<1129> is 3-PRP! (0.0021s+0.0003s)
Iteration: 30/1131 ERROR: SUM(INPUTS) != SUM(OUTPUTS),
1.25e+17 != -3.5
<1130> ERROR DURING PROCESSING! (0.1s+0.1s)
Primality testing <49> [N-1, Brillhart-Lehmer-Selfridge]
Running N-1 test using base 3
<49> is Fermat and Lucas PRP! (0.0s+0.0s)
<49> is prime! (0.0s+0.0s)
<14> is factored (0.0s+0.0s)
<17> is composite: RES64: [0000000000001234] (0.0s+0.0s)
2^11-1 is composite: RES64: [00000000000003F5] (0.0s+0.0s)
"""


def pfgw(text):
    return re.sub(r"<(\d+)>", r"2^(\1+2)+2*lucasV(1,2,\1)+1", text).encode()


def test_a_whole_pfgw_log_gives_its_factors_and_no_verdict(tmp_path, capsys):
    (tmp_path / "log").write_bytes(pfgw(PFGW_LOG))
    assert imported(tmp_path / "log") == {6: 5, 11: 11}
    assert run("sieve", "1..20", "--limit", 1, "--import", tmp_path / "log", "--jobs", 1) == 0
    assert "3 factors, 2 new, 1 not needed, 32 lines passed over" in capsys.readouterr().err


@pytest.mark.parametrize(
    "line",
    ["<8> has factors: 7", "<8> has factors:", "<8> has fact", "3 J(8)", "3 | J(8", "ABC <8>"],
)
def test_a_log_does_not_excuse_a_false_or_damaged_claim(tmp_path, line):
    (tmp_path / "log").write_bytes(pfgw(PFGW_LOG + line))
    with pytest.raises(JkprimeError, match="log:36: "):
        imported(tmp_path / "log")


@pytest.mark.parametrize("pack, name", [(lzma.compress, "xz"), (bz2.compress, "bzip2")])
def test_an_archive_is_named_for_what_it_is(tmp_path, pack, name):
    (tmp_path / "f").write_bytes(pack(TEXT.encode()))
    with pytest.raises(JkprimeError, match=f"is packed with {name}"):
        imported(tmp_path / "f")


def test_factors_of_any_size_and_the_least_wins(tmp_path):
    huge = J(16_000) // 3  # more digits than Python's int() reads
    (tmp_path / "f").write_text(f"{huge} | J(16000)\n25 | J(6)\n5 | J(6)\n11 | J(6)\n")
    assert imported(tmp_path / "f", last=16_000) == {6: 5, 16_000: huge}


def test_other_k_are_counted_and_left_out(tmp_path, capsys):
    assert run("sieve", "1..10", "--limit", 1, "--import", SAMPLE, "--jobs", 1) == 0
    total = len(imported(SAMPLE))
    assert f"{total} factors, 2 new, {total - 2} skipped" in capsys.readouterr().err


@pytest.mark.parametrize(
    "line",
    [
        "5 | J(8)",
        "1 | J(8)",
        "0 | J(8)",
        "23 | J(3)",
        "3 | J(0)",
        "6 | J(8)",
        "33 | J(1)",
        "3 | J(8",
        "3 J(8)",
        "-3 | J(8)",
        "1 1 | J(11)",
        "3.0 | J(8)",
        "\u0663 | J(8)",
        "\x1b[2J",
        "3 | F(8)",  # true, but of the other sequence
        "3 | G(8)",
        "3*3 | J(8)",
        "2^(8+2)+2*lucasV(1,2,16)+1 has factors: 3",
        "2^(8+2)+1 has factors: 3",
        "2^(8+2)+2*lucasV(1,2,8)+1 has factors: 3*7",
        "2^11-1 is composite",
    ],
)
def test_one_bad_line_and_nothing_is_taken(tmp_path, line):
    path = tmp_path / "f"
    path.write_text(TEXT + line, encoding="utf-8")
    with SieveFile() as state:
        with pytest.raises(JkprimeError, match=re.escape(f"{path}:3: ")) as refusal:
            import_file(path, state, 1, 100)
        assert state.count_factors(1, 100) == 0 and "\x1b" not in str(refusal.value)


@given(st.sampled_from([TEXT.encode(), gzip.compress(TEXT.encode(), mtime=0)]), st.data())
def test_a_damaged_list_never_gives_a_false_factor(tmp_path_factory, clean, data):
    cut = data.draw(st.integers(0, len(clean)))
    path = tmp_path_factory.getbasetemp() / "damaged"
    path.write_bytes(clean[:cut] + data.draw(st.binary(max_size=3)) + clean[cut + 2 :])
    try:
        assert all(J(k) % p == 0 and 1 < p < J(k) for k, p in imported(path).items())
    except JkprimeError as error:
        assert str(path) in str(error)


def test_another_sieve_gives_its_depth_and_is_verified_too(tmp_path, capsys):
    deep = tmp_path / "deep"
    whole = ["sieve", "1..300", "--jobs", 1, "--limit"]
    left = answer(capsys, *whole, 5000, "-o", deep)["survivors"]
    result = answer(capsys, *whole, 10, "--import", deep)
    assert (result["survivors"], result["limit"]) == (left, 5000)
    assert run(*whole, 10, "--import", deep, "-o", deep) == 2
    query(deep, "INSERT INTO factors VALUES (10, '7')")
    assert run(*whole, 10, "--import", deep) == 2
    assert f"importing {deep}: 7 was reported" in capsys.readouterr().err


@pytest.mark.parametrize("sequence", "JF")
def test_our_own_abc_file_is_told_for_what_it_is(tmp_path, capsys, sequence):
    words = ["sieve", "1..40", "--limit", 100, "--jobs", 1, "--sequence", sequence]
    assert run(*words, "--abc", tmp_path / "abc") == 0
    assert run(*words, "--import", tmp_path / "abc") == 2
    assert "abc:1: this is an ABC file, which lists candidates" in capsys.readouterr().err


@pytest.mark.parametrize("filler", [b"#" + b"x" * 99 + b"\n", b" "])
def test_a_gzip_may_not_expand_without_bound(tmp_path, filler):
    (tmp_path / "f").write_bytes(gzip.compress(TEXT.encode() + filler * (2**23 // len(filler))))
    with pytest.raises(JkprimeError, match="f: cannot read: it expands over 100 times"):
        imported(tmp_path / "f")


def test_a_long_honest_gzip_is_read(tmp_path, monkeypatch):
    monkeypatch.setattr("jkprime.sieve.lines.ALLOWANCE", 0)
    ks = range(8, 40_000, 8)
    (tmp_path / "f").write_bytes(gzip.compress("".join(f"3 | J({k})\n" for k in ks).encode()))
    assert imported(tmp_path / "f", last=40_000) == dict.fromkeys(ks, 3)


def test_the_rest_of_an_endless_line_is_not_read_as_a_line(tmp_path, monkeypatch):
    monkeypatch.setattr("jkprime.sieve.lines.LONGEST_LINE", 20)
    (tmp_path / "f").write_text("#" * 20 + TEXT)
    with pytest.raises(JkprimeError, match="line 1 has over 20 characters"):
        imported(tmp_path / "f")


def test_a_false_factor_after_many_pages_takes_them_all_back(tmp_path, monkeypatch):
    monkeypatch.setattr("jkprime.sieve.store.PAGE", 1)
    (tmp_path / "f").write_text(TEXT + "7 | J(10)")
    with SieveFile() as state:
        with pytest.raises(JkprimeError, match="not a proper factor"):
            import_file(tmp_path / "f", state, 1, 100)
        assert state.count_factors(1, 100) == 0
