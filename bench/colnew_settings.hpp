// The settings of COLNEW that a search may choose from.
#pragma once

#include <array>
#include <cstdio>
#include <random>
#include <string>
#include <utility>
#include <vector>
#include "colnew.hpp"

namespace bench {

namespace choices {

inline constexpr std::array points{3, 4, 5, 6, 7};
inline constexpr std::array first_cells{2, 5, 10, 40};
inline constexpr std::array yes_or_no{false, true};
inline constexpr std::array first_eps{0.0, 1.0, 1e-1, 1e-2, 1e-3, 1e-4, 1e-6};  // 0 is a cold start
inline constexpr std::array factors{2.0, 3.0, 10.0, 30.0, 100.0, 1000.0};
inline constexpr std::array on_the_way{1e-2, 1e-3, 1e-4, 1e-6, 1e-8, 1e-10};
inline constexpr std::array slack{1.0, 1e2, 1e4};

}  // namespace choices

struct SettingsSpace {
    bool has_guess;
    bool allows_slack;

    Colnew::Settings draw(std::mt19937& random) const {
        Colnew::Settings settings{};
        for_each(settings, [&](auto& setting, const auto& values) {
            setting = values[random() % values.size()];
        });
        return settings;
    }

    /// A cold start and a continuation, near which the best settings of most problems lie.
    [[nodiscard]] std::vector<Colnew::Settings> usually_good() const {
        return {{6, 5, has_guess, false, 0, 100, {1e-8, true}},
                {6, 5, has_guess, false, 1, 100, {1e-8, true}}};
    }

    /// Every k with every way to continue, from COLNEW's own first mesh.
    [[nodiscard]] std::vector<Colnew::Settings> every_continuation() const {
        std::vector<Colnew::Settings> list{usually_good().front()};
        const auto vary = [&](const auto& values, const auto& setting_of) {
            for (Colnew::Settings settings : std::exchange(list, {})) {
                for (const auto value : values) {
                    setting_of(settings) = value;
                    list.push_back(settings);
                }
            }
        };
        vary(choices::points, [](auto& all) -> int& { return all.points; });
        vary(choices::first_eps, [](auto& all) -> double& { return all.first_eps; });
        vary(choices::factors, [](auto& all) -> double& { return all.factor; });
        vary(choices::on_the_way, [](auto& all) -> double& { return all.on_the_way.tolerance; });
        vary(choices::yes_or_no, [](auto& all) -> bool& { return all.on_the_way.holds_for_all; });
        return list;
    }

    /// All that differ from `centre` in at most one setting.
    [[nodiscard]] std::vector<Colnew::Settings> neighbours(Colnew::Settings centre) const {
        std::vector<Colnew::Settings> list;
        for_each(centre, [&](auto& setting, const auto& values) {
            const auto own = setting;
            for (const auto value : values) {
                setting = value;
                list.push_back(centre);
            }
            setting = own;
        });
        return list;
    }

private:
    /// Calls `visit(setting, its choices)` for each setting that may vary.
    template <class Visit>
    void for_each(Colnew::Settings& settings, const Visit& visit) const {
        visit(settings.points, choices::points);
        visit(settings.first_cells, choices::first_cells);
        visit(settings.controls_all, choices::yes_or_no);
        visit(settings.first_eps, choices::first_eps);
        visit(settings.factor, choices::factors);
        visit(settings.on_the_way.tolerance, choices::on_the_way);
        visit(settings.on_the_way.holds_for_all, choices::yes_or_no);
        if (has_guess) {
            visit(settings.uses_guess, choices::yes_or_no);
        }
        if (allows_slack) {
            visit(settings.slack, choices::slack);
        }
    }
};

/// It has no comma, and is the same for settings that do the same.
inline std::string text_of(const Colnew::Settings& settings) {
    const auto number = [](double value) {
        std::array<char, 16> text{};
        std::snprintf(text.data(), text.size(), "%g", value);
        return std::string(text.data());
    };
    const std::string start =
        "k = " + number(settings.points) + "; " + number(settings.first_cells) + " cells" +
        (settings.uses_guess ? "; guess" : "") + (settings.controls_all ? "; all of z" : "") +
        (settings.slack > 1 ? "; slack " + number(settings.slack) : "");
    if (settings.first_eps == 0) {
        return start + "; cold";
    }
    return start + "; from " + number(settings.first_eps) + " by " + number(settings.factor) +
           " at " + number(settings.on_the_way.tolerance) +
           (settings.on_the_way.holds_for_all ? " in all of z" : "");
}

}  // namespace bench
