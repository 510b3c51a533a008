// Baby steps and giant steps, LANES equations at a time. Included once for each instruction set.

// An element of a field and its inverse.
struct Unit {
    Pack x, inverse;
};

// Solves y g^t = 1. The n baby steps are the traces x + 1/x of g^j, and the n giant steps those
// of y g^(i (2n - 1)). Equal traces mean equal or inverse elements, so a match gives
// t = i (2n - 1) +- j, and every t from 0 to 2n (n - 1) is covered.
//
// Only part of each trace is compared: no solution is missed, but a match may be false.
class Matcher {
public:
    static constexpr u32 BLOCK = 2 * WIDTH;  // the keys in a vector; n is a multiple of it

    // The n / BLOCK that covers every t up to `most`.
    static JK_INLINE u32 blocks(u32 most) {
        return (u32(std::sqrt(float(most) / 2)) + 2 + BLOCK - 1) / BLOCK;
    }

    explicit Matcher(u32 longest_span)
        : hits_(blocks(longest_span) * BLOCK), babies_(hits_.size() * LANES), giants_(babies_) {
        u32 slots = 1 << 13;
        while (slots < longest_span / 32 && slots < 1 << 16) slots *= 2;
        table_.resize(slots);
    }

    void walk(const Field& f, const Unit& g, const Unit& y, u32 blocks) {
        n_ = blocks * BLOCK;
        const Unit stride{f.power(g.x, 2 * n_ - 1), f.power(g.inverse, 2 * n_ - 1)};
        const Unit second{f.times(y.x, stride.x), f.times(y.inverse, stride.inverse)};
        write_keys(f, trace(f, g), f.residue(2), trace(f, g), babies_.data());
        write_keys(f, trace(f, stride), trace(f, y), trace(f, second), giants_.data());
    }

    // Calls found(i (2n - 1), j) for the matches of one lane of the last walk, until it says false.
    template <class Found>
    JK_INLINE void match(u32 lane, Found& found) {
        const u32 n = n_, *const babies = &babies_[lane * n], *const giants = &giants_[lane * n];
        for (const u32 *hit = hits_.data(), *end = look_up(babies, giants); hit < end; ++hit) {
            const u32 key = giants[*hit];
            for (u32 j = 0; j < n; j += BLOCK)
                for (unsigned same = matching(babies + j, key); __builtin_expect(same, 0);
                     same &= same - 1)
                    if (!found(i64(*hit) * (2 * n - 1), j + __builtin_ctz(same))) return;
        }
    }

private:
    static JK_INLINE Pack trace(const Field& f, const Unit& u) {
        return f.residue(u.x + u.inverse);
    }

    // Writes a row of n keys for each lane, from x_0 = now, x_1 = next, x_(i+1) = P x_i - x_(i-1).
    // A key is the low bits of the residue in (0, l]; its own low 16 bits are a slot of the table.
    void write_keys(const Field& f, const Pack& P, Pack now, Pack next, u32* rows) const {
        const u32 n = n_, kept = 0xffff0000 | u32(table_.size() - 1);
        for (u32 start = 0; start < n; start += BLOCK) {
            Keys keys[UNROLL / 2][BLOCK];
            for (u32 j = 0; j < BLOCK; ++j) {
                Pack key;
                JK_EACH(i) {
                    const Vector x = now.v[i];
                    key.v[i] = add_if(at_most(x, splat(0)), x + splat(ROUNDER), f.l.v[i]);
                    now.v[i] = next.v[i];
                    next.v[i] = f.times_minus(i, P.v[i], next.v[i], x);
                }
                for (int i = 0; i < UNROLL / 2; ++i)
                    keys[i][j] = low_words(key.v[2 * i], key.v[2 * i + 1], kept);
            }
            for (u32 i = 0; i < UNROLL / 2; ++i)
                transpose(keys[i], rows + i * BLOCK * n + start, n);
        }
    }

    static JK_INLINE void transpose(const Keys* columns, u32* rows, u32 n) {
        Keys x[BLOCK], y[BLOCK];
        JK_UNROLL for (u32 j = 0; j < BLOCK; ++j) x[j] = columns[j];
        JK_UNROLL for (u32 round = 1; round < BLOCK; round *= 2) {
            JK_UNROLL for (u32 j = 0; j < WIDTH; ++j)
                interleave(x[j], x[j + WIDTH], y[2 * j], y[2 * j + 1]);
            JK_UNROLL for (u32 j = 0; j < BLOCK; ++j) x[j] = y[j];
        }
        JK_UNROLL for (u32 j = 0; j < BLOCK; ++j) std::memcpy(rows + j * n, &x[j], sizeof(Keys));
    }

    // 2 bits + (x < y). Compilers take four instructions for it, in the sieve's hottest loop.
    static JK_INLINE unsigned shift_in(unsigned bits, unsigned char x, const unsigned char& y) {
#if defined(__x86_64__) && !defined(__SANITIZE_ADDRESS__)
        asm("cmpb %2, %1; adcl %0, %0" : "+r"(bits) : "q"(x), "m"(y) : "cc");
        return bits;
#else
        return 2 * bits + (x < y);
#endif
    }

    // Lists in hits_ the giant steps that share a slot with a baby step, and returns the list's
    // end. The table says no more than that, so a collision loses nothing. A higher mark for each
    // equation saves clearing it. The loads are scalar, since a gather is slower on Skylake.
    __attribute__((noinline)) const u32* look_up(const u32* babies, const u32* giants) {
        if (mark_ == 255) mark_ = 0, std::fill(table_.begin(), table_.end(), 0);
        unsigned char* const table = table_.data();
        const unsigned char stale = mark_, mark = ++mark_;
        const u32 n = n_;
        for (const u32* key = babies; key < babies + n; key += BLOCK)
            JK_UNROLL for (u32 j = 0; j < BLOCK; ++j) table[std::uint16_t(key[j])] = mark;
        u32* end = hits_.data();
        for (const u32* key = giants; key < giants + n; key += BLOCK) {
            unsigned fresh = 0;
            JK_UNROLL for (int j = BLOCK - 1; j >= 0; --j)
                fresh = shift_in(fresh, stale, table[std::uint16_t(key[j])]);
            for (; __builtin_expect(fresh, 0); fresh &= fresh - 1)
                *end++ = u32(key - giants) + __builtin_ctz(fresh);
        }
        return end;
    }

    std::vector<u32> hits_, babies_, giants_;
    std::vector<unsigned char> table_;
    unsigned char mark_ = 0;
    u32 n_ = 0;
};
