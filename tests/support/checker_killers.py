"""Quick tests that take their module as an argument, so that they serve for its mutants too."""

import importlib.util
import io
import json
import random
from contextlib import redirect_stderr, redirect_stdout, suppress
from functools import cache
from itertools import count, product

from gmpy2 import mpz

import checker_arguments as arguments
import checker_oracle as oracle
from checker_files import EXIT, VECTORS, text, unhexed
from jkcheck.kernel import Invalid

ALL = sorted(json.loads(VECTORS.read_text())["vectors"], key=lambda vector: len(vector["file"]))
CLAIMS, ARGUMENTS = [], []
for each in ALL:
    if "claim" in each:
        (ARGUMENTS if "Argument" in each["flags"] else CLAIMS).append(
            (unhexed(each["claim"]), each)
        )
ARGUMENTS.sort(key=lambda pair: pair[1]["result"])  # a true one kills most mutants
F8 = {"kind": "factor", "k": 8, "factor": 3}
failures = cache(lambda *items: oracle.failures(dict(items)))


def load(name):
    """A copy of a module of the checker, which may be tampered with."""
    spec = importlib.util.find_spec(f"jkcheck.{name}")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def decide(kernel, claim, segment=None):
    """The reason for refusing a claim, or None; and how many steps that took."""
    ticks = count()

    def tick():
        assert next(ticks) < 2000, "the loop does not end"

    kind, k = claim["kind"], claim.get("k")
    term = kernel.F if claim.get("sequence") == "F" else kernel.J
    try:
        if kind == "factor" and k is not None:
            kernel.check_factor_of(term, k, claim["factor"])
            return None, 0
        n = mpz(claim["n"]) if k is None else term(k)
        if kind == "factor":
            kernel.check_factor(n, claim["factor"])
        elif kind == "witness":
            kernel.check_witness(n, claim["base"], tick)
        elif kind == "triple":
            r = kernel.check_triple(n, claim["A"], claim["x"], tick)
            assert r == oracle.first_zero(claim["n"], claim["A"], claim["x"])
        else:
            points = [(point["x"], point["r"]) for point in [claim, *claim.get("points", [])]]
            if segment is None:
                kernel.check_pomerance(n, claim["A"], points, tick)
            else:
                kernel.check_segment(n, claim["A"], points, segment, tick)
    except kernel.Invalid as failure:
        return str(failure), next(ticks)
    return None, next(ticks)


def refuses(kernel, function, *arguments):
    try:
        function(*arguments)
    except kernel.Invalid:
        return True
    return False


def sequence(kernel):
    for k in range(1, 40):
        assert (kernel.J(k), kernel.F(k)) == (oracle.J(k), oracle.F(k))
        assert kernel.F(k, lambda t: t % 1009) == oracle.F(k) % 1009
        assert kernel.J(k, lambda t: t % 1009) == oracle.J(k) % 1009


def reduction(kernel):
    rng = random.Random(1)
    for n in *range(1, 20), oracle.J(49), oracle.J(50), 3**40:
        for t in 0, n, -1, *(rng.randrange(-(n**3), n**3) for _ in range(5)):
            assert kernel.modulo(n)(t) == t % n


def doublings(kernel):
    """Four times the textbook's X and Z, and reduced."""
    n, A, before = oracle.J(50), 3**31, (5**20, 1)
    for X, Z in kernel.doublings(n, A, 5**20, 4, lambda: None):
        x, z = before
        assert (
            4 * (x * x - z * z) ** 2 % n,
            16 * x * z * (x * x + A * x * z + z * z) % n,
        ) == (X, Z)
        before = X, Z


def small_factor_needs_no_large_number(kernel):
    def reduce(t):
        assert abs(t) < 10**8
        return t % 1009

    assert kernel.J(10**6 + 1, reduce) == oracle.J(10**6 + 1, 1009)
    for k, factor in (8, 3), (8, 2), (8, 255), (16, 3):
        term = lambda k, reduction: kernel.J(k, reduction)  # noqa: E731 (it fails if asked for J_k)
        assert refuses(kernel, kernel.check_factor_of, term, k, factor) == (factor != 3)
        assert refuses(kernel, kernel.check_factor_of_J, k, factor) == (factor != 3)


