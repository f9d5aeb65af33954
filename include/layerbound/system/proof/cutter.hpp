// Cuts the pieces until their terms are finite, and until the remainders of their models are a
// small part of the bound. Any cuts give a true bound, so nothing here is trusted.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/adapt/progress.hpp>
#include <layerbound/system/bound/findings.hpp>
#include <layerbound/system/verify/piece_encloser.hpp>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <AnyBall Number>
class Cutter {
    using Piece = EnclosedPiece<Number>;

public:
    std::vector<Piece> pieces;

    Cutter(ExactSystem& exact, const ExactCells& cells, const ExactSweeps<Number>& swept,
           BoundTerms<Number>& terms, const Watcher& watcher)
        : exact_(exact),
          cells_(cells),
          terms_(terms),
          watcher_(watcher),
          encloser_(exact, cells, swept) {}

    /// Says whether T is invertible on all of them.
    bool start(const std::vector<Ball>& cuts, const std::vector<PieceHome>& homes) {
        const bool in_arb = std::same_as<Number, Ball> || cells_.own_bits() > 53;
        const std::size_t price = (cells_.degree() * cells_.degree() + 100) * exact_.size *
                                  static_cast<std::size_t>(1 + exact_.bits / 256);
        work_left_ = 8 * homes.size() + std::max<std::size_t>(most_extra_work / price, 1000);
        pieces.reserve(homes.size());
        terms_.pieces.reserve(homes.size());
        for (std::size_t k = 0; k < homes.size() && is_invertible_; ++k) {
            settle(
                {cuts[k], cuts[k + 1], homes[k], in_arb}, [](std::size_t) { return Number(0); },
                Number(0));
        }
        return is_invertible_;
    }

    /// Encloses anew the pieces whose remainders matter to this tube, unless all of them add less
    /// than `allowed` to its weighted errors. Says whether any has changed.
    bool sharpen(const Tube<Number>& tube, const std::vector<Number>& weights,
                 const Number& allowed) {
        const Influence<Number> influence(terms_, weights);
        const std::size_t count = pieces.size();
        std::vector<Number> slacks;
        BoundTerms<Number> before = terms_;
        Number sum(0);
        for (std::size_t k = 0; k < count; ++k) {
            slacks.emplace_back(0);
            for (std::size_t i = 0; i < exact_.size; ++i) {
                const Number slack = slack_of(k, i, tube.errors(k));
                before.pieces.rows(k)[i].noise = slack;
                slacks.back() += influence.of(k, i, slack);
            }
            sum += slacks.back();
        }
        const Number total = response_to_noise(std::move(before), weights);
        is_blurred_ = total > allowed;
        if (!is_blurred_ || work_left_ == 0) {
            return false;
        }
        // The remainders of far pieces need not add up, so each may have more than its part.
        const Number level =
            upper_end(sum * allowed / total / Number(static_cast<long>(2 * count)));
        const PieceTerms<Number> old =
            std::exchange(terms_.pieces, PieceTerms<Number>(exact_.size));
        std::vector<Piece> waiting = std::exchange(pieces, {});
        bool has_changed = false;
        for (std::size_t k = 0; k < count && is_invertible_; ++k) {
            const auto slack = [&](std::size_t index) {
                Number own(0);
                for (std::size_t i = 0; i < exact_.size; ++i) {
                    own += influence.of(k, i, slack_of(index, i, tube.errors(k)));
                }
                return own;
            };
            if (can_gain(waiting[k], slacks[k], level)) {
                has_changed = true;
                improve(std::move(waiting[k]), slacks[k], slack, level);
            } else {
                terms_.pieces.add(old, k);
                pieces.push_back(std::move(waiting[k]));
            }
        }
        return has_changed;
    }

    [[nodiscard]] bool is_invertible() const { return is_invertible_; }
    /// Whether the remainders still mattered at the last call of `sharpen`.
    [[nodiscard]] bool is_blurred() const { return is_blurred_; }

private:
    /// In products of coefficients, roughly. It stands for a few seconds in Arb.
    static constexpr std::size_t most_extra_work = 10'000'000;
    /// A pivot of T that still may vanish on 2^-12 of a step is taken to do so.
    static constexpr int most_depth = 12;

