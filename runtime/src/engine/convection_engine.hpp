// `Engine` for one scalar type. It is slow to compile, so each type has a file of its own.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <fmt/format.h>
#include <layerbound/certify.hpp>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>
#include "engine/engine.hpp"
#include "engine/limits.hpp"
#include "engine/typed_solution.hpp"
#include "io/terminal.hpp"

namespace layerbound::cli {

template <Scalar Real>
class TypedEngine final : public Engine {
public:
    explicit TypedEngine(const FormulaProblem& problem)
        : problem_(problem), form_(detail::share_form<Real>(problem)) {}

    Answer solve(const SolveJob& job) override {
        std::optional<detail::Prover<Real>> prover;
        if (job.certified) {
            show_progress("proving the stability constants");
            prover.emplace(problem_, form_);
        }
        return job.cells ? on_fixed_mesh(job, prover) : to_tolerance(job, prover);
    }

    StudyTable study(const Discretisation& how, const std::vector<std::size_t>& cells) override {
        StudyOptions<Real> options = fixed_options(how);
        options.true_error = true;
        StudyTable table{method_text(options), {}, {}};
        for (const std::size_t count : cells) {
            require_room(count, options.order, detail::bits_of<Real>());
        }
        detail::Study<Real> runner(form_, options);
        std::vector<StudyRow<Real>> rows;
        try {
            for (const std::size_t count : cells) {
                show_progress(fmt::format("solving on {} cells", count));
                rows.push_back(runner.row(count));
            }
        } catch (const MissedTolerance&) {
            table.unsettled = cells[rows.size()];
        }
        detail::add_orders(rows);
        for (const StudyRow<Real>& row : rows) {
            table.lines.push_back(line_of(row));
        }
        return table;
    }

    bool outflow_is_right() override { return form_->interval.mirrored; }

    Measurement measure(const detail::Curve& curve, const Ball& size, const Ball& accuracy,
                        const Ball& floor) override {
        if (!gauge_) {
            gauge_.emplace(problem_);
        }
        try {
            detail::Gaps gaps = gauge_->measure(curve, size, accuracy, floor);
            return {std::move(gaps), {erased(gauge_->reference())}};
        } catch (const ToleranceNotMet<Real>& missed) {
            return {std::nullopt, {erased(missed.best()), "", missed.reason()}};
        }
    }

private:
    using MaybeProver = std::optional<detail::Prover<Real>>;

    static Ball ball(const Real& value) { return detail::exact_ball(value, 64); }

    /// One that is too large for the type is lowered, and one that is too small is out of reach
    /// anyway.
    static std::optional<Setting<Real>> setting(std::optional<Ball> tolerance) {
        if (!tolerance) {
            return std::nullopt;
        }
        if constexpr (std::numeric_limits<Real>::is_specialized) {
            tolerance =
                smaller(*tolerance, scaled(Ball(1), std::numeric_limits<Real>::max_exponent - 8));
        }
        return detail::round_up<Real>(*tolerance);
    }

    static std::string method_text(Method method, std::size_t order) {
        return method == Method::collocation
                   ? fmt::format("collocation of degree {}", order)
                   : fmt::format("extrapolation with {} level{}", order, order > 1 ? "s" : "");
    }

    static std::string method_text(const StudyOptions<Real>& options) {
        return options.method ? method_text(*options.method, options.order)
                              : "Linss and Radojev's extrapolation";
    }

    static StudyLine line_of(const StudyRow<Real>& row) {
        const auto maybe = [](const std::optional<Real>& value) {
            return value ? std::optional(ball(*value)) : std::nullopt;
        };
        std::vector<Ball> parts;
        if (const auto& p = row.parts) {
            parts = {ball(p->psi), ball(p->dpsi), ball(p->bu), ball(p->psi_b),
                     ball(p->gamma_delta)};
        }
        return {row.cells,        ball(row.error),       ball(row.bound),  ball(row.efficiency),
                maybe(row.order), maybe(row.true_error), std::move(parts), row.iterations};
    }

    /// The paper's method has two levels. Outside its class, the general scheme has them too.
    [[nodiscard]] StudyOptions<Real> fixed_options(const Discretisation& how) const {
        StudyOptions<Real> options{.mesh = how.mesh.value_or(MeshKind::bakhvalov)};
        const Method method = how.method.value_or(Method::extrapolation);
        const int usual_order = method == Method::collocation ? 4 : 2;
        options.order = how.order != 0 ? how.order : usual_order;
        if (method == Method::collocation || options.order != 2 ||
            !detail::is_in_papers_class(*form_)) {
            options.method = method;
        }
        for (const auto& [given, setting] :
             {std::pair(&how.sigma, &options.layer.sigma), std::pair(&how.q, &options.layer.q),
              std::pair(&how.gamma, &options.de_boor.gamma)}) {
            if (*given) {
                *setting = **given;
            }
        }
        return options;
    }

