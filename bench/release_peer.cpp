// Release.cmake compiles this with the release's headers, and renames their namespace.
#include "release_peer.hpp"
#include "side_by_side.hpp"

std::function<double()> released_extrapolation(long long cells) {
    using namespace lb::literals;
    static constexpr auto problem = bench::first_problem(1e-6_exact);
    return [mesh = lb::bakhvalov_mesh<double>(problem, cells)] {
        return lb::extrapolate(problem, mesh).bound();
    };
}
