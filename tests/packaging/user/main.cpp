#include <cmath>
#include <layerbound/layerbound.hpp>

#ifdef WITH_COMPONENTS
#include <layerbound/certify.hpp>
#include <layerbound/text.hpp>
#endif

int main() try {
#ifdef WITH_COMPONENTS
    const auto read = layerbound::parse_problem("-u'' - u' = -1; u(0) = 0; u(1) = 1");
    const auto u = layerbound::solve_certified<double>(read.problem);
#else
    const auto u = layerbound::solve<double>(
        layerbound::standard(1, 1, 0, -1).at_right(layerbound::u_equals(1)));
#endif
    return std::abs(u(0.5) - 0.5) <= u.bound() ? 0 : 1;
} catch (const std::exception&) {
    return 1;
}
