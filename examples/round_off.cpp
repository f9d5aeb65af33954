// Why the paper's Bakhvalov table deteriorates at 2^14 cells. Plain LU forms each pivot by
// subtracting terms of size eps/h, and the library's sweep only adds.
#include <boost/multiprecision/float128.hpp>
#include <boost/multiprecision/mpfr.hpp>
#include <cmath>
#include <cstdio>
#include <layerbound/layerbound.hpp>
#include <vector>
#include "../tests/support/worst.hpp"

namespace lb = layerbound;
using namespace lb::literals;
using Points = std::vector<double>;

constexpr auto problem = lb::conservative(1e-6_exact, 2 + lb::x, 1 + cos(lb::x), exp(1 - lb::x));

Points halved(const Points& x) {
    Points finer{x[0]};
    for (std::size_t i = 1; i < x.size(); ++i) {
        finer.insert(finer.end(), {(x[i - 1] + x[i]) / 2, x[i]});
    }
    return finer;
}

Points upwind_by_lu(const Points& x) {
    Points ratio(x.size());
    Points v(x.size());
    for (std::size_t i = 1; i + 1 < x.size(); ++i) {
        const double h = x[i + 1] - x[i];
        const double before = 1e-6 / (x[i] - x[i - 1]) / h;
        const double after = 1e-6 / h / h;
        const double diagonal = before + after + (2 + x[i]) / h + 1 + std::cos(x[i]);
        const double pivot = diagonal - before * ratio[i - 1];  // the subtraction
        ratio[i] = (after + (2 + x[i + 1]) / h) / pivot;
        v[i] = (std::exp(1 - x[i]) + before * v[i - 1]) / pivot;
    }
    for (std::size_t i = x.size() - 2; i > 0; --i) {
        v[i] += ratio[i] * v[i + 1];
    }
    return v;
}

Points extrapolate_by_lu(const Points& x) {
    const Points w = upwind_by_lu(halved(x));
    Points u = upwind_by_lu(x);
    for (std::size_t i = 0; i < u.size(); ++i) {
        u[i] = 2 * w[2 * i] - u[i];
    }
    return u;
}

double error_by_lu(long long cells) {
    const Points x = lb::bakhvalov_mesh<double>(problem, cells).points();
    const Points coarse = halved(halved(extrapolate_by_lu(x)));
    const Points fine = extrapolate_by_lu(halved(halved(x)));
    test::Worst<double> gap;
    for (std::size_t i = 0; i < fine.size(); ++i) {
        gap.include(std::abs(fine[i] - coarse[i]));
    }
    return gap.value();
}

/// Says whether each error is within its bound.
template <class Real>
bool print_row(const char* name, const std::vector<long long>& cells) {
    std::printf("%-18s", name);
    bool all_within = true;
    for (const auto& row : lb::study<Real>(problem, cells)) {
        std::printf("%11.3e", static_cast<double>(row.error));
        all_within = all_within && row.error <= row.bound;
    }
    std::printf("\n");
    return all_within;
}

int main() try {
    const std::vector<long long> cells{1 << 13, 1 << 14, 1 << 16, 1 << 18};
    std::printf("%-18s%11s%11s%11s%11s\n%-18s", "error", "2^13", "2^14", "2^16", "2^18",
                "plain LU, double");
    std::vector<double> by_lu;
    by_lu.reserve(cells.size());
    for (const long long count : cells) {
        std::printf("%11.3e", by_lu.emplace_back(error_by_lu(count)));
    }
    const bool lu_deteriorates = by_lu.back() > by_lu.front();
    std::printf("\n");
    const bool in_double = print_row<double>("sweep, double", cells);
    const bool in_quad =
        print_row<boost::multiprecision::float128>("sweep, quad", {1 << 13, 1 << 14});
    const bool in_fifty =
        print_row<boost::multiprecision::mpfr_float_50>("sweep, 50 digits", {1 << 13, 1 << 14});
    return lu_deteriorates && in_double && in_quad && in_fifty ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
