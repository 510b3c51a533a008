import itertools
import random
import time
from itertools import accumulate

import pytest
from gmpy2 import mpz

from jkprime import F, JkprimeError, engines
from jkprime.engines.digits import Places
from jkprime.sequences import SEQUENCES


class Index:
    """All that Sage's and NumPy's integers have in common."""

    def __index__(self):
        return 3001


@pytest.mark.parametrize("k", [Index(), mpz(3001), 3001.0])
def test_any_exact_integer_is_a_k(k):
    assert engines.engine_name(k, sequence=F) == "fft"
    term = engines.nearest_usable(k, F)
    assert (term, type(term.k)) == (engines.nearest_usable(3001, "F"), int)
    assert engines.screening_seconds(k, sequence=F) > 0


@pytest.mark.parametrize("k", [3001.5, "3001", 0, None])
@pytest.mark.parametrize("name", ["engine_name", "nearest_usable", "screening_seconds"])
def test_anything_else_is_refused(name, k):
    with pytest.raises(JkprimeError, match="k must"):
        getattr(engines, name)(k)


@pytest.mark.parametrize("cost", [1e-4, 5e-3, 0.02, 3])
def test_a_clock_with_steps_of_16_ms_times_short_work(monkeypatch, cost):
    looks, calls = itertools.count(), []

    def coarse_clock():
        return int((next(looks) * 1e-6 + len(calls) * cost) * 64) / 64

    monkeypatch.setattr(time, "thread_time", coarse_clock)
    assert engines.seconds(lambda: calls.append(1)) == pytest.approx(cost, rel=0.15)
    assert len(calls) == 1 or len(calls) * cost < 0.2


@pytest.mark.parametrize("sequence", SEQUENCES.values(), ids=SEQUENCES)
@pytest.mark.parametrize("count", [1, 2, 32, 33, 200])
def test_digits_add_up_to_their_element_and_are_small(sequence, count):
    ring, rng = sequence.ring, random.Random(count)
    places = list(accumulate(rng.choices([19, 20, 21], k=count - 1), initial=0))
    bound = 1 << sequence.bits(places[-1]) // 2
    z = (rng.randint(-bound, bound), rng.randint(-bound, bound))
    digits = Places(ring, places).split(z)
    parts = [ring.times(digits[2 * i : 2 * i + 2], ring.power(e)) for i, e in enumerate(places)]
    assert tuple(map(sum, zip(*parts, strict=True))) == z == Places(ring, places).join(digits)
    assert max(map(abs, digits)) < 4 << sequence.bits(21) // 2
