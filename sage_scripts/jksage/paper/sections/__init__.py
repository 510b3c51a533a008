"""The claims: a file for each section of the paper, and then this project's own.

A claim is a function of a Scope. Its docstring is its statement, and its name is its key in the
file of printed values. It returns what it finds, for `review` to compare.
"""

from jksage.paper.sections import (
    converse,
    extras,
    section_1_introduction,
    section_3_criteria,
    section_4_0_theorem,
    section_4_1_recurrence,
    section_4_2_sets_S,
    section_4_3_sets_T,
    section_4_4_proof,
    section_5_1_algorithm,
    section_5_2_primes,
)

SECTIONS = [
    section_1_introduction.section,
    section_3_criteria.section,
    section_4_0_theorem.section,
    section_4_1_recurrence.section,
    section_4_2_sets_S.section,
    section_4_3_sets_T.section,
    section_4_4_proof.section,
    section_5_1_algorithm.section,
    section_5_2_primes.section,
    extras.section,
    converse.section,
]
CLAIMS = [claim for section in SECTIONS for claim in section.claims]
