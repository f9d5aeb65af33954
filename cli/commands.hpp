// The commands: what they are given, as it was typed, and what they hand back.
#pragma once

#include <layerbound/runtime/options.hpp>
#include <layerbound/runtime/reason.hpp>
#include <optional>
#include <string>
#include <vector>

namespace layerbound::cli {

struct Arguments {
    using Text = runtime::Text;

    std::string problem;
    std::vector<std::string> settings;
    Text precision;
    bool json = false;
    Text csv;
    Text plot;
    Text save;

    runtime::MethodOptions how;
    Text cells;
    std::vector<std::string> show;
    Text from;

    Text tolerance;
    Text relative_tolerance;
    Text max_cells;
    std::vector<std::string> at;
    bool estimate = false;

    bool latex = false;

    std::vector<std::string> data;
    std::string columns;
    std::vector<std::string> curves;
};

/// A command writes nothing itself, so one that fails leaves nothing behind.
struct Results {
    std::string report{};
    std::string csv{};
    std::string plot{};
    std::string saved{};
    std::vector<runtime::Reason> notes{};
    std::optional<runtime::Reason> shortfall{};  // what was missed, and what to change
};

Results run_solve(const Arguments& arguments);
Results run_verify(const Arguments& arguments);
Results run_study(const Arguments& arguments);
Results run_check(const Arguments& arguments);

}  // namespace layerbound::cli
