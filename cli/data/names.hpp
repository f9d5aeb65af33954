// The problem's names, and which of its quantities a name in a data file stands for.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>
#include "data/cells.hpp"

namespace layerbound::cli::data {

/// `T` for `T [K]`, `T(x)` or `T (K) @ t=1`.
inline std::string_view without_unit(std::string_view name) {
    return trim(name.substr(0, name.find_first_of("([@")));
}

struct Names {
    std::string variable = "x";
    std::vector<std::string> unknowns{"u"};
    std::string shown{};                                  // by --show, or empty
    std::function<bool(std::string_view)> is_quantity{};  // for definitions and formulas

    /// What the data are, unless their file says otherwise.
    [[nodiscard]] const std::string& wanted() const { return shown.empty() ? unknowns[0] : shown; }

    /// As --show takes it, or empty. Letter case counts only where it tells two names apart.
    [[nodiscard]] std::string quantity_called(std::string_view name) const {
        std::string bare = with_primes(without_unit(name));
        if (bare == variable) {
            return "";
        }
        if (packed(name) == packed(wanted()) || packed(bare) == packed(wanted())) {
            return wanted();
        }
        const std::string_view stem = std::string_view(bare).substr(0, bare.find('\''));
        const std::string primes = bare.substr(stem.size());
        const bool is_plain = primes.find_first_not_of('\'') == std::string::npos;
        if (is_plain && std::ranges::count(unknowns, stem) > 0) {
            return bare;
        }
        for (const std::string_view text : {std::string_view(bare), name}) {
            if (is_quantity && !text.empty() && is_quantity(text)) {
                return std::string(text);
            }
        }
        if (lower_case(bare) == lower_case(wanted())) {
            return wanted();
        }
        const auto other_case = std::ranges::find(unknowns, lower_case(stem), lower_case);
        return is_plain && other_case != unknowns.end() ? *other_case + primes : "";
    }

private:
    static std::string packed(std::string_view text) {
        std::string result(text);
        std::erase(result, ' ');
        return result;
    }

    /// `u'` for `du/dx`, `dudx` or `u′`. `u_x` stays, since it may be a component of a vector.
    [[nodiscard]] std::string with_primes(std::string_view name) const {
        struct Spelling {
            std::string before;
            std::string after;
            const char* primes;
        };
        for (const std::string& x : {variable, std::string("x")}) {
            for (const auto& [before, after, primes] :
                 {Spelling{"d", "/d" + x, "'"}, Spelling{"d", "d" + x, "'"},
                  Spelling{"d2", "/d" + x + '2', "''"}, Spelling{"d2", "d" + x + '2', "''"},
                  Spelling{"d^2", "/d" + x + "^2", "''"}, Spelling{"", "′", "'"},
                  Spelling{"", "″", "''"}}) {
                const std::size_t around = before.size() + after.size();
                if (name.size() > around && name.starts_with(before) && name.ends_with(after)) {
                    return std::string(name.substr(before.size(), name.size() - around)) + primes;
                }
            }
        }
        return std::string(name);
    }
};

}  // namespace layerbound::cli::data
