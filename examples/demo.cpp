// The paper's first problem, on the vector path and in 50 digits.
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <iomanip>
#include <iostream>
#include <layerbound/layerbound.hpp>

namespace lb = layerbound;
using lb::x;
using namespace lb::literals;
using Fifty = boost::multiprecision::cpp_bin_float_50;

constexpr auto problem = lb::conservative(1e-6_exact, 2 + x, 1 + cos(x), exp(1 - x));

template <class Real>
bool show(const char* name) {
    const auto row = lb::study<Real>(problem, {1 << 14}).front();
    std::cout << "  " << std::left << std::setw(22) << name << "error " << row.error << "   bound "
              << row.bound << std::endl;
    return row.error <= row.bound;
}

int main() try {
    std::cout << "-1e-6 u'' - ((2 + x) u)' + (1 + cos x) u = exp(1 - x),  u(0) = u(1) = 0\n\n"
              << "The extrapolated upwind scheme on a Bakhvalov mesh of 16384 cells:\n"
              << std::scientific << std::setprecision(3);
    const bool in_double = show<double>("double, vector path");
    const bool in_fifty = show<Fifty>("50 digits");

    const auto u = lb::solve<Fifty>(problem, {.tolerance = 1e-40_exact});
    std::cout << "\nTo a tolerance of 1e-40: bound " << u.bound() << " on " << u.mesh().cells()
              << " cells of degree " << u.degree() << "\n  u(0.5) = " << std::fixed
              << std::setprecision(40) << u(Fifty(1) / 2) << '\n';
    return in_double && in_fifty ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
