// Encloses all terms of one piece. `Number` serves for all but the residual, which is in Arb where
// a double is too coarse for it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/system/verify/residual_models.hpp>
#include <layerbound/system/verify/row_models.hpp>
#include <optional>
#include <vector>

namespace layerbound::detail {

template <AnyBall Number>
struct EnclosedPiece {
    Ball from;
    Ball to;
    PieceHome home{};
    std::vector<Model<Number>> kept{};  // for boxes: Y, then the entries of F_Y that vary with it
};

/// Why a piece should be shorter.
enum class Flaw { none, loose, leaks, singular, undefined };

/// But for a fatal flaw, it only tells whoever chooses the cuts how to do better.
struct PieceReport {
    Flaw flaw = Flaw::none;
    bool is_point = false;  // the working precision cannot cut it
    bool may_kink = false;
    bool is_rounding = false;  // the residual's remainders are

    [[nodiscard]] bool is_fatal() const {
        return flaw == Flaw::singular || flaw == Flaw::undefined;
    }
};

template <AnyBall Number>
class PieceEncloser {
    using M = Model<Number>;

public:
    PieceEncloser(ExactSystem& exact, const ExactCells& cells, const ExactSweeps<Number>& swept)
        : exact_(exact),
          cells_(cells),
          fineness_(swept.fineness),
          n_(exact.size),
          epsilon_(number_from<Number>(cells.epsilon())),
          rows_(exact, swept),
          y_(n_),
          residual_(n_),
          jacobian_(n_ * n_),
          noises_(n_) {}

    /// Appends the piece's terms, which hold unless the flaw is fatal. `in_arb` is for the
    /// residual.
    PieceReport add_to(PieceTerms<Number>& terms, EnclosedPiece<Number>& piece, bool in_arb) {
        const Place place = exact_.place(piece.from, piece.to);
        report_ = {.is_point = place.is_point};
        report_.flaw = enclose(terms, piece, place, in_arb);
        return report_;
    }

    /// What was last not finite.
    [[nodiscard]] const Formula& culprit() const { return culprit_; }

private:
    /// Remainders this far below the terms come from rounding in double, which no cut lessens.
    static constexpr long rounding_bits = 40;

    Flaw enclose(PieceTerms<Number>& terms, EnclosedPiece<Number>& piece, const Place& place,
                 bool in_arb) {
        const std::size_t index = terms.add(piece.home);
        if (!rows_.place(terms, index, piece.from, piece.to)) {
            return Flaw::singular;
        }
        bool is_defined = false;
        if constexpr (std::same_as<Number, FastBall>) {
            is_defined = !in_arb && take_residual(fast_, piece, place);
        }
        if (in_arb) {
            is_defined = take_residual(precise_, piece, place);
        }
        if (!is_defined || !take_jacobian(piece, place, terms.matrix(index, Part::delta))) {
            return Flaw::undefined;
        }
        bool is_sharp = true;
        bool is_leaking = false;
        for (std::size_t i = 0; i < n_; ++i) {
            is_sharp = rows_.enclose(terms, index, i, jacobian_, residual_) && is_sharp;
            is_leaking = is_leaking || leaks(terms, index, i);
            RowStep<Number>& row = terms.rows(index)[i];
            row.noise =
                row.reach * dot(terms.matrix(index, Part::rows) + i * n_, noises_.data(), n_);
        }
        return is_leaking ? Flaw::leaks : is_sharp ? Flaw::none : Flaw::loose;
    }

    /// Whether the remainders of A alone feed a quarter of a row's error back into it.
    [[nodiscard]] bool leaks(const PieceTerms<Number>& terms, std::size_t index,
                             std::size_t i) const {
        Number sum(0);
        for (std::size_t k = 0; k < n_ * n_; ++k) {
            sum += terms.matrix(index, Part::rows)[i * n_ + k / n_] *
                   terms.matrix(index, Part::delta)[k] *
                   terms.matrix(index, Part::inverse)[k % n_ * n_ + i];
        }
        return !(scaled(sum * terms.rows(index)[i].reach, 2) < Number(1));
    }

