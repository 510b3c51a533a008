// Primes that are worked on together, and a selection of them. Included once for each instruction
// set.
class Batch {
public:
    static constexpr u32 CAPACITY = 1 << 14;

    std::vector<double> l = std::vector<double>(CAPACITY);
    std::vector<MediumFactors::Pair> medium = std::vector<MediumFactors::Pair>(CAPACITY);
    std::vector<u32> chosen = std::vector<u32>(CAPACITY + LANES);
    u32 size = 0;

    // Adds the prime if `wanted` is 1, without a branch that could not be predicted.
    JK_INLINE void add(u64 prime, MediumFactors::Pair factors, u32 wanted) {
        l[size] = eligible_[size] = double(i64(prime)), medium[size] = factors;
        size += wanted;
    }

    // Leaves prime i out of every later choose_by, unless `wanted`.
    JK_INLINE void keep_if(u32 i, bool wanted) { eligible_[i] *= wanted; }

    // Chooses the primes for which Q is the highest power of q in use that divides l - 1 or, with
    // `either`, l + 1 too. Returns how many there are.
    template <bool either>
    u32 choose_by(const Modulus& modulus) {
        std::fill_n(eligible_.begin() + size, WIDTH, 0);
        const double Q = modulus.Q, next = Q * modulus.q;
        const double* const primes = eligible_.data();
        const bool highest = modulus.highest;
        u32* end = chosen.data();
        for (u32 i = 0, count = size; i < count; i += WIDTH) {
            const Vector x = load(primes + i);
            unsigned lanes = divides<either>(Q, x);
            if (!highest) lanes &= ~divides<either>(next, x);
            end = append(end, i, lanes);
        }
        return pad(u32(end - chosen.data()));
    }

    // Repeats a chosen prime, so that the last LANES can be read whole.
    u32 pad(u32 count) {
        std::fill_n(chosen.begin() + count, LANES, u32(chosen[0]));
        return count;
    }

    JK_INLINE Pack gather(const std::vector<double>& values, u32 start) const {
        Lanes x;
        for (u32 i = 0; i < LANES; ++i) x.lane[i] = values[chosen[start + i]];
        return x;
    }

    JK_INLINE Pack gather_medium(bool above, u32 start) const {
        Lanes q;
        for (u32 i = 0; i < LANES; ++i) {
            const MediumFactors::Pair factors = medium[chosen[start + i]];
            q.lane[i] = above ? factors.above : factors.below;
        }
        return q;
    }

private:
    template <bool either>
    static JK_INLINE unsigned divides(double Q, Vector l) {
        const Vector rest = reduce(either ? l : l - splat(1), splat(Q), splat(1 / Q));
        return bits(either ? equal(magnitude(rest), splat(1)) : equal(rest, splat(0)));
    }

    std::vector<double> eligible_ = std::vector<double>(CAPACITY + WIDTH);  // l, or 0
};
