// The columns that ParaView adds to the values in a CSV file.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include "data/number.hpp"

namespace layerbound::cli::data::paraview {

/// "Save Data" writes the first, and the spreadsheet view the second.
inline constexpr std::array<std::string_view, 2> x_names{"Points:0", "Points_0"};

/// 0 where a sampled line leaves the mesh. The values there are 0 or NaN.
inline constexpr std::string_view validity = "vtkValidPointMask";

/// A program that saves the file again may write the 0 as `0.0`.
inline bool is_invalid(std::string_view mask) {
    return !mask.empty() && mask.substr(0, mask.find_first_of("eE")).find_first_not_of("0.,") ==
                                std::string_view::npos;
}

inline bool is_coordinate(std::string_view name) {
    const std::string own = lower_case(name);
    return own.size() == 8 && (own.starts_with("points:") || own.starts_with("points_")) &&
           own[7] >= '0' && own[7] <= '2';
}

/// Also the distance along a sampled line, which is x only if the line starts at 0.
inline bool is_place(std::string_view name) {
    return is_coordinate(name) || lower_case(name) == "arc_length";
}

inline bool is_added(std::string_view name) {
    constexpr std::array others{"points_magnitude", "point id", "block name", "timestep", "time"};
    const std::string own = lower_case(name);
    return is_place(name) || own.starts_with("vtk") || std::ranges::count(others, own) > 0;
}

}  // namespace layerbound::cli::data::paraview
