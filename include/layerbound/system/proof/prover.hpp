// Makes certificates for one system in one scalar type, for any number of trajectories, and rounds
// the verifier's bounds up.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/enclose/encloser.hpp>
#include <layerbound/system/bound/sweep_search.hpp>
#include <layerbound/system/proof/cut_search.hpp>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace layerbound::detail {

template <Scalar Real>
class SystemProver {
public:
    /// `may_use_doubles` is for tests, which compare the two kinds of enclosure.
    explicit SystemProver(std::shared_ptr<const SystemForm<Real>> form, Watcher watcher = {},
                          bool may_use_doubles = true)
        : search_(std::make_unique<SweepSearch<Real>>(std::move(form), std::move(watcher))),
          may_use_doubles_(may_use_doubles) {}

    /// Saves the rougher sweeps that an estimate has already found wanting.
    void start_from(std::size_t level) { search_->start_from(level); }

    /// Each quantity's weight is one over its tolerance, or 0 if it is not shown.
    SystemBound<Real> operator()(const Trajectory<Real>& y, std::span<const Real> weights) {
        const SystemCertificate start = certificate_for(y);
        features_.clear();
        bool is_unique = false;
        SystemBound<Real> report = search_->run(
            y, weights, [&](Attempt<Real>& attempt) { return prove(attempt, start, is_unique); });
        report.is_proven = !report.failure;
        report.is_unique_everywhere = report.is_proven && is_unique;
        report.cuts.resize(y.cells());
        std::sort(features_.begin(), features_.end());
        features_.erase(std::unique(features_.begin(), features_.end()), features_.end());
        for (const Real& x : features_) {
            report.cuts[y.place_of(x).cell].push_back(x);
        }
        return report;
    }

private:
    /// Weights up to this power of 2 leave the terms for underflow in double without effect.
    static constexpr long most_fast_exponent = 600;

    static SystemCertificate certificate_for(const Trajectory<Real>& y) {
        require_working_precision<Real>(y.nodes);
        SystemCertificate certificate{arithmetic_of<Real>(), y.degree(), ExactNumbers::of(y.nodes)};
        for (const Pieces<Real>& pieces : y.components) {
            require_working_precision<Real>(pieces.nodal);
            require_working_precision<Real>(pieces.bubbles);
            certificate.components.push_back(
                {ExactNumbers::of(pieces.nodal), ExactNumbers::of(pieces.bubbles)});
        }
        return certificate;
    }

    static ExactNumbers inner(const std::vector<Real>& places) {
        return ExactNumbers::of(std::span(places).subspan(1, places.size() - 2));
    }

    /// The few roundings around a break point, in which either piece of a formula may apply.
    [[nodiscard]] std::vector<Real> slivers() const {
        const SystemForm<Real>& form = search_->form();
        const Bits bits = 2 * bits_of<Real>();
        std::vector<Real> cuts;
        for (const Stretch<Real>& stretch : form.stretches) {
            for (const Real& x : {stretch.x_low, stretch.x_high}) {
                if (form.left < x && x < form.right) {
                    cuts.push_back(x);
                }
            }
        }
        if (!cuts.empty()) {
            const Ball left = enclose_constant(form.system.left, bits);
            const Ball right = enclose_constant(form.system.right, bits);
            std::erase_if(cuts, [&](const Real& at) {
                return !(left < exact_ball(at, bits) && exact_ball(at, bits) < right);
            });
        }
        return cuts;
    }

    void add_sweeps(SystemCertificate& certificate, const Attempt<Real>& attempt) const {
        for (const std::size_t side : {from_left, from_right}) {
            const Sweep<Real>& sweep = attempt.placed.sweeps[side];
            certificate.sweeps[side] = {sweep.rows,
                                        sweep.terms,
                                        inner(attempt.placed.places[side]),
                                        sweep.pivots,
                                        ExactNumbers::of(sweep.coefficients),
                                        ExactNumbers::of(sweep.turns),
                                        ExactNumbers::of(sweep.scales)};
        }
        const Real heaviest = *std::ranges::max_element(attempt.weights);
        certificate.defect_digits = attempt.level.digits;
        certificate.is_in_doubles =
            may_use_doubles_ && binary_exponent(exact_ball(heaviest, 64)) < most_fast_exponent;
        const Layout<Real> layout(attempt.y.nodes, attempt.placed, slivers());
        certificate.cuts = inner(layout.cuts);
        for (const PieceHome& home : layout.homes) {
            certificate.end_pieces[from_left] += home.apart.left ? 1 : 0;
            certificate.end_pieces[from_right] += home.apart.right ? 1 : 0;
        }
    }

    TubeReport<Real> prove(Attempt<Real>& attempt, const SystemCertificate& start,
                           bool& is_unique) {
        const auto certificate = std::make_shared<SystemCertificate>(start);
        add_sweeps(*certificate, attempt);
        const CutReport found = search_cuts(search_->form().system, exact_, *certificate,
                                            ExactNumbers::of(attempt.weights), search_->watcher());
        attempt.pieces = certificate->needs_arb.size();
        attempt.certificate = certificate;
        is_unique = found.verdict.is_unique_everywhere;
        // The next sweeps stop wherever this proof closed in on something. The mesh has the kinks
        // in x already, and those in the unknowns move.
        for (std::size_t k = 0; k < found.stops.size(); ++k) {
            attempt.stops.push_back(round_up<Real>(found.stops[k]));
            if (!found.are_kinks[k]) {
                features_.push_back(attempt.stops.back());
            }
        }
        return {found.closure,
                found.is_wide,
                found.verdict.bounds.rounded_up<Real>(),
                found.noise.rounded_up<Real>().front(),
                found.shares.rounded_up<Real>(),
                found.floors.rounded_up<Real>(),
                found.reason};
    }

    std::unique_ptr<SweepSearch<Real>> search_;
    std::shared_ptr<ExactSystem> exact_;
    std::vector<Real> features_;
    bool may_use_doubles_;
};

}  // namespace layerbound::detail