def vectors(kernel):
    for claim, vector in CLAIMS:
        reason, steps = decide(kernel, claim)
        assert reason == vector.get("reason"), vector["id"]
        if reason is None and claim["kind"] == "pomerance":
            assert steps == claim["r"], vector["id"]
        for i, status in enumerate(vector.get("segments", [])):
            assert (decide(kernel, claim, i)[0] is None) == (status == "partial"), vector["id"]


def no_point(kernel):
    assert refuses(kernel, kernel.check_pomerance, 5, 1, [], lambda: None)


def bounds(kernel):
    for n, r in product([*range(1, 150), 440, 441, 483, 484], range(-1, 12)):
        q = max(q for q in range(23) if q * q <= n)
        most_points = max(q + 1 + t for t in range(23) if t * t <= 4 * q)
        allowed = most_points < 2**r <= 4 * n
        assert refuses(kernel, kernel.check_bound, n, r) != allowed


def agrees_with_oracle(kernel, kind, **ranges):
    for values in product(*ranges.values()):
        items = [("kind", kind), *zip(ranges, values, strict=True)]
        reason, steps = decide(kernel, dict(items))
        assert (reason is None) == (not failures(*items)), items
        if reason is None and kind == "witness":
            assert steps == dict(items)["n"].bit_length()


def small_factors(kernel):
    agrees_with_oracle(kernel, "factor", n=range(-2, 13), factor=range(-2, 14))
    agrees_with_oracle(kernel, "factor", k=range(-1, 9), factor=[*range(-1, 26), 67, 107, 275, 321])


def small_witnesses(kernel):
    agrees_with_oracle(kernel, "witness", n=[*range(-1, 28), 65, 85, 91], base=range(-1, 28))


def small_triples(kernel):
    agrees_with_oracle(kernel, "triple", n=range(3, 16), A=range(-1, 14), x=range(-1, 14))


class Index:
    """An integer that can do nothing but say which it is."""

    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


def any_integer_and_no_float(kernel):
    for function, *given in (
        (kernel.J, 9),
        (kernel.check_curve, 13, 1),
        (kernel.check_bound, 13, 3),
        (kernel.check_factor, 15, 3),
        (kernel.check_factor_of_J, 8, 3),
        (lambda n: kernel.modulo(n)(99), 13),
        (lambda *numbers: list(kernel.doublings(*numbers, int)), 13, 1, 2, 3),
        (lambda *numbers: kernel.order(*numbers, int), 13, 1, 2, 3),
        (lambda *numbers: kernel.check_triple(*numbers, int), 13, 1, 2),
        (lambda *numbers: kernel.raised(*numbers, "11", int), 13, 2, 3),
        (lambda *numbers: kernel.check_witness(*numbers, int), 15, 2),
        (lambda n, A, x, r, i: kernel.check_segment(n, A, [(x, r)], i, int), 13, 1, 2, 3, 0),
    ):
        assert function(*map(Index, given)) == function(*given)
        with suppress(TypeError):
            function(*given[:-1], float(given[-1]))
            raise AssertionError("a float was taken")


def refusal(function, *arguments):
    try:
        return function(*arguments)
    except Invalid as failure:
        return str(failure)


def hashed_bytes(argument):
    claim = next(claim for claim, _ in ARGUMENTS if len(claim["middles"]) == 3)
    middles = list(map(arguments.pair, claim["middles"]))
    statement = [oracle.subject(claim), *(claim[key] for key in ("A", "x", "r", "tail")), 3]
    found = argument.challenges([*statement, *arguments.pair(claim["end"])], middles)
    assert list(found) == [arguments.challenge(claim, middles[:i]) for i in (1, 2, 3)]


