"""The kernel against oracles that share no arithmetic with it, and against published values."""

import hashlib

import pytest

import checker_oracle as oracle
from checker_files import ROOT, statuses
from checker_killers import KILLERS, load, refuses
from jkcheck import check_path, check_text, claims, kernel
from jkcheck.formats import parsing, paths

A267437 = "d4df5484fa1942f3df253d63b1fddafc983095e6fdf15cc162ca94f65c187409"
A267438 = "c9d35ff94ce991d4f2b590fd0dd3fff8992a85d1342aff3733b76d7784942642"
PP10 = ROOT.parent / "shared" / "data" / "pp10.txt"


@pytest.mark.parametrize(("name", "killer"), [(n, k) for n in KILLERS for k in KILLERS[n]])
def test_what_kills_the_mutants_passes_the_original(name, killer):
    killer(load(name))


def test_every_small_triple_against_the_group_law():
    proved = set()
    for n in range(1, 62):
        prime = n >= 5 and oracle.is_prime(n)
        q = int(n**0.5)
        large = {2**r for r in range(9) if 2**r > q + 1 + int(2 * q**0.5)}
        for A in range(n):
            for x in range(n):
                true = prime and A not in (2, n - 2) and oracle.group_order(n, A, x) in large
                assert refuses(kernel, kernel.check_triple, n, A, x, int) != true, (n, A, x)
                proved |= {n} if true else set()
    assert proved == {n for n in range(5, 62) if oracle.is_prime(n)}


@pytest.mark.skipif(not PP10.exists(), reason="Sutherland's pp10.txt is not part of the project")
def test_all_of_sutherlands_triples_pass():
    """All by the reader and the kernel, and those with more than the least r from end to end."""
    passed = 0
    for _, triple in parsing.parse(paths.read(str(PP10))):
        claims.check(triple, int)  # raises unless it is proved
        passed += 1
    assert passed == 236_264
    rows = [row for row in PP10.read_text().split() if row.startswith(("13,", "479,"))]
    assert statuses(check_text("\n".join(rows))) == ["prime"] * 1360


def b_file_hash(values, first):
    rows = "".join(f"{index} {value}\n" for index, value in enumerate(values, first))
    return hashlib.sha256(rows.encode()).hexdigest()


@pytest.fixture(params=["checker", "prover"])
def J(request):
    if request.param == "checker":
        return kernel.J
    from jkprime.sequences import j as sequence

    return sequence.J


def test_the_sequence_is_oeis_a267437(J):
    assert b_file_hash(map(J, range(2, 3320)), 2) == A267437


def test_the_shipped_primes_are_oeis_a267438(J):
    files = [path for path in (ROOT / "proofs/primes").glob("J*.json") if int(path.stem[1:]) < 3320]
    reports = [report for path in files for report in check_path(path)]
    ks = sorted(report.k for report in reports if report.status == "prime" and report.k >= 2)
    assert b_file_hash(map(J, ks), 1) == A267438
