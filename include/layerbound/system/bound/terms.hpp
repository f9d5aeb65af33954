// What the tube needs to know of each piece and of each start of a step. The estimate fills these
// from samples, and the proof from enclosures. docs/general-bound.md names the terms.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/scalar/scalar.hpp>
#include <layerbound/system/bound/sweep.hpp>
#include <vector>

namespace layerbound::detail {

// For a ball, overloads take the place of these three.

template <Scalar Real>
Real rough_exp(const Real& number) {
    return math::exp(number);
}

template <Scalar Real>
Real size_of(const Real& number) {
    return magnitude(number);
}

/// The larger one, or NaN if either is.
template <class Number>
Number at_least(const Number& a, const Number& b) {
    return is_finite(b) ? upper_end(larger(a, b)) : Number(a + b);
}

/// One row of p' = kappa p + s on one piece, in the row's own direction.
template <class Number>
struct RowSource {
    Number width;
    Number top;       // at least kappa
    Number rate;      // at least |kappa|
    Number mean;      // of kappa
    Number size;      // at least |s|
    Number climb;     // at least |S|, the integral of s from the entry
    Number total;     // S at the exit
    bool is_at_pole;  // kappa has one more term, which is negative and unbounded
};

/// |p| <= peak |p at the entry| + within, and p at the exit is within `spread` of
/// carry (p at the entry) + rise. Each further source adds `reach` times its size to both.
template <class Number>
struct RowStep {
    Number reach{0};
    Number peak{0};
    Number carry{0};
    Number within{0};
    Number rise{0};
    Number spread{0};
    Number noise{0};  // about the part of `within` that comes from the scalar type's rounding
    Number slack{0};  // and the part that comes from the remainders of a proof's models
    bool is_at_pole = false;  // the true carry is then anywhere from 0 to this one

    RowStep() = default;

    explicit RowStep(const RowSource<Number>& row) : is_at_pole(row.is_at_pole) {
        const Number z = upper_end(Number(row.top * row.width));
        const Number growth = rough_exp(z);
        // (e^z - 1) / z, whose difference would cancel near 0.
        const bool is_near_zero = magnitude(z) < ratio<Number>(1, 16);
        reach = upper_end(
            Number(row.width * (is_near_zero ? Number(Number(1) + z / Number(2) + z * z / Number(5))
                                             : Number(Number(growth - Number(1)) / z))));
        peak = at_least(Number(1), growth);
        carry = row.is_at_pole ? peak : rough_exp(Number(row.mean * row.width));
        within = spread = upper_end(Number(row.size * reach));
        if (row.is_at_pole) {
            return;
        }
        // By parts, the response to s is S plus the response to kappa S.
        const Number bend = upper_end(Number(row.rate * reach * row.climb));
        if (const Number by_parts = upper_end(Number(row.climb + bend)); by_parts < within) {
            within = by_parts;
        }
        if (bend < spread) {
            rise = row.total;
            spread = bend;
        }
    }
};

/// Upper bounds on the entries of n * n matrices over a piece.
enum class Part : std::size_t {
    coupling,  // M below its diagonal, within the blocks
    defect,    // D
    rows,      // T
    inverse,   // T^-1
    delta,     // F_Y on the box, less A
    count
};

template <class Number>
class PieceTerms {
public:
    explicit PieceTerms(std::size_t size) : size_(size) {}

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] std::size_t pieces() const { return homes_.size(); }

    /// Appends a piece whose terms are 0, and returns its index.
    std::size_t add(const PieceHome& home) {
        homes_.push_back(home);
        rows_.resize(rows_.size() + size_);
        matrices_.resize(matrices_.size() + stride(), Number(0));
        return pieces() - 1;
    }

    void add(const PieceTerms& other, std::size_t piece) {
        homes_.push_back(other.home(piece));
        rows_.insert(rows_.end(), other.rows(piece), other.rows(piece) + size_);
        const Number* const first = other.matrix(piece, Part{});
        matrices_.insert(matrices_.end(), first, first + stride());
    }

    void drop_last() {
        homes_.pop_back();
        rows_.resize(pieces() * size_);
        matrices_.resize(pieces() * stride(), Number(0));
    }

    void reserve(std::size_t count) {
        homes_.reserve(count);
        rows_.reserve(count * size_);
        matrices_.reserve(count * stride());
    }

