// Measures true errors, and checks what is thrown. A NaN anywhere makes a measure NaN.
#pragma once

#include "support/catch.hpp"
#include "support/data.hpp"
#include "support/problems.hpp"
#include "support/worst.hpp"

#define CHECK_REFUSES(expression, Type, text)                                    \
    CHECK_THROWS_MATCHES(expression, Type,                                       \
                         Catch::Predicate<Type>(                                 \
                             [](const Type& thrown) {                            \
                                 return std::string(thrown.what()).find(text) != \
                                        std::string::npos;                       \
                             },                                                  \
                             text))

namespace test {

/// The largest error in each cell and in the layers that a coarse mesh may miss, taken in `Wide`.
template <class Wide, class Real>
Wide measured_error(const lb::PiecewisePolynomial<Real>& u, const lb::Formula& exact,
                    int per_cell = 0) {
    using namespace lb::detail;
    const Program<Wide> program(exact);
    Evaluator<Wide> solution(program);
    Worst<Wide> worst;
    const auto look_at = [&](const Real& at) {
        worst.include(magnitude(solution(convert<Wide>(at)) - convert<Wide>(u(at))));
    };
    const std::vector<Real> points = u.mesh().points();
    const int parts = per_cell > 0 ? per_cell : 3 * static_cast<int>(u.degree()) + 1;
    for (std::size_t i = 0; i + 1 < points.size(); ++i) {
        for (int k = 0; k < parts; ++k) {
            look_at(
                smaller(Real(points[i] + Real(points[i + 1] - points[i]) * ratio<Real>(k, parts)),
                        points[i + 1]));
        }
    }
    look_at(points.back());
    Real distance = points.back() - points.front();
    for (int k = 0; k < 50; ++k, distance /= 2) {
        look_at(u.mesh().interval().point(distance));
    }
    return worst.value();
}

/// The largest gap to `other`, at even places in each cell of u.
template <class Real>
Real measured_gap(const lb::PiecewisePolynomial<Real>& u,
                  const lb::PiecewisePolynomial<Real>& other, int per_cell) {
    using namespace lb::detail;
    const std::vector<Real>& nodes = u.mesh().distances();
    Worst<Real> worst;
    for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
        for (int k = 0; k <= per_cell; ++k) {
            const Real part = Real(nodes[i + 1] - nodes[i]) * ratio<Real>(k, per_cell);
            const Real at = smaller(Real(nodes[i] + part), nodes[i + 1]);
            worst.include(magnitude(u.at_distance(at) - other.at_distance(at)));
        }
    }
    return worst.value();
}

/// The largest gap to tests/data/reference_values.csv, less the accuracy of its values.
template <class Real>
Real reference_gap(const lb::PiecewisePolynomial<Real>& u, const Row& which) {
    using namespace lb::detail;
    Worst<Real> worst;
    for (const Row& row : rows_of("reference_values.csv", which)) {
        const Real gap =
            magnitude(u(round_decimal<Real>(row.at("x"))) - round_decimal<Real>(row.at("u")));
        worst.include(Real(gap - round_decimal<Real>(row.at("accurate_to"))));
    }
    return worst.value();
}

}  // namespace test
