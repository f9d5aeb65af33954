// How much memory a fixed mesh takes, and how much there is.
#include "engine/limits.hpp"
#include <algorithm>
#include <cmath>
#include <fstream>
#include <layerbound/scalar/quote.hpp>
#include <string>
#include <sys/resource.h>
#include <unistd.h>

namespace layerbound::runtime {
namespace {

/// The least of the machine's, the container's and the process's own.
double memory_limit() {
    double bytes =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    for (const char* path :
         {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
        if (double allowed = 0; std::ifstream(path) >> allowed) {
            bytes = std::min(bytes, allowed);
        }
    }
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
            bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
        }
    }
    return bytes;
}

/// Fitted to the peak memory of runs with a million cells, and rounded up.
double bytes_per_cell(const FixedMesh& mesh) {
    constexpr double bytes_of_a_proof = 1300;  // its balls, beyond their limbs
    constexpr double numbers_of_a_proof = 16;
    constexpr double meshes_of_a_study = 5;  // its own, and one four times finer
    const double limbs = 8 * std::ceil(static_cast<double>(mesh.bits) / 64);
    const double number = mesh.bits == 53 || mesh.bits == 113 ? limbs : 64 + limbs;
    const double solve = mesh.numbers * number;
    switch (mesh.use) {
        case FixedMesh::Use::proof: return solve + bytes_of_a_proof + numbers_of_a_proof * limbs;
        case FixedMesh::Use::study: return meshes_of_a_study * solve;
        case FixedMesh::Use::estimate: break;
    }
    return solve;
}

std::string gigabytes(double bytes) {
    return detail::quote(bytes / 1e9, bytes < 1e11 ? 2 : 5) + " GB";
}

}  // namespace

void require_room(const FixedMesh& mesh) {
    constexpr double usable_part = 0.75;  // the rest is for the system and other programs
    const double limit = usable_part * memory_limit();
    const double needed = bytes_per_cell(mesh) * static_cast<double>(mesh.cells);
    if (needed <= limit) {
        return;
    }
    Reason reason =
        Reason::of(Option::cells, " is ", std::to_string(mesh.cells), ", which would take about ",
                   gigabytes(needed), " of memory. With the ", gigabytes(limit),
                   " that can be spared here, the limit for this order and precision is ",
                   std::to_string(static_cast<std::size_t>(limit / bytes_per_cell(mesh))));
    if (mesh.use == FixedMesh::Use::proof) {
        reason.add(Reason::of(", or more with ", Option::estimate));
    }
    throw BadInput(reason);
}

}  // namespace layerbound::runtime
