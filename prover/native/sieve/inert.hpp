// Primes that stay prime in Q(alpha). Included once for each instruction set.
//
// Such an l divides N_k only if alpha^k = 1/c in the field of l^2 elements. Then the order of n,
// which divides l - 1, divides k + 2; and the order of alpha / conj(alpha), which divides l + 1,
// divides k. The small factors of both orders narrow k, and n^(k+2) = 1 is solved for the rest.
class InertPrimes {
public:
    Batch batch;

    InertPrimes(const Sequence& sequence, const Congruences& rules, Steps& steps)
        : n_(sequence.n), rules_(rules), steps_(steps) {}

    void flush() {
        std::fill_n(ks_.begin(), batch.size, rules_.everything());
        for (bool above : {false, true}) {
            u32 count = 0;
            for (u32 i = 0; i < batch.size; ++i) {
                const u32 q = above ? batch.medium[i].above : batch.medium[i].below;
                batch.chosen[count] = i;
                count += q != 0;
            }
            batch.pad(count);
            for (u32 start = 0; start < count; start += LANES)
                narrow_by_medium(above, start, std::min<u32>(LANES, count - start));
        }
        for (const Modulus& modulus : rules_.moduli) {
            if (modulus.Q == 2) continue;  // 4 divides l - 1 or l + 1, and that side says more
            const u32 count = batch.choose_by<true>(modulus);
            for (u32 start = 0; start < count; start += LANES)
                narrow(modulus, start, std::min<u32>(LANES, count - start));
        }
        u32* end = batch.chosen.data();
        for (u32 i = 0; i < batch.size; ++i)
            *end = i, end += rules_.possible(ks_[i] = rules_.wanted(ks_[i]));
        for (const u32* i = batch.chosen.data(); i < end; ++i)
            steps_.solve(batch.l[*i], n_, n_ * n_, ks_[*i]);
        batch.size = 0;
    }

private:
    static constexpr u32 FEW = 64;  // with so few k left, narrowing saves no steps

    // That of n, 1/n + n, for side 1; that of alpha / conj(alpha), 1/n - 2, for side -1.
    JK_INLINE Pack trace(const Field& f, const Pack& side) const {
        return f.residue(f.in_base(n_, f.half()) + (side + 1) * (n_ / 2 + 1) - 2);
    }

    // The power of q in the order of n (side 1) or of alpha / conj(alpha) (side -1), or a divisor.
    Pack order(const Field& f, const Pack& side, const Modulus& modulus) const {
        // For l = 3, 5 mod 8, 2 is no square, and its power (l - 1) / 2 is the other's (l + 1) / 2.
        if (n_ == 2 && modulus.Q == 4 && !modulus.highest) return 4;
        Pack x = f.lucas(trace(f, side), (f.l - side) / modulus.Q), m = 1;
        for (u32 left = modulus.Q;; x = f.lucas(x, Pack(modulus.q))) {
            m = m * (modulus.q - (modulus.q - 1) * same(f.residue(x - 2), 0));
            if ((left /= modulus.q) == 1) return m;
        }
    }

    void narrow(const Modulus& modulus, u32 start, u32 count) {
        const Field f(batch.gather(batch.l, start));
        const Pack side = Field(modulus.Q).residue(f.l);  // Q divides l - side
        const Lanes m = order(f, side, modulus).lanes(), d = (modulus.Q - 1 - side).lanes();
        for (u32 j = 0; j < count; ++j) {
            Progression& ks = ks_[batch.chosen[start + j]];
            ks = rules_.narrow(ks, modulus, u32(d.lane[j]), u32(m.lane[j]));
            if (modulus.q == 2) ks = rules_.wanted(ks);
        }
        retire(start, count);
    }

    void narrow_by_medium(bool above, u32 start, u32 count) {
        const Field f(batch.gather(batch.l, start)), q(batch.gather_medium(above, start));
        const Pack gap = above ? f.lucas(trace(f, -1), (f.l + 1) / q.l) - 2
                               : f.in_base(n_, f.power_of_two((f.l - 1) / q.l)) - 1;
        const Lanes m = (q.l - (q.l - 1) * same(f.residue(gap), 0)).lanes();
        Progression* ks[LANES];
        for (u32 j = 0; j < LANES; ++j) ks[j] = &ks_[batch.chosen[start + j]];
        rules_.narrow(ks, count, q, above ? 0 : -2, m);
        retire(start, count);
    }

    JK_INLINE void retire(u32 start, u32 count) {
        for (u32 j = start; j < start + count; ++j)
            batch.keep_if(batch.chosen[j], rules_.more_than(ks_[batch.chosen[j]], FEW));
    }

    const int n_;
    const Congruences& rules_;
    Steps& steps_;
    std::vector<Progression> ks_ = std::vector<Progression>(Batch::CAPACITY);
};
