import sys
import threading
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fft_oracle
from jkprime import JkprimeError, _fft
from jkprime.engines import lengths, nearest_usable
from jkprime.engines.fft import ROUNDOFF_LIMIT, FftEngine
from jkprime.engines.gmp import ReferenceEngine
from jkprime.sequences import SEQUENCES, J, Term

SETS = _fft.instruction_sets()


def pytest_generate_tests(metafunc):
    if "length" in metafunc.fixturenames:
        everything = metafunc.config.getoption("--all-lengths")
        chosen = [n for n in lengths.all_lengths() if everything or n <= 34560]
        # The sequences share their transforms, so F needs fewer by default.
        pairs = [("J", n) for n in chosen] + [("F", n) for n in chosen[:: 1 if everything else 6]]
        metafunc.parametrize(("sequence", "length"), pairs)


def test_every_length_at_its_largest_k(sequence, length):
    for instruction_set in SETS:
        k = lengths.largest_k(SEQUENCES[sequence], length, instruction_set)
        oracle = fft_oracle.Oracle(_fft, sequence, k, length, instruction_set)
        oracle.check_square()
        assert 0 < oracle.roundoff < 0.8 * ROUNDOFF_LIMIT


def test_every_operation_and_radix():
    fft_oracle.exercise(_fft)


def assert_same(fast, values, bits, steps):
    plain, elements = ReferenceEngine(fast.term), list(map(fast.load, values))

    def outcomes(engine, x, y, z):
        yield from (engine.power(x, bits), engine.multiply(x, y), engine.add(x, y, -1))
        yield from engine.chain(x, y, False, steps) + engine.chain(x, y, True, steps)
        yield from (*engine.doublings(x, y, z, steps), x, y, z)

    assert list(map(fast.store, outcomes(fast, *elements))) == list(outcomes(plain, *values))


@pytest.mark.parametrize("sequence", SEQUENCES)
@pytest.mark.parametrize("instruction_set", SETS)
@settings(max_examples=25)
@given(bits=st.integers(lengths.FEWEST_BITS, 9000), data=st.data())
def test_the_engines_agree(instruction_set, sequence, bits, data):
    term = nearest_usable(bits // SEQUENCES[sequence].bits(1), sequence)
    rng = data.draw(st.randoms(use_true_random=True))
    x = data.draw(st.sampled_from([0, 1, term.N - 1, rng.randrange(term.N)]))
    values = x, rng.randrange(term.N), rng.randrange(term.N)
    assert_same(FftEngine(term, instruction_set), values, data.draw(st.text("01", max_size=30)), 5)


@pytest.mark.parametrize("sequence", SEQUENCES)
@pytest.mark.parametrize("instruction_set", SETS)
@pytest.mark.parametrize("size", [128, 192, 1024])
def test_the_narrowest_and_the_widest_digits(instruction_set, sequence, size):
    """In the first a carry runs furthest. In the second the steps' scalars come nearest to 2^53."""
    narrowest = lengths.NARROWEST * size // SEQUENCES[sequence].bits(1)
    for k in (narrowest, lengths.largest_k(SEQUENCES[sequence], size, instruction_set) - 3):
        term = nearest_usable(k, sequence)
        values = [pow(base, 3 * k, term.N) for base in (3, 5, 11)]
        assert_same(FftEngine(term, instruction_set, size), values, "1" * 100, 2**13 // size)


@pytest.mark.parametrize("sequence", SEQUENCES.values(), ids=SEQUENCES)
@pytest.mark.parametrize("instruction_set", SETS)
def test_every_k_has_a_length_that_wastes_little(instruction_set, sequence):
    least = lengths.FEWEST_BITS // sequence.bits(1)
    assert lengths.choose(Term(sequence, least), instruction_set) == 128
    assert lengths.choose(Term(sequence, least - 1), instruction_set) is None
    for k in [*range(least, 20_000, 97), *range(sequence.largest_k, 20_000, -249_900)]:
        length = lengths.choose(Term(sequence, k), instruction_set)
        assert k <= lengths.largest_k(sequence, length, instruction_set)
    assert all(b / a < 1.12 for a, b in pairwise(lengths.all_lengths()) if 2048 <= a < 65536)


@pytest.mark.parametrize(
    "arguments", [(5000, 100), (5000, 64 * 11), (100, 128), (10**6, 128), (5000, 0), (-5000, -128)]
)
def test_an_unfit_length_is_refused(arguments):
    with pytest.raises(ValueError, match="length"):
        _fft.transform("J", *arguments, "portable")


def test_the_instruction_set_can_be_chosen(monkeypatch):
    monkeypatch.setenv("JKPRIME_ISA", "portable")
    assert FftEngine(Term(J, 3779)).instruction_set == "portable"
    monkeypatch.setenv("JKPRIME_ISA", "mmx")
    with pytest.raises(JkprimeError, match="JKPRIME_ISA"):
        FftEngine(Term(J, 3779))


def test_other_threads_run_during_a_native_call():
    engine = FftEngine(Term(J, 36397))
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
