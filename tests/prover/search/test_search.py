"""A search decides every k, once, and trusts no worker further than it must."""

import dataclasses
import json
import shutil
from math import nan
from types import SimpleNamespace

import pytest

import jkcheck
from jkprime import J, JkprimeError, NotProved, prove
from jkprime.cli import terminal
from jkprime.formats.certificates import factor_certificate, witness_certificate
from jkprime.judge import report_on
from jkprime.search import SearchFolder, checking, double_check, driver, search, tasks, vetting
from jkprime.search.costs import Costs, best_limit
from search_support import answer, known_primes, query, run


def checked_primes(census):
    *lines, whole = jkcheck.check_path(census)
    assert whole.status == "valid"
    return [report.k for report in lines if report.status == "prime"]


@pytest.fixture
def state(tmp_path):
    with SearchFolder(tmp_path / "hunt") as folder:
        yield folder


@pytest.fixture
def tested(monkeypatch):
    log = []
    monkeypatch.setattr(tasks, "prove", lambda k, **how: log.append(k) or prove(k, **how))
    return log


def falsify(monkeypatch, target, **changes):
    def faulty(k, **how):
        return dataclasses.replace(prove(k, **how), **(changes if k == target else {}))

    monkeypatch.setattr(tasks, "prove", faulty)


def test_the_command_finds_table_4_and_its_census_passes(tmp_path, capsys):
    census = tmp_path / "hunt" / "census.jsonl"
    assert run("search", "1..800", "--dir", tmp_path / "hunt", "-o", census, "--jobs", 2) == 0
    out, err = capsys.readouterr()
    assert "1..800: complete" in out and "J_725 is prime" in err
    assert checked_primes(census) == known_primes(1, 800)


@pytest.mark.parametrize(
    "first, last, limit", [(1, 1, None), (8, 8, None), (1, 80, 1), (60, 99, 9)]
)
def test_small_ranges_and_shallow_sieves(state, tmp_path, first, last, limit):
    search(state, first, last, limit=limit)
    state.write_census(tmp_path / "census", first, last)
    assert checked_primes(tmp_path / "census") == known_primes(first, last)


def test_extending_tests_nothing_twice(state, tested):
    for first, last in [(200, 300), (400, 450), (1, 500), (1, 500), (20, 30)]:
        search(state, first, last)
    assert len(tested) == len(set(tested)) and set(tested) >= set(state.survivors(1, 500))
    assert state.primes(1, 500) == known_primes(1, 500) and state.ranges() == [(1, 500)]


def test_it_starts_from_a_sieve(tmp_path, capsys, tested):
    sieved = answer(
        capsys, *["sieve", "1..900", "--limit", "2^20", "--jobs", "1", "-o"], tmp_path / "s"
    )
    words = ["search", "1..900", "--dir", tmp_path / "hunt", "--jobs", 1, "--limit", 2]
    assert answer(capsys, *words, "--import", tmp_path / "s")["limit"] == 2**20
    assert len(tested) == sieved["survivors"]


def test_a_factor_found_later_replaces_a_witness(state, tmp_path):
    kinds = []
    for limit in (5, 100):
        search(state, 11, 11, limit=limit)
        state.write_census(tmp_path / "census", 11, 11)
        kinds.append(json.loads((tmp_path / "census").read_text().splitlines()[1])["kind"])
    assert kinds == ["witness", "factor"]


def test_the_depth_follows_the_measured_costs(tmp_path, monkeypatch):
    depths = []
    for a_prime in (1e-3, 1e-6):
        monkeypatch.setattr(driver, "seconds_a_prime", lambda *_, cost=a_prime: cost)
        monkeypatch.setattr(Costs, "measure", lambda *_: Costs({200: 0.02}))
        with SearchFolder(tmp_path / str(a_prime)) as state:
            search(state, 1, 200)
            depths.append(state.depth(1, 200))
    assert 256 <= depths[1] / depths[0] <= 1024


def test_the_best_limit_is_near_the_least_total_cost():
    def total(bits):
        return 1e-6 * 2**bits / (0.693 * bits - 1) + 5000 * 10 / bits

    assert (
        abs(best_limit([(5.0, 2**10)] * 1000, 1e-6).bit_length() - 1 - min(range(2, 50), key=total))
        <= 1
    )


