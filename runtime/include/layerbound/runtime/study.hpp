// Convergence studies for the paper's class: error and bound as the mesh grows.
#pragma once

#include <cstddef>
#include <layerbound/runtime/number.hpp>
#include <layerbound/runtime/options.hpp>
#include <layerbound/runtime/problem.hpp>
#include <layerbound/runtime/progress.hpp>
#include <layerbound/runtime/reason.hpp>
#include <optional>
#include <string>
#include <vector>

namespace layerbound::runtime {

struct StudyRequest {
    std::vector<std::string> cells;
    Text precision{};
    MethodOptions how{};
};

struct StudyLine {
    std::size_t cells;
    Number error;  // against the same method on a mesh four times finer
    Number bound;  // estimated
    Number efficiency;
    std::optional<Number> order;
    std::optional<Number> true_error;  // against a proven solution; a note says why it is missing
    std::vector<Number> parts;         // psi, dpsi, bu, psi_b and gamma_delta, or none
    int iterations;
};

struct StudyResult {
    std::string method;
    std::string mesh;
    Precision precision;
    std::vector<StudyLine> lines;
    std::vector<Reason> notes;
    std::optional<Reason> shortfall;  // why the table ends early
};

/// Throws InvalidInput, Unsupported or Cancelled.
StudyResult study(const Problem& problem, const StudyRequest& request,
                  const Observer& observer = {});

}  // namespace layerbound::runtime
