// All that a search has found for a first-order system, as plain data. The verifier trusts none of
// it: any numbers give a true bound or a refusal. docs/general-bound.md names the parts.
#pragma once

#include <array>
#include <cstddef>
#include <layerbound/enclose/evaluation_error.hpp>
#include <layerbound/enclose/exact_numbers.hpp>
#include <layerbound/system/bound/sweep.hpp>
#include <vector>

namespace layerbound::detail {

/// A continuous piecewise polynomial, in the basis of approx/pieces.hpp.
struct ComponentData {
    ExactNumbers nodal;    // one for each node
    ExactNumbers bubbles;  // degree - 1 for each cell in turn
};

/// One block of the rows of T. Its steps are in the order in which they were taken.
struct SweepData {
    std::size_t rows = 0;
    std::size_t terms = 0;              // of each Chebyshev series
    ExactNumbers places{};              // where the steps meet: one less than there are steps
    std::vector<std::size_t> pivots{};  // by step and row
    ExactNumbers coefficients{};        // by step, row, column and term
    ExactNumbers turns{};               // J, by step, row and row
    ExactNumbers scales{};              // by step and column
};

struct SystemCertificate {
    /// Of the type in which the solution's values will be computed. The bound covers its rounding.
    Arithmetic arithmetic{};

    std::size_t degree = 0;
    ExactNumbers nodes{};  // ascending. The first and the last are roundings of the ends
    std::vector<ComponentData> components{};

    std::array<SweepData, 2> sweeps{};  // from the left, and from the right
    int defect_digits = 0;              // to which the sweeps solve their equation
    bool is_in_doubles = false;         // balls in double are enough for all but the residual

    ExactNumbers cuts{};                      // where the pieces meet, ascending
    std::vector<bool> needs_arb{};            // for each piece, whether its residual does
    std::array<std::size_t, 2> end_pieces{};  // how many at each end keep its pole apart
};

inline EndsApart ends_apart(const SystemCertificate& certificate, std::size_t piece) {
    return {piece < certificate.end_pieces[from_left],
            certificate.cuts.size() - piece < certificate.end_pieces[from_right]};
}

}  // namespace layerbound::detail
