// A certificate for the same system with its components in another order. C++ numbers the unknowns
// as it meets them, and the problem language as they are differentiated.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/errors.hpp>
#include <layerbound/system/verify/certificate.hpp>
#include <string>
#include <utility>
#include <vector>

namespace layerbound::detail::saved {

/// For each of `to`, its place in `from`. Names with a number in them may print differently, and
/// those keep their order.
inline std::vector<std::size_t> places_among(const std::vector<std::string>& from,
                                             const std::vector<std::string>& to) {
    std::vector<std::size_t> places(to.size(), from.size());
    const auto assign = [&](const auto& is_match) {
        for (std::size_t j = 0; j < to.size(); ++j) {
            for (std::size_t k = 0; k < from.size() && places[j] == from.size(); ++k) {
                places[j] =
                    is_match(from[k], to[j]) && std::ranges::count(places, k) == 0 ? k : places[j];
            }
        }
    };
    assign([](const std::string& a, const std::string& b) { return a == b; });
    assign([](const std::string& /*a*/, const std::string& /*b*/) { return true; });
    return places;
}

/// The numbers are by anything, then by column, and then `run` for each.
inline ExactNumbers with_columns(const ExactNumbers& numbers,
                                 const std::vector<std::size_t>& columns, std::size_t run) {
    std::vector<Ball> moved;
    for (std::size_t start = 0; start < numbers.size(); start += columns.size() * run) {
        for (const std::size_t column : columns) {
            for (std::size_t k = 0; k < run; ++k) {
                moved.push_back(numbers.at(start + column * run + k, 64));
            }
        }
    }
    return ExactNumbers(std::move(moved));
}

inline SystemCertificate reordered(const SystemCertificate& given,
                                   const std::vector<std::string>& from,
                                   const std::vector<std::string>& to) {
    if (from.size() != to.size()) {
        throw Unsupported("as text it has " + std::to_string(to.size()) + " components, not " +
                          std::to_string(from.size()));
    }
    const std::vector<std::size_t> places = places_among(from, to);
    SystemCertificate result = given;
    for (std::size_t j = 0; j < places.size(); ++j) {
        result.components[j] = given.components[places[j]];
    }
    for (SweepData& sweep : result.sweeps) {
        sweep.coefficients = with_columns(sweep.coefficients, places, sweep.terms);
        sweep.scales = with_columns(sweep.scales, places, 1);
        for (std::size_t& pivot : sweep.pivots) {
            pivot = static_cast<std::size_t>(std::ranges::find(places, pivot) - places.begin());
        }
    }
    return result;
}

}  // namespace layerbound::detail::saved
