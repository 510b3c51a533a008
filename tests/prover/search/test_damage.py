"""No stored row is believed: whatever an UPDATE or a flipped bit does is named and done again."""

import json
import random
import re
import shutil

import pytest

from jkprime import JkprimeError, prove
from jkprime.formats.certificates import witness_certificate
from jkprime.search import SearchFolder, checking, search, store, summarize, tasks, vetting
from jkprime.search.costs import Costs
from jkprime.sieve import SieveFile, sieve, write_abc, write_factors
from prover_support import ROOT
from search_support import answer, known_primes, query, run

SAMPLES = ROOT / "tests" / "samples"
SEARCH = ["search", "1..40", "--limit", 20, "--jobs", 1, "--dir"]
PROOF = prove(17).certificate


@pytest.fixture(autouse=True)
def unmeasured(monkeypatch):
    monkeypatch.setattr(Costs, "measure", lambda *_: Costs({1: 0.0}))


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    assert run(*SEARCH, folder, "-o", folder / "census") == 0
    return folder


@pytest.fixture
def path(clean, tmp_path):
    return shutil.copy(clean / "search.sqlite", tmp_path / "search.sqlite")


@pytest.fixture
def large(monkeypatch):
    """Every k counts as too large to be judged while it is read."""
    monkeypatch.setattr(store, "CHEAP_CHECK", 0)


def forged(k, verdict, certificate):
    text = json.dumps(certificate)
    return f"UPDATE tests SET verdict = '{verdict}', certificate = '{text}' WHERE k = {k}"


def damage(path, statement):
    """As a flipped bit does, with no regard for the table's constraints."""
    query(path, "PRAGMA ignore_check_constraints = ON", statement)


TO_PRIME = forged(14, "prime", {**PROOF, "k": 14})
TO_COMPOSITE = forged(17, "composite", witness_certificate(17, 7))
DAMAGE = [
    (17, "UPDATE factors SET k = 17 WHERE k = 16"),
    (17, "INSERT INTO factors VALUES (17, '3')"),
    (3, "INSERT INTO factors VALUES (3, '23')"),  # the number itself
    (16, "UPDATE factors SET factor = '7' WHERE k = 16"),
    (16, "UPDATE factors SET factor = '1' WHERE k = 16"),
    (16, "UPDATE factors SET factor = '0' WHERE k = 16"),
    (16, "UPDATE factors SET factor = -3 WHERE k = 16"),
    (16, "UPDATE factors SET factor = x'33' WHERE k = 16"),
    (16, "UPDATE factors SET factor = CAST(x'b3' AS TEXT) WHERE k = 16"),
    (14, TO_PRIME),
    (17, TO_COMPOSITE),
    (14, "UPDATE tests SET verdict = 'prime' WHERE k = 14"),
    (17, "UPDATE tests SET verdict = 'composite' WHERE k = 17"),
    (17, "UPDATE tests SET verdict = 'qrime' WHERE k = 17"),
    (16, "UPDATE tests SET k = 16 WHERE k = 17"),
    (17, forged(17, "prime", {**PROOF, "x": "0x5"})),
    (9, forged(9, "prime", prove(9, sequence="F").certificate)),
    (17, forged(17, "prime", [PROOF])),
    (17, "UPDATE tests SET certificate = x'ff' WHERE k = 17"),
    (14, "UPDATE tests SET res64 = 'FFFFFFFFFFFFFFFF' WHERE k = 14"),
    (14, "UPDATE tests SET seconds = 'soon' WHERE k = 14"),
    (14, "UPDATE tests SET seconds = 1e999 WHERE k = 14"),
    (14, "UPDATE tests SET repeats = 1 WHERE k = 14"),
    (14, "UPDATE tests SET imported = 1 WHERE k = 14"),
    (14, "UPDATE tests SET seal = NULL WHERE k = 14"),
]


