"""jkcheck on proofs/tables.json: it accepts the file, and no altered form of it."""

import json
import subprocess
import sys
from functools import reduce
from itertools import islice

import pytest
from gmpy2 import is_prime

from forged_tables import (
    FALSE_META,
    FORGERIES,
    OTHER_TWISTS,
    PATH,
    ROOT,
    TABLES,
    changed,
    conjugate,
    delta_times_square,
    other_point,
    suited,
    with_twists,
)
from jkcheck.kernel import Invalid, require
from jkcheck.tables import check_mathematics, check_tables, classes, curves
from jkcheck.tables.classes import period_of_j, residues_of_J, sequence, symbol
from jkcheck.tables.ring import ALPHA, ONE, SQRT_MINUS_7, K
from jkcheck.tables.rows import _number


def places(value, path=()):
    """The path of every part of the document outside meta, with that part."""
    if path:
        yield path, value
    if isinstance(value, dict | list):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            if key != "meta":
                yield from places(part, (*path, key))


def accepted(document):
    try:
        check_tables(document)
    except Invalid:
        return False
    return True


def test_the_command_accepts_the_tables_and_says_what_rests_on_sage():
    done = subprocess.run(
        [sys.executable, "-m", "jkcheck", PATH, "--json"], capture_output=True, check=True
    )
    report = json.loads(done.stdout)
    assert report["status"] == "valid"
    assert "Sage" in report["notes"][-1] and "rank" in report["notes"][-1]


def test_the_command_refuses_altered_tables():
    text = json.dumps(changed((("twists", 2, "point", 0), 22)))
    command = [sys.executable, "-m", "jkcheck", "-"]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert "a = -6: the point is not on the curve" in done.stdout


def test_the_frozen_sample_is_accepted():
    assert accepted(json.loads((ROOT / "tests" / "samples" / "tables-v1.json").read_text()))


def test_every_number_matters():
    numbers = [(path, n) for path, n in places(TABLES) if type(n) is int]
    assert len(numbers) > 500
    survivors = [
        (path, other)
        for path, n in numbers
        for other in {n + 1, n - 1, -n} - {n}
        if accepted(changed((path, other)))
    ]
    assert survivors == []


def test_every_class_matters():
    for path, part in places(TABLES):
        if path[-1] in ("classes", "excluded"):
            assert not accepted(changed((path, [*part, 200]))), path
            assert not part or not accepted(changed((path, part[1:]))), path


@pytest.mark.parametrize(
    "junk", [True, 1.0, "1", [], {}, 0, 10**60, -(10**400)], ids=lambda junk: repr(junk)[:8]
)
def test_junk_in_any_place_is_invalid_and_never_a_crash(junk):
    for path, part in places(TABLES):
        in_a_long_list = len(path) > 1 and path[-2] in ("classes", "excluded") and path[-1] > 0
        if repr(part) != repr(junk) and not in_a_long_list:
            assert not accepted(changed((path, junk))), path


@pytest.mark.parametrize(("key", "wrong"), FALSE_META)
def test_meta_may_not_contradict_the_paper(key, wrong):
    with pytest.raises(Invalid, match="meta"):
        check_tables(changed((("meta", "rests_on_sage", 1, key), wrong)))


def test_the_rest_of_meta_is_ignored_and_other_keys_are_not():
    assert accepted(changed((("meta",), {"host": 7})))
    assert not accepted(changed((("rank",), 1)))


def test_the_rows_are_shown_as_the_paper_prints_them():
    notes = check_tables(TABLES)
    printed = json.loads((ROOT / "sage_scripts" / "paper_values.json").read_text())["claims"]

    def listed(entry):
        ks = f"k = {str(entry['classes'])[1:-1]} mod {entry['period']}"
        return "every k > 1" if entry["period"] == 1 else ks

    for a, (x, y) in printed["generators"].items():
        row = listed(printed["table_1_classes"][a])
        assert f"Table 1: a = {a}, P_a = ({x}, {y}) for {row}" in notes
        assert f"Table 2: S_{a} is {listed(printed['S'][a])}" in notes
        assert f"Lemma 4.13: T_{a} is {listed(printed['T'][a])}" in notes
    text = "\n".join(notes)
    assert "excluded are k = 0, 6, 8, 16 mod 24" in text
    assert "delta_-5 = -5 alpha, delta_-6 = -3 sqrt(-7), delta_-17 = alpha, delta_-111 = -3" in text
    assert "/ [(-3 + sqrt(-7)) x + (-7 + 5 sqrt(-7)) a]" in text
    assert "a B = (7 + 3 sqrt(-7))/56, A = (-15 - 3 sqrt(-7))/8, C = (1 - 3 sqrt(-7))/32" in text


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        (  # -alpha is an endomorphism too
            [(("alpha", "y_den"), [[-u, -v, w] for u, v, w in TABLES["alpha"]["y_den"]])],
            "multiply dx/y",
        ),
        (  # and so is the conjugate of alpha
            [(("alpha", name), [conjugate(*c) for c in f]) for name, f in TABLES["alpha"].items()],
            "multiply dx/y",
        ),
        (  # the same map, scaled as in the paper
            [
                (("alpha", name), [[2 * u, 2 * v, w] for u, v, w in f])
                for name, f in TABLES["alpha"].items()
            ],
            "not monic",
        ),
        ([(("twists", 0, "point"), [1, -8])], "not positive"),
        ([(("twists", 0, "delta_root"), [-8, 0, 1])], "positive coordinate"),
        (
            [(("twists",), TABLES["twists"][:4]), (("bad_primes",), TABLES["bad_primes"][:4])],
            "no twist covers the class 25",
        ),
        ([(("twists",), TABLES["twists"][::-1])], "first fit"),
        ([(("twists", 0, "B"), [0, 0, 1]), (("twists", 0, "montgomery_x"), [0, 0, 1])], "form"),
        ([(("montgomery", "A"), [-12, -6, 8])], "lowest terms"),
    ],
)
def test_other_ways_to_write_it_and_partial_forgeries(changes, reason):
    with pytest.raises(Invalid, match=reason):
        check_tables(changed(*changes))


