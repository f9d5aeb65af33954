// Samples of the data's error, for a picture.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/runtime/check.hpp>
#include <map>
#include <utility>
#include <vector>
#include "check/interpolant.hpp"
#include "print/places.hpp"

namespace layerbound::runtime {

class ErrorProfile {
public:
    ErrorProfile(const Interpolant& data, const Approximation& reference, std::size_t quantity,
                 End focus)
        : data_(data),
          reference_(reference),
          quantity_(quantity),
          end_(reference.node(focus == End::left ? 0 : reference.cells())),
          first_step_(reference.node(focus == End::left ? 1 : reference.cells() - 1) - end_),
          length_(reference.node(reference.cells()) - reference.node(0)) {}

    /// The error swings within each cell, so a cell that would be drawn narrow gives only its
    /// largest.
    [[nodiscard]] std::vector<ErrorSample> samples(const Ball& worst_x) const {
        constexpr long narrow_part = 30;      // of the interval, which is about as many pixels
        constexpr long negligible_bits = 12;  // an exact point would take the logarithm off scale
        const detail::Curve curve = data_.curve(reference_.node(0).bits());
        const Ball bound = reference_.bound(quantity_).value();
        std::vector<ErrorSample> samples;
        for (const auto& [k, places] : places_by_cell(worst_x)) {
            std::vector<Ball> errors;
            for (const Ball& x : places) {
                const Ball gap = value_at(curve, x) - reference_.rough_value(quantity_, x);
                errors.push_back(larger(magnitude(midpoint(gap)), bound));
            }
            const auto largest = std::max_element(errors.begin(), errors.end());
            const Ball width = places.back() - places[0];
            const bool is_narrow =
                width < smaller(magnitude(places[0] - end_), magnitude(places.back() - end_)) &&
                width * Ball(narrow_part) < length_;
            for (std::size_t j = 0; j < places.size(); ++j) {
                const bool is_node = j == 0 || j + 1 == places.size();
                if (is_narrow ? &errors[j] == &*largest
                              : !is_node || errors[j] > scaled(*largest, -negligible_bits)) {
                    samples.push_back({number_of(places[j]), number_of(errors[j])});
                }
            }
        }
        return samples;
    }

private:
    // About as many as a panel has pixels.
    static constexpr std::size_t most_places = 1'000;
    static constexpr std::size_t most_cells = 500;
    static constexpr long most_decades = 200;

    /// Places that resolve the data, the solution and the largest error, by the data's cell.
    [[nodiscard]] std::map<std::size_t, std::vector<Ball>> places_by_cell(const Ball& worst) const {
        std::vector<Ball> marked =
            places_in(reference_, most_places, reference_.cells() / most_places + 1);
        marked.push_back(worst);
        const long decades = decade(length_) - decade(first_step_);
        for (long k = 0; k <= decades; k += decades / most_decades + 1) {
            marked.push_back(end_ + first_step_ * power_of_ten(k));
        }
        std::map<std::size_t, std::vector<Ball>> places;
        for (const Ball& x : marked) {
            const std::size_t k = data_.cell_at(x);
            std::vector<Ball>& inside = places[k];
            if (data_.x(k) < x && x < data_.x(k + 1)) {
                inside.push_back(midpoint(x));
            }
        }
        const std::size_t cells = data_.points() - 1;
        for (std::size_t k = 0; k < cells; k += cells / most_cells + 1) {
            places.try_emplace(k);
        }
        const long parts = cells > 40 ? 4 : 16;
        for (auto& [k, inside] : places) {
            const Ball width = data_.x(k + 1) - data_.x(k);
            for (long j = 0; j <= parts; ++j) {
                inside.push_back(midpoint(data_.x(k) + width * Ball(j) / Ball(parts)));
            }
            std::sort(inside.begin(), inside.end());
        }
        return places;
    }

    const Interpolant& data_;
    const Approximation& reference_;
    std::size_t quantity_;
    Ball end_;
    Ball first_step_;
    Ball length_;
};

}  // namespace layerbound::runtime
