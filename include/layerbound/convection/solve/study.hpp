// Convergence studies: the paper's kind of table, for any problem, mesh and method.
#pragma once

#include <cstddef>
#include <functional>
#include <layerbound/convection/solve/de_boor.hpp>
#include <layerbound/convection/solve/extrapolate.hpp>
#include <layerbound/convection/solve/solve.hpp>
#include <optional>
#include <utility>
#include <vector>

namespace layerbound {

enum class MeshKind { uniform, shishkin, bakhvalov, adaptive };

template <Scalar Real>
struct StudyRow {
    std::size_t cells;
    Real error;  // the paper's chi: the largest gap to the solution on a mesh four times finer
    Real bound;
    Real efficiency;                   // error / bound
    std::optional<Real> order{};       // from this row and the next
    std::optional<Real> true_error{};  // sampled, against a high-order solution; if asked for
    std::optional<BoundParts<Real>> parts{};  // for the paper's method
    int iterations = 0;                       // of de Boor's algorithm
};

template <Scalar Real>
struct StudyOptions {
    MeshKind mesh = MeshKind::bakhvalov;
    LayerMeshOptions<Real> layer{};
    DeBoorOptions<Real> de_boor{};
    std::optional<Method> method{};  // the paper's, unless one is named with its order
    int order = 0;
    bool true_error = false;
};

namespace detail {

/// The largest gap at `parts` even places in each cell of `mesh`.
template <Scalar Real>
Real largest_gap(const PiecewisePolynomial<Real>& a, const PiecewisePolynomial<Real>& b,
                 const Mesh<Real>& mesh, std::size_t parts) {
    const std::vector<Real>& nodes = mesh.distances();
    Real gap = magnitude(a.pieces().nodal.back() - b.pieces().nodal.back());
    for (std::size_t i = 0; i < mesh.cells(); ++i) {
        const Real step = Real(nodes[i + 1] - nodes[i]) / whole<Real>(parts);
        for (std::size_t k = 0; k < parts; ++k) {
            const Real at = smaller(Real(nodes[i] + step * whole<Real>(k)), nodes[i + 1]);
            gap = larger(gap, magnitude(a.at_distance(at) - b.at_distance(at)));
        }
    }
    return gap;
}

/// Stands in for the paper's method and its shares where those do not apply. The residual's shares
/// would do too, but they jump about from mesh to mesh, so that de Boor's algorithm may not settle.
template <Scalar Real>
Solution<Real> with_curvature_shares(const SharedForm<Real>& form, const Analysis<Real>& analysis,
                                     const Mesh<Real>& mesh) {
    const Solution<Real> u = solve_on_mesh(form, analysis, mesh, Method::extrapolation, 2);
    Buffer<Real> shares = u.pieces().bubbles;
    for (Real& share : shares) {
        share = Real(16) * magnitude(share);  // h^2 |u''|
    }
    return {form, u, u.bound(), std::move(shares)};
}

/// Sets `iterations` if the mesh is adaptive.
template <Scalar Real>
Mesh<Real> study_mesh(const SharedForm<Real>& form, const StudyOptions<Real>& options,
                      std::size_t cells, int& iterations) {
    switch (options.mesh) {
        case MeshKind::uniform: return uniform(form->interval, cells);
        case MeshKind::shishkin: return shishkin(*form, cells, options.layer);
        case MeshKind::bakhvalov: return bakhvalov(*form, cells, options.layer);
        default: break;
    }
    if (!is_in_papers_class(*form)) {
        const Analysis<Real> analysis = analyse(*form);
        const auto [u, count] = equidistribute(
            form, cells, options.de_boor,
            [&](const Mesh<Real>& mesh) { return with_curvature_shares(form, analysis, mesh); });
        iterations = count;
        return u.mesh();
    }
    const AdaptedSolution<Real> adapted = run_de_boor(form, cells, options.de_boor);
    iterations = adapted.iterations();
    return adapted.mesh();
}

template <Scalar Real>
class Study {
public:
    /// Solves for the reference of the true errors, or gives none. The default proves nothing.
    using Referee = std::function<std::optional<Run<Real>>(const Goal<Real>&)>;

