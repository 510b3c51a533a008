"""The mathematics, and nothing else: no module here opens a file or prints.

In the order of the paper:

    field             Section 1         K = Q(sqrt(-7)), j_k and J_k
    curves            Section 1         the twists E_a
    modular           Section 3.1       points modulo an N that may be composite
    generators        Section 4         the rank of E_a(Q), and the point P_a
    classes           Section 4.1       periodic sets of k
    recurrence        Section 4.1       the periods of J_k
    symbols           Sections 4.2, 4.3 the residue symbols that define S_a and T_a
    endomorphism      Section 4.3       the action of alpha, and delta_a
    tables            Section 4.4       Table 1
    reductions        Section 4.4       E_a modulo a prime J_k, point by point
    inequalities      Section 4.4       bounds on J_k, for all k
    montgomery        Section 5.1       the Montgomery form, and Algorithm 5.1

The proof that cites nothing (docs/converse.md), in its order:

    cycle             a cycle of 2-isogenies that makes Frobenius
    rational_symbols  the symbols of S_a and T_a, by rational reciprocity
    manin             Hasse's bound

Beyond the paper:

    twist_search      other sets of twists that would do
    classfield        the curve of the second sequence, F_k
    sequences         J_k and F_k, each with the point that proves its primes
"""
