// The paper's first problem, and four of Cash and Mazzia's, as COLNEW takes them.
#pragma once

#include <cmath>
#include <numbers>
#include "colnew.hpp"
#include "side_by_side.hpp"  // has the paper's problem as layerbound takes it

namespace bench {

inline constexpr double half_pi = std::numbers::pi / 2;

inline const PeerProblem paper_for_peer{
    [](const double* x, const double* z, double* out) {
        *out = (std::cos(*x) * z[0] - (2 + *x) * z[1] - std::exp(1 - *x)) * inverse_eps;
    },
    [](const double* x, const double* /*z*/, double* out) {
        out[0] = std::cos(*x) * inverse_eps;
        out[1] = -(2 + *x) * inverse_eps;
    },
    true,
    {{0, 0, [] { return 0.0; }}, {1, 0, [] { return 0.0; }}}};

inline const PeerProblem problem_1_for_peer{
    [](const double* /*x*/, const double* z, double* out) { *out = z[0] * inverse_eps; },
    [](const double* /*x*/, const double* /*z*/, double* out) {
        out[0] = inverse_eps;
        out[1] = 0;
    },
    true,
    {{0, 0, [] { return 1.0; }}, {1, 0, [] { return 0.0; }}}};

inline const PeerProblem problem_10_for_peer{
    [](const double* x, const double* z, double* out) { *out = -*x * z[1] * inverse_eps; },
    [](const double* x, const double* /*z*/, double* out) {
        out[0] = 0;
        out[1] = -*x * inverse_eps;
    },
    true,
    {{-1, 0, [] { return 0.0; }}, {1, 0, [] { return 2.0; }}}};

inline const PeerProblem problem_19_for_peer{
    [](const double* x, const double* z, double* out) {
        const double growth = std::exp(z[0]);
        *out = growth * (half_pi * std::sin(half_pi * *x) * growth - z[1]) * inverse_eps;
    },
    [](const double* x, const double* z, double* out) {
        const double growth = std::exp(z[0]);
        out[0] = growth * (2 * half_pi * std::sin(half_pi * *x) * growth - z[1]) * inverse_eps;
        out[1] = -growth * inverse_eps;
    },
    false,
    {{0, 0, [] { return 0.0; }}, {1, 0, [] { return 0.0; }}}};

inline const PeerProblem problem_22_for_peer{
    [](const double* /*x*/, const double* z, double* out) {
        *out = -(z[1] + z[0] * z[0]) * inverse_eps;
    },
    [](const double* /*x*/, const double* z, double* out) {
        out[0] = -2 * z[0] * inverse_eps;
        out[1] = -inverse_eps;
    },
    false,
    {{0, 0, [] { return 0.0; }}, {1, 0, [] { return 0.5; }}},
    [](const double* x, double* z, double* highest) {
        z[0] = *x / 2;
        z[1] = 0.5;
        *highest = 0;
    }};

}  // namespace bench
