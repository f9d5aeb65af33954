// How much a source in each row and piece can add to the largest weighted error, wherever that is.
// It steers the mesh and a proof's cuts, and is no part of any bound.
#pragma once

#include <cstddef>
#include <layerbound/system/bound/terms.hpp>
#include <vector>

namespace layerbound::detail {

template <class Number>
class Influence {
public:
    /// There are n weights for each cell.
    Influence(const BoundTerms<Number>& terms, const std::vector<Number>& weights)
        : n_(terms.pieces.size()),
          inside_(terms.pieces.pieces() * n_, Number(0)),
          at_exit_(inside_) {
        trace_back(terms, weights, from_left);
        trace_back(terms, weights, from_right);
    }

    /// Of a source that adds `within` to a row on its piece, and `exit` where the row leaves it.
    [[nodiscard]] Number of(std::size_t piece, std::size_t row, const Number& within,
                            const Number& exit) const {
        const std::size_t k = piece * n_ + row;
        return at_least(Number(inside_[k] * within), Number(at_exit_[k] * exit));
    }

    [[nodiscard]] Number of(std::size_t piece, std::size_t row, const Number& both) const {
        return of(piece, row, both, both);
    }

private:
    void trace_back(const BoundTerms<Number>& terms, const std::vector<Number>& weights,
                    std::size_t side) {
        const PieceTerms<Number>& pieces = terms.pieces;
        const Sweep<Number>& sweep = terms.entries[side].sweep();
        const std::size_t first = terms.first_row(side);
        std::vector<Number> later(sweep.rows, Number(0));
        std::vector<Number> entering = later;
        for (std::size_t k = pieces.pieces(); k-- > 0;) {
            const std::size_t piece = terms.passed(side, k);
            const Number* const own = &weights[pieces.home(piece).cell * n_];
            const RowStep<Number>* const rows = pieces.rows(piece);
            for (std::size_t r = sweep.rows; r-- > 0;) {
                const std::size_t i = first + r;
                Number effect(0);
                for (std::size_t j = 0; j < n_; ++j) {
                    effect += own[j] * pieces.matrix(piece, Part::inverse)[j * n_ + i];
                }
                for (std::size_t l = i + 1; l < first + sweep.rows; ++l) {
                    const Number& coupling = pieces.matrix(piece, Part::coupling)[l * n_ + i];
                    effect += of(piece, l, Number(coupling * rows[l].reach));
                }
                inside_[piece * n_ + i] = upper_end(effect);
                at_exit_[piece * n_ + i] = later[r];
                entering[r] = of(piece, i, rows[i].peak, rows[i].carry);
            }
            later = entering;
            for (std::size_t q = 0; q < sweep.rows && terms.starts_step(side, k); ++q) {
                later[q] = Number(0);
                for (std::size_t r = 0; r < sweep.rows; ++r) {
                    later[q] +=
                        magnitude(sweep.turn(pieces.home(piece).steps[side], r)[q]) * entering[r];
                }
            }
        }
    }

    std::size_t n_;
    std::vector<Number> inside_;
    std::vector<Number> at_exit_;
};

}  // namespace layerbound::detail
