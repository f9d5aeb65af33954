// All that a search has found for a problem of the paper's class, as plain data. The verifier
// trusts none of it: any numbers give a true bound or a refusal. docs/bound.md names the parts.
#pragma once

#include <cstddef>
#include <layerbound/enclose/evaluation_error.hpp>
#include <layerbound/enclose/exact_numbers.hpp>
#include <optional>

namespace layerbound::detail {

/// No solver goes higher, and the work for a cell grows with the square of its degree.
inline constexpr std::size_t most_certified_degree = 400;

/// A continuous piecewise polynomial, in the basis of approx/pieces.hpp.
struct PolynomialData {
    std::size_t degree = 0;
    ExactNumbers distances{};  // of the nodes from the outflow end, ascending from 0
    ExactNumbers nodal{};      // one for each node
    ExactNumbers bubbles{};    // degree - 1 for each cell in turn
};

struct ConvectionCertificate {
    /// Of the type in which the solution's values will be computed. The bound covers its rounding.
    Arithmetic arithmetic{};

    ExactNumbers ends{};  // the left and the right one, as that type rounds them
    bool outflow_is_right = false;
    PolynomialData u{};

    std::optional<PolynomialData> barrier{};  // if K comes from one
    bool is_in_doubles = false;               // balls in double are enough
};

}  // namespace layerbound::detail
