// The general engine in one scalar type.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/saved/own_ends.hpp>
#include <layerbound/system/proof/certified_solve.hpp>
#include <layerbound/system/solve/solve.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>
#include "engine/engine.hpp"
#include "engine/estimates.hpp"
#include "engine/general_solution.hpp"
#include "engine/working.hpp"

namespace layerbound::runtime {

template <Scalar Real>
class TypedGeneralEngine final : public Engine {
public:
    TypedGeneralEngine(detail::FirstOrderSystem system, Setup setup)
        : system_(std::move(system)), setup_(std::move(setup)) {}

    EngineResult solve(const Job& job) override {
        const Working<Real> working(setup_.digits);
        detail::SystemOptions<Real> options{
            .tolerance = tolerance_in<Real>(job.tolerance),
            .relative_tolerance = tolerance_in<Real>(job.relative_tolerance),
            .shown = job.shown,
            .order = job.how.order,
            .start = start_of(job),
            .family = job.family,
            .watcher = setup_.watcher};
        if (job.max_cells) {
            options.max_cells = static_cast<long long>(*job.max_cells);
        }
        try {
            tell(setup_.watcher, {detail::Stage::solving});
            return answer(job.certified ? detail::solve_system_certified(system_, options)
                                        : detail::solve_system(system_, options),
                          job, std::nullopt);
        } catch (const detail::SystemToleranceNotMet<Real>& missed) {
            return answer(missed.best(), job, missed.reason());
        }
    }

    EngineResult restore(const detail::saved::Contents& file, const Job& job) override {
        const Working<Real> working(setup_.digits);
        detail::SystemCertificate certificate = detail::saved::with_own_ends<Real>(file, system_);
        const detail::SystemSolution<Real> y =
            file.estimate ? estimated(certificate, *file.estimate, job.shown)
                          : detail::verified_solution<Real>(system_, std::move(certificate),
                                                            job.shown, setup_.watcher);
        auto erased = std::make_shared<GeneralSolution<Real>>(y, setup_);
        erased->take_shares(file.shares);
        return {
            .u = std::move(erased),
            .is_unique_everywhere = file.estimate ? system_.is_affine : y.is_unique_everywhere()};
    }

private:
    [[nodiscard]] EngineResult answer(const detail::SystemSolution<Real>& y, const Job& job,
                                      std::optional<Shortfall> shortfall) const {
        auto erased = std::make_shared<GeneralSolution<Real>>(y, setup_);
        erased->measure_shares_in(allowed_bound(job, *erased, job.shown[0]).value());
        return {
            .u = std::move(erased),
            .method = "upwind collocation of degree " + std::to_string(y.degree()),
            .shortfall = shortfall,
            .is_unique_everywhere = job.certified ? y.is_unique_everywhere() : system_.is_affine};
    }

    [[nodiscard]] detail::SystemSolution<Real> estimated(
        const detail::SystemCertificate& data, const detail::saved::Estimate& estimate,
        const std::vector<std::size_t>& shown) const {
        detail::Trajectory<Real> y{data.nodes.rounded_up<Real>(), {}};
        for (const auto& [nodal, others] : data.components) {
            y.components.push_back(pieces_of<Real>(data.degree, y.nodes.size(), nodal, others));
        }
        const std::vector<Real> bounds = estimate.bounds.rounded_up<Real>();
        const std::vector<Real> sizes = estimate.sizes.rounded_up<Real>();
        require_fit(bounds.size() == system_.quantities.size() && sizes.size() == bounds.size());
        detail::SystemBound<Real> report;
        for (std::size_t k = 0; k < bounds.size(); ++k) {
            report.quantities.push_back(
                {bounds[k] < Real(0) ? std::nullopt : std::optional(bounds[k]), Real(0), sizes[k]});
        }
        return {std::make_shared<const detail::SystemForm<Real>>(system_), std::move(y),
                std::move(report), shown};
    }

    [[nodiscard]] detail::SystemStart<Real> start_of(const Job& job) const {
        if (job.start) {
            return *job.start;
        }
        if (!job.guess) {
            return {};
        }
        const std::optional<Approximation::Components> own = job.guess->components();
        if (own && own->first == component_names(system_)) {
            return own->second;
        }
        return resampled(*job.guess);
    }

    /// A solution with other components, as the other engine's has, lends them by name.
    [[nodiscard]] detail::Trajectory<Real> resampled(const Approximation& guess) const {
        constexpr std::size_t degree = 5;  // a start needs few digits
        std::vector<std::size_t> sources;
        for (const std::string& name : component_names(system_)) {
            sources.push_back(std::ranges::find(guess.names(), name) - guess.names().begin());
            if (sources.back() == guess.names().size()) {
                throw BadInput(
                    Reason::of(Option::guess, " has no ", name,
                               "; it must have this problem's unknowns, with their orders"));
            }
        }
        std::vector<Real> nodes;
        for (std::size_t i = 0; i <= guess.cells(); ++i) {
            nodes.push_back(detail::round_up<Real>(guess.node(i)));
        }
        nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
        auto y = detail::Trajectory<Real>::zero(std::move(nodes), sources.size(), degree);
        detail::Resampler<Real> resampler(sources.size(), degree);
        for (std::size_t cell = 0; cell < y.cells(); ++cell) {
            resampler.fit(y, cell, [&](const Real& from, const Real& offset, Real* values) {
                const Ball x = detail::exact_ball(Real(from + offset), 64);
                for (std::size_t j = 0; j < sources.size(); ++j) {
                    values[j] = detail::round_up<Real>(guess.rough_value(sources[j], x));
                }
            });
        }
        return y;
    }

    detail::FirstOrderSystem system_;
    Setup setup_;
};

}  // namespace layerbound::runtime
