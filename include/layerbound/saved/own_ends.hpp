// A wider type rounds an end such as pi to another number than the one that saved it, and so may
// another compiler. A solution must reach to this type's own ends. The verifier trusts no number,
// so moving these proves nothing false.
#pragma once

#include <layerbound/convection/problem/problem.hpp>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/saved/contents.hpp>
#include <layerbound/system/problem/first_order.hpp>
#include <variant>
#include <vector>

namespace layerbound::detail::saved {

template <Scalar Real>
void move_ends(ExactNumbers& points, const Real& first, const Real& last) {
    const auto is_at = [&points](std::size_t k, const Real& own) {
        return points.at(k, 64) == exact_ball(own, 64);
    };
    if (points.size() < 2 || (is_at(0, first) && is_at(points.size() - 1, last))) {
        return;
    }
    std::vector<Real> moved = points.rounded_up<Real>();
    moved.front() = first;
    moved.back() = last;
    points = ExactNumbers::of(moved);
}

template <Scalar Real>
SystemCertificate with_own_ends(const Contents& file, const FirstOrderSystem& system) {
    auto certificate = std::get<SystemCertificate>(file.certificate);
    move_ends(certificate.nodes, evaluate<Real>(system.left), evaluate<Real>(system.right));
    return certificate;
}

template <Scalar Real>
ConvectionCertificate with_own_ends(const Contents& file, const FormulaProblem& problem) {
    auto certificate = std::get<ConvectionCertificate>(file.certificate);
    const Real left = evaluate<Real>(problem.left.position);
    const Real right = evaluate<Real>(problem.right.position);
    move_ends(certificate.ends, left, right);
    move_ends(certificate.u.distances, Real(0), Real(right - left));
    return certificate;
}

}  // namespace layerbound::detail::saved
