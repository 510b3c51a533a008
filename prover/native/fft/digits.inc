// The exact part of the work: columns of whole digits, a step's scalars, and the carry.

struct Digit {  // u + v alpha, in each lane
    V u, v;
    INLINE void operator=(const Digit& z) { u = z.u, v = z.v; }  // for the same reason as C's
};
using Column = Digit[L];

INLINE void copy(const Column& from, Column& to) {
    UNROLL for (int a = 0; a < L; a++) to[a] = from[a];
}

// How many columns there are in the batch that begins at `first`.
INLINE std::size_t batch_size(std::size_t first, std::size_t columns) {
    return columns - first > BATCH ? BATCH : columns - first;
}

using Integers = std::int32_t __attribute__((vector_size(4 * L)));

// Some columns of the caller's element. They are read a few runs at a time, because all the runs
// together can fall in too few sets of the cache.
NOINLINE void fetch(const Plan& plan, const std::int32_t* element, std::size_t first,
                    std::size_t count, Column* digits) {
    const std::size_t run = 2 * std::size_t(plan.columns);
    for (int a = 0; a < L; a++)
        for (std::size_t b = 0; b < count; b++) {
            const std::int32_t* pair = element + a * L * run + 2 * (first + b);
            Integers u = {}, v = {};
            UNROLL for (int l = 0; l < L; l++) u[l] = pair[l * run], v[l] = pair[l * run + 1];
            digits[b][a] = {__builtin_convertvector(u, V), __builtin_convertvector(v, V)};
        }
}

// Returns false if a digit is out of range, or not a number: only a fault can cause that.
NOINLINE bool store(const Plan& plan, const Column* digits, std::size_t first, std::size_t count,
                    std::int32_t* element) {
    const std::size_t run = 2 * std::size_t(plan.columns);
    for (int a = 0; a < L; a++)
        for (std::size_t b = 0; b < count; b++) {
            const Digit& digit = digits[b][a];
            const V size = (digit.u < 0 ? -digit.u : digit.u) + (digit.v < 0 ? -digit.v : digit.v);
            UNROLL for (int l = 0; l < L; l++) {
                if (!(size[l] < 0x1p30)) return false;
            }
            const Integers u = __builtin_convertvector(digit.u, Integers);
            const Integers v = __builtin_convertvector(digit.v, Integers);
            std::int32_t* pair = element + a * L * run + 2 * (first + b);
            UNROLL for (int l = 0; l < L; l++) pair[l * run] = u[l], pair[l * run + 1] = v[l];
        }
    return true;
}

// Multiplying a digit by its base, and dividing by it.
struct Base {
    Matrix times, over;
};
static_assert(sizeof(Base) == BASE_FIELDS * sizeof(V));

// The digits of a column share one base, except in the last, where the runs end unevenly.
INLINE const Base* bases_of(const Plan& plan, std::size_t b) {
    return reinterpret_cast<const Base*>(plan.bases.get()) + L * plan.base_kinds[b];
}

// Leaves z modulo the base and returns the quotient. Only the choice of quotient is inexact.
INLINE Digit split(Digit& z, const Base& base) {
    const C ratio = C{z.u, z.v} * base.over;
    const Digit q{nearest(ratio.re), nearest(ratio.im)};
    const Matrix& m = base.times;
    z = {z.u - q.u * m.a - q.v * m.b, z.v - q.u * m.c - q.v * m.d};
    return q;
}

// sum + (u + v alpha) z, with no work for the constants that are 0.
INLINE V plus(V x, int m, V y) { return m ? x + m * y : x; }
INLINE Digit plus_multiple(Digit sum, int q, int u, int v, Digit z) {
    return {plus(plus(sum.u, u, z.u), -q * v, z.v), plus(plus(sum.v, v, z.u), u + v, z.v)};
}

// Applies a step's scalars to the batch that begins at column `first`, and carries.
template <int S>
using Finish = void (*)(const Plan&, std::size_t first, Column (&z)[S][BATCH], Column (&carry)[S]);

template <int S, const Step<S>& STEP>
void finish(const Plan& plan, std::size_t first, Column (&z)[S][BATCH], Column (&carries)[S]) {
    constexpr int q = 1 << STEP.sequence.bits;
    const std::size_t count = batch_size(first, plan.columns);
    const Base* bases[BATCH];
    for (std::size_t b = 0; b < count; b++) bases[b] = bases_of(plan, first + b);
    // A vector from each half of a column goes through the whole batch, so that their carries can
    // stay in registers.
    UNROLL for (int low = 0; low < L / 2; low++) {
        const int vectors[2] = {low, low + L / 2};
        Digit carry[2 * S];
        UNROLL for (int i = 0; i < 2 * S; i++) carry[i] = carries[i % S][vectors[i / S]];
        for (std::size_t b = 0; b < count; b++) {
            Digit in[2][S];
            UNROLL for (int i = 0; i < 2 * S; i++) in[i / S][i % S] = z[i % S][b][vectors[i / S]];
            UNROLL for (int i = 0; i < 2 * S; i++) {
                const int upper = i / S, row = i % S, a = vectors[upper];
                Digit sum = carry[i];
                UNROLL for (int j = 0; j < S; j++) {
                    // delta moves the upper half down, and conjugate(alpha) times the lower up.
                    const Scalar m = STEP.matrix[row][j];
                    sum = plus_multiple(sum, q, m.u, m.v, in[upper][j]);
                    sum = upper ? plus_multiple(sum, q, m.s + q * m.t, -m.s, in[0][j])
                                : plus_multiple(sum, q, m.s, m.t, in[1][j]);
                }
                carry[i] = split(sum, bases[b][a]);
                z[row][b][a] = sum;
            }
        }
        UNROLL for (int i = 0; i < 2 * S; i++) carries[i % S][vectors[i / S]] = carry[i];
    }
}

// The same for a multiplier that is known only when it runs.
struct Scale {
    double multiplier;
    NOINLINE void operator()(const Plan& plan, std::size_t first, Column (&z)[1][BATCH],
                             Column (&carries)[1]) const {
        const V m = splat(multiplier);
        const std::size_t count = batch_size(first, plan.columns);
        Column carry;
        copy(carries[0], carry);
        for (std::size_t b = 0; b < count; b++) {
            const Base* bases = bases_of(plan, first + b);
            UNROLL for (int a = 0; a < L; a++) {
                Digit sum{carry[a].u + m * z[0][b][a].u, carry[a].v + m * z[0][b][a].v};
                carry[a] = split(sum, bases[a]);
                z[0][b][a] = sum;
            }
        }
        copy(carry, carries[0]);
    }
};

// The carry out of each run enters the next one's first two digits, which have waited for it.
// The top digit's base is alpha^K conjugate(alpha) = -sign, and its carry enters digit 0.
constexpr std::size_t WAITING = 2;
static_assert(WAITING <= BATCH);

void wrap_around(const Plan& plan, const Column& carry, Column (&waiting)[WAITING]) {
    const double sign = plan.sequence.sign;
    const Digit top{-sign * carry[L - 1].u, -sign * carry[L - 1].v};
    const Base base = *bases_of(plan, 0);
    UNROLL for (int a = 0; a < L; a++) {
        const Digit& below = a ? carry[a - 1] : top;
        const Digit in{shift_in(below.u, carry[a].u), shift_in(below.v, carry[a].v)};
        waiting[0][a] = {waiting[0][a].u + in.u, waiting[0][a].v + in.v};
        const Digit q = split(waiting[0][a], base);
        waiting[1][a] = {waiting[1][a].u + q.u, waiting[1][a].v + q.v};
    }
}
