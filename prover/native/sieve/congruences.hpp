// What both kinds of prime share: learning k modulo the small prime powers in a group's order.
// Included once for each instruction set.

// Remainders of 32-bit numbers by a fixed m, without a division.
struct Divisor {
    u64 m, scaled;

    explicit Divisor(u32 divisor) : m(divisor), scaled(~u64{0} / divisor + 1) {}
    JK_INLINE u32 remainder(u32 x) const { return u32((unsigned __int128)(scaled * x) * m >> 64); }
};

struct Modulus {
    u32 q, Q;                   // Q is a power of the prime q
    bool highest;               // no higher power of q is used
    std::vector<u32> inverses;  // modulo Q
};

class Congruences {
public:
    std::vector<Modulus> moduli;  // the prime powers up to the bound

    Congruences(const SieveTask& task, u32 bound) : task_(task) {
        for (u32 m = 0; m <= bound; ++m) divisors_.emplace_back(std::max(m, 1u));
        for (u32 q = 2; q <= bound; ++q) {
            bool prime = true;
            for (u32 d = 2; d * d <= q; ++d) prime &= q % d != 0;
            for (u32 Q = q; prime && Q <= bound; Q *= q)
                moduli.push_back({q, Q, Q * q > bound, inverses(q, Q)});
        }
    }

    JK_INLINE Progression everything() const { return {task_.first, 1}; }
    JK_INLINE bool possible(Progression ks) const { return ks.first <= task_.last; }

    // Keeps the k that are d modulo m, where m divides Q and q does not divide the step. A step is
    // cut to the length of the range: one k is left then, and only t = 0 keeps it.
    JK_INLINE Progression narrow(Progression ks, const Modulus& modulus, u32 d, u32 m) const {
        const Divisor &by_Q = divisors_[modulus.Q], &by_m = divisors_[m];
        const u32 gap = d + modulus.Q - by_Q.remainder(ks.first);
        const u64 t = by_m.remainder(gap * modulus.inverses[by_Q.remainder(ks.step)]);
        return every(ks, t, m);
    }

    // The same for each lane j below `count`, with its own prime: *ks[j] keeps the k that are d
    // modulo q, where m is q, and all of them where m is 1.
    void narrow(Progression* const* ks, u32 count, const Field& q, const Pack& d,
                const Lanes& m) const {
        Lanes first, step;
        for (u32 j = 0; j < LANES; ++j) first.lane[j] = ks[j]->first, step.lane[j] = ks[j]->step;
        const Lanes t = q.lift(q.times(q.residue(d - first), q.inverse(q.residue(step)))).lanes();
        for (u32 j = 0; j < count; ++j)
            *ks[j] = every(*ks[j], m.lane[j] == 1 ? 0 : u32(t.lane[j]), u32(m.lane[j]));
    }

    // Keeps the odd k, if the even ones have their factor. The step is then even, so this comes
    // after the narrowing by a power of 2.
    JK_INLINE Progression wanted(Progression ks) const {
        if (!task_.sequence.even_factor) return ks;
        const u32 even = ~ks.first & 1, alternating = ks.step & 1;
        ks = every(ks, even, 1 + alternating);
        ks.first |= (even & ~alternating) << 31;  // beyond every task
        return ks;
    }

    // Whether more than `count` values of k are left.
    JK_INLINE bool more_than(Progression ks, u64 count) const {
        return ks.first + ks.step * count <= task_.last;
    }

private:
    // Every m-th k, from the t-th.
    JK_INLINE Progression every(Progression ks, u64 t, u64 m) const {
        return {u32(std::min<u64>(ks.first + ks.step * t, task_.last + 1)),
                u32(std::min<u64>(ks.step * m, task_.last - task_.first + 1))};
    }

    // 0 where there is none, which only a cut step meets: its one k then stays.
    static std::vector<u32> inverses(u32 q, u32 Q) {
        std::vector<u32> inverse(Q);
        inverse[1] = 1;
        for (u32 x = 2; x < Q; ++x) {
            if (x % q == 0) continue;
            inverse[x] = 1;
            for (u32 e = Q / q * (q - 1) - 1, square = x; e; e /= 2, square = square * square % Q)
                if (e & 1) inverse[x] = inverse[x] * square % Q;
        }
        return inverse;
    }

    SieveTask task_;
    std::vector<Divisor> divisors_;
};
