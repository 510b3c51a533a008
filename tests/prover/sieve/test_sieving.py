"""The sieve's state, its resuming and deepening, and its command."""

import signal
from array import array
from concurrent.futures import Future

import pytest
from hypothesis import given
from hypothesis import strategies as st

from jkprime import J, JkprimeError
from jkprime.sequences import sequence_named
from jkprime.sieve import SieveFile, driver, sieve, tasks
from jkprime.sieve.verification import Verifier
from jkprime.workers import Workers
from search_support import F, answer, query, run, started, until


def by_division(first, last, limit, term=J):
    values = {k: term(k) for k in range(first, last + 1)}
    divisors = {
        k: next((d for d in range(2, min(limit + 1, N)) if N % d == 0), None)
        for k, N in values.items()
    }
    return {k: d for k, d in divisors.items() if d}


def factors(first, last, limit, **how):
    with SieveFile() as state:
        sieve(state, first, last, limit, **how)
        return dict(state.factors(first, last))


@pytest.fixture
def done(monkeypatch):
    """The tasks that run, which are made small."""
    log, real = [], tasks.Piece.run

    def small(first, last, depth, limit, *how):
        for low in range(depth, limit, 50):
            yield tasks.Piece(first, last, low, min(low + 50, limit), *how)

    monkeypatch.setattr(driver, "tasks", small)
    monkeypatch.setattr(tasks.Piece, "run", lambda task: log.append(task) or real(task))
    return log


@pytest.mark.parametrize("engine", ["native", "reference"])
@pytest.mark.parametrize(
    "first, last, limit", [(1, 300, 1), (1, 300, 11), (1, 300, 4211), (9001, 9200, 997)]
)
@pytest.mark.parametrize("sequence, term", [("J", J), ("F", F)])
def test_keeps_the_least_proper_factor(engine, first, last, limit, sequence, term):
    found = factors(first, last, limit, engine=engine, sequence=sequence)
    assert found == by_division(first, last, limit, term)


@pytest.mark.parametrize("name, term", [("J", J), ("F", F)])
def test_the_verifier_agrees_with_division_each_time_it_is_asked(name, term):
    verifier = Verifier(sequence_named(name))
    for k in [*range(1, 130), 70_000, 70_001]:
        N, tried = term(k), [*range(-1, 270), 2**32 + 3]
        for _ in range(2):
            assert [d for d in tried if verifier(k, d)] == [
                d for d in tried if 1 < d < N and N % d == 0
            ]


def test_the_engines_agree_far_from_1():
    task = 50_000_000 - 1500, 50_000_000, 3000
    assert factors(*task, engine="native") == factors(*task, engine="reference")


def test_a_range_wider_than_one_task(monkeypatch):
    monkeypatch.setattr(driver, "WIDEST", 64)
    assert factors(3, 300, 200) == by_division(3, 300, 200)


@pytest.mark.parametrize("engine", ["native", "reference"])
@pytest.mark.parametrize("depth, limit", [(0, 1), (7, 10**6), (2**50 - 10**5, 2**50)])
def test_the_tasks_leave_no_gap(engine, depth, limit):
    cuts = [(task.low, task.high) for task in tasks.tasks(1, 10**4, depth, limit, engine, "J")]
    assert [low for low, _ in cuts] + [limit] == [depth] + [high for _, high in cuts]


@given(st.lists(st.tuples(st.integers(1, 30), st.integers(0, 12), st.integers(0, 3)), max_size=8))
def test_each_k_keeps_its_greatest_depth(steps):
    expected = dict.fromkeys(range(1, 50), 0)
    with SieveFile() as state:
        for first, span, depth in steps:
            state.deepen(first, first + span, depth)
            expected |= {k: max(expected[k], depth) for k in range(first, first + span + 1)}
        stored = [(k, w.depth) for w in state.windows(1, 49) for k in range(w.first, w.last + 1)]
    assert stored == list(expected.items())


def test_deepening_and_widening_redo_nothing(tmp_path, done):
    for first, last, limit in [(40, 60, 120), (50, 90, 70), (1, 100, 300), (1, 100, 200)]:
        with SieveFile(tmp_path / "s") as state:
            sieve(state, first, last, limit)
            found = dict(state.factors(1, 100))
    assert found == by_division(1, 100, 300)
    tried = [(k, n) for t in done for k in range(t.first, t.last + 1) for n in range(t.low, t.high)]
    assert len(tried) == len(set(tried)) == 100 * 300


class Backwards(Workers):
    """Finishes the tasks last to first, and is interrupted before the very first."""

    def run(self, jobs):
        for job in reversed(list(jobs)[1:]):
            job.finish(job.work())
        raise KeyboardInterrupt


def test_depth_never_passes_an_unfinished_task(done):
    with SieveFile() as state:
        with pytest.raises(KeyboardInterrupt):
            sieve(state, 1, 200, 300, workers=Backwards())
        assert state.depth(1, 200) == 0
        sieve(state, 1, 200, 300)
        assert dict(state.factors(1, 200)) == by_division(1, 200, 300)


