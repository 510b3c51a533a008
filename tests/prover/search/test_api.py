"""Other libraries' integers are taken, nothing is rounded, and the manual's examples run."""

import inspect
import re
import subprocess
import sys
from collections.abc import Iterator

import gmpy2
import numpy as np
import pytest

import jkprime
from jkprime.search import SearchFolder, double_check, import_files, search, summarize
from jkprime.sieve import SieveFile, import_file, sieve, write_abc, write_factors
from jkprime.workers import Workers
from prover_support import ROOT
from search_support import known_primes


class Index:
    """Less than any library's integer: it can only say which one it is."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


KINDS = [np.int64, np.uint8, gmpy2.mpz, Index, float]


@pytest.fixture(scope="module")
def state(tmp_path_factory):
    with SearchFolder(tmp_path_factory.mktemp("hunt")) as folder:
        search(folder, 1, 50, limit=20)
        yield folder


def takes(*names):
    methods = inspect.getmembers(SearchFolder, inspect.isfunction)
    signatures = {name: tuple(inspect.signature(method).parameters)[1:] for name, method in methods}
    return [name for name, found in signatures.items() if found == names and name[0] != "_"]


@pytest.mark.parametrize("name", takes("first", "last") + takes("k"))
def test_each_method_takes_any_integer_and_rounds_none(state, name):
    def result(kind):
        value = getattr(state, name)(*map(kind, [1, 50] if name not in takes("k") else [k]))
        return repr(list(value) if isinstance(value, Iterator) else value)

    k = 8 if name == "forget_test" else 17
    assert {result(kind) for kind in KINDS} == {result(int)}
    for wrong in (lambda value: value + 0.5), str:
        with pytest.raises(jkprime.JkprimeError, match="must be an exact integer"):
            result(wrong)


def everything(folder, kind):
    first, last, listed = kind(1), kind(30), folder / "factors"
    with SearchFolder(folder) as state, Workers(kind(1)) as workers:
        state.add_factors([(kind(8), kind(3))])
        state.deepen(first, last, kind(2))
        sieve(state, first, last, kind(10))
        write_abc(folder / "abc", state, first, last)
        write_factors(listed, state, first, last)
        counts = import_file(listed, state, first, last), import_files(listed, state, first, last)
        search(state, first, last, limit=kind(20), workers=workers)
        assert len(double_check(state, first, last, sample=kind(2))) == 2
        state.write_census(folder / "census", first, last)
        summary = summarize(state, first, last) | {"core_seconds": 0}
        assert state.rows("SELECT k FROM factors WHERE k = ?", kind(8)) == [(8,)]
    return repr([counts, summary]), [(folder / n).read_text() for n in ("abc", "factors", "census")]


@pytest.mark.parametrize("kind", KINDS)
def test_each_function_takes_any_integer(tmp_path, kind):
    assert everything(tmp_path / "other", kind) == everything(tmp_path / "plain", int)


def test_no_function_rounds(state, tmp_path):
    for call in (
        lambda: search(state, 1, 20.5),
        lambda: search(state, 1, 20, limit=2.5),
        lambda: sieve(state, 1.5, 20, 10),
        lambda: sieve(state, 1, 20, 10.5),
        lambda: double_check(state, 1, 20, sample=0.5),
        lambda: summarize(state, 1, 20.5),
        lambda: write_abc(tmp_path / "out", state, 1, 20.5),
        lambda: state.add_factors([(8, 3.5)]),
        lambda: Workers(1.5),
    ):
        with pytest.raises(jkprime.JkprimeError, match="must be an exact integer"):
            call()
    assert state.primes(0, 10**30) == known_primes(1, 50)


def test_a_sequence_may_be_given_as_the_object(tmp_path):
    with SearchFolder(tmp_path / "a", sequence=jkprime.F) as a, SearchFolder(tmp_path / "b") as b:
        search(a, 1, 10)
        search(b, 1, 10, sequence=jkprime.F)
        assert a.primes(1, 10) == b.primes(1, 10) == [1, 3, 5, 9]
    with SieveFile() as state:
        sieve(state, 1, 10, 3, sequence=jkprime.F)
        assert list(state.survivors(1, 10)) == [1, 3, 5, 7, 9]
        with pytest.raises(jkprime.JkprimeError, match="is about F_k, not J_k"):
            sieve(state, 1, 10, 3, sequence=jkprime.J)


@pytest.mark.parametrize("page", ["search.md", "sieve.md"])
def test_the_example_in_the_manual_runs(tmp_path, page):
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S)
    (tmp_path / "example.py").write_text(example)
    done = subprocess.run([sys.executable, "example.py"], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.decode().splitlines() == re.findall(r"# prints (.*)", example)