@cache
def sums(n, A, x):
    """c, P, M and cP + M; or None for it where cP or (c + 1)P is 0, or cP is M or -M."""
    E = arguments.Curve(n, A, x)
    multiples = [E.P]
    with suppress(ZeroDivisionError):
        while len(multiples) < 99:
            multiples.append(E.add(multiples[-1], E.P))
    order, points = len(multiples) + 1, [None, *multiples]
    cases = []
    for c, i, j in product(range(2, 14), (1, 2, 3, order // 2), (1, 6)):
        finite = all(t % order for t in (c * i, (c + 1) * i, c * i + j, c * i - j))
        total = points[(c * i + j) % order] if finite else None
        cases.append((n, A, E.B, c, points[i], points[j], total))
    return cases


def group_law(argument):
    large = arguments.Curve(2**61 - 1, 3**20, 5**20)
    P, M = large.times(2, large.P), large.times(7, large.P)
    total = argument.combine(large.n, large.A, large.B, 2**9 + 201, P, M, lambda: None)
    assert total == large.times(2 * (2**9 + 201) + 7, large.P)
    for *given, total in sums(23, 6, 3) + sums(29, 5, 2):
        expected = total or arguments.REASONS["denominators"]
        assert refusal(argument.combine, *given, lambda: None) == expected
    assert refusal(argument.inverse, 6, 15) == arguments.REASONS["denominators"]


def argument_vectors(argument):
    for claim, vector in ARGUMENTS:
        ticks, middles = count(), list(map(arguments.pair, claim["middles"]))
        numbers = [mpz(oracle.subject(claim)), *(claim[key] for key in ("A", "x", "r", "tail"))]
        end = arguments.pair(claim["end"])
        reason = refusal(argument.check_argument, *numbers, end, middles, ticks.__next__)
        assert reason == vector.get("reason"), vector["id"]
        T, d = claim["r"] - claim["tail"], len(middles)
        assert reason or next(ticks) == claim["tail"] + 258 * d + (T >> d)


def exit_code_and_output(verify, *files):
    def opened(name, mode):
        return io.BytesIO(files[name].encode())

    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        verify.open = opened
        code = verify.main(list(range(len(files))))
    assert bool(err.getvalue()) == (code == 2)
    return code, out.getvalue()


def files(verify):
    """Whatever is not one plain JSON certificate is unreadable."""
    for vector in ALL:
        flags, result, reason = set(vector["flags"]), vector["result"], vector.get("reason", "")
        if "Resources" in flags and "factor" in vector["file"]:
            continue  # it builds the number, which takes seconds
        code, said = exit_code_and_output(verify, vector["file"])
        if flags & {"Census", "Triple", "Argument", "Pasted"}:
            assert code == 2, vector["id"]
        else:
            assert code == EXIT[result], vector["id"]
            assert said.endswith({0: f" is {result}\n", 1: f": {reason}\n", 2: ""}[code])


def limits(verify):
    """With each limit cut to 8, so that its edge is cheap to reach."""
    function = verify.is_too_large
    code = function.__code__
    for limit, unit in (64e6, "a"), (8e6, "a"), (8e6, " "), (2e6, ",a"):
        constants = tuple(8 if each == limit else each for each in code.co_consts)
        function.__code__ = code.replace(co_consts=constants)
        assert not function(unit * 8) and function(unit * 9)
        assert exit_code_and_output(verify, " " * 9 + text(F8))[0] == 2
    function.__code__ = code


def subjects(verify):
    factor = {"kind": "factor", "factor": 3}
    for name, about in ("J_8", {"k": 8}), ("F_2", {"sequence": "F", "k": 2}), ("n = 9", {"n": 9}):
        assert exit_code_and_output(verify, text(factor | about)) == (0, f"{name} is composite\n")
    prime = {"kind": "pomerance", "k": 10, "A": 1005, "x": 3885, "r": 8}
    assert exit_code_and_output(verify, text(prime)) == (0, "J_10 is prime\n")
    assert exit_code_and_output(verify, *[text(factor | {"n": 9})] * 2)[0] == 2
    assert exit_code_and_output(verify) == (2, "")
    for deep, code in (31, 0), (32, 2):
        meta = json.loads("[" * deep + "0" + "]" * deep)
        assert exit_code_and_output(verify, text(F8 | {"meta": meta}))[0] == code
    for sequence, k in ("J", 50_000_000), ("F", 25_000_000):
        for sign, code in (0, 1), (1, 2):
            file = text(factor | {"sequence": sequence, "k": -k - sign})
            assert exit_code_and_output(verify, file)[0] == code


KILLERS = {
    "kernel": [
        sequence,
        doublings,
        reduction,
        no_point,
        any_integer_and_no_float,
        small_factor_needs_no_large_number,
        vectors,
        small_factors,
        small_witnesses,
        bounds,
        small_triples,
    ],
    "argument": [hashed_bytes, group_law, argument_vectors],
    "verify": [subjects, limits, files],
}