    template <AnyBall Fine>
    bool take_residual(std::optional<ResidualModels<Fine>>& models, EnclosedPiece<Number>& piece,
                       const Place& place) {
        if (!models) {
            models.emplace(exact_, cells_);
        }
        if (const std::optional<Formula> culprit =
                models->enclose(piece.home.cell, piece.from, piece.to, place)) {
            culprit_ = *culprit;
            return false;
        }
        report_.may_kink = models->may_kink;
        const std::size_t cell = piece.home.cell;
        const auto rate =
            number_from<Number>(Ball(2) / (cells_.node(cell + 1) - cells_.node(cell)));
        bool all_finite = true;
        for (std::size_t j = 0; j < n_; ++j) {
            y_[j] = model_from<Number>(models->y[j]).truncated(fineness_.terms);
            residual_[j] = model_from<Number>(models->residual[j]);
            noises_[j] = rate * y_[j].size();
            all_finite = all_finite && is_finite(residual_[j]);
            culprit_ = is_finite(residual_[j]) ? culprit_ : exact_.system.components[j].slope;
        }
        return all_finite;
    }

    /// A is the polynomial part of F_Y's model, and Delta starts as its remainder.
    bool take_jacobian(EnclosedPiece<Number>& piece, const Place& place, Number* delta) {
        ModelProgram<Number>& program = exact_.program<Number>(Formulas::linear);
        program.place(place, fineness_);
        program.run(y_, fineness_);
        std::fill(jacobian_.begin(), jacobian_.end(), M());
        for (std::size_t k = 0; k < exact_.formulas(Formulas::linear).size(); ++k) {
            if (!is_finite(program.output(k))) {
                culprit_ = program.culprit(k);
                return false;
            }
            if (k < exact_.entries.size()) {
                jacobian_[exact_.entries[k].row * n_ + exact_.entries[k].column] =
                    program.output(k);
            }
        }
        piece.kept.clear();
        if (!exact_.is_affine || !exact_.derived.indices.empty()) {
            piece.kept.reserve(n_ + exact_.varying.size());
            piece.kept.assign(y_.begin(), y_.end());
            for (const std::size_t k : exact_.varying) {
                piece.kept.push_back(program.output(k));
            }
        }
        measure_noise();
        for (const ExactEnd& end : exact_.ends) {
            if (!piece.home.apart.has(end.is_left) &&
                !end.add_to_jacobian<Number>(jacobian_, n_, place, fineness_)) {
                return false;
            }
        }
        for (std::size_t k = 0; k < n_ * n_; ++k) {
            delta[k] = jacobian_[k].remainder();
            jacobian_[k] = jacobian_[k].polynomial();
        }
        return true;
    }

    void measure_noise() {
        report_.is_rounding = true;
        for (std::size_t j = 0; j < n_; ++j) {
            for (std::size_t l = 0; l < n_; ++l) {
                noises_[j] += jacobian_[j * n_ + l].size() * y_[l].size();
            }
            report_.is_rounding = report_.is_rounding &&
                                  scaled(residual_[j].remainder(), rounding_bits) <= noises_[j];
            noises_[j] *= epsilon_;
        }
    }

    ExactSystem& exact_;
    const ExactCells& cells_;
    Fineness fineness_;
    std::size_t n_;
    Number epsilon_;
    RowModels<Number> rows_;
    std::optional<ResidualModels<FastBall>> fast_;
    std::optional<ResidualModels<Ball>> precise_;
    std::vector<M> y_;
    std::vector<M> residual_;
    std::vector<M> jacobian_;
    std::vector<Number> noises_;  // about what the scalar type's rounding leaves in each residual
    Formula culprit_;
    PieceReport report_;
};

}  // namespace layerbound::detail