@pytest.mark.parametrize("k, statement", DAMAGE)
def test_a_bad_row_is_named_and_decided_again(clean, path, capsys, large, k, statement):
    damage(path, statement)
    before, census = path.read_bytes(), path.with_name("census")
    assert run("status", "--dir", path.parent, "--json", "-o", census) == 2
    out, err = capsys.readouterr()
    assert f"J_{k} " in err and not census.exists() and path.read_bytes() == before
    status = json.loads(out)
    assert (status["complete"], status["damaged"]) == (False, [k]) and k not in status["primes"]
    assert run(*SEARCH, path.parent, "-o", census) == 0
    assert f"J_{k} " in capsys.readouterr().err
    assert census.read_bytes() == (clean / "census").read_bytes()
    assert answer(capsys, "status", "--dir", path.parent)["damaged"] == []


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM factors WHERE k = 16",
        "DELETE FROM tests WHERE k = 17",
        "DELETE FROM windows",
        "UPDATE windows SET depth = 'deep'",
        "UPDATE windows SET depth = -1",
        "UPDATE windows SET last = 1e30",
        "UPDATE windows SET last = 40.5",
        "UPDATE windows SET first = -5",
        "INSERT INTO windows VALUES (7, 20, 1000)",
        "INSERT INTO mismatches VALUES (7.5, '', '')",
        "INSERT INTO sequence VALUES ('J')",
        "PRAGMA user_version = 1",
    ],
)
def test_other_damage_costs_only_work(path, capsys, statement):
    damage(path, statement)
    assert run("status", "1..40", "--dir", path.parent) == 0
    result = answer(capsys, *SEARCH, path.parent)
    assert result["complete"] and result["primes"] == known_primes(1, 40)
    assert (result["limit"], result["mismatches"]) == (20, [])


@pytest.mark.parametrize(
    "statement, message",
    [
        ("UPDATE sequence SET name = 'F'", "names the sequence F_k, and holds factors of J_k"),
        ("UPDATE sequence SET name = 'K'", "names no one sequence"),
        ("INSERT INTO sequence VALUES ('F')", "names no one sequence"),
        ("DELETE FROM sequence", "names no one sequence"),
    ],
)
def test_a_wrong_sequence_is_refused_and_costs_no_row(path, capsys, statement, message):
    damage(path, statement)
    before = path.read_bytes()
    assert run("status", "--dir", path.parent) == run(*SEARCH, path.parent, "--sequence", "F") == 2
    assert capsys.readouterr().err.count(message) == 2 and path.read_bytes() == before


def test_flipped_bits_never_give_a_wrong_answer(clean, path, capsys, large):
    data, rng, recovered = path.read_bytes(), random.Random(1), 0
    used = [at for at in range(len(data)) if any(data[at - 1 : at + 2])]
    for at in rng.sample(used, 30):
        path.write_bytes(data[:at] + bytes([data[at] ^ 1 << rng.randrange(8)]) + data[at + 1 :])
        code = run(*SEARCH, path.parent, "--json")
        out = capsys.readouterr().out
        assert code == 2 or json.loads(out)["primes"] == known_primes(1, 40)
        recovered += code == 0
    assert recovered > 15


def test_a_row_that_goes_bad_during_the_run(path, tmp_path):
    def found(k):
        if k == 49:
            damage(path, "UPDATE factors SET k = 17 WHERE k = 16")

    with SearchFolder(tmp_path) as state:
        search(state, 1, 50, limit=20, found=found)
        assert state.primes(1, 50) == known_primes(1, 50) and state.undecided(1, 50) == []


def test_rows_that_keep_going_bad_end_the_run(path, tmp_path):
    spoil = "UPDATE tests SET repeats = 9"
    damage(path, f"CREATE TRIGGER rot AFTER INSERT ON tests BEGIN {spoil}; END")
    with SearchFolder(tmp_path) as state, pytest.raises(JkprimeError, match="keep going bad"):
        search(state, 42, 45, limit=1)


def test_a_sieve_leaves_out_no_k_on_the_word_of_a_bad_row(tmp_path, caplog):
    path, out = tmp_path / "s", tmp_path / "out"
    with SieveFile(path) as state:
        sieve(state, 1, 40, 20)
        factors = dict(state.factors(1, 40))
        damage(path, "UPDATE factors SET k = 17 WHERE k = 16")
        write_abc(out, state, 16, 18)
        assert out.read_text().split()[2:] == ["16", "17", "18"]
        write_factors(out, state, 16, 18)
        assert out.read_text() == "" and "a proper factor of J_17 and is none" in caplog.text
        sieve(state, 1, 40, 20)
        assert dict(state.factors(1, 40)) == factors and state.count_factors(1, 40) == len(factors)


def test_a_flood_of_bad_rows_is_cut_short(path, capsys):
    damage(path, "UPDATE tests SET seal = ''")
    damage(path, "UPDATE factors SET factor = '2'")
    assert run("status", "--dir", path.parent) == 0
    out, err = capsys.readouterr()
    assert "DAMAGED" in out and len(err.splitlines()) == 21 and "more rows are bad" in err