def test_the_forger_reproduces_the_true_file():
    assert suited(changed(*other_point(0, 1, 8), *delta_times_square(1, ONE))) == TABLES


@pytest.mark.parametrize(("changes", "reason"), FORGERIES.values(), ids=FORGERIES)
def test_a_forgery_that_is_consistent_throughout_fails_on_its_choice_alone(
    changes, reason, monkeypatch
):
    document = suited(changed(*changes))
    with pytest.raises(Invalid, match=reason):
        check_tables(document)
    for module in (curves, classes):
        monkeypatch.setattr(module, "require", lambda ok, why: require(ok or why in waived, why))
    waived = {
        "delta is not squarefree",
        "gamma is not the kernel of alpha",
        "aB does not have the paper's positive trace",
        *(f"the point is not the one of least height, which has x = {x}" for x in (1, 21)),
        *(f"the modulus is not the least: {m} would do" for m in (72, 144)),
    }
    assert accepted(document)


@pytest.mark.parametrize("order", OTHER_TWISTS)
def test_a_true_table_of_other_twists_is_not_the_papers(order):
    document = with_twists(order)
    assert len(check_mathematics(document)["twists"]) == len(order)
    with pytest.raises(Invalid, match="the twists are not the paper's"):
        check_tables(document)


def by_euler(delta, j):
    """The symbol as a product over the prime factors of j, each by Euler's criterion."""
    result, rest = 1, int(j.norm())
    while rest > 1:
        p = next(p for p in range(3, rest + 1) if rest % p == 0 and is_prime(p))
        roots = [t for t in range(p) if (t * t - t + 2) % p == 0]
        if not roots:
            power = reduce(lambda z, _: z * delta, range((p * p - 1) // 2), ONE)
            residue, prime = power.u % p, K(p)
        else:
            t = next(t for t in roots if (j.u + j.v * t) % p == 0)
            residue = pow(delta.u + delta.v * t, (p - 1) // 2, p)
            box = (K(u, v) for u in range(-40, 41) for v in range(40))
            prime = next(z for z in box if z.norm() == p and (z.u + z.v * t) % p == 0)
        result *= {0: 0, 1: 1, p - 1: -1}[residue]
        scaled = j * prime.conjugate()
        j = K(scaled.u // prime.norm(), scaled.v // prime.norm())
        rest = int(j.norm())
    return result


@pytest.mark.parametrize("delta", [ALPHA, K(0, -5), K(-3) * SQRT_MINUS_7, K(-3), K(2, 3)])
def test_the_symbol_agrees_with_its_definition(delta):
    """Among these j are multiples of 3, 5, 7, 11 and 13, where Z[alpha]/j is not cyclic."""
    box = [K(u, v) for u in range(-13, 14, 2) for v in range(0, 14, 2)]
    for j in [*box, *islice(sequence(), 7)]:
        assert symbol(delta, j) == by_euler(delta, j), j


def test_periods_beyond_the_limit_are_refused():
    with pytest.raises(Invalid, match="limit"):
        period_of_j(K(1013))
    with pytest.raises(Invalid, match="limit"):
        residues_of_J(1013)


def test_small_examples():
    assert (ALPHA - K(2), K(-7)) == (ALPHA * ALPHA, SQRT_MINUS_7 * SQRT_MINUS_7)
    assert classes.whole_classes({"period": 4, "classes": [0, 1, 2]}, 6) == {0, 2, 4}
    assert curves.prime_factors(-111) == {3, 37}
    assert (curves.lowest_x(-1, 200), curves.lowest_x(1, 200)) == (1, None)
    assert (symbol(ALPHA, K(-3, 2)), symbol(ALPHA, K(3)), symbol(K(-3), K(3, 6))) == (-1, -1, 0)
    assert (period_of_j(K(3)), residues_of_J(7)) == (8, [2, 4, 4])
    written = [_number(z) for z in (K(0, -5), K(3, -6), K(-4, 1))]
    assert written == ["-5 alpha", "-3 sqrt(-7)", "(-7 + sqrt(-7))/2"]
