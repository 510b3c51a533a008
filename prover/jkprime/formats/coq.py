"""A certificate as a Coq file that proves its claim by computation (docs/coq.md)."""

import re

from gmpy2 import mpz

from jkcheck import kernel
from jkprime.errors import JkprimeError, NotProved
from jkprime.formats.certificates import Certificate, least_r
from jkprime.formats.reader import subject
from jkprime.sequences import sequence_of
from jkprime.shipped import PROOFS

SHORT = """\
(* Written by jkprime export. From the root of a jkprime checkout, check it with
     make -C proofs/coq {target} && coqc -Q proofs/coq JK FILE.v
   Coq allows only letters, digits and _ in FILE, and a letter first.

   It needs Coq, {libraries}. proofs/coq/model/Terms.v defines J and F. *)

"""
STANDALONE = """\
(* Written by jkprime export. With Coq, {libraries} installed, check it with
     coqc FILE.v
   Coq allows only letters, digits and _ in FILE, and a letter first.

   The theorem is at the end. Each module before it is a file of jkprime's proofs, and the
   first one defines J and F. *)

Set Warnings "-require-in-module,-undeclared-scope,-deprecated".
Set Warnings "-notation-overridden,-ambiguous-paths".

"""
# People's own files may name Statements.J after a standalone export.
ALIAS = (
    "Module Statements.\n  Include Terms.\n  Notation Hasse := Curve.Hasse.\nEnd Statements.\n\n"
)
CLAIM = """\
From Coq Require Import ZArith Znumtheory.
From Bignums Require Import BigZ.
From JK Require Import Terms Fast.
{loads}Local Open Scope Z_scope.

{definitions}

Theorem {name} : {statement}.
Proof.
  {argument}
  vm_cast_no_check (eq_refl true). (* Qed does the computation *)
Qed.
"""
GIVEN_HASSE = """
Notation Hasse := Curve.Hasse.
Corollary {name}_given_Hasse : Hasse -> {statement}.
Proof. intros _. exact {name}. Qed.
"""
OUR_IMPORT = re.compile(r"^From JK Require (Import )?([\w ]+)\.$", re.MULTILINE)


def to_coq(certificate: Certificate, standalone: bool = False) -> str:
    """The text of a .v file that proves the claim of a certificate, or of a triple.

    Coq redoes the whole check, so a false certificate gives a file that does not compile.
    It doubles from the first point to the end, and has no use for `points`.
    A standalone file holds the proofs that it needs; any other needs proofs/coq, built.
    Only an order 2^r with (2^r - 1)^2 <= 4N needs the proof of Hasse's bound, and so MathComp.

    Raises `JkprimeError` for any other kind or a number out of range, and `NotProved` for a false
    triple.

    >>> text = to_coq({"kind": "pomerance", "k": 10, "A": 1005, "x": 3885, "r": 8})
    >>> [line for line in text.splitlines() if line.startswith("Theorem")]
    ['Theorem J_10_is_prime : prime (J 10).']
    """
    kind = certificate.get("kind")
    if kind not in ("pomerance", "triple", "factor", "witness"):
        raise JkprimeError(
            f"only a triple, or a pomerance, factor or witness certificate, exports to Coq, "
            f"not {kind!r}"
        )
    k, S = certificate.get("k"), sequence_of(certificate).name
    if k is None:
        label, number, unfold, by_factor = "N", "N", "", "composite_by_factor"
        definitions = [_definition(certificate, "n", "N")]
    else:
        label, number, by_factor = f"{S}_{k}", f"({S} {k})", f"{S}_by_factor"
        unfold = f"rewrite <- ({S}_by_kernel {k}) by easy.\n  "
        definitions = []

    name, statement, small_order = f"{label}_is_not_prime", f"~ prime {number}", False
    if kind == "witness":
        definitions.append(_definition(certificate, "base", "base"))
        argument = f"{unfold}apply (composite_by_witness _ base)."
    elif kind == "factor":
        definitions.append(_definition(certificate, "factor", "factor"))
        argument = f"apply ({by_factor} _ factor)."
    else:
        name, statement = f"{label}_is_prime", f"prime {number}"
        definitions += [_definition(certificate, key, key, "bigZ") for key in ("A", "x")]
        r = order_exponent(certificate)
        small_order = r < least_r(subject(certificate))
        if small_order:
            argument = f"{unfold}refine (prime_given_Hasse _ A x {r} _ HasseBound.hasse)."
        else:
            argument = f"{unfold}apply (prime_by_check _ A x {r})."

    claim = CLAIM.format(
        loads="From JK Require Curve HasseBound.\n" if small_order else "",
        definitions="\n".join(definitions),
        name=name,
        statement=statement,
        argument=argument,
    )
    if small_order:
        claim += GIVEN_HASSE.format(name=name, statement=statement)
    libraries = "Coqprime, Bignums and MathComp" if small_order else "Coqprime and Bignums"
    if standalone:
        modules, start, rest = _inlined(claim, set()).rpartition(CLAIM.splitlines()[0])
        return STANDALONE.format(libraries=libraries) + modules + ALIAS + start + rest
    return SHORT.format(target="proofs" if small_order else "fast", libraries=libraries) + claim


def order_exponent(certificate: Certificate) -> int:
    """The r of a pomerance certificate, or of a triple, whose r the checker finds by doubling.

    Raises `JkprimeError` if r is out of range, and `NotProved` for a false triple.
    """
    N = mpz(subject(certificate))
    if certificate["kind"] == "triple":
        try:
            return kernel.check_triple(
                N, mpz(certificate["A"]), mpz(certificate["x"]), lambda: None
            )
        except kernel.Invalid as failure:
            raise NotProved(f"the triple is invalid: {failure}") from None
    r = int(certificate["r"])
    if not 1 <= r <= N.bit_length() + 1:  # Coq would build 2^r before it refused
        raise JkprimeError("r is not between 1 and the bit length of N plus 1")
    return r


def numeral(value: int) -> str:
    """A Z or a positive as Coq reads it fastest, which for a long one is in hexadecimal."""
    number = mpz(value)  # unlike int, it prints at any length
    return f"{number:#x}" if number >= 10**100 else str(number)


def _inlined(text: str, done: set[str], module: str | None = None) -> str:
    """The text, after a module for each file of ours that it requires and that is not yet done."""
    before = ""
    for _, names in OUR_IMPORT.findall(text):
        for name in names.split():
            if name not in done:
                done.add(name)
                (source,) = (PROOFS / "coq").rglob(f"{name}.v")
                before += _inlined(source.read_text(encoding="utf-8"), done, name)
    text = OUR_IMPORT.sub(lambda line: f"Import {line[2]}." if line[1] else "", text)
    return before + (f"Module {module}.\n{text}End {module}.\n\n" if module else text)


def _definition(certificate: Certificate, key: str, name: str, scope: str = "Z") -> str:
    value = mpz(certificate[key])
    if value < 0:
        raise JkprimeError(f"{key} is negative, so the certificate is not valid")
    digits = numeral(value) if scope == "Z" else str(value)  # Coq reads a bigZ only in decimal
    return f"Definition {name} : {scope} := {digits}%{scope}."
