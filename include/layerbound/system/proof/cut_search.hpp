// Completes a certificate by its cuts, with no scalar type. The verifier checks each piece as it is
// proposed, so the bounds that come back are its own and nothing is enclosed twice.
#pragma once

#include <layerbound/adapt/progress.hpp>
#include <layerbound/compiled.hpp>
#include <layerbound/system/bound/closing.hpp>
#include <layerbound/system/verify/verify.hpp>
#include <memory>
#include <string>
#include <vector>

namespace layerbound::detail {

class ExactSystem;

/// The numbers are upper bounds of those of `TubeReport`.
struct CutReport {
    Closure closure = Closure::rough;
    bool is_wide = false;
    SystemVerdict verdict{};
    ExactNumbers noise{};
    ExactNumbers shares{};
    ExactNumbers floors{};
    std::string reason{};
    std::vector<Ball> stops{};      // where the cuts closed in on something
    std::vector<bool> are_kinks{};  // for each of those
};

/// Starts from the certificate's cuts, and leaves its own there. There are n weights for each cell.
/// `kept` saves work between calls for one system. Throws `Blocked`.
LAYERBOUND_ONCE CutReport search_cuts(const FirstOrderSystem& system,
                                      std::shared_ptr<ExactSystem>& kept,
                                      SystemCertificate& certificate, const ExactNumbers& weights,
                                      const Watcher& watcher);

}  // namespace layerbound::detail

#ifdef LAYERBOUND_HAS_BODIES
#include <layerbound/system/proof/cutter.hpp>

namespace layerbound::detail {

/// None if balls with more digits or a wider range might do better.
template <AnyBall Number>
std::optional<CutReport> search_cuts_in(ExactSystem& exact, const ExactCells& cells,
                                        SystemCertificate& certificate, const ExactNumbers& given,
                                        const Watcher& watcher) {
    std::vector<Number> weights;
    weights.reserve(given.size());
    for (std::size_t k = 0; k < given.size(); ++k) {
        weights.push_back(midpoint(given.at<Number>(k, 64)));
    }
    Cutter<Number> cutter(exact, cells, certificate, watcher);
    const TubeReport<Number> outcome = cutter.prove(weights);
    if (std::same_as<Number, FastBall> && cutter.is_limited()) {
        return std::nullopt;
    }
    CutReport report{outcome.closure,
                     outcome.is_wide,
                     {ExactNumbers::above(outcome.bounds), exact.is_unique_everywhere()},
                     ExactNumbers::above(std::vector{outcome.noise}),
                     ExactNumbers::above(outcome.shares),
                     ExactNumbers::above(outcome.floors),
                     outcome.reason};
    const std::vector<CutPiece>& pieces = cutter.pieces();
    std::vector<Ball> cuts;
    certificate.is_in_doubles = std::same_as<Number, FastBall>;
    certificate.needs_arb.clear();
    certificate.end_pieces = {};
    for (std::size_t k = 0; k < pieces.size(); ++k) {
        certificate.needs_arb.push_back(pieces[k].in_arb);
        certificate.end_pieces[from_left] += pieces[k].apart.left ? 1 : 0;
        certificate.end_pieces[from_right] += pieces[k].apart.right ? 1 : 0;
        if (k > 0) {
            cuts.push_back(pieces[k - 1].to);
        }
        if (k > 0 && pieces[k].starts_at_feature) {
            report.stops.push_back(cuts.back());
            report.are_kinks.push_back(pieces[k].report.may_kink || pieces[k - 1].report.may_kink);
        }
    }
    certificate.cuts = ExactNumbers(std::move(cuts));
    return report;
}

CutReport search_cuts(const FirstOrderSystem& system, std::shared_ptr<ExactSystem>& kept,
                      SystemCertificate& certificate, const ExactNumbers& weights,
                      const Watcher& watcher) {
    if (const Bits bits = working_bits(certificate); !kept || kept->bits < bits) {
        kept = std::make_shared<ExactSystem>(system, bits);
    }
    const ExactNumbers& cuts = certificate.cuts;
    if (cuts.size() > 0 && !(kept->left() < cuts.at(0, kept->bits) &&
                             cuts.at(cuts.size() - 1, kept->bits) < kept->right())) {
        throw Blocked{NoBoundCause::precision, "this precision cannot hold the ends of [" +
                                                   quote(kept->left(), 17) + ", " +
                                                   quote(kept->right(), 17) + "] closely enough"};
    }
    const ExactCells cells(*kept, certificate);
    if (certificate.is_in_doubles && suits_doubles(certificate)) {
        try {
            if (auto report =
                    search_cuts_in<FastBall>(*kept, cells, certificate, weights, watcher)) {
                return std::move(*report);
            }
        } catch (const Blocked& blocked) {
            if (blocked.failure != NoBoundCause::undefined) {  // which an overflow looks like
                throw;
            }
        }
    }
    return search_cuts_in<Ball>(*kept, cells, certificate, weights, watcher).value();
}

}  // namespace layerbound::detail
#endif
