"""A proof of primality for Coqprime's own checker, with none of our code (docs/coq.md)."""

from gmpy2 import mpz

from jkprime.errors import JkprimeError
from jkprime.formats.certificates import Certificate, least_r
from jkprime.formats.coq import numeral, order_exponent
from jkprime.formats.reader import subject
from jkprime.sequences import sequence_of

TEMPLATE = """\
(* Written by jkprime export. With Coq and Coqprime installed, check it with coqc FILE.v{remark} *)
From Coq Require Import List ZArith Znumtheory.
From Coqprime Require Import PocklingtonCertificat Pock.

Theorem {label}_is_prime : prime {N}.
Proof.
  (* The point (x, y) has order 2^{r} on y^2 = x^3 + ax + b. Below are a, b, x and y. *)
  refine (Pocklington_refl (Ell_certif _ 1 ((2, {r})%positive :: nil)
    {a}
    {b}
    {x}
    {y})
    (Proof_certif 2 prime_2 :: nil) _).
  vm_cast_no_check (eq_refl true).
Qed.
"""
REMARK = "\n   The number is {label}, by jkprime's computation: Coq checks only that it is prime."


def to_coqprime(certificate: Certificate) -> str:
    """The text of a .v file in which Coqprime checks a pomerance certificate or a triple.

    A false certificate gives a file that does not compile. Raises `JkprimeError` for any other
    kind, a number out of range, or an order that is too small for Coqprime, and `NotProved` for a
    triple whose point has no order 2^r.

    >>> text = to_coqprime({"kind": "pomerance", "k": 10, "A": 1005, "x": 3885, "r": 8})
    >>> [line for line in text.splitlines() if line.startswith("Theorem")]
    ['Theorem J_10_is_prime : prime 4211.']
    """
    kind = certificate.get("kind")
    if kind not in ("pomerance", "triple"):
        raise JkprimeError(
            f"only a triple or a pomerance certificate exports to Coqprime, not {kind!r}"
        )
    N, A, x = mpz(subject(certificate)), mpz(certificate["A"]), mpz(certificate["x"])
    if not (0 <= A < N and 0 <= x < N):
        raise JkprimeError("A or x is not in [0, N), so the certificate is not valid")
    r = order_exponent(certificate)
    if r < least_r(N):
        raise JkprimeError(
            f"Coqprime needs an order 2^r with (2^r - 1)^2 > 4N, so r >= {least_r(N)}, and here "
            f"r = {r}; --to coq takes a smaller order"
        )
    # (x, y) -> (3B(3x + A), 27B^2 y) takes By^2 = x^3 + Ax^2 + x to Coqprime's form; our y is 1.
    B = ((x + A) * x + 1) * x % N
    label = f"{sequence_of(certificate).name}_{certificate['k']}" if "k" in certificate else "N"
    return TEMPLATE.format(
        remark=REMARK.format(label=label) if "k" in certificate else "",
        label=label,
        N=N,
        r=r,
        a=numeral(27 * B**2 * (3 - A**2) % N),
        b=numeral(27 * B**3 * A * (2 * A**2 - 9) % N),
        x=numeral(3 * B * (3 * x + A) % N),
        y=numeral(27 * B**2 % N),
    )
