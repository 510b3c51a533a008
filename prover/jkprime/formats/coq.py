"""A certificate as a Coq file that proves its claim by computation (docs/coq.md)."""

import re

from gmpy2 import mpz

from jkprime.errors import JkprimeError
from jkprime.formats.certificates import Certificate, least_r
from jkprime.sequences import sequence_of
from jkprime.shipped import PROOFS

SHORT = """\
(* Written by jkprime export. From the root of a jkprime checkout, check it with
     make -C proofs/coq proofs && coqc -Q proofs/coq JK FILE.v
   Coq allows only letters, digits and _ in FILE, and a letter first. *)

"""
STANDALONE = """\
(* Written by jkprime export. With Coq 8.16, Coqprime and Bignums installed, check it with
     coqc FILE.v
   Coq allows only letters, digits and _ in FILE, and a letter first.

   The theorem is at the end. Each module before it is a file of jkprime's proofs, and the
   module Statements defines J, F and Hasse. *)

Set Warnings "-require-in-module,-undeclared-scope".

"""
CLAIM = """\
From Coq Require Import ZArith Znumtheory.
From Bignums Require Import BigZ.
From JK Require Import Statements Fast.
Local Open Scope Z_scope.

{definitions}

Theorem {name} : {statement}.
Proof.
  {argument}
  vm_cast_no_check (eq_refl true). (* Qed does the computation *)
Qed.
"""
OUR_IMPORT = re.compile(r"^From JK Require (Import )?([\w ]+)\.$", re.MULTILINE)


def to_coq(certificate: Certificate, standalone: bool = False) -> str:
    """The text of a .v file, given a certificate whose numbers are already integers.

    Coq redoes the whole check, so a false certificate gives a file that does not compile.
    It doubles from the first point to the end, and has no use for `points`.
    A standalone file holds the proofs that it needs; any other needs proofs/coq, built.

    >>> text = to_coq({"kind": "pomerance", "k": 10, "A": 1005, "x": 3885, "r": 8})
    >>> [line for line in text.splitlines() if line.startswith("Theorem")]
    ['Theorem J_10_is_prime : prime (J 10).']
    """
    kind = certificate.get("kind")
    if kind not in ("pomerance", "factor", "witness"):
        raise JkprimeError(
            f"only a pomerance, factor or witness certificate exports to Coq, not {kind!r}"
        )
    k, sequence = certificate.get("k"), sequence_of(certificate)
    S = sequence.name
    if k is None:
        label, subject, unfold, by_factor = "N", "N", "", "factor_sound"
        definitions = [_definition(certificate, "n", "N")]
    else:
        label, subject, by_factor = f"{S}_{k}", f"({S} {k})", f"factor_of_{S}_sound"
        unfold = f"rewrite <- ({S}_computed {k}) by easy.\n  "
        definitions = []

    name, statement = f"{label}_is_not_prime", f"~ prime {subject}"
    if kind == "pomerance":
        name, statement, lemma = f"{label}_is_prime", f"prime {subject}", "prime_by_check"
        N, r = certificate["n"] if k is None else sequence.value(k), certificate["r"]
        if not 1 <= r <= N.bit_length() + 1:  # Coq would build 2^r before it refused
            raise JkprimeError("r is not between 1 and the bit length of N plus 1")
        if r < least_r(N):
            name, statement = f"{name}_given_Hasse", f"Hasse -> {statement}"
            lemma = "prime_given_Hasse"
        definitions += [_definition(certificate, key, key, "bigZ") for key in ("A", "x")]
        argument = f"{unfold}apply ({lemma} _ A x {r})."
    elif kind == "witness":
        definitions.append(_definition(certificate, "base", "base"))
        argument = f"{unfold}apply (composite_by_witness _ base)."
    else:
        definitions.append(_definition(certificate, "factor", "factor"))
        argument = f"apply ({by_factor} _ factor)."
    claim = CLAIM.format(
        definitions="\n".join(definitions), name=name, statement=statement, argument=argument
    )
    return STANDALONE + _inlined(claim, set()) if standalone else SHORT + claim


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
    value = mpz(certificate[key])  # unlike int, it prints at any length
    if value < 0:
        raise JkprimeError(f"{key} is negative, so the certificate is not valid")
    # Coq reads a Z faster in hexadecimal, and a bigZ only in decimal.
    digits = f"{value:#x}" if scope == "Z" and value >= 10**100 else str(value)
    return f"Definition {name} : {scope} := {digits}%{scope}."
