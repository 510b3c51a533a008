import os
import subprocess
import sys
import sysconfig
import threading
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fft_oracle
from jkprime import JkprimeError, _fft
from jkprime.engines import lengths, nearest_usable
from jkprime.engines.fft import ROUNDOFF_LIMIT, FftEngine
from jkprime.engines.reference import ReferenceEngine
from jkprime.formats.certificates import LARGEST_K
from prover_support import ROOT

SETS = _fft.instruction_sets()


def pytest_generate_tests(metafunc):
    if "length" in metafunc.fixturenames:
        everything = metafunc.config.getoption("--all-lengths")
        metafunc.parametrize(
            "length", [n for n in lengths.all_lengths() if everything or n <= 34560]
        )


def test_every_length_at_its_largest_k(length):
    for instruction_set in SETS:
        k = lengths.largest_k(length, instruction_set)
        oracle = fft_oracle.Oracle(_fft, k, length, instruction_set)
        oracle.check_square()
        assert 0 < oracle.roundoff < 0.8 * ROUNDOFF_LIMIT


def test_every_operation_and_radix():
    fft_oracle.exercise(_fft)


@pytest.mark.parametrize("instruction_set", SETS)
@settings(max_examples=40)
@given(k=st.integers(lengths.SMALLEST_K, 9000), data=st.data())
def test_the_engines_agree(instruction_set, k, data):
    k = nearest_usable(k)
    fast, plain = FftEngine(k, instruction_set), ReferenceEngine(k)
    rng = data.draw(st.randoms(use_true_random=True))
    x = data.draw(st.sampled_from([0, 1, plain.N - 1, rng.randrange(plain.N)]))
    y, bits = rng.randrange(plain.N), data.draw(st.text("01", max_size=30))
    X, Y = fast.load(x), fast.load(y)
    assert fast.store(fast.power(X, bits)) == plain.power(x, bits)
    assert fast.store(fast.multiply(X, Y)) == plain.multiply(x, y)
    for doubling in (False, True):
        assert tuple(map(fast.store, fast.chain(X, Y, doubling, 9))) == plain.chain(
            x, y, doubling, 9
        )
    assert (fast.store(X), fast.store(Y)) == (x, y)


@pytest.mark.parametrize("instruction_set", SETS)
def test_the_narrowest_digits_stay_small(instruction_set):
    for length in (128, 192, 1024):
        k = nearest_usable(lengths.NARROWEST * length)
        fast, bits = FftEngine(k, instruction_set, length), "1" * 500
        assert fast.store(fast.power(fast.load(3), bits)) == ReferenceEngine(k).power(3, bits)


@pytest.mark.parametrize("instruction_set", SETS)
def test_every_k_has_a_length_that_wastes_little(instruction_set):
    assert lengths.choose(lengths.SMALLEST_K, instruction_set) == 128
    assert lengths.choose(lengths.SMALLEST_K - 1, instruction_set) is None
    for k in [*range(lengths.SMALLEST_K, 20_000, 97), *range(20_000, LARGEST_K + 1, 249_900)]:
        assert k <= lengths.largest_k(lengths.choose(k, instruction_set), instruction_set)
    assert all(b / a < 1.12 for a, b in pairwise(lengths.all_lengths()) if 2048 <= a < 65536)


@pytest.mark.parametrize(
    "arguments", [(5000, 100), (5000, 64 * 11), (100, 128), (10**6, 128), (5000, 0), (-5000, -128)]
)
def test_an_unfit_length_is_refused(arguments):
    with pytest.raises(ValueError, match="length"):
        _fft.transform(*arguments, "portable")


def test_the_instruction_set_can_be_chosen(monkeypatch):
    monkeypatch.setenv("JKPRIME_ISA", "portable")
    assert FftEngine(3779).instruction_set == "portable"
    monkeypatch.setenv("JKPRIME_ISA", "mmx")
    with pytest.raises(JkprimeError, match="JKPRIME_ISA"):
        FftEngine(3779)


def test_other_threads_run_during_a_native_call():
    engine = FftEngine(36397)
    x, interval = engine.load(3), sys.getswitchinterval()
    worker = threading.Thread(target=engine.power, args=(x, "1" * 50_000))
    sys.setswitchinterval(1000)  # now start() returns early only if the worker gives the GIL up
    try:
        worker.start()
        overlapped = worker.is_alive()
    finally:
        sys.setswitchinterval(interval)
    worker.join()
    assert overlapped


def test_under_the_sanitizers(tmp_path):
    library = tmp_path / "_fft.so"
    flags = "-std=c++17 -O0 -shared -fPIC -fsanitize=address,undefined -fno-sanitize-recover=all"
    sources = sorted((ROOT / "prover/native/fft").glob("*.cpp"))
    include = f"-I{sysconfig.get_path('include')}"
    subprocess.run(
        ["g++", *flags.split(), "-DJK_SMALL_CODE", include, *sources, "-o", library], check=True
    )
    runtimes = [
        subprocess.check_output(["g++", f"-print-file-name={name}"], text=True).strip()
        for name in ("libasan.so", "libstdc++.so")
    ]
    done = subprocess.run(
        [sys.executable, fft_oracle.__file__, library],
        env=os.environ | {"LD_PRELOAD": " ".join(runtimes), "ASAN_OPTIONS": "detect_leaks=0"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout.split()) == (0, ["exercised", *SETS]), done.stderr
