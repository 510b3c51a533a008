"""The Python API takes every kind of integer, rounds none, and gives no wrong answer in silence."""

import gzip
import json
import subprocess
import sys
import warnings
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpfr, mpz

import jkprime
from jkprime import F, J, JkprimeError, NotProved, dumps, make_argument, prove
from jkprime.integers import as_integer
from jkprime.judge import Claim, judge, judge_file
from prover_support import shipped


class OnlyIndex:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


@pytest.mark.parametrize("kind", [mpz, np.int16, np.uint64, OnlyIndex, float])
def test_every_argument_may_be_any_integer(kind, tmp_path):
    options = {"factor_limit": kind(100), "threads": kind(2), "checkpoint_steps": kind(500)}
    result = prove(kind(1129), checkpoint=tmp_path / "state", **options)
    assert (type(result.k), dumps(result.certificate)) == (int, shipped(1129))
    assert (J(kind(100)), J.value_mod(kind(100), kind(30011))) == (J(100), J(100) % 30011)
    assert F.bits(kind(30000)) == 60000
    assert jkprime.estimate(kind(100)).proof >= 0
    assert jkprime.is_prime(kind(10), jobs=kind(1)) is True
    assert len(make_argument(result.certificate, rounds=kind(2))["middles"]) == 2
    path = tmp_path / "census"
    jkprime.write_census(path, kind(9), kind(10), (prove(kind(k)).certificate for k in (9, 10)))
    assert '"from": 9, "to": 10}' in path.read_text()
    claim = Claim(J, range(9, 11), (kind(9), kind(10)), True)
    assert judge_file(path, jobs=kind(1), claim=claim).status == "valid"


@pytest.mark.parametrize("kind", [mpz, OnlyIndex])
def test_so_may_every_number_of_a_certificate(kind, tmp_path):
    plain = prove(1129).certificate
    numbers = {key: kind(int(str(plain[key]), 0)) for key in ("version", "k", "A", "x", "r")}
    certificate = plain | numbers | {"sequence": J, "meta": {"x": 0.5, "tries": [kind(3)]}}
    jkprime.write_certificate(tmp_path / "c", certificate)
    assert json.loads((tmp_path / "c").read_text())["meta"] == {"x": 0.5, "tries": [3]}
    assert judge(certificate) is True
    assert judge_file(tmp_path / "c").k == 1129
    assert make_argument(certificate) == make_argument(plain)


def test_at_the_sage_prompt():
    script = (
        "from sage.all__sagemath_categories import Integer as I; import jkprime as j;"
        "from jkprime.judge import judge; c = j.prove(I(1129)).certificate;"
        "print(j.is_prime(I(9), j.F), j.J(I(10)), judge(c | {'r': I(c['r'])}))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "True 4211 True\n", done.stderr


@pytest.mark.parametrize(
    "value",
    [10.5, Fraction(21, 2), mpfr(10.5), 1e23, np.float32(2**24), float("nan"), float("inf"), None],
)
def test_nothing_is_rounded(value, tmp_path):
    good = prove(1129).certificate
    calls = [
        lambda: prove(value),
        lambda: prove(10, threads=value),
        lambda: J(value),
        lambda: J.value_mod(value, 7),
        lambda: J.value_mod(7, value),
        lambda: jkprime.estimate(value),
        lambda: jkprime.is_prime(value),
        lambda: jkprime.write_census(tmp_path / "c", 1, value, []),
        lambda: jkprime.write_certificate(tmp_path / "c", good | {"k": value}),
        lambda: dumps(good | {"points": [{"x": 1, "r": value}]}),
        lambda: make_argument(good | {"x": value}),
    ]
    for call in calls:
        with pytest.raises(JkprimeError, match="must be an exact integer") as caught:
            call()
        assert isinstance(caught.value, TypeError)  # as it was in the releases
    with pytest.raises(NotProved, match="must be an exact integer"):
        judge(good | {"r": value})
    assert not list(tmp_path.iterdir())


def test_a_check_needs_a_core():
    with pytest.raises(JkprimeError, match="jobs must be at least 1"):
        jkprime.is_prime(10, jobs=0)


def test_digits_are_no_integer():
    with pytest.raises(JkprimeError, match="not the str '10'"):
        as_integer("10", "k")


@pytest.mark.parametrize(("k", "modulus"), [(-3, 5), (3, 0), (3, -5)])
def test_a_residue_that_has_no_meaning_is_refused(k, modulus):
    with pytest.raises(JkprimeError):
        J.value_mod(k, modulus)


def test_each_truth_test_of_a_result_warns():
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("default")
        assert [k for k in range(6, 13) if prove(k)] == list(range(6, 13))
        assert [k for k in range(6, 13) if jkprime.is_prime(k)] == [7, 9, 10]
    assert [warning.filename for warning in said] == [__file__] * 7
    assert "is_prime" in str(said[0].message)


def test_a_sequence_may_be_named_by_its_object(tmp_path):
    result = prove(9, sequence=F)
    assert (result.sequence, result.certificate) == ("F", prove(9, sequence="F").certificate)
    assert [k for k in range(1, 11) if jkprime.is_prime(k, F)] == [1, 3, 5, 9]
    assert jkprime.estimate(9, sequence=F).proof >= 0
    jkprime.write_census(tmp_path / "c", 9, 9, [result.certificate], F)
    assert judge_file(tmp_path / "c").sequence == "F"
    with pytest.raises(JkprimeError, match="no sequence"):
        prove(9, sequence=["F"])


def test_the_judge_takes_integers_of_any_length():
    factor = 10**4400 + 1
    head = {"format": "jk-certificate", "version": 1, "kind": "factor"}
    assert judge(head | {"n": 3 * factor, "factor": factor}) is False
    for false in {"n": 3 * factor + 1, "factor": factor}, {"k": factor, "factor": 3}:
        with pytest.raises(NotProved):
            judge(head | false)


def test_a_result_is_not_taken_for_its_certificate():
    for call in judge, dumps, make_argument:
        with pytest.raises(TypeError, match=r"prove\(k\).certificate"):
            call(prove(10))


def test_a_name_in_gz_is_gzipped_but_a_checkpoint_can_still_be_read(tmp_path, caplog):
    certificate = prove(1129, checkpoint=tmp_path / "state.gz", checkpoint_steps=500).certificate
    prove(1129, checkpoint=tmp_path / "state.gz")
    assert "checksum" not in caplog.text
    jkprime.write_certificate(tmp_path / "c.gz", certificate)
    packed = (tmp_path / "c.gz").read_bytes()
    assert (gzip.decompress(packed).decode(), packed[3:8]) == (shipped(1129), bytes(5))