@pytest.mark.parametrize("statement", [TO_PRIME, TO_COMPOSITE], ids=["prime", "composite"])
def test_a_small_forgery_is_seen_even_without_a_seal(tmp_path, capsys, statement):
    path = shutil.copy(SAMPLES / "search-v1.sqlite", tmp_path / "search.sqlite")
    with SearchFolder(tmp_path) as state:
        k, _ = state.witnessed(1, 40)[0]
    damage(path, statement.replace('"k": 14', f'"k": {k}').replace("k = 14", f"k = {k}"))
    assert len(answer(capsys, "status", "1..40", "--dir", tmp_path)["damaged"]) == 1
    assert answer(capsys, *SEARCH, tmp_path)["primes"] == known_primes(1, 40)


def test_a_changed_proof_with_no_seal_goes_into_no_census_unseen(tmp_path, capsys, monkeypatch):
    path = shutil.copy(SAMPLES / "search-v1.sqlite", tmp_path / "search.sqlite")
    damage(path, forged(17, "prime", {**PROOF, "x": "0x5"}))
    census = ["status", "1..40", "--dir", tmp_path, "-o", tmp_path / "census"]
    monkeypatch.setattr(store, "CHEAP_CHECK", 5)  # J_17 is beyond that, and within five times it
    assert run(*census) == 2 and "the test of J_17 is false" in capsys.readouterr().err
    assert answer(capsys, *SEARCH, tmp_path)["primes"] == known_primes(1, 40)
    assert run(*census) == 0 and not capsys.readouterr().err
    shutil.copy(SAMPLES / "search-v1.sqlite", path)
    assert run(*census) == 0
    assert re.findall(r"J_(\d+) has no checksum", capsys.readouterr().err) == ["28", "38"]


def test_status_says_what_it_believes_and_search_asks_jkcheck(path, capsys, large, monkeypatch):
    damage(path, TO_PRIME.replace("SET", "SET seal = NULL,"))
    assert run("status", "--dir", path.parent) == 0
    out = capsys.readouterr().out
    assert "13, believed as stored" in out and "passed by jkcheck" not in out
    monkeypatch.setattr(checking, "SLOW_CHECK", 0)  # with no seal, even a slow check is made
    result = answer(capsys, *SEARCH, path.parent)
    assert result["primes"] == result["believed"] == known_primes(1, 40)


def test_only_what_jkcheck_has_just_passed_is_said_to_be(path, capsys, large, monkeypatch):
    def recorded(certificate, **how):
        judged.append(certificate["k"])
        return report_on(certificate, **how)

    judged, report_on = [], vetting.report_on
    monkeypatch.setattr(vetting, "report_on", recorded)
    monkeypatch.setattr(checking, "SLOW_CHECK", 20)
    assert run(*SEARCH, path.parent) == 0
    out, err = capsys.readouterr()
    assert judged == known_primes(1, 19) and not err
    assert f"10, passed by jkcheck: k = {', '.join(map(str, judged))}\n" in out
    assert "2 more, believed as stored and not checked now: k = 28, 38\n" in out


def test_marking_a_prime_does_not_pass_it(tmp_path, large):
    with SearchFolder(tmp_path) as state:
        state.mark_prime(14, {**PROOF, "k": 14})
        assert summarize(state, 14, 14)["believed"] == [14]


@pytest.mark.parametrize("version, sequence, last", [(1, "J", 99), (2, "F", 60), (3, "J", 100)])
def test_each_version_opens_whole(tmp_path, capsys, monkeypatch, large, version, sequence, last):
    path = shutil.copy(SAMPLES / f"search-v{version}.sqlite", tmp_path / "search.sqlite")
    tests = f"SELECT k, verdict, certificate, res64, seconds, repeats FROM tests WHERE k <= {last}"
    rows, before = query(path, tests), answer(capsys, "status", f"1..{last}", "--dir", tmp_path)
    assert before["complete"] and query(path, "PRAGMA user_version") == [(version,)]
    assert (before["imported"] > 0) == (version == 3)
    monkeypatch.setattr(tasks, "prove", None)  # nothing is tested again
    words = ["search", f"1..{last}", "--dir", tmp_path, "--sequence", sequence, "--limit", 1]
    assert answer(capsys, *words, "--jobs", 1)["believed"] == []
    assert answer(capsys, "status", f"1..{last}", "--dir", tmp_path) == before
    assert query(path, tests) == rows and query(path, "PRAGMA user_version") == [(3,)]
    assert query(path, "SELECT k FROM tests WHERE seal IS NULL") == []