def test_progress_is_weighted_by_size(state, monkeypatch):
    monkeypatch.setattr(tasks, "BATCH_SECONDS", 0)
    monkeypatch.setattr(Costs, "measure", lambda *_: Costs({400: 1.0}))
    shown = []
    search(state, 1, 400, limit=1000, progress=lambda *call: shown.append(call))
    testing = [call for call in shown if call[0] == "testing"]
    _, half_way, total, _ = testing[len(testing) // 2]
    assert half_way < total / 4 and testing[-1][1] == total
    assert testing[-1][3].endswith(f"{len(known_primes(1, 400))} primes")


def test_a_log_gets_the_time_left_soon_and_then_every_ten_minutes(monkeypatch, capsys):
    clock = SimpleNamespace(monotonic=lambda: now)
    monkeypatch.setattr(terminal, "time", clock)
    now = 0
    lines = terminal.Lines()
    for minutes, done in [(0, 20), (5, 25), (10, 30), (15, 35), (20, 40), (80, 100)]:
        now = 60 * minutes
        lines("testing", done, 100, "3 primes")
    assert capsys.readouterr().err.splitlines() == [
        "jkprime: testing: 25.0%, 1:15:00 left, 3 primes",
        "jkprime: testing: 35.0%, 1:05:00 left, 3 primes",
    ]


def test_a_log_has_progress_and_a_slow_check_is_announced(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(terminal, "FIRST_LINE_SECONDS", 0)
    monkeypatch.setattr(terminal, "LINE_SECONDS", 0)
    monkeypatch.setattr(tasks, "BATCH_SECONDS", 0)
    monkeypatch.setattr(checking, "SLOW_CHECK", 100)
    assert run("search", "80..100", "--dir", tmp_path / "hunt", "--limit", 9, "--jobs", 1) == 0
    err = capsys.readouterr().err
    assert " left, k = 87, 1 primes" in err and "J_87 has a proof" not in err
    assert err.index("J_100 has a proof, not yet checked") < err.index("J_100 is prime")


PROOF = prove(17).certificate


@pytest.mark.parametrize(
    "k, changes",
    [
        (14, {"certificate": {**PROOF, "k": 14}}),  # a composite called prime
        (17, {"certificate": {**PROOF, "x": "0x5"}}),
        (14, {"certificate": PROOF}),  # a true proof, for another k
        (17, {"certificate": witness_certificate(17, 7)}),  # a prime called composite
        (17, {"certificate": witness_certificate(14, 7)}),
        (17, {"certificate": factor_certificate(17, 3)}),
        (17, {"certificate": factor_certificate(8, 3)}),
        (17, {"certificate": {}}),
        (14, {"res64": None}),
        (14, {"certificate": {**PROOF, "k": 14, "n": hex(J(17))}}),
        (9, {"certificate": prove(9, sequence="F").certificate}),  # true, of the other sequence
        (17, {"certificate": {**PROOF, "k": 17.0}}),
        (1, {"certificate": {**prove(1).certificate, "k": True}}),
        (14, {"certificate": witness_certificate(14, 7, "F")}),
        (17, {"certificate": None}),
    ],
)
def test_a_false_result_decides_nothing(state, monkeypatch, k, changes):
    falsify(monkeypatch, k, **changes)
    with pytest.raises(JkprimeError):
        search(state, 1, 30, limit=20)
    assert k in state.untested(1, 30)
    monkeypatch.undo()
    search(state, 1, 30, limit=20)
    assert state.primes(1, 30) == known_primes(1, 30)


def test_a_worker_cannot_skip_a_k(state):
    with pytest.raises(NotProved, match="other k"):
        vetting.vetted(state.sequence, [9, 10], tasks.decide({9: None}, "auto", "J"))


@pytest.mark.parametrize(
    "answer", [None, [None], [(17,)], [(17, PROOF, "0" * 16, "soon")], [(17, PROOF, "0" * 16, nan)]]
)
def test_a_worker_that_talks_nonsense_is_refused(state, answer):
    with pytest.raises(NotProved, match="malformed"):
        vetting.vetted(state.sequence, [17], answer)


def store_unchecked(state, k, proof):
    state.add_outcome(vetting.Finding(k, proof, "0" * 16, 0.0))


@pytest.mark.parametrize("other", [PROOF, prove(15, sequence="F").certificate])
def test_a_stored_proof_of_another_number_is_not_judged(state, other, caplog):
    store_unchecked(state, 15, other)
    search(state, 15, 15, limit=5)
    assert "no readable certificate for k = 15" in caplog.text
    assert state.primes(1, 20) == [] and state.certificate(15)["kind"] == "witness"


def test_a_verdict_is_stored_with_the_proof_that_was_judged(state, monkeypatch):
    def meddling(proof, **how):
        forged = json.dumps({**proof, "x": "0x5"})
        query(state.folder / "search.sqlite", f"UPDATE tests SET certificate = '{forged}'")
        return report_on(proof, **how)

    monkeypatch.setattr(vetting, "report_on", meddling)
    search(state, 17, 17)
    assert state.primes(17, 17) == [17] and state.certificate(17) == PROOF


@pytest.mark.parametrize("copied", [False, True])
def test_an_interrupted_check_goes_on_but_not_in_a_copy(state, monkeypatch, tmp_path, copied):
    proof, reports = prove(1129).certificate, []

    def stopped(*_):
        raise KeyboardInterrupt

    def recorded(*words, **how):
        reports.extend(jkcheck.check_text(*words, **how))
        return reports

    store_unchecked(state, 1129, proof)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(SearchFolder, "mark_prime", stopped)
        search(state, 1129, 1129)
    assert state.check_state(1129).parent == state.folder and state.check_state(1129).exists()
    monkeypatch.setattr("jkprime.judge.check_text", recorded)
    state.close()
    with SearchFolder(
        shutil.copytree(state.folder, tmp_path / "copy") if copied else state.folder
    ) as again:
        search(again, 1129, 1129)
        assert again.primes(1, 2000) == [1129] and not list(again.folder.glob("*check*"))
    assert [(report.status, bool(report.resumed)) for report in reports] == [("prime", not copied)]


@pytest.mark.parametrize("importing", [False, True])
def test_a_verdict_that_rests_on_a_saved_check_says_so(tmp_path, monkeypatch, capsys, importing):
    def stopped(*_):
        raise KeyboardInterrupt

    words = ["search", 1129, "--jobs", 1, "--limit", 1, "--dir"]
    assert answer(capsys, *words, tmp_path / "theirs")["resumed"] == []
    words += [tmp_path / "ours", *(["--import", tmp_path / "theirs"] if importing else [])]
    with monkeypatch.context() as patch:
        patch.setattr(SearchFolder, "mark_prime", stopped)
        assert run(*words) != 0
    capsys.readouterr()
    assert run(*words) == 0
    out, err = capsys.readouterr()
    assert "resumed:   k = 1129: the work saved by an earlier check was believed\n" in out
    assert importing or "J_1129 is prime: passed by jkcheck, resumed: the work saved by" in err
    assert answer(capsys, *words)["resumed"] == []


def test_long_testing_is_estimated_first(state, monkeypatch, caplog):
    monkeypatch.setattr(Costs, "measure", lambda *_: lambda k: 100.0)
    with caplog.at_level("INFO", "jkprime"):
        search(state, 1, 3, limit=5)
    assert caplog.messages == ["testing 3 k takes about 5.0 core-minutes"]


def test_a_proof_is_kept_but_is_no_prime_until_it_is_judged(state, tested, monkeypatch, tmp_path):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(vetting, "report_on", interrupted)
        search(state, 17, 17)
    assert (state.primes(1, 20), state.unchecked(1, 20)) == ([], [17])
    with pytest.raises(JkprimeError, match="undecided"):
        state.write_census(tmp_path / "census", 17, 17)
    search(state, 17, 17)
    assert (state.primes(1, 20), tested) == ([17], [17])


def test_a_long_test_resumes_from_its_checkpoint(state, monkeypatch):
    positions = []

    def watch(stage, done, total):
        positions.append(done)
        if done >= stop_at:
            raise KeyboardInterrupt

    how = {"checkpoint_steps": 100, "progress": watch}
    monkeypatch.setattr(tasks, "prove", lambda k, **rest: prove(k, **rest | how))
    stop_at = 500
    with pytest.raises(KeyboardInterrupt):
        search(state, 1129, 1129, limit=5)
    assert state.checkpoint(1129).exists()
    positions, stop_at = [], 10**9
    search(state, 1129, 1129, limit=5)
    assert positions[0] >= 100 and state.primes(1, 2000) == [1129]
    assert not list(state.folder.glob("*checkpoint*"))


def test_the_double_check_works_through_all_before_it_repeats(state):
    search(state, 1, 200, limit=100)
    ks = [k for k, _ in state.witnessed(1, 200)]
    one, two = (
        double_check(state, 1, 200, sample=7),
        double_check(state, 1, 200, sample=len(ks) - 7),
    )
    assert len(one) == 7 and one | two == dict.fromkeys(ks, True)


def test_the_double_check_recovers_a_lost_prime(tmp_path, monkeypatch, capsys):
    words = ["search", "2255..2262", "--dir", tmp_path, "--jobs", 1, "--limit", 100]
    with monkeypatch.context() as patch:
        falsify(patch, 2259, certificate=witness_certificate(2259, 7), res64="0" * 16)
        assert answer(capsys, *words)["primes"] == []
    assert run(*words, "--double-check") == 1
    assert "J_2259: RES64 MISMATCH" in capsys.readouterr().err
    result = answer(capsys, *words, "--double-check", "--engine", "reference")
    assert (result["primes"], result["mismatches"]) == ([2259], [2259])


def test_the_double_check_sees_a_wrong_residue_alone(state):
    search(state, 14, 14, limit=5)
    query(state.folder / "search.sqlite", "UPDATE tests SET res64 = '0000000000000000'")
    assert double_check(state, 14, 14) == {14: False} and state.untested(14, 14) == [14]
