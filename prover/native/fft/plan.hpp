// The tables for multiplication modulo N_k at one transform length. docs/fft.md has the
// mathematics. In this folder n is the length, and L is the number of lanes in a vector.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <vector>

#include "sequences.hpp"

namespace jk {

// Doubles on a cache-line boundary, zeroed.
class Doubles {
public:
    Doubles() = default;
    explicit Doubles(std::size_t count);
    double* get() const { return memory_.get(); }

private:
    struct Free {
        void operator()(double* p) const { std::free(p); }
    };
    std::unique_ptr<double, Free> memory_;
};

// Room that lasts until this thread asks again, so threads can share a plan. Fresh pages for each
// call would cost more than a product.
double* scratch(std::size_t count);

// One pass of the row transforms: blocks of radix * stride vectors.
struct Pass {
    int radix, stride;
    std::vector<double> twiddles;  // [position in 1..stride)[1..radix)[re, im]
};

// Digit i = (a * L + l) * columns + b lies in lane l of vector a of column b. The L * L pairs
// (a, l) are the runs. A complex vector is L real, then L imaginary parts.
struct Plan {
    Plan(const Sequence& sequence, std::int64_t k, int length, int lanes);

    const Sequence& sequence;
    int length, lanes, columns;
    bool one_block;                    // the rows are short, and are convolved together
    int row_stride;                    // complex vectors from one row of the spectrum to the next
    std::vector<std::int64_t> places;  // digit i counts alpha^places[i]
    std::vector<Pass> passes;

    Doubles weights, unweights;  // [a][a real 2 x 2 matrix][l], between (u, v) and (re, im)
    Doubles cross;               // [l][re, im][f]: the twiddles inside a column's transform
    Doubles column_vectors;      // [b][re, im][f]: times column_scalars, a column's twiddles
    Doubles column_scalars;      // [b][g][re, im]; entry g = 0 holds the rounding scale instead
    Doubles column_twiddles;     // [b][forward, back][g][re, im][f]; only a short transform has it
    Doubles bases;               // [narrow, wide, the last column][a][BASE_FIELDS][l]
    std::vector<unsigned char> base_kinds;  // [b]: which of those three column b has
};

constexpr int BASE_FIELDS = 8;    // two real 2 x 2 matrices: times a digit's base, and over it
constexpr int LENGTH_STEP = 64;   // every instruction set's L * L divides this
constexpr int MIN_WIDTH = 20;     // below it, a carry could run past two digits
constexpr int MAX_WIDTH = 48;

// Modelled vector operations for a squaring at this length; 0 if there is no such transform.
double cost(int length, int lanes);

}  // namespace jk
