// Models of T and T' on a piece, and from them M, D and the terms of each row.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/system/bound/terms.hpp>
#include <layerbound/system/verify/exact_sweeps.hpp>
#include <layerbound/system/verify/model_inverse.hpp>
#include <span>
#include <vector>

namespace layerbound::detail {

template <AnyBall Number>
class RowModels {
    using M = Model<Number>;

public:
    RowModels(const ExactSystem& exact, const ExactSweeps<Number>& swept)
        : exact_(exact),
          swept_(swept),
          n_(exact.size),
          inverter_(n_, swept.fineness),
          rows_(n_ * n_),
          defect_(rows_) {}

    /// Moves to a piece. Says whether T is invertible on it.
    bool place(PieceTerms<Number>& terms, std::size_t piece, const Ball& from, const Ball& to) {
        const PieceHome& home = terms.home(piece);
        width_ = number_from<Number>(to - from);
        std::size_t k = 0;
        for (const std::size_t side : {from_left, from_right}) {
            const Sweep<Number>& sweep = swept_.sweeps[side];
            const std::size_t step = home.steps[side];
            const Ball& start = swept_.edge(side, step, true);
            const Ball& end = swept_.edge(side, step, false);
            const Section<Number> section(from, to, start, end);
            const auto scale = number_from<Number>(Ball(2) / (end - start));
            for (std::size_t entry = 0; entry < sweep.rows * n_; ++entry, ++k) {
                const M model = M::of(sweep.series(step, entry / n_, entry % n_));
                const bool is_constant = model.terms() <= 1;
                rows_[k] = is_constant ? model : section.of(model);
                defect_[k] = is_constant ? M() : scale * section.of(model.derivative());
                terms.matrix(piece, Part::rows)[k] = rows_[k].size();
            }
        }
        return inverter_(rows_, scales_at(swept_.sweeps, home), terms.matrix(piece, Part::inverse));
    }

    /// Sets the terms of row i, for the polynomials `jacobian`. Says whether the bound on kappa is
    /// about as sharp as its values.
    bool enclose(PieceTerms<Number>& terms, std::size_t piece, std::size_t i,
                 const std::vector<M>& jacobian, const std::vector<M>& residual) {
        const std::size_t side = block_row(swept_.sweeps, i).side;
        const M diagonal = eliminate(terms, piece, i, jacobian);
        const M kappa = side == from_left ? diagonal : -diagonal;
        M source;
        for (std::size_t j = 0; j < n_; ++j) {
            if (!rows_[i * n_ + j].is_zero()) {
                source += rows_[i * n_ + j] * residual[j];
            }
        }
        // A row that runs left has the source -s, and its integral starts at the right.
        const M integral = source.polynomial().integral();
        const M climb = side == from_left ? integral : integral - M(integral.at_right());
        const Number half = scaled(width_, -1);
        const Number doubt = width_ * source.remainder();
        const Number total = side == from_left ? climb.at_right() : climb.at_left();
        const Number top = kappa.top();
        RowStep<Number>& step = terms.rows(piece)[i] =
            RowStep<Number>({.width = width_,
                             .top = top,
                             .rate = kappa.size(),
                             .mean = kappa.mean(),
                             .size = source.peak(),
                             .climb = half * climb.peak() + doubt,
                             .total = widened(half * total, doubt),
                             .is_at_pole = is_at_pole(terms.home(piece), i)});
        step.slack = upper_end(step.reach * source.remainder());
        const Number seen =
            upper_end(larger(larger(kappa.at_left(), kappa.at_right()), kappa.mean()));
        const Number excess = scaled(top - seen, 2);
        return !(excess * width_ > Number(1) && excess > -seen);
    }

private:
    /// Makes row i of M, which is exact, and of D = T' + T A - M T. Returns M_ii.
    M eliminate(PieceTerms<Number>& terms, std::size_t piece, std::size_t i,
                const std::vector<M>& jacobian) {
        const auto [side, row] = block_row(swept_.sweeps, i);
        M* const defect = &defect_[i * n_];
        const auto add = [&](const M& factor, const M* others) {
            for (std::size_t j = 0; j < n_ && !factor.is_zero(); ++j) {
                if (!others[j].is_zero()) {
                    defect[j] += product(factor, others[j], 2 * swept_.fineness.terms);
                }
            }
        };
        for (std::size_t l = 0; l < n_; ++l) {
            add(rows_[i * n_ + l], &jacobian[l * n_]);
        }
        M entry;
        for (std::size_t q = 0; q <= row; ++q) {
            const std::size_t l = i - row + q;
            const std::size_t pivot = swept_.sweeps[side].pivot(terms.home(piece).steps[side], q);
            entry = defect[pivot].truncated(swept_.fineness.terms + 2).polynomial();
            if (q < row) {
                terms.matrix(piece, Part::coupling)[i * n_ + l] = entry.size();
            }
            add(-entry, &rows_[l * n_]);
        }
        for (std::size_t j = 0; j < n_; ++j) {
            terms.matrix(piece, Part::defect)[i * n_ + j] = defect[j].size();
        }
        return entry;
    }

    [[nodiscard]] bool is_at_pole(const PieceHome& home, std::size_t i) const {
        const bool runs_right = block_row(swept_.sweeps, i).side == from_left;
        bool has_term = false;
        for (const ExactEnd& end : exact_.ends) {
            if (home.apart.has(end.is_left) &&
                end.has_term_in<Number>(std::span(rows_).subspan(i * n_, n_), runs_right)) {
                has_term = true;
            }
        }
        return has_term;
    }

    const ExactSystem& exact_;
    const ExactSweeps<Number>& swept_;
    std::size_t n_;
    ModelInverter<Number> inverter_;
    std::vector<M> rows_;
    std::vector<M> defect_;  // T' at first
    Number width_;
};

}  // namespace layerbound::detail
