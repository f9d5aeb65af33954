// Cuts the pieces until their terms are finite, and until the remainders of their models are a
// small part of the bound. The verifier checks each of them, so nothing here is trusted.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/adapt/progress.hpp>
#include <layerbound/system/bound/tube_report.hpp>
#include <layerbound/system/verify/verifier.hpp>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail {

/// It starts where the one before it ends.
struct CutPiece {
    Ball to;
    EndsApart apart;
    bool in_arb = false;             // its residual is
    bool starts_at_feature = false;  // the cut before it closed in on something
    int depth = 0;                   // of the cuts that T's inverse called for
    PieceReport report{};
};

template <AnyBall Number>
class Cutter {
public:
    /// All arguments must outlive it.
    Cutter(ExactSystem& exact, const ExactCells& cells, const SystemCertificate& certificate,
           const Watcher& watcher)
        : exact_(exact),
          cells_(cells),
          certificate_(certificate),
          watcher_(watcher),
          verifier_(exact, cells, certificate),
          terms_(verifier_.enclosed().terms()) {}

    /// The weights only steer the cuts.
    TubeReport<Number> prove(const std::vector<Number>& weights) {
        start();
        for (int round = 0; is_invertible_; ++round) {
            const Closure linear = verifier_.close(weights);
            const Tube<Number>& tube = verifier_.tube();
            const Number largest = tube.largest(weights);
            is_out_of_range_ = !is_finite(largest) && !is_finite(tube.largest_at_first(weights));
            const Number allowed = linear == Closure::rough
                                       ? scaled(next_largest(tube, weights), -6)
                                       : scaled(largest, -2) + negligible(weights);
            if (round == most_rounds || !sharpen(weights, allowed)) {
                Conclusion<Number> conclusion = verifier_.conclude(weights);
                return tube_report(verifier_.enclosed(), tube, linear, std::move(conclusion),
                                   weights);
            }
        }
        return {};
    }

    [[nodiscard]] const std::vector<CutPiece>& pieces() const { return pieces_; }

    /// Whether numbers with more digits or a wider range might do better.
    [[nodiscard]] bool is_limited() const {
        return is_blurred_ || is_out_of_range_ || !verifier_.swept().are_finite();
    }

private:
    /// Each round lessens the remainders by a factor of 8 or more, and mostly by thousands.
    static constexpr int most_rounds = 200;
    /// In products of coefficients, roughly. It stands for a few seconds in Arb.
    static constexpr std::size_t most_extra_work = 10'000'000;
    /// A pivot of T that still may vanish on 2^-12 of a step is taken to do so.
    static constexpr int most_depth = 12;

    void start() {
        const std::size_t count = certificate_.cuts.size() + 1;
        const bool in_arb = std::same_as<Number, Ball> || cells_.own_bits() > 53;
        const std::size_t price = (cells_.degree() * cells_.degree() + 100) * exact_.size *
                                  static_cast<std::size_t>(1 + exact_.bits / 256);
        work_left_ = 8 * count + std::max<std::size_t>(most_extra_work / price, 1000);
        pieces_.reserve(count);
        for (std::size_t k = 0; k < count && is_invertible_; ++k) {
            settle(
                {k + 1 < count ? certificate_.cuts.at(k, exact_.bits) : exact_.right(),
                 ends_apart(certificate_, k), in_arb},
                [](std::size_t) { return Number(0); }, Number(0));
        }
    }

    /// A tube that does not close grows by the remainders' part and the defect's together. Even a
    /// small part counts, since the middle of a wide model of A is in the defect.
    static Number next_largest(Tube<Number> tube, const std::vector<Number>& weights) {
        tube.widen();
        tube.apply();
        return tube.largest(weights);
    }

    /// Remainders below 1% of the tolerance, or well below the rounding of values, do no harm.
    [[nodiscard]] Number negligible(const std::vector<Number>& weights) const {
        Number most = scaled(Number(1), -5);
        for (std::size_t k = 0; k < weights.size(); ++k) {
            most = at_least(
                most, weights[k] * verifier_.enclosed().rounding(k / exact_.size, k % exact_.size));
        }
        return scaled(most, -2);
    }