    Study(SharedForm<Real> form, const StudyOptions<Real>& options, Referee referee = {})
        : form_(std::move(form)),
          options_(options),
          analysis_(analyse(*form_)),
          referee_(std::move(referee)) {
        if (options.method) {
            check_order(*options.method, options.order);
        } else {
            require_papers_class(*form_);
        }
    }

    StudyRow<Real> row(std::size_t cells) {
        int iterations = 0;
        const Mesh<Real> mesh = study_mesh(form_, options_, cells, iterations);
        const auto [u, parts] = solve(mesh);
        const Solution<Real> fine = solve(subdivided(u.mesh(), 4)).first;
        const Real error = largest_gap<Real>(u, fine, fine.mesh(), u.degree());
        const Real efficiency = u.bound() > Real(0) ? Real(error / u.bound()) : Real(0);
        const std::optional<Real> gap = options_.true_error ? true_error(u) : std::nullopt;
        return {cells, error, u.bound(), efficiency, {}, gap, parts, iterations};
    }

private:
    std::pair<Solution<Real>, std::optional<BoundParts<Real>>> solve(const Mesh<Real>& mesh) {
        if (options_.method) {
            return {solve_on_mesh(form_, analysis_, mesh, *options_.method, options_.order),
                    std::nullopt};
        }
        const ExtrapolatedSolution<Real> u = extrapolate_on(form_, analysis_, mesh);
        return {u, u.parts()};
    }

    /// None if this scalar type cannot give a reference ten times better than u.
    std::optional<Real> true_error(const Solution<Real>& u) {
        if (!reference_ && !exhausted_) {
            const Real accuracy =
                larger(Real(Real(64) * form_->epsilon), round_decimal<Real>("1e-20"));
            sharpen({Real(0), accuracy});
        }
        if (!reference_) {
            return std::nullopt;
        }
        Real gap = gap_to_reference(u);
        for (int round = 0; round < 8 && !exhausted_ && gap < Real(1000) * reference_->bound();
             ++round) {
            sharpen({reference_->bound() / Real(1 << 30) / Real(1 << 30), Real(0)});
            gap = gap_to_reference(u);
        }
        return Real(Real(10) * reference_->bound()) <= gap ? std::optional(gap) : std::nullopt;
    }

    void sharpen(const Goal<Real>& goal) {
        std::optional<Run<Real>> outcome =
            referee_ ? referee_(goal) : drive(form_, analysis_, goal, SolveOptions<Real>{});
        exhausted_ = !outcome || outcome->shortfall || outcome->best.bound() == Real(0);
        if (outcome) {
            reference_ = std::move(outcome->best);
        }
    }

    /// The reference's own mesh shows a layer that u's mesh misses.
    [[nodiscard]] Real gap_to_reference(const Solution<Real>& u) const {
        return larger(
            largest_gap<Real>(u, *reference_, u.mesh(), 8 * u.degree()),
            largest_gap<Real>(u, *reference_, reference_->mesh(), 4 * reference_->degree()));
    }

    SharedForm<Real> form_;
    const StudyOptions<Real>& options_;
    Analysis<Real> analysis_;
    Referee referee_;
    std::optional<Solution<Real>> reference_;
    bool exhausted_ = false;
};

/// Fills in each row's order from the row after it.
template <Scalar Real>
void add_orders(std::vector<StudyRow<Real>>& rows) {
    for (std::size_t k = 0; k + 1 < rows.size(); ++k) {
        const StudyRow<Real>& next = rows[k + 1];
        if (rows[k].error > Real(0) && next.error > Real(0) && next.cells != rows[k].cells) {
            rows[k].order = math::log(rows[k].error / next.error) /
                            math::log(whole<Real>(next.cells) / whole<Real>(rows[k].cells));
        }
    }
}

}  // namespace detail

template <Scalar Real, Problem P>
std::vector<StudyRow<Real>> study(const P& problem, const std::vector<long long>& cells,
                                  const StudyOptions<Real>& options = {}) {
    for (const long long count : cells) {
        detail::checked_cells(count);
    }
    detail::Study<Real> runner(detail::share_form<Real>(problem), options);
    std::vector<StudyRow<Real>> rows;
    rows.reserve(cells.size());
    for (const long long count : cells) {
        rows.push_back(runner.row(static_cast<std::size_t>(count)));
    }
    detail::add_orders(rows);
    return rows;
}

}  // namespace layerbound
