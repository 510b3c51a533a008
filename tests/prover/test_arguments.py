"""Making arguments. The checker's mathematics, which shares none of ours, judges each."""

import gzip
import itertools
import json

import pytest

from jkcheck import argument as checking
from jkcheck import kernel
from jkprime import F, J, JkprimeError, NotProved, _fft, dumps, make_argument, prove, write_argument
from jkprime.proving import argument as making
from jkprime.sequences import Term
from prover_support import ROOT, TABLE_4, flip, interrupt_after, sabotage, shipped, zero


def check(argument):
    def point(given):
        return int(given["x"], 16), int(given["y"], 16)

    term = kernel.SEQUENCES[argument.get("sequence", "J")]
    N = term(argument["k"]) if "k" in argument else int(argument["n"], 16)
    claim = int(argument["A"], 16), int(argument["x"], 16), argument["r"], argument["tail"]
    middles = list(map(point, argument["middles"]))
    checking.check_argument(N, *claim, point(argument["end"]), middles, lambda: None)


def certificate(k):
    return json.loads(shipped(k))


def about_n(k):
    fields = certificate(k)
    return {"n": int(J(fields.pop("k"))), **fields}


@pytest.mark.parametrize(("sequence", "k"), [("J", 3779), ("F", 3585)])
def test_every_instruction_set_writes_the_same_argument(monkeypatch, sequence, k):
    fields = prove(k, sequence=sequence).certificate
    argument = make_argument(fields, rounds=3)
    check(argument)
    assert argument.get("sequence", "J") == sequence
    for instruction_set in _fft.instruction_sets():
        monkeypatch.setenv("JKPRIME_ISA", instruction_set)
        assert make_argument(fields, rounds=3) == argument


def test_so_does_the_reference_engine():
    assert make_argument(certificate(2734), engine="reference") == make_argument(certificate(2734))
    check(make_argument(prove(197, sequence="F").certificate))


def test_the_points_kept_change_nothing(monkeypatch):
    argument = make_argument(certificate(1428), rounds=4)
    check(argument)
    for cost in (1, 10, 40):  # every middle from kept points, then all but one, then all but two
        monkeypatch.setattr(making, "SUM_COST", cost)
        assert make_argument(certificate(1428), rounds=4) == argument


def test_another_number_or_another_curve():
    plain = make_argument(about_n(1129))
    assert plain.pop("n") == hex(J(1129))
    assert {**plain, "k": 1129} == make_argument(certificate(1129))
    fields = certificate(2734)  # x -> -x takes the curve of A to that of -A
    check(make_argument(fields | {key: -int(fields[key], 16) % J(2734) for key in "Ax"}))


def test_a_triple_has_the_order_that_it_turns_out_to_have():
    term, fields = Term(F, 167), prove(167, sequence="F").certificate
    for x, r in [(int(fields["x"], 16), fields["r"]), (F.start(term), F.order(167))]:
        argument = make_argument({"kind": "triple", "n": term.N, "A": fields["A"], "x": x})
        check(argument)
        assert argument["r"] == r


@pytest.mark.parametrize("k", [1129, 2734])
@pytest.mark.parametrize(
    "change",
    [
        lambda c: {"r": c["r"] + 1},
        lambda c: {"r": c["r"] + 300},
        lambda c: {"r": c["r"] - 1},
        lambda c: {"r": 10**30},
        lambda c: {"r": -1},
        lambda c: {"k": c["k"] + 1},
        lambda c: {"k": 2800},
        lambda c: {"sequence": "F", "k": c["k"] // 4 * 2 + 1},
        lambda c: {"x": 5},
        lambda c: {"x": 0},
        lambda c: {"x": -1},
        lambda c: {"A": 2},
        lambda c: {"A": int(c["A"], 16) + J(c["k"])},
    ],
)
def test_a_false_certificate_gets_no_argument(k, change):
    with pytest.raises(NotProved, match="invalid"):
        make_argument(certificate(k) | change(certificate(k)))


@pytest.mark.parametrize("n", [0, 1, 4, 2**1131, 3 * int(J(1129)), int(J(1129)) + 2])
def test_nor_does_a_false_triple(n):
    fields = certificate(1129)
    with pytest.raises(NotProved, match="invalid"):
        make_argument({"kind": "triple", "n": n, "A": fields["A"], "x": fields["x"]})


def test_what_cannot_have_an_argument():
    check(make_argument(certificate(287)))
    for fields, rounds, message in [
        (certificate(235), None, "too small"),
        (certificate(287), 2, "with 2 rounds"),
        (certificate(287), 0, "with 0 rounds"),
        (prove(8).certificate, None, "of a prime"),
    ]:
        with pytest.raises(JkprimeError, match=message) as refusal:
            make_argument(fields, rounds=rounds)
        assert refusal.type is JkprimeError


@pytest.mark.parametrize("damage", [flip, zero])
@pytest.mark.parametrize(
    ("name", "calls"), [("doublings", (0, 2, 9)), ("multiply", (0, 100, 333)), ("add", (1, 200))]
)
def test_a_fault_is_rolled_back(monkeypatch, caplog, name, calls, damage):
    clean = make_argument(certificate(2734), rounds=2)
    for call in calls:
        caplog.clear()
        with monkeypatch.context() as patch:
            hit = sabotage(patch, name, {call}, damage)
            assert make_argument(certificate(2734), rounds=2) == clean
        assert hit
        assert "rolling back" in caplog.text


def test_any_number_of_interruptions_end_in_the_same_argument(tmp_path):
    fields, options = certificate(2734), {"checkpoint": tmp_path / "state", "rounds": 3}
    for stops in itertools.count():
        try:
            resumed = make_argument(
                fields, checkpoint_steps=200, progress=interrupt_after(2), **options
            )
            break
        except KeyboardInterrupt:
            assert stops < 50
    assert stops > 5
    assert resumed == make_argument(fields, rounds=3)
    with pytest.raises(JkprimeError, match="belongs to another argument"):
        make_argument(fields, **{**options, "rounds": 2})
    with pytest.raises(JkprimeError, match="belongs to another argument"):
        prove(2734, checkpoint=options["checkpoint"])


def test_progress_only_grows_and_ends_at_its_total(monkeypatch):
    monkeypatch.setattr(making, "SUM_COST", 20)
    reports = []
    make_argument(certificate(2734), rounds=5, progress=lambda *report: reports.append(report))
    done, total = [done for _, done, _ in reports], reports[0][2]
    assert done == sorted(done)
    assert 0.9 * total < done[-2] < done[-1] == total


def test_the_gzip_has_no_time_in_it(tmp_path):
    argument = make_argument(certificate(287))
    for name in ("a.json", "a.json.gz"):
        write_argument(tmp_path / name, argument)
    packed = (tmp_path / "a.json.gz").read_bytes()
    assert gzip.decompress(packed).decode() == (tmp_path / "a.json").read_text() == dumps(argument)
    assert packed[3:8] == bytes(5)


def test_the_shipped_arguments_are_those_of_the_shipped_certificates():
    paths = sorted((ROOT / "proofs/arguments").glob("J*.json.gz"))
    assert paths
    for path in paths:
        argument = json.loads(gzip.decompress(path.read_bytes()))
        fields, plan = certificate(argument["k"]), making.plan(argument["r"])
        assert path.name == f"J{argument['k']}.json.gz"
        assert argument["k"] in TABLE_4
        assert [argument[key] for key in "Axr"] == [fields[key] for key in "Axr"]
        assert (argument["tail"], len(argument["middles"])) == (plan.tail, plan.rounds)
    assert sum(path.stat().st_size for path in paths) < 25e6