    /// What the remainders of the residual and of A add to a row.
    [[nodiscard]] Number slack_of(std::size_t index, std::size_t i, const Number* errors) const {
        const std::size_t n = exact_.size;
        const PieceTerms<Number>& terms = terms_.pieces;
        Number leak(0);
        for (std::size_t l = 0; l < n; ++l) {
            leak += terms.matrix(index, Part::rows)[i * n + l] *
                    dot(terms.matrix(index, Part::delta) + l * n, errors, n);
        }
        return upper_end(terms.rows(index)[i].slack + terms.rows(index)[i].reach * leak);
    }

    [[nodiscard]] bool can_gain(const Piece& piece, const Number& slack,
                                const Number& level) const {
        return slack > level && work_left_ > 0 && !(piece.is_point && piece.in_arb);
    }

    /// Appends a better enclosure of a piece: in Arb if rounding is to blame, and else in halves.
    template <class Slack>
    void improve(Piece piece, const Number& before, const Slack& slack, const Number& level) {
        if (!piece.in_arb && (piece.is_rounding || piece.is_point)) {
            piece.in_arb = true;
            settle(std::move(piece), slack, level);
        } else {
            halve(std::move(piece), true, slack, level, scaled(before, -2));
        }
    }

    template <class Slack>
    void halve(Piece piece, bool at_feature, const Slack& slack, const Number& level,
               const Number& expected = Number::unknown()) {
        const Ball middle = halfway(midpoint(piece.from), midpoint(piece.to));
        Piece second{middle, piece.to, piece.home, piece.in_arb, at_feature, piece.depth};
        piece.to = middle;
        settle(std::move(piece), slack, level, expected);
        settle(std::move(second), slack, level, expected);
    }

    /// Appends the piece, or its parts. A half that keeps more slack than `expected` may be held up
    /// by rounding.
    template <class Slack>
    void settle(Piece piece, const Slack& slack, const Number& level,
                const Number& expected = Number::unknown()) {
        if (!is_invertible_) {
            return;
        }
        if (piece.in_arb || work_left_ % 64 == 0) {
            tell(watcher_, {Stage::proving, piece.home.cell, cells_.cells(), cells_.cells()});
        }
        work_left_ -= work_left_ > 0 ? 1 : 0;
        const Flaw flaw = encloser_.add_to(terms_.pieces, piece);
        const bool can_cut = work_left_ > 0 && !piece.is_point;
        if (flaw == Flaw::none || ((flaw == Flaw::loose || flaw == Flaw::leaks) && !can_cut)) {
            const Number own = slack(terms_.pieces.pieces() - 1);
            if (!can_gain(piece, own, level)) {
                pieces.push_back(std::move(piece));
                return;
            }
            terms_.pieces.drop_last();
            piece.is_rounding = piece.is_rounding || (!piece.may_kink && own > expected);
            improve(std::move(piece), own, slack, level);
            return;
        }
        terms_.pieces.drop_last();
        if (flaw == Flaw::undefined && !can_cut) {
            refuse(piece);
        }
        if (flaw == Flaw::singular && (!can_cut || ++piece.depth > most_depth)) {
            is_invertible_ = false;
            return;
        }
        halve(std::move(piece), flaw == Flaw::undefined || flaw == Flaw::leaks, slack, level);
    }

    [[noreturn]] void refuse(const Piece& piece) const {
        const std::string where =
            " near " + exact_.place_text(exact_.place(piece.from, piece.to).x);
        const std::string what = excerpt(encloser_.culprit());
        throw piece.is_point
            ? Blocked{Obstacle::undefined,
                      what + " is not finite or not defined" + where + ", or cannot be shown to be"}
            : Blocked{Obstacle::work,
                      "within the limit on work, " + what + " could not be enclosed" + where};
    }

    ExactSystem& exact_;
    const ExactCells& cells_;
    BoundTerms<Number>& terms_;
    const Watcher& watcher_;
    PieceEncloser<Number> encloser_;
    std::size_t work_left_ = 0;  // pieces that may still be enclosed
    bool is_invertible_ = true;
    bool is_blurred_ = false;
};

}  // namespace layerbound::detail