    [[nodiscard]] const PieceHome& home(std::size_t piece) const { return homes_[piece]; }
    RowStep<Number>* rows(std::size_t piece) { return &rows_[piece * size_]; }
    [[nodiscard]] const RowStep<Number>* rows(std::size_t piece) const {
        return &rows_[piece * size_];
    }
    Number* matrix(std::size_t piece, Part part) { return &matrices_[offset(piece, part)]; }
    [[nodiscard]] const Number* matrix(std::size_t piece, Part part) const {
        return &matrices_[offset(piece, part)];
    }

private:
    [[nodiscard]] std::size_t stride() const { return offset(0, Part::count, 0); }
    [[nodiscard]] std::size_t offset(std::size_t piece, Part part) const {
        return offset(piece, part, stride());
    }
    [[nodiscard]] std::size_t offset(std::size_t piece, Part part, std::size_t step) const {
        return piece * step + static_cast<std::size_t>(part) * size_ * size_;
    }

    std::size_t size_;
    std::vector<PieceHome> homes_;
    std::vector<RowStep<Number>> rows_;
    std::vector<Number> matrices_;
};

/// How the rows of one sweep enter each of its steps: p = J (what arrives) + (T - J T_before) e.
/// At the end, -g arrives, and g_Y on the box stands for T_before.
template <class Number>
class Entries {
public:
    Entries(const Sweep<Number>& sweep, std::size_t side)
        : sweep_(&sweep), side_(side), misfits_(sweep.steps * sweep.rows * sweep.size, Number(0)) {
        std::vector<Number> before(sweep.rows * sweep.size, Number(0));
        for (std::size_t step = 1; step < sweep.steps; ++step) {
            for (std::size_t k = 0; k < before.size(); ++k) {
                before[k] =
                    sweep.at_end(step - 1, k / sweep.size, k % sweep.size, side != from_left);
            }
            measure(step, before);
        }
    }

    void set_conditions(const std::vector<Number>& values) { conditions_ = values; }
    void set_gradients(const std::vector<Number>& gradients) { measure(0, gradients); }

    /// For samples, which give the gradients' change on the box apart from them.
    void add_change(const std::vector<Number>& change) {
        const Sweep<Number>& sweep = *sweep_;
        for (std::size_t k = 0; k < change.size(); ++k) {
            for (std::size_t q = 0; q < sweep.rows; ++q) {
                misfits_[k] += size_of(sweep.turn(0, k / sweep.size)[q]) *
                               change[q * sweep.size + k % sweep.size];
            }
        }
    }

    [[nodiscard]] const Sweep<Number>& sweep() const { return *sweep_; }
    [[nodiscard]] const std::vector<Number>& conditions() const { return conditions_; }
    [[nodiscard]] const Number* misfit(std::size_t step, std::size_t row) const {
        return &misfits_[(step * sweep_->rows + row) * sweep_->size];
    }

private:
    void measure(std::size_t step, const std::vector<Number>& before) {
        const Sweep<Number>& sweep = *sweep_;
        for (std::size_t r = 0; r < sweep.rows; ++r) {
            for (std::size_t j = 0; j < sweep.size; ++j) {
                Number gap = sweep.at_end(step, r, j, side_ == from_left);
                for (std::size_t q = 0; q < sweep.rows; ++q) {
                    gap -= sweep.turn(step, r)[q] * before[q * sweep.size + j];
                }
                misfits_[(step * sweep.rows + r) * sweep.size + j] = size_of(gap);
            }
        }
    }

    const Sweep<Number>* sweep_;
    std::size_t side_;
    std::vector<Number> misfits_;
    std::vector<Number> conditions_;
};

template <class Number>
struct BoundTerms {
    PieceTerms<Number> pieces;
    std::array<Entries<Number>, 2> entries;

    /// The sweeps must outlive it.
    explicit BoundTerms(const Sweeps<Number>& sweeps)
        : pieces(sweeps[from_left].size),
          entries{{{sweeps[from_left], from_left}, {sweeps[from_right], from_right}}} {}

    [[nodiscard]] std::size_t first_row(std::size_t side) const {
        return side == from_left ? 0 : entries[from_left].sweep().rows;
    }

    /// The piece that a sweep passes as its k-th.
    [[nodiscard]] std::size_t passed(std::size_t side, std::size_t k) const {
        return side == from_left ? k : pieces.pieces() - 1 - k;
    }

    /// Whether a step of the sweep starts with that piece.
    [[nodiscard]] bool starts_step(std::size_t side, std::size_t k) const {
        return k == 0 || pieces.home(passed(side, k)).steps[side] !=
                             pieces.home(passed(side, k - 1)).steps[side];
    }
};

}  // namespace layerbound::detail
