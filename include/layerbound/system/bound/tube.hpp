// The tube w around p = T (Y - Y~), and the map Phi that follows each row in its own direction. If
// Phi(w) < w, a solution lies in the tube, and no other (docs/general-bound.md). With balls for
// numbers, this is the proof.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/approx/dense.hpp>
#include <layerbound/system/bound/terms.hpp>
#include <vector>

namespace layerbound::detail {

/// Each list has n numbers for each piece.
template <class Number>
class Tube {
public:
    /// Starts from Phi(0). `least` is positive, and less than any error that matters.
    Tube(const BoundTerms<Number>& terms, Number least)
        : terms_(terms),
          n_(terms.pieces.size()),
          least_(std::move(least)),
          centres_(terms.pieces.pieces() * n_, Number(0)),
          tube_(centres_),
          image_(centres_),
          errors_(centres_),
          sources_(n_, Number(0)),
          spreads_(sources_),
          turned_(sources_) {
        carry_centres(from_left);
        carry_centres(from_right);
        apply();
        first_errors_ = errors_;
    }

    /// w = 1.1 Phi(w) + least. The box of this w is then in `errors`.
    void widen() {
        const auto inflation = ratio<Number>(11, 10);
        for (std::size_t k = 0; k < tube_.size(); ++k) {
            tube_[k] = upper_end(Number(image_[k] * inflation + least_));
        }
        take_errors_of(tube_);
    }

    /// Applies Phi, with terms that must hold on the box in `errors`. Says whether Phi(w) < w. The
    /// errors are then those of Phi(w).
    bool apply() {
        follow(from_left);
        follow(from_right);
        take_errors_of(image_);
        for (std::size_t k = 0; k < tube_.size(); ++k) {
            if (!(image_[k] < tube_[k])) {
                return false;
            }
        }
        return true;
    }

    /// Bounds on |Y - Y~|.
    [[nodiscard]] const Number* errors(std::size_t piece) const { return &errors_[piece * n_]; }

    /// The largest of the errors times their weights, which are given for each cell. It is not
    /// finite unless all errors are.
    [[nodiscard]] Number largest(const std::vector<Number>& weights) const {
        return largest_of(errors_, weights);
    }

    /// The same for Phi(0).
    [[nodiscard]] Number largest_at_first(const std::vector<Number>& weights) const {
        return largest_of(first_errors_, weights);
    }

private:
    [[nodiscard]] Number largest_of(const std::vector<Number>& errors,
                                    const std::vector<Number>& weights) const {
        Number most(0);
        for (std::size_t piece = 0; piece < terms_.pieces.pieces(); ++piece) {
            const Number* const own = &weights[terms_.pieces.home(piece).cell * n_];
            for (std::size_t j = 0; j < n_; ++j) {
                most = at_least(most, Number(own[j] * errors[piece * n_ + j]));
            }
        }
        return most;
    }

    void take_errors_of(const std::vector<Number>& tube) {
        for (std::size_t piece = 0; piece < terms_.pieces.pieces(); ++piece) {
            const Number* const inverse = terms_.pieces.matrix(piece, Part::inverse);
            for (std::size_t j = 0; j < n_; ++j) {
                errors_[piece * n_ + j] = upper_end(dot(inverse + j * n_, &tube[piece * n_], n_));
            }
        }
    }

    /// The part of p at each entry that is known with its sign. It lets the integrals of a
    /// residual cancel from piece to piece, as they do within a cell.
    void carry_centres(std::size_t side) {
        const Sweep<Number>& sweep = terms_.entries[side].sweep();
        const std::size_t first = terms_.first_row(side);
        std::vector<Number> centres;
        for (const Number& value : terms_.entries[side].conditions()) {
            centres.push_back(-value);
        }
        for (std::size_t k = 0; k < terms_.pieces.pieces() && sweep.rows > 0; ++k) {
            const std::size_t piece = terms_.passed(side, k);
            if (terms_.starts_step(side, k)) {
                const std::size_t step = terms_.pieces.home(piece).steps[side];
                for (std::size_t r = 0; r < sweep.rows; ++r) {
                    turned_[r] = dot(sweep.turn(step, r), centres.data(), sweep.rows);
                }
                std::copy_n(turned_.begin(), sweep.rows, centres.begin());
            }
            for (std::size_t r = 0; r < sweep.rows; ++r) {
                const RowStep<Number>& row = terms_.pieces.rows(piece)[first + r];
                centres_[piece * n_ + first + r] = size_of(centres[r]);
                centres[r] = row.is_at_pole ? Number(0) : Number(row.carry * centres[r] + row.rise);
            }
        }
    }

    /// Turns the spreads for a step that starts at the k-th piece.
    void enter(std::size_t side, std::size_t k) {
        const Entries<Number>& entries = terms_.entries[side];
        const Sweep<Number>& sweep = entries.sweep();
        const std::size_t step = terms_.pieces.home(terms_.passed(side, k)).steps[side];
        const Number* const before = errors(terms_.passed(side, k > 0 ? k - 1 : 0));
        for (std::size_t r = 0; r < sweep.rows; ++r) {
            turned_[r] = dot(entries.misfit(step, r), before, n_);
            for (std::size_t q = 0; q < sweep.rows && k > 0; ++q) {
                turned_[r] += magnitude(sweep.turn(step, r)[q]) * spreads_[q];
            }
        }
        std::swap(spreads_, turned_);
    }

    void follow(std::size_t side) {
        const PieceTerms<Number>& pieces = terms_.pieces;
        const std::size_t first = terms_.first_row(side);
        const std::size_t rows = terms_.entries[side].sweep().rows;
        for (std::size_t k = 0; k < pieces.pieces() && rows > 0; ++k) {
            if (terms_.starts_step(side, k)) {
                enter(side, k);
            }
            const std::size_t piece = terms_.passed(side, k);
            for (std::size_t j = 0; j < n_; ++j) {
                sources_[j] = dot(pieces.matrix(piece, Part::delta) + j * n_, errors(piece), n_);
            }
            Number* const own = &image_[piece * n_];
            for (std::size_t r = 0; r < rows; ++r) {
                const std::size_t i = first + r;
                const auto part = [&](Part which) { return pieces.matrix(piece, which) + i * n_; };
                const RowStep<Number>& row = pieces.rows(piece)[i];
                const Number more =
                    row.reach * Number(dot(part(Part::coupling) + first, own + first, r) +
                                       dot(part(Part::defect), errors(piece), n_) +
                                       dot(part(Part::rows), sources_.data(), n_));
                const Number entry = centres_[piece * n_ + i] + spreads_[r];
                own[i] = upper_end(Number(row.peak * entry + row.within + more));
                spreads_[r] = upper_end(
                    Number(row.carry * (row.is_at_pole ? entry : spreads_[r]) + row.spread + more));
            }
        }
    }

    const BoundTerms<Number>& terms_;
    std::size_t n_;
    Number least_;
    std::vector<Number> centres_;
    std::vector<Number> tube_;
    std::vector<Number> image_;
    std::vector<Number> errors_;
    std::vector<Number> first_errors_;
    std::vector<Number> sources_;  // scratch: Delta E
    std::vector<Number> spreads_;  // how far the rows may be from their centres
    std::vector<Number> turned_;
};

}  // namespace layerbound::detail
