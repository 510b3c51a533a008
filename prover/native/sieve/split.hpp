// Primes that split in Q(alpha). Included once for each instruction set.
//
// Modulo such an l, x^2 - x + n has roots a and b, and N_k = (1 - c a^k)(1 - c b^k). So there are
// two equations, c a^k = 1 and c b^k = 1.
class SplitPrimes {
public:
    Batch batch;

    SplitPrimes(const Sequence& sequence, const Congruences& rules, Matcher& matcher, Steps& steps)
        : sequence_(sequence), rules_(rules), matcher_(matcher), steps_(steps) {}

    void flush() {
        find_roots();
        std::fill_n(ks_.begin(), 2 * batch.size, rules_.everything());
        for (const Modulus& modulus : rules_.moduli) {
            const u32 count = batch.choose_by<false>(modulus);
            for (u32 start = 0; start < count; start += LANES)
                narrow(modulus, start, std::min<u32>(LANES, count - start));
        }
        use_medium_factors();
        u32* end = open_.data();
        for (u32 i = 0; i < 2 * batch.size; ++i) *end = i, end += rules_.possible(ks_[i]);
        for (const u32* i = open_.data(); i < end; ++i) {
            const double a = a_[*i / 2], roots[] = {a, 1 - a};
            steps_.solve(batch.l[*i / 2], roots[*i % 2], sequence_.c, ks_[*i]);
        }
        batch.size = 0;
    }

private:
    struct FirstMatch {
        double &giant, &baby;

        JK_INLINE bool operator()(i64 i, i64 j) {
            giant = double(i), baby = double(j);
            return false;
        }
    };

    // Round 0 takes sqrt(D) = D^((l + 1) / 4) for l = 3 mod 4. For the other l, round t tries
    // Mueller's V_((l - 1) / 4)(D t^2 - 2) / t, which is a root when 4 - D t^2 is not a square.
    void find_roots() {
        const double D = sequence_.discriminant();
        u32 count = 0, later = 0;
        for (u32 i = 0; i < batch.size; ++i) {
            const u32 three = u32(i64(batch.l[i]) >> 1 & 1);
            batch.chosen[count] = open_[later] = i;
            count += three, later += 1 - three;
        }
        for (double t = 0; count + later > 0; ++t) {
            if (4 - D * t * t == 64) ++t;  // a square modulo every l
            batch.pad(count);
            for (u32 start = 0; start < count; start += LANES) {
                const Field f(batch.gather(batch.l, start));
                Pack root = t == 0 ? f.power(f.residue(D), (f.l + 1) * 0.25)
                                   : f.lucas(f.residue(D * t * t - 2), (f.l - 1) * 0.25);
                if (t > 1) root = f.times(root, t == 2 ? f.half() : f.inverse(f.residue(t)));
                const Lanes a = f.times(root + 1, f.half()).lanes();
                const Lanes error = f.residue(f.times(root, root) - D).lanes();
                for (u32 j = 0; j < std::min<u32>(LANES, count - start); ++j) {
                    const u32 i = open_[later] = batch.chosen[start + j];
                    a_[i] = a.lane[j];
                    later += error.lane[j] != 0;
                }
            }
            std::copy_n(open_.begin(), later, batch.chosen.begin());
            count = later, later = 0;
        }
    }

    // Raises both equations to the power (l - 1) / Q, and tries every k modulo Q. With capitals
    // for those powers, they read C A^k = 1 and, as b = n / a, C^2 T^k = C A^k.
    void narrow(const Modulus& modulus, u32 start, u32 count) {
        const Field f(batch.gather(batch.l, start));
        const Pack e = (f.l - 1) / modulus.Q;
        const auto [A, T] = powers(f, start, e);
        Pack x = sequence_.c < 0 ? f.times(T, 1 - 2 * odd(e)) : T, y = f.times(T, T);
        Pack solution[2] = {0, 0}, solutions[2] = {0, 0};
        for (double k = 0; k < modulus.Q; ++k) JK_EACH(i) {
            const Vector gap = reduce(x.v[i] - y.v[i], f.l.v[i], f.reciprocal.v[i]);
            const Mask solved[2] = {equal(x.v[i], splat(1)), equal(gap, splat(0))};
            for (int side = 0; side < 2; ++side) {
                solution[side].v[i] = choose(solved[side], splat(k), solution[side].v[i]);
                solutions[side].v[i] = add_if(solved[side], solutions[side].v[i], splat(1));
            }
            x.v[i] = f.times(i, x.v[i], A.v[i]);
            y.v[i] = f.times(i, y.v[i], T.v[i]);
        }
        for (u32 side = 0; side < 2; ++side) {
            // The solutions are evenly spaced. A period of 0 stands for none.
            const Pack none = same(solutions[side], 0);
            const Pack spacing = (1 - none) * modulus.Q / (solutions[side] + none);
            const Lanes d = solution[side].lanes(), period = spacing.lanes();
            for (u32 j = 0; j < count; ++j) {
                Progression& ks = ks_[2 * batch.chosen[start + j] + side];
                const u32 m = u32(period.lane[j]);
                ks = rules_.narrow(ks, modulus, u32(d.lane[j]), m);
                if (modulus.q == 2) ks = rules_.wanted(ks);
                ks.first |= u32(m == 0) << 31;  // beyond every task
            }
        }
        for (u32 j = 0; j < count; ++j) {
            const u32 i = batch.chosen[start + j];
            batch.keep_if(i, rules_.possible(ks_[2 * i]) | rules_.possible(ks_[2 * i + 1]));
        }
    }

