// The terms of all pieces and of the two ends as enclosures, on the trajectory and on boxes around
// it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/system/verify/piece_encloser.hpp>
#include <string>
#include <vector>

namespace layerbound::detail {

template <AnyBall Number>
class EnclosedTerms {
    using M = Model<Number>;

public:
    std::vector<EnclosedPiece<Number>> pieces;
    BoundTerms<Number> bound;

    /// All arguments must outlive it. Throws `Blocked` if a condition is not defined.
    EnclosedTerms(ExactSystem& exact, const ExactCells& cells, const ExactSweeps<Number>& swept)
        : bound(swept.sweeps),
          exact_(exact),
          cells_(cells),
          n_(exact.size),
          fineness_(swept.fineness) {
        const std::vector<Number> no_box(n_, Number(0));
        if (!widen_end(from_left, no_box.data()) || !widen_end(from_right, no_box.data())) {
            throw Blocked{NoBoundCause::undefined, trouble_};
        }
        std::vector<Number> scratch;
        roundings_.reserve(cells.cells() * n_);
        for (std::size_t k = 0; k < cells.cells() * n_; ++k) {
            roundings_.push_back(cells.allowance(k % n_, k / n_, scratch));
        }
    }
    EnclosedTerms(const EnclosedTerms&) = delete;
    EnclosedTerms& operator=(const EnclosedTerms&) = delete;

    [[nodiscard]] const BoundTerms<Number>& terms() const { return bound; }
    [[nodiscard]] bool is_affine() const { return exact_.is_affine; }
    [[nodiscard]] const std::string& trouble() const { return trouble_; }
    [[nodiscard]] const Number& rounding(std::size_t cell, std::size_t j) const {
        return roundings_[cell * n_ + j];
    }

    /// In double it lies well above the terms for underflow.
    [[nodiscard]] Number least() const {
        return scaled(Number(1),
                      std::same_as<Number, Ball> ? -1000 - 16 * cells_.own_bits() : -900);
    }

    /// F_Y on the box is within its change, plus the remainder on the trajectory, of A.
    bool widen_piece(std::size_t index, const Number* box) {
        if (exact_.formulas(Formulas::on_box).empty()) {
            return true;
        }
        const EnclosedPiece<Number>& piece = pieces[index];
        ModelProgram<Number>& program = run_on_box(Formulas::on_box, piece, box);
        for (std::size_t k = 0; k < exact_.formulas(Formulas::on_box).size(); ++k) {
            // An entry of F_Y may jump where F only kinks.
            if (!holds(program, k, k >= exact_.varying.size())) {
                trouble_ += " at " + exact_.place_text(exact_.place(piece.from, piece.to).x);
                return false;
            }
        }
        Number* const delta = bound.pieces.matrix(index, Part::delta);
        for (std::size_t k = 0; k < exact_.varying.size(); ++k) {
            const JacobianEntry& entry = exact_.entries[exact_.varying[k]];
            Number& most = delta[entry.row * n_ + entry.column];
            if (remainders_.size() == index * exact_.varying.size() + k) {
                remainders_.push_back(most);  // the first boxes come in order
            }
            most = upper_end(remainders_[index * exact_.varying.size() + k] +
                             (program.output(k) - piece.kept[n_ + k]).size());
        }
        return true;
    }

    /// The conditions are cheap, and always in Arb.
    bool widen_end(std::size_t side, const Number* box) {
        const Formulas which = side == from_left ? Formulas::at_left : Formulas::at_right;
        ModelProgram<Ball>& program = exact_.program<Ball>(which);
        std::vector<Model<Ball>> y;
        std::vector<Ball> stored;
        for (std::size_t j = 0; j < n_; ++j) {
            cells_.read(j, side == from_left ? 0 : cells_.cells() - 1, stored);
            y.emplace_back(widened(stored[side], as_ball(box[j])));
        }
        program.run(y, {1, exact_.bits});
        Entries<Number>& entries = bound.entries[side];
        const std::size_t rows = entries.sweep().rows;
        std::vector<Number> values;
        std::vector<Number> gradients(rows * n_, Number(0));
        for (std::size_t k = 0; k < exact_.formulas(which).size(); ++k) {
            const bool is_gradient = rows <= k && k < rows + exact_.ends[side].entries.size();
            if (!holds(program, k, !is_gradient)) {
                trouble_ += ", in a condition";
                return false;
            }
            auto value = number_from<Number>(program.output(k).range());
            if (k < rows) {
                values.push_back(std::move(value));
            } else if (is_gradient) {
                const JacobianEntry& entry = exact_.ends[side].entries[k - rows];
                gradients[entry.row * n_ + entry.column] = std::move(value);
            }
        }
        if (entries.conditions().empty()) {
            entries.set_conditions(values);  // the first call has no box
        }
        entries.set_gradients(gradients);
        return true;
    }

    void add_derived(std::size_t index, const Number* errors, std::vector<Number>& bounds) {
        const std::vector<std::size_t>& indices = exact_.derived.indices;
        if (indices.empty()) {
            return;
        }
        ModelProgram<Number>& program = run_on_box(Formulas::derived, pieces[index], errors);
        for (std::size_t q = 0; q < indices.size(); ++q) {
            const bool is_continuous =
                is_finite(program.output(2 * q)) && !program.report(2 * q).may_jump_in_unknowns;
            bounds[indices[q]] =
                at_least(bounds[indices[q]],
                         is_continuous ? program.output(2 * q + 1).size() : Number::unknown());
        }
    }

private:
    /// The unknowns carry the box as their remainders. The errors' formulas have further inputs.
    ModelProgram<Number>& run_on_box(Formulas which, const EnclosedPiece<Number>& piece,
                                     const Number* box) {
        inputs_.clear();
        for (std::size_t j = 0; j < n_; ++j) {
            inputs_.push_back(widened(piece.kept[j], box[j]));
        }
        if (which == Formulas::derived) {
            for (std::size_t j = 0; j < n_; ++j) {
                inputs_.emplace_back(box[j]);
            }
            inputs_.emplace_back(Number(roundings_of_operation) *
                                 number_from<Number>(cells_.epsilon()));
        }
        ModelProgram<Number>& program = exact_.program<Number>(which);
        if (program.mentions_x()) {
            program.place(exact_.place(piece.from, piece.to), fineness_);
        }
        program.run(inputs_, fineness_);
        return program;
    }

    template <class Program>
    bool holds(const Program& program, std::size_t output, bool must_be_continuous) {
        const bool is_defined = is_finite(program.output(output));
        if (is_defined && !(must_be_continuous && program.report(output).may_jump_in_unknowns)) {
            return true;
        }
        trouble_ = excerpt(program.culprit(output)) +
                   (is_defined ? " may jump" : " may be undefined or have an unbounded slope") +
                   " near the solution";
        return false;
    }

    ExactSystem& exact_;
    const ExactCells& cells_;
    std::size_t n_;
    Fineness fineness_;
    std::vector<Number> roundings_;
    std::vector<Number> remainders_;  // Delta without a box, for the entries that vary
    std::vector<M> inputs_;
    std::string trouble_;
};

}  // namespace layerbound::detail
