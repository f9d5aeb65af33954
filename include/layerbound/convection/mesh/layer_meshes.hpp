// Meshes that are chosen before solving: uniform, Shishkin, Bakhvalov, and the user's own points.
#pragma once

#include <cstddef>
#include <layerbound/convection/mesh/mesh.hpp>
#include <layerbound/convection/problem/normal_form.hpp>
#include <layerbound/convection/problem/survey.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/expression/setting.hpp>
#include <string>
#include <utility>
#include <vector>

namespace layerbound {

template <Scalar Real>
struct LayerMeshOptions {
    Setting<Real> sigma = 2;                      // the layer counts as sigma eps / beta wide
    Setting<Real> q = detail::ratio<Real>(1, 2);  // the share of the cells that goes to it
};

namespace detail {

/// `position` maps 0 < i < cells to a fraction of the length.
template <Scalar Real, class Position>
Mesh<Real> generated_mesh(const Interval<Real>& interval, std::size_t cells,
                          const Position& position) {
    const Real length = interval.length();
    std::vector<Real> distances(cells + 1, Real(0));
    for (std::size_t i = 1; i < cells; ++i) {
        distances[i] = length * position(whole<Real>(i));
    }
    distances[cells] = length;
    return {interval, std::move(distances)};
}

template <Scalar Real>
Mesh<Real> uniform(const Interval<Real>& interval, std::size_t cells) {
    const Real count = whole<Real>(cells);
    return generated_mesh(interval, cells, [&](const Real& i) { return Real(i / count); });
}

/// sigma eps / beta, as a fraction of the length.
template <Scalar Real>
Real layer_width(const NormalForm<Real>& form, const LayerMeshOptions<Real>& options) {
    const Real& sigma = options.sigma.value();
    const Real& q = options.q.value();
    if (!(sigma > Real(0)) || !is_finite(sigma)) {
        throw InvalidInput("sigma is " + quote(sigma) + ", and must be positive");
    }
    if (!(Real(0) < q && q < Real(1))) {
        throw InvalidInput("q is " + quote(q) + ", and must lie between 0 and 1");
    }
    return sigma * Real(form.eps / survey(form).b.low) / form.length();
}

template <Scalar Real>
Mesh<Real> shishkin(const NormalForm<Real>& form, std::size_t cells,
                    const LayerMeshOptions<Real>& options) {
    const Real count = whole<Real>(cells);
    const Real transition = layer_width(form, options) * math::log(count);
    std::size_t fine_cells = 1;
    while (fine_cells + 1 < cells && whole<Real>(fine_cells + 1) <= options.q.value() * count) {
        ++fine_cells;
    }
    const Real fine = whole<Real>(fine_cells);
    if (transition >= fine / count) {
        return uniform(form.interval, cells);
    }
    return generated_mesh(form.interval, cells, [&](const Real& i) {
        return i <= fine ? Real(transition * i / fine)
                         : Real(transition +
                                Real(Real(1) - transition) * Real(i - fine) / Real(count - fine));
    });
}

/// x = -a ln(1 - t/q) up to t = q - z, and its tangent through (1, 1) from there.
template <Scalar Real>
Mesh<Real> bakhvalov(const NormalForm<Real>& form, std::size_t cells,
                     const LayerMeshOptions<Real>& options) {
    const Real a = layer_width(form, options);
    const Real& q = options.q.value();
    if (a >= q) {
        return uniform(form.interval, cells);
    }
    // The unknown is z, of the size of eps, since q - z would round to q. The tangent's miss is
    // convex and decreasing in z, so Newton's method rises to the root from below.
    const Real rest = Real(1) - q;
    Real z = a * rest;
    for (int step = 0; step < 200; ++step) {
        const Real climb = a * Real(rest + z) / z;
        const Real next = z + z * Real(a * math::log(q / z) + climb - Real(1)) / climb;
        if (!(next > z)) {
            break;
        }
        z = next;
    }
    const Real joint = a * math::log(q / z);
    const Real slope = Real(Real(1) - joint) / Real(rest + z);
    const Real count = whole<Real>(cells);
    return generated_mesh(form.interval, cells, [&](const Real& i) {
        const Real gap = Real(q * count - i) / count;
        return gap > z ? Real(a * math::log(q / gap)) : Real(joint + slope * Real(z - gap));
    });
}

template <Scalar Real>
Mesh<Real> from_points(const NormalForm<Real>& form, const std::vector<Real>& points) {
    const Interval<Real>& interval = form.interval;
    const std::size_t cells = checked_cells(static_cast<long long>(points.size()) - 1);
    for (std::size_t i = 1; i <= cells; ++i) {
        if (!(points[i - 1] < points[i])) {
            throw InvalidInput("the mesh is not increasing: point " + std::to_string(i) + " is " +
                               quote(points[i]) + ", after " + quote(points[i - 1]));
        }
    }
    if (!(points.front() == interval.left && points.back() == interval.right)) {
        throw InvalidInput("the mesh spans " +
                           Interval<Real>{points.front(), points.back()}.text() +
                           ", but the interval is " + interval.text());
    }
    std::vector<Real> distances;
    for (std::size_t i = 0; i <= cells; ++i) {
        distances.push_back(interval.distance(points[interval.mirrored ? cells - i : i]));
    }
    return {interval, std::move(distances)};
}

/// The mesh, checked against this problem and measured from its outflow end.
template <Scalar Real>
Mesh<Real> fitted(const NormalForm<Real>& form, const Mesh<Real>& mesh) {
    const bool fits = mesh.left() == form.interval.left && mesh.right() == form.interval.right;
    if (!fits) {
        throw InvalidInput("the mesh spans " + mesh.interval().text() + ", but the interval is " +
                           form.interval.text());
    }
    return mesh.outflow_is_right() == form.interval.mirrored ? mesh
                                                             : from_points(form, mesh.points());
}

}  // namespace detail

template <Scalar Real, Problem P>
Mesh<Real> uniform_mesh(const P& problem, long long cells) {
    return detail::uniform(detail::NormalForm<Real>(problem).interval,
                           detail::checked_cells(cells));
}

template <Scalar Real, Problem P>
Mesh<Real> shishkin_mesh(const P& problem, long long cells,
                         const LayerMeshOptions<Real>& options = {}) {
    return detail::shishkin(detail::NormalForm<Real>(problem), detail::checked_cells(cells),
                            options);
}

template <Scalar Real, Problem P>
Mesh<Real> bakhvalov_mesh(const P& problem, long long cells,
                          const LayerMeshOptions<Real>& options = {}) {
    return detail::bakhvalov(detail::NormalForm<Real>(problem), detail::checked_cells(cells),
                             options);
}

/// The points run from the interval's left end to its right end.
template <Scalar Real, Problem P>
Mesh<Real> mesh_from_points(const P& problem, const std::vector<Real>& points) {
    return detail::from_points(detail::NormalForm<Real>(problem), points);
}

}  // namespace layerbound