    // A logarithm modulo q costs about as much as one over q values of k, and some more.
    void use_medium_factors() {
        u32* end = open_.data();
        for (u32 i = 0; i < batch.size; ++i) {
            const u32 q = batch.medium[i].below, worth = q + 4000;
            *end = i;
            end += (q != 0) &
                   (rules_.more_than(ks_[2 * i], worth) | rules_.more_than(ks_[2 * i + 1], worth));
        }
        for (const u32* i = open_.data(); i < end; ++i)
            by_blocks_[Matcher::blocks(batch.medium[*i].below)].push_back(*i);
        for (u32 blocks = 1; blocks < by_blocks_.size(); ++blocks) {
            std::vector<u32>& primes = by_blocks_[blocks];
            std::copy(primes.begin(), primes.end(), batch.chosen.begin());
            const u32 count = batch.pad(u32(primes.size()));
            for (u32 start = 0; start < count; start += LANES)
                narrow_by_medium(blocks, start, std::min<u32>(LANES, count - start));
            primes.clear();
        }
    }

    // Raised to the power (l - 1) / q, the equations read T A^k = 1 and T (T / A)^k = 1. If A is
    // not 1 and k = d solves the first, T = A^-d, and the second says (d + 1) k = -d modulo q.
    // A lane whose match turns out to be false learns nothing.
    void narrow_by_medium(u32 blocks, u32 start, u32 count) {
        const Field f(batch.gather(batch.l, start)), q(batch.gather_medium(false, start));
        const Pack e = (f.l - 1) / q.l;
        const auto [A, T] = powers(f, start, e);
        const Pack over_T = f.in_base(sequence_.n, f.power_of_two(f.l - 1 - e));
        matcher_.walk(f, {A, f.power(A, q.l - 1)}, {T, over_T}, blocks);
        Lanes giant{}, baby{};
        for (u32 j = 0; j < count; ++j) {
            FirstMatch first{giant.lane[j], baby.lane[j]};
            matcher_.match(j, first);
        }
        const Pack middle = f.times(T, f.power(A, Pack(giant))), offset = f.power(A, Pack(baby));
        const Pack minus = same(f.residue(middle - offset), 0);
        const Pack plus = same(f.times(middle, offset), 1) * (1 - minus);
        const Pack d = q.residue(giant + (plus - minus) * baby);
        const Lanes m = (1 + (q.l - 1) * (plus + minus) * (1 - same(A, 1))).lanes();
        for (u32 side = 0; side < 2; ++side) {
            Progression* ks[LANES];
            for (u32 j = 0; j < LANES; ++j) ks[j] = &ks_[2 * batch.chosen[start + j] + side];
            rules_.narrow(ks, count, q, side ? q.times(0 - d, q.inverse(q.residue(d + 1))) : d, m);
        }
    }

    // a^e and n^e.
    JK_INLINE std::pair<Pack, Pack> powers(const Field& f, u32 start, const Pack& e) const {
        const auto [A, two] = f.powers<true>(batch.gather(a_, start), e);
        return {A, f.in_base(sequence_.n, two)};
    }

    static JK_INLINE Pack odd(Pack e) {
        JK_EACH(i) e.v[i] = magnitude(reduce(e.v[i], splat(2), splat(0.5)));
        return e;
    }

    const Sequence sequence_;
    const Congruences& rules_;
    Matcher& matcher_;
    Steps& steps_;
    std::vector<std::vector<u32>> by_blocks_{Matcher::blocks(65535) + 1};
    std::vector<double> a_ = std::vector<double>(Batch::CAPACITY);
    std::vector<Progression> ks_ = std::vector<Progression>(2 * Batch::CAPACITY);  // a's, b's
    std::vector<u32> open_ = std::vector<u32>(2 * Batch::CAPACITY + 1);
};
