// The convection engine in one scalar type.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <layerbound/convection/proof/certificates.hpp>
#include <layerbound/convection/proof/certified_solve.hpp>
#include <layerbound/convection/solve/study.hpp>
#include <layerbound/saved/own_ends.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>
#include "engine/convection_solution.hpp"
#include "engine/engine.hpp"
#include "engine/estimates.hpp"
#include "engine/limits.hpp"
#include "engine/working.hpp"

namespace layerbound::runtime {

template <Scalar Real>
class TypedConvectionEngine final : public ConvectionEngine {
public:
    TypedConvectionEngine(FormulaProblem problem, Setup setup)
        : problem_(std::move(problem)), setup_(std::move(setup)) {
        const Working<Real> working(setup_.digits);
        form_ = detail::share_form<Real>(problem_);
    }

    EngineResult solve(const Job& job) override {
        const Working<Real> working(setup_.digits);
        if (job.cells) {
            require_room({*job.cells, numbers_per_cell(fixed_options(job.how)),
                          detail::bits_of<Real>(),
                          job.certified ? FixedMesh::Use::proof : FixedMesh::Use::estimate});
        }
        if (job.certified) {
            prover();
        }
        EngineResult answer = job.cells ? on_fixed_mesh(job) : to_tolerance(job);
        answer.outflow = form_->interval.mirrored ? End::right : End::left;
        return answer;
    }

    EngineResult restore(const detail::saved::Contents& file, const Job& /*job*/) override {
        const Working<Real> working(setup_.digits);
        detail::ConvectionCertificate certificate =
            detail::saved::with_own_ends<Real>(file, problem_);
        const Typed u = file.estimate
                            ? estimated(certificate.u, file)
                            : detail::verified_solution<Real>(problem_, std::move(certificate),
                                                              setup_.watcher, form_);
        return {.u = erased(u), .outflow = u.mesh().outflow_is_right() ? End::right : End::left};
    }

