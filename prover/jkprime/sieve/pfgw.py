"""The lines of a PFGW log that give no factor. Its verdicts are among them: none is ever taken."""

import re

from jkprime.sieve.notation import FACTORS, term_in

# What PFGW says of itself and of its work, by the first words.
_REMARKS = (
    *("PFGW Version ", "CPU Information ", "Output logging to file ", "Processing with "),
    *("Recognized ", "Resuming input file ", "Resuming at bit ", "***WARNING! ", "Warning, "),
    *("Expecting:", "File contained:", "Starting over at ", "Factoring numbers to "),
    *("No factoring at all", "Using modular factorization", "trial factoring to "),
    *("Switching to Exponentiating ", "Generic modular reduction ", "Special modular reduction "),
    *("Primality testing ", "Running N", "Calling Brillhart", "Error, base ", "Expr = "),
    *("PRP: ", "F: ", "N-1: ", "N+1: ", "N-1/N+1: "),
)
_KIND_OF_FILE = re.compile(r"ABC[D2]? File", re.I)
_SUMS_THAT_DIFFER = re.compile(r"[-+.0-9e]+ != [-+.0-9e]+")
# What it says of a number, after the number. Its lists of probable primes say nothing more.
_VERDICT = re.compile(
    r" (?:is (?:composite|factored|prime!|trivially prime!|(?:[0-9]+-|[A-Za-z ]*)PRP!)"
    r"|(?:trivially )?factors prime!|has no small factor|ERROR DURING PROCESSING"
    r"|- Evaluator failed)|: [0-9]+$"
)
_COFACTOR = re.compile(r"\((.*)\)/\([0-9*^]+\)")
_PERHAPS_A_CLAIM = re.compile(r"^[-(]?[0-9]+\b|lucasV|^[A-Z]\([0-9]+\)|^ABC", re.I)


def gives_no_factor(text: str, in_a_log: bool) -> bool:
    """Whether the line may be passed over. Versions of PFGW differ, so once a file has shown itself
    to be a log, any line may, unless it could be a damaged claim of a factor.

    >>> gives_no_factor("2^(5+2)+2*lucasV(1,2,5)+1 is trivially prime!: 151", False)
    True
    >>> [gives_no_factor(text, True) for text in ("L1 cache size: 32 KB", "3 J(8)")]
    [True, False]
    """
    if "|" in text or FACTORS.search(text):
        return False
    if text.startswith(_REMARKS) or _KIND_OF_FILE.match(text):
        return True
    verdict = _VERDICT.search(text)
    number = text[: verdict.start()] if verdict else text
    cofactor = _COFACTOR.fullmatch(number)
    if term_in(cofactor[1] if cofactor else number) and (verdict or "lucasV" in number):
        return True
    harmless = verdict or _SUMS_THAT_DIFFER.fullmatch(text) or not _PERHAPS_A_CLAIM.search(text)
    return in_a_log and bool(harmless)
