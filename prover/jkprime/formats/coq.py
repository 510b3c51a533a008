"""A certificate as a Coq file that proves its claim by computation (docs/coq.md)."""

import re

from gmpy2 import invert, mpz

from jkprime.errors import JkprimeError, NotProved
from jkprime.formats.certificates import Certificate, least_r
from jkprime.formats.reader import subject
from jkprime.sequences import sequence_of
from jkprime.sequences.algorithm import step_7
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
ANY_IMPORT = re.compile(r"^From (\w+) Require (?:Import )?([\w ]+)\.$", re.MULTILINE)


def to_coq(certificate: Certificate, standalone: bool = False) -> str:
    """The text of a .v file that proves the claim of a certificate, or of a triple.

    Coq redoes the whole check, so a false certificate gives a file that does not compile.
    It doubles from the first point to the end, and has no use for `points`.
    A standalone file holds the proofs that it needs; any other needs proofs/coq, built.
    Only an order 2^r with (2^r - 1)^2 <= 4N needs the proof of Hasse's bound, and so MathComp.

    Raises `JkprimeError` for any other kind or a number out of range, and `NotProved` for a triple
    whose point has no order 2^r.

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
        head = STANDALONE.format(libraries=libraries)
        return head + _modules(claim, set()) + ALIAS + _importing_modules(claim)
    return SHORT.format(target="proofs" if small_order else "fast", libraries=libraries) + claim


def order_exponent(certificate: Certificate) -> int:
    """The r of a pomerance certificate, or the doublings that take a triple's point to Z = 0.

    Raises `JkprimeError` if r is out of range, and `NotProved` if a triple has no such r.
    """
    N = mpz(subject(certificate))
    most = N.bit_length() + 1
    if certificate["kind"] == "pomerance":
        if not 1 <= certificate["r"] <= most:  # Coq would build 2^r before it refused
            raise JkprimeError("r is not between 1 and the bit length of N plus 1")
        return int(certificate["r"])
    if N >= 5 and N % 2 == 1:
        C, X, Z = (mpz(certificate["A"]) + 2) * invert(4, N), mpz(certificate["x"]), 1
        for r in range(1, most + 1):
            X, Z = step_7(X, Z, C, 1, lambda t: t % N)
            if Z == 0:
                return r
    raise NotProved("the triple is invalid; jkcheck will say why")


def numeral(value: int) -> str:
    """A Z or a positive as Coq reads it fastest, which for a long one is in hexadecimal."""
    number = mpz(value)  # unlike int, it prints at any length
    return f"{number:#x}" if number >= 10**100 else str(number)


def _modules(text: str, done: set[str]) -> str:
    """A module for each file of ours that the text needs and that is not yet done, in order."""
    modules = ""
    for _, names in OUR_IMPORT.findall(text):
        for name in names.split():
            if name not in done:
                done.add(name)
                (path,) = (PROOFS / "coq").rglob(f"{name}.v")
                source = path.read_text(encoding="utf-8")
                modules += _modules(source, done) + _module(name, _importing_modules(source))
    return modules


def _module(name: str, text: str) -> str:
    # Coq 8.20 forgets part of a library that was first loaded inside a module.
    loads = "".join(f"From {root} Require {names}.\n" for root, names in ANY_IMPORT.findall(text))
    # A library may take the short name later, as Coq's own Field does; none takes the alias.
    return f"{loads}Module {name}.\n{text}End {name}.\nModule JK_{name} := {name}.\n\n"


def _importing_modules(text: str) -> str:
    """The text, with our modules imported where it required our files."""

    def imports(line: re.Match[str]) -> str:
        return f"Import JK_{' JK_'.join(line[2].split())}." if line[1] else ""

    return OUR_IMPORT.sub(imports, text)


def _definition(certificate: Certificate, key: str, name: str, scope: str = "Z") -> str:
    value = mpz(certificate[key])
    if value < 0:
        raise JkprimeError(f"{key} is negative, so the certificate is not valid")
    digits = numeral(value) if scope == "Z" else str(value)  # Coq reads a bigZ only in decimal
    return f"Definition {name} : {scope} := {digits}%{scope}."