    StudyTable study(const Discretisation& how, const std::vector<std::size_t>& cells) override {
        const Working<Real> working(setup_.digits);
        StudyOptions<Real> options = fixed_options(how);
        options.true_error = true;
        StudyTable table{method_text(options), {}, {}, {}};
        for (const std::size_t count : cells) {
            require_room(
                {count, numbers_per_cell(options), detail::bits_of<Real>(), FixedMesh::Use::study});
        }
        detail::Study<Real> runner(form_, options, [&](const detail::Goal<Real>& goal) {
            return proven_reference(goal, table.no_proof);
        });
        std::vector<StudyRow<Real>> rows;
        try {
            for (const std::size_t count : cells) {
                report({Stage::solving, 0, 0, count});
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

private:
    using Stage = detail::Stage;
    using Typed = layerbound::Solution<Real>;

    static Ball ball(const Real& value) { return detail::exact_ball(value, 64); }
    static Number number(const Real& value) { return number_of(ball(value)); }

    void report(const detail::Progress& progress) const { tell(setup_.watcher, progress); }

    [[nodiscard]] Typed estimated(const detail::PolynomialData& data,
                                  const detail::saved::Contents& file) const {
        const Mesh<Real> mesh(form_->interval, data.distances.rounded_up<Real>());
        require_fit(file.estimate->bounds.size() > 0 && file.shares.size() == mesh.cells());
        const std::vector<Real> shares = detail::reordered(mesh, file.shares.rounded_up<Real>());
        return {
            form_,
            {mesh, pieces_of<Real>(data.degree, mesh.distances().size(), data.nodal, data.bubbles)},
            file.estimate->bounds.rounded_up<Real>()[0],
            {shares.begin(), shares.end()}};
    }

    detail::Prover<Real>& prover() {
        if (!prover_) {
            report({Stage::constants});
            prover_.emplace(problem_, form_, setup_.watcher);
        }
        return *prover_;
    }

    std::optional<detail::Run<Real>> proven_reference(const detail::Goal<Real>& goal,
                                                      std::optional<std::string>& no_proof) {
        try {
            SolveOptions<Real> options;
            (goal.absolute > Real(0) ? options.tolerance : options.relative_tolerance) =
                detail::larger(goal.absolute, goal.relative);
            options.max_cells = affordable_cells(options);
            return detail::run_with_proof(prover(), options);
        } catch (const NoProof& failure) {
            no_proof = failure.what();
            return std::nullopt;
        }
    }

    /// Fitted to the peak memory of runs, and rounded up.
    static int numbers_per_cell(const StudyOptions<Real>& options) {
        constexpr int for_the_papers_method = 12;
        constexpr int for_the_residual_bound = 70;
        constexpr int per_degree = 10;
        constexpr int per_level = 45;
        if (!options.method) {
            return for_the_papers_method;
        }
        return for_the_residual_bound +
               options.order * (options.method == Method::collocation ? per_degree : per_level);
    }

    [[nodiscard]] SharedApproximation erased(const Typed& u) const {
        return std::make_shared<const ConvectionSolution<Real>>(u, setup_);
    }

    static std::string method_text(Method method, std::size_t order) {
        const std::string count = std::to_string(order);
        return method == Method::collocation
                   ? "collocation of degree " + count
                   : "extrapolation with " + count + (order > 1 ? " levels" : " level");
    }

    static std::string method_text(const StudyOptions<Real>& options) {
        return options.method ? method_text(*options.method, options.order)
                              : "Linss and Radojev's extrapolation";
    }

    static StudyLine line_of(const StudyRow<Real>& row) {
        StudyLine line{
            row.cells, number(row.error), number(row.bound), number(row.efficiency), {}, {},
            {},        row.iterations};
        if (row.order) {
            line.order = number(*row.order);
        }
        if (row.true_error) {
            line.true_error = number(*row.true_error);
        }
        if (const auto& p = row.parts) {
            line.parts = {number(p->psi), number(p->dpsi), number(p->bu), number(p->psi_b),
                          number(p->gamma_delta)};
        }
        return line;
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

    EngineResult on_fixed_mesh(const Job& job) {
        // A bound within these powers of 2 of the proof's rounding, or of epsilon max |u|, is
        // noise.
        constexpr long near_rounding = 2;
        constexpr long near_epsilon = 13;
        const StudyOptions<Real> options = fixed_options(job.how);
        report({Stage::solving, 0, 0, *job.cells});
        EngineResult answer{nullptr, method_text(options)};
        const Mesh<Real> mesh = fixed_mesh(options, *job.cells, answer);
        Typed u = options.method ? detail::solve_on_mesh(form_, detail::analyse(*form_), mesh,
                                                         *options.method, options.order)
                                 : extrapolate(problem_, mesh);
        Ball rounding;
        if (job.certified) {
            const detail::SplitBound<Real> proof = prover_->prove(u);
            rounding = ball(proof.rounding);
            u = prover_->solution(u, proof);
        }
        answer.u = erased(u);
        const Ball noise = larger(scaled(rounding, near_rounding),
                                  scaled(ball(form_->epsilon) * answer.u->size(0), near_epsilon));
        answer.shortfall = ball(u.bound()) < noise ? Shortfall::precision : Shortfall::cell_limit;
        return answer;
    }

    Mesh<Real> fixed_mesh(const StudyOptions<Real>& options, std::size_t cells,
                          EngineResult& answer) const {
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
    /// up to (degree + 10)^3 slow operations, and one of extrapolation more.
    [[nodiscard]] long long affordable_cells(const SolveOptions<Real>& options) const {
        using namespace detail;
        constexpr long long operations = 200'000'000;
        constexpr long long cells_per_piece = 30;  // for the layer at each break point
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
                        operations / (size * size * size) + cells_per_piece * pieces + 2 * degree);
    }

    EngineResult to_tolerance(const Job& job) {
        constexpr std::size_t start_cells = 16;
        SolveOptions<Real> options{.tolerance = tolerance_in<Real>(job.tolerance),
                                   .relative_tolerance = tolerance_in<Real>(job.relative_tolerance),
                                   .method = job.how.method.value_or(Method::collocation),
                                   .order = job.how.order};
        options.max_cells =
            job.max_cells ? static_cast<long long>(*job.max_cells) : affordable_cells(options);
        if (job.how.mesh && job.how.mesh != MeshKind::adaptive) {
            int iterations = 0;
            options.start =
                detail::study_mesh(form_, fixed_options(job.how), start_cells, iterations);
        }
        options.observer = [this](const Pass<Real>& pass) {
            report({Stage::solving, static_cast<std::size_t>(pass.number), 0,
                    pass.solution.mesh().cells(), detail::quote(pass.solution.bound(), 3)});
            return true;
        };
        const auto answer = [&](const Typed& u, std::optional<Shortfall> shortfall) {
            return EngineResult{erased(u), method_text(options.method, u.degree()), shortfall};
        };
        try {
            report({Stage::solving});
            return answer(job.certified ? detail::solve_with_proof(*prover_, options)
                                        : detail::solve_to_tolerance(form_, options),
                          std::nullopt);
        } catch (const ToleranceNotMet<Real>& missed) {
            return answer(missed.best(), missed.reason());
        }
    }

    FormulaProblem problem_;
    Setup setup_;
    detail::SharedForm<Real> form_;
    std::optional<detail::Prover<Real>> prover_;
};

}  // namespace layerbound::runtime