@pytest.mark.parametrize("words", [[8, 3, 9, 3], [8, 3, 1, 11], [8, 1], [8, 3, 200, 3], [8, 3, 16]])
def test_a_false_factor_stores_nothing(words):
    class Lying(Workers):
        def submit(self, job):
            future = Future()
            future.set_result(array("Q", words))
            return future

    with SieveFile() as state:
        with pytest.raises(JkprimeError, match=r"is none|not those of its task"):
            sieve(state, 1, 100, 50, workers=Lying())
        assert (state.count_factors(1, 1000), state.depth(1, 100)) == (0, 0)


def test_progress_runs_from_some_to_all(done):
    shown = []
    factors(1, 100, 200, progress=lambda *call: shown.append(call))
    work = [call[1] for call in shown]
    assert work == sorted(set(work)) and work[0] > 0 and work[-1] == shown[-1][2]
    assert shown[-1][3] == f"{100 - len(by_division(1, 100, 200))} survivors"


def test_progress_does_not_count_the_survivors_after_every_task(done, monkeypatch):
    counts, shown = [], []
    monkeypatch.setattr(driver, "COUNTING_SHARE", 1e-12)
    monkeypatch.setattr(SieveFile, "count_factors", lambda *_: counts.append(len(shown)) or 0)
    factors(1, 100, 200, progress=lambda *call: shown.append(call))
    assert len(shown) > 2 and counts == [0, len(shown) - 1]


def test_a_long_sieve_is_estimated_first(monkeypatch, capsys):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(driver, "seconds_a_prime", lambda *_, **__: 1e-6)
    monkeypatch.setattr(Workers, "run", interrupted)
    assert run("sieve", "1..1e6", "--limit", "2^35") == 130
    estimate, farewell = capsys.readouterr().err.splitlines()
    assert estimate.endswith("takes about 24.6 core-minutes")  # there are 1.48e9 primes
    assert "nothing was saved" in farewell


def test_a_sieve_holds_no_table_of_a_search(tmp_path):
    with SieveFile(tmp_path / "s") as state:
        sieve(state, 1, 20, 10)
        assert state.tables() == {"windows", "factors"}


def test_the_command_reports_survivors(capsys):
    left = 500 - len(by_division(1, 500, 1024))
    result = answer(capsys, "sieve", "1..5e2", "--limit", "2^10", "--jobs", 2)
    assert (result["survivors"], result["removed"], result["limit"]) == (left, 500 - left, 1024)
    assert run("sieve", "1..500", "--limit", 1024, "--jobs", 1) == 0
    assert f"survivors: {left} of 500" in capsys.readouterr().out


def test_without_the_extension_it_works_and_says_so(monkeypatch, capsys):
    monkeypatch.setattr(tasks, "native_available", lambda: False)
    assert run("sieve", "1..99", "--limit", 50, "--jobs", 1, "--json") == 0
    out, err = capsys.readouterr()
    assert '"engine": "reference"' in out and "native sieve is not installed" in err
    assert run("sieve", "1..99", "--limit", 50, "--engine", "native") == 2


@pytest.mark.parametrize(
    "words, message",
    [
        ("9..1 --limit 9", "is empty"),
        ("1..1e9 --limit 9", "between 1 and 50,000,000"),
        ("1..25e6+1 --limit 9 --sequence F", "between 1 and 25,000,000"),
        ("1..9 --limit 9 -o /dev/stdout", "cannot be a stream"),
        ("1..9 --limit 9 --factors other.db", "would destroy a database"),
        ("1..9 --limit 9 -o other.db-journal", "would destroy a database"),
        ("1..9 --limit 9 -o x --abc x-journal", "named twice"),
        ("1..9 --limit 2^50+1", "between 1 and 2^50"),
        ("1..9 --limit 9 -o no/such", "the folder does not exist"),
        ("1..9 --limit 9 -o k.abc", "use --abc"),
        ("1..9 --limit 9 -o x --abc ./x", "named twice"),
        ("1..9 --limit 9 --import notes --abc notes", "named twice"),
        ("1..9 --limit 9 -o notes", "not the file of a jkprime sieve"),
        ("1..9 --limit 9 -o other.db", "not the file of a jkprime sieve"),
        ("1..9 --limit 9 --import absent", "absent: cannot read"),
    ],
)
def test_a_wrong_call_is_explained_and_harms_nothing(tmp_path, monkeypatch, capsys, words, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes").write_text("3 | J(8)\n")
    (tmp_path / "other.db").touch()
    query(tmp_path / "other.db", "CREATE TABLE mine (x)")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert run("sieve", *words.split()) == 2
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in before} == before


def test_ctrl_c_keeps_the_work(tmp_path, capsys):
    path, command = tmp_path / "s", ["sieve", "1..2000", "-o", tmp_path / "s", "--limit"]
    with started(*command, "2^50", "--jobs", 2) as process:
        until(lambda: query(path, "SELECT 1 FROM windows WHERE depth > 0"))
        process.send_signal(signal.SIGINT)
        _, errors = process.communicate()
    assert process.returncode == 130 and "interrupted" in errors and "Traceback" not in errors
    result = answer(capsys, *command, 1)
    assert result["removed"] >= len(factors(1, 2000, result["limit"])) > 1500