    /// Encloses anew the pieces whose remainders matter to the tube, unless all of them add less
    /// than `allowed` to its weighted errors. Says whether any has changed.
    bool sharpen(const std::vector<Number>& weights, const Number& allowed) {
        const std::size_t n = exact_.size;
        const Influence<Number> influence(terms_, weights);
        const std::size_t count = pieces_.size();
        const std::vector<Number> errors(verifier_.tube().errors(0),
                                         verifier_.tube().errors(0) + count * n);
        std::vector<Number> slacks;
        BoundTerms<Number> before = terms_;
        Number sum(0);
        for (std::size_t k = 0; k < count; ++k) {
            slacks.emplace_back(0);
            for (std::size_t i = 0; i < n; ++i) {
                const Number slack = slack_of(k, i, &errors[k * n]);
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
        bool has_gain = false;
        for (std::size_t k = 0; k < count; ++k) {
            has_gain = has_gain || can_gain(pieces_[k], slacks[k], level);
        }
        if (!has_gain) {
            return false;
        }
        auto shelf = verifier_.take_all();
        std::vector<CutPiece> waiting = std::exchange(pieces_, {});
        for (std::size_t k = 0; k < count && is_invertible_; ++k) {
            const auto slack = [&](std::size_t index) {
                Number own(0);
                for (std::size_t i = 0; i < n; ++i) {
                    own += influence.of(k, i, slack_of(index, i, &errors[k * n]));
                }
                return own;
            };
            if (can_gain(waiting[k], slacks[k], level)) {
                improve(std::move(waiting[k]), slacks[k], slack, level);
            } else {
                verifier_.put_back(shelf, k);
                pieces_.push_back(std::move(waiting[k]));
            }
        }
        return true;
    }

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

    [[nodiscard]] bool can_gain(const CutPiece& piece, const Number& slack,
                                const Number& level) const {
        return slack > level && work_left_ > 0 && !(piece.report.is_point && piece.in_arb);
    }

    /// Appends a better enclosure of a piece: in Arb if rounding is to blame, and else in halves.
    template <class Slack>
    void improve(CutPiece piece, const Number& before, const Slack& slack, const Number& level) {
        if (!piece.in_arb && (piece.report.is_rounding || piece.report.is_point)) {
            piece.in_arb = true;
            settle(std::move(piece), slack, level);
        } else {
            halve(std::move(piece), true, slack, level, scaled(before, -2));
        }
    }

    template <class Slack>
    void halve(CutPiece piece, bool at_feature, const Slack& slack, const Number& level,
               const Number& expected = Number::unknown()) {
        CutPiece second{piece.to, piece.apart, piece.in_arb, at_feature, piece.depth};
        piece.to = halfway(midpoint(verifier_.reached()), midpoint(piece.to));
        settle(std::move(piece), slack, level, expected);
        settle(std::move(second), slack, level, expected);
    }

    /// Appends the piece, or its parts. A half that keeps more slack than `expected` may be held up
    /// by rounding.
    template <class Slack>
    void settle(CutPiece piece, const Slack& slack, const Number& level,
                const Number& expected = Number::unknown()) {
        if (!is_invertible_) {
            return;
        }
        if (piece.in_arb || work_left_ % 64 == 0) {
            const std::size_t done = terms_.pieces.pieces();
            tell(watcher_, {Stage::proving, done == 0 ? 0 : terms_.pieces.home(done - 1).cell,
                            cells_.cells(), cells_.cells()});
        }
        work_left_ -= work_left_ > 0 ? 1 : 0;
        PieceReport& report = piece.report = verifier_.append(piece.to, piece.apart, piece.in_arb);
        const Flaw flaw = report.flaw;
        const bool can_cut = work_left_ > 0 && !report.is_point;
        if (flaw == Flaw::none || (!report.is_fatal() && !can_cut)) {
            const Number own = slack(terms_.pieces.pieces() - 1);
            if (!can_gain(piece, own, level)) {
                pieces_.push_back(std::move(piece));
                return;
            }
            verifier_.drop_last();
            report.is_rounding = report.is_rounding || (!report.may_kink && own > expected);
            improve(std::move(piece), own, slack, level);
            return;
        }
        if (!report.is_fatal()) {
            verifier_.drop_last();
        }
        if (flaw == Flaw::undefined && !can_cut) {
            refuse(piece);
        }
        if (flaw == Flaw::singular && (!can_cut || ++piece.depth > most_depth)) {
            is_invertible_ = false;
            return;
        }
        halve(std::move(piece), flaw == Flaw::undefined || flaw == Flaw::leaks, slack, level);
    }

    [[noreturn]] void refuse(const CutPiece& piece) const {
        const std::string where =
            " near " + exact_.place_text(exact_.place(verifier_.reached(), piece.to).x);
        const std::string what = excerpt(verifier_.culprit());
        throw piece.report.is_point
            ? Blocked{NoBoundCause::undefined,
                      what + " is not finite or not defined" + where + ", or cannot be shown to be"}
            : Blocked{NoBoundCause::work,
                      "within the limit on work, " + what + " could not be enclosed" + where};
    }

    ExactSystem& exact_;
    const ExactCells& cells_;
    const SystemCertificate& certificate_;
    const Watcher& watcher_;
    Verifier<Number> verifier_;
    const BoundTerms<Number>& terms_;
    std::vector<CutPiece> pieces_;  // as the verifier has them
    std::size_t work_left_ = 0;     // pieces that may still be enclosed
    bool is_invertible_ = true;
    bool is_blurred_ = false;  // the remainders still mattered at the last try to sharpen
    bool is_out_of_range_ = false;
};

}  // namespace layerbound::detail
