// All five tables of Linss and Radojev's paper. docs/paper.md says how closely they agree.
#include <cstdio>
#include <layerbound/layerbound.hpp>
#include <stdexcept>

namespace lb = layerbound;
using lb::x;
using namespace lb::literals;

template <lb::Problem P>
void print_table(const char* title, const P& problem, lb::MeshKind mesh) {
    std::printf("\n%s\n%6s %9s %5s %9s %7s %9s %9s %9s %9s %11s %5s\n", title, "N", "error",
                "order", "bound", "ratio", "psi", "dpsi", "bu", "psi_b", "gamma_delta", "iter");
    for (const auto& row : lb::study<double>(
             problem, {128, 256, 512, 1024, 2048, 4096, 8192, 16384}, {.mesh = mesh})) {
        std::printf("%6zu %9.2e ", row.cells, row.error);
        row.order ? std::printf("%5.2f", *row.order) : std::printf("%5s", "-");
        const lb::BoundParts<double>& parts = row.parts.value();
        std::printf(" %9.2e  1/%-4.1f %9.2e %9.2e %9.2e %9.2e %11.2e", row.bound,
                    1 / row.efficiency, parts.psi, parts.dpsi, parts.bu, parts.psi_b,
                    parts.gamma_delta);
        row.iterations > 0 ? std::printf(" %5d\n", row.iterations) : std::printf(" %5s\n", "-");
        if (!(row.error <= row.bound)) {
            throw std::runtime_error("the error is not within the bound");
        }
    }
}

int main() try {
    constexpr auto smooth = lb::conservative(1e-6_exact, 2 + x, 1 + cos(x), exp(1 - x));
    print_table("Table 1: smooth problem, Shishkin mesh", smooth, lb::MeshKind::shishkin);
    print_table("Table 2: smooth problem, Bakhvalov mesh", smooth, lb::MeshKind::bakhvalov);
    print_table("Table 3: smooth problem, adaptive mesh", smooth, lb::MeshKind::adaptive);

    const auto singular = [](auto alpha) {
        return lb::conservative(1e-6_exact, 2 + x, 1 + cos(x), pow(1 - x, alpha) * sin(x));
    };
    print_table("Table 4: alpha = 1/4, Bakhvalov mesh", singular(0.25_exact),
                lb::MeshKind::bakhvalov);
    print_table("Table 4: alpha = 1/4, adaptive mesh", singular(0.25_exact),
                lb::MeshKind::adaptive);
    print_table("Table 5: alpha = 1/10, Bakhvalov mesh", singular(0.1_exact),
                lb::MeshKind::bakhvalov);
    print_table("Table 5: alpha = 1/10, adaptive mesh", singular(0.1_exact),
                lb::MeshKind::adaptive);
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