    Answer on_fixed_mesh(const SolveJob& job, MaybeProver& prover) const {
        const StudyOptions<Real> options = fixed_options(job.how);
        require_room(*job.cells, options.order, detail::bits_of<Real>());
        show_progress(fmt::format("solving on {} cells", *job.cells));
        Answer answer{nullptr, method_text(options)};
        const Mesh<Real> mesh = fixed_mesh(options, *job.cells, answer);
        Solution<Real> u = options.method
                               ? detail::solve_on_mesh(form_, detail::analyse(*form_), mesh,
                                                       *options.method, options.order)
                               : extrapolate(problem_, mesh);
        Ball rounding;
        if (prover) {
            show_progress(fmt::format("proving the bound on {} cells", u.mesh().cells()));
            const detail::Assessment<Real> proof = prover->prove(u);
            rounding = ball(proof.rounding);
            u = prover->solution(u, proof);
        }
        answer.u = erased(u);
        const Ball noise =
            larger(scaled(rounding, 2), scaled(ball(form_->epsilon) * answer.u->size(), 13));
        answer.shortfall = answer.u->bound() < noise ? Shortfall::precision : Shortfall::cell_limit;
        return answer;
    }

    Mesh<Real> fixed_mesh(const StudyOptions<Real>& options, std::size_t cells,
                          Answer& answer) const {
        try {
            int iterations = 0;
            Mesh<Real> mesh = detail::study_mesh(form_, options, cells, iterations);
            answer.iterations = iterations > 0 ? std::optional(iterations) : std::nullopt;
            return mesh;
        } catch (const ToleranceNotMet<Real>& missed) {
            answer.iterations = options.de_boor.max_iterations;
            answer.mesh_settled = false;
            return missed.best().mesh();
        }
    }

    /// Keeps a run that cannot succeed to about a minute. Without hardware arithmetic, a cell costs
    /// about (degree + 10)^3 slow operations, and one of extrapolation more.
    [[nodiscard]] long long affordable_cells(const SolveOptions<Real>& options) const {
        using namespace detail;
        if (std::floating_point<Real>) {
            return options.max_cells;
        }
        const Real accuracy = larger(Goal<Real>::of(options).tolerance(Real(1)), form_->epsilon);
        const long long degree = options.order != 0
                                     ? options.order
                                     : order_for(options.method, decades(Real(Real(1) / accuracy)));
        const long long size = degree + (options.method == Method::collocation ? 10 : 20);
        const auto pieces = static_cast<long long>(form_->segments.size());
        return std::min(options.max_cells,
                        200'000'000 / (size * size * size) + 30 * pieces + 2 * degree);
    }

    Answer to_tolerance(const SolveJob& job, MaybeProver& prover) const {
        SolveOptions<Real> options{.tolerance = setting(job.tolerance),
                                   .relative_tolerance = setting(job.relative_tolerance),
                                   .method = job.how.method.value_or(Method::collocation),
                                   .order = job.how.order};
        options.max_cells =
            job.max_cells ? static_cast<long long>(*job.max_cells) : affordable_cells(options);
        if (job.how.mesh && job.how.mesh != MeshKind::adaptive) {
            int iterations = 0;
            options.start = detail::study_mesh(form_, fixed_options(job.how), 16, iterations);
        }
        options.observer = [](const Pass<Real>& pass) {
            show_progress(fmt::format("pass {}: {} cells, estimated bound {}", pass.number,
                                      pass.solution.mesh().cells(),
                                      detail::quote(pass.solution.bound(), 3)));
            return true;
        };
        const auto answer = [&](const Solution<Real>& u, std::optional<Shortfall> shortfall) {
            return Answer{erased(u), method_text(options.method, u.degree()), shortfall};
        };
        try {
            show_progress("solving");
            return answer(prover ? detail::solve_with_proof(*prover, options)
                                 : detail::solve_to_tolerance(form_, options),
                          std::nullopt);
        } catch (const ToleranceNotMet<Real>& missed) {
            return answer(missed.best(), missed.reason());
        }
    }

    FormulaProblem problem_;
    detail::SharedForm<Real> form_;
    std::optional<detail::ErrorGauge<Real>> gauge_;
};

}  // namespace layerbound::cli
