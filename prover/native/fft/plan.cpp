#include "plan.hpp"

#include <cstring>
#include <map>
#include <new>
#include <stdexcept>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "precise.hpp"

namespace jk {

Doubles::Doubles(std::size_t count) {
    // Huge pages keep a large array evenly spread over the sets of the L2 cache.
    constexpr std::size_t HUGE_PAGE = 2 << 20;
    const std::size_t wanted = count * sizeof(double);
    const std::size_t alignment = wanted > HUGE_PAGE / 8 ? HUGE_PAGE : 64;
    const std::size_t bytes = (wanted / alignment + 1) * alignment;
    void* memory = nullptr;
    if (posix_memalign(&memory, alignment, bytes)) throw std::bad_alloc();
    memory_.reset(static_cast<double*>(memory));
#ifdef MADV_HUGEPAGE
    if (alignment == HUGE_PAGE) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    std::memset(memory, 0, wanted);
}

double* scratch(std::size_t count) {
    thread_local Doubles memory;
    thread_local std::size_t size = 0;
    if (count > size) memory = Doubles(count), size = count;
    return memory.get();
}

namespace {

using namespace precise;

// Two short cuts for short transforms, and the lengths up to which they are taken.
// One block takes half of the L1 cache, or all of it with eight lanes, whose rows are shorter.
constexpr int one_block_up_to(int lanes) { return lanes < 8 ? 1024 : 2048; }
constexpr int TABULATED_UP_TO = 4096;  // two spectra and the table fit an L2 cache of 256 KB

std::int64_t divide_up(std::int64_t a, std::int64_t b) { return (a + b - 1) / b; }

struct Factoring {
    double cost;
    std::vector<int> radices;  // outermost first
};

// The cheapest passes for a row, in vector operations an element. The innermost pass has no
// twiddles; large radices pay for running out of registers, of which narrow vectors have only 16.
Factoring factor(int size, int lanes, std::map<int, Factoring>& known) {
    static const std::map<int, double> BUTTERFLY = {
        {2, 2},   {3, 4},   {4, 4},    {5, 6.4}, {6, 6},   {7, 8.6}, {8, 6.5},
        {9, 9.8}, {10, 8.4}, {12, 8.3}, {14, 12}, {15, 12}, {16, 11.5}};
    constexpr double TRAFFIC = 3;
    if (auto found = known.find(size); found != known.end()) return found->second;
    Factoring best{0, {}};
    for (auto [radix, operations] : BUTTERFLY) {
        if (size % radix) continue;
        // Radix 7 holds all its sums and differences at once.
        const double beyond = (radix > 8 ? 0.75 * (radix - 8) : 0) + (radix % 7 ? 0 : 3);
        const double spills = lanes < 8 ? beyond : 0;
        Factoring choice{operations + spills, {radix}};
        if (const int stride = size / radix; stride > 1) {
            const Factoring rest = factor(stride, lanes, known);
            if (!rest.cost) continue;
            const double twiddles = 4.0 * (radix - 1) / radix * (stride - 1) / stride;
            const double aliasing = stride % 32 == 0 && radix > 6 ? radix - 6 : 0;
            choice.cost += twiddles + TRAFFIC + aliasing + rest.cost;
            choice.radices.insert(choice.radices.end(), rest.radices.begin(), rest.radices.end());
        }
        if (!best.cost || choice.cost < best.cost) best = choice;
    }
    return known[size] = best;
}

Factoring factor(int size, int lanes) {
    std::map<int, Factoring> known;
    return factor(size, lanes, known);
}

void put(double* vector, int lanes, int lane, std::initializer_list<Real> fields) {
    for (Real field : fields) {
        vector[lane] = field.high;
        vector += lanes;
    }
}

// The base alpha^width, or alpha^width * conjugate(alpha) = q alpha^(width - 1) for the top digit.
void put_base(double* vector, int lanes, int lane, double q, std::int64_t width, bool top) {
    double u = top ? q : 1, v = 0;
    for (std::int64_t i = top; i < width; i++) {
        const double next = -q * v;
        v += u;
        u = next;
    }
    const double norm = u * u + u * v + q * v * v;
    put(vector, lanes, lane,
        {u, -q * v, v, u + v, (u + v) / norm, q * v / norm, -v / norm, u / norm});
}

}  // namespace

double cost(int length, int lanes) {
    constexpr double COLUMN_PASS = 90;
    if (length < 2 * LENGTH_STEP || length % LENGTH_STEP) return 0;
    const double rows = factor(length / (lanes * lanes), lanes).cost;
    return rows ? (COLUMN_PASS + 2 * rows) * length / lanes : 0;
}

Plan::Plan(const Sequence& of, std::int64_t k, int n, int L)
    : sequence(of), length(n), lanes(L), columns(n / (L * L)) {
    if (!cost(n, L)) throw std::invalid_argument("there is no transform of this length");
    if (k / n < MIN_WIDTH / of.bits || k / n >= MAX_WIDTH / of.bits)
        throw std::invalid_argument("this length does not suit this k");
    const int runs = L * L, c = columns;
    const std::int64_t K = k + 1;
    const double q = 1 << of.bits;
    const Complex alpha{0.5, sqrt(Real(4 * q - 1)) / 2};
    one_block = n <= one_block_up_to(L);
    row_stride = one_block ? c : c | 1;  // long rows a power of two apart would share cache sets

    int size = c;
    for (int radix : factor(c, L).radices) {
        Pass pass{radix, size / radix, {}};
        const std::vector<Complex> roots = roots_of_unity(size, size);
        for (int j = 1; j < pass.stride; j++)
            for (int t = 1; t < radix; t++) {
                const Complex w = roots[j * t];
                pass.twiddles.insert(pass.twiddles.end(), {w.re.high, w.im.high});
            }
        size = pass.stride;
        passes.push_back(std::move(pass));
    }

    // Places are E(run) + F(column), so that a weight is a run's part times a column's part.
    const auto E = [&](std::int64_t h) { return divide_up(h * K, runs); };
    const auto F = [&](std::int64_t b) { return divide_up(b * E(1), c); };
    const Complex log_alpha = log(alpha), log_wrap = log(-of.sign * inverse(conjugate(alpha)));
    const auto weight = [&](std::int64_t place, std::int64_t i) {
        return exp(Real(1) / n * (double(place * n - i * K) * log_alpha + double(i) * log_wrap));
    };
    places.reserve(n);
    for (int h = 0; h < runs; h++)
        for (int b = 0; b < c; b++) places.push_back(E(h) + F(b));

    weights = Doubles(4 * runs);
    unweights = Doubles(4 * runs);
    cross = Doubles(2 * runs);
    bases = Doubles(3 * L * BASE_FIELDS * L);
    const std::int64_t narrow = E(1) / c;
    const std::vector<Complex> cross_roots = roots_of_unity(runs, runs);
    for (int h = 0; h < runs; h++) {
        const int a = h / L, l = h % L;
        const Complex w = weight(E(h), std::int64_t(h) * c), wa = w * alpha;
        put(weights.get() + 4 * L * a, L, l, {w.re, wa.re, w.im, wa.im});
        // The factor conjugate(alpha) clears the denominator that wrapping around brings.
        const Complex x = conjugate(alpha) * inverse(w), y = x * Complex{0, 1};
        const Real xv = x.im / alpha.im, yv = y.im / alpha.im;
        put(unweights.get() + 4 * L * a, L, l, {x.re - xv / 2, y.re - yv / 2, xv, yv});
        const Complex t = cross_roots[a * l];
        put(cross.get() + 2 * L * a, L, l, {t.re, t.im});
        const std::int64_t widths[] = {narrow, narrow + 1, E(h + 1) - E(h) - F(c - 1)};
        for (int kind = 0; kind < 3; kind++)
            put_base(bases.get() + BASE_FIELDS * L * (kind * L + a), L, l, q, widths[kind],
                     kind == 2 && h == runs - 1);
    }

    column_vectors = Doubles(std::size_t(2) * L * c);
    column_scalars = Doubles(std::size_t(2) * L * c);
    if (n <= TABULATED_UP_TO) column_twiddles = Doubles(std::size_t(4) * n);
    const std::vector<Complex> steps = roots_of_unity(n, c), leaps = roots_of_unity(n / L, c);
    for (int b = 0; b < c; b++) {
        base_kinds.push_back(b + 1 == c ? 2 : F(b + 1) - F(b) > narrow);
        const Complex w = weight(F(b), b);
        // The way back multiplies by the conjugate twiddles, which leaves |w|^2 to divide by.
        const Real scale = 1 / (norm(w) * n);
        double* scalars = column_scalars.get() + std::size_t(2) * L * b;
        Complex vector = w, scalar{1, 0};
        for (int f = 0; f < L; f++, vector = vector * steps[b], scalar = scalar * leaps[b]) {
            put(column_vectors.get() + std::size_t(2) * L * b, L, f, {vector.re, vector.im});
            put(scalars + 2 * f, 1, 0, {scalar.re, scalar.im});
        }
        scalars[0] = scale.high;
        Complex t = w;
        for (int i = 0; i < runs && column_twiddles.get(); i++, t = t * steps[b]) {
            double* forward = column_twiddles.get() + 4 * runs * b + 2 * L * (i / L);
            put(forward, L, i % L, {t.re, t.im});
            put(forward + 2 * runs, L, i % L, {scale * t.re, scale * t.im});
        }
    }
}

}  // namespace jk
