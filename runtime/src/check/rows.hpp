// Another code's points as exact balls, whether they came as decimals or as doubles.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <layerbound/runtime/data.hpp>
#include <layerbound/runtime/reason.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include "decimal.hpp"

namespace layerbound::runtime {

class Rows {
public:
    /// Throws InvalidInput for doubles that are no function.
    Rows(const std::string& name, std::variant<DecimalData, BinaryData> rows) {
        if (auto* decimals = std::get_if<DecimalData>(&rows)) {
            decimals_ = std::move(*decimals);
            return;
        }
        doubles_ = std::get<BinaryData>(std::move(rows));
        require_function(name);
        if (is_reversed_ = doubles_.x[0] > doubles_.x[1]; is_reversed_) {
            for (std::vector<double>* column : {&doubles_.x, &doubles_.u, &doubles_.slopes}) {
                std::reverse(column->begin(), column->end());
            }
        }
    }

    [[nodiscard]] std::size_t size() const {
        return is_text() ? decimals_.size : doubles_.x.size();
    }
    [[nodiscard]] bool has_slopes() const { return !doubles_.slopes.empty(); }

    [[nodiscard]] Ball x(std::size_t k, Bits bits) const {
        return is_text() ? detail::decimal_ball(decimals_.row(k).x, bits)
                         : detail::exact_ball(doubles_.x[k], bits);
    }

    /// As it was given. For a double that is the shortest decimal which rounds to it.
    [[nodiscard]] std::string x_text(std::size_t k) const {
        for (auto digits = static_cast<int>(is_text() ? x_digits(k) : 1);; ++digits) {
            std::string text = brief(x(k, bits_for(digits)), digits + (is_text() ? 1 : 0));
            if (is_text() || to_double(detail::decimal_ball(text, 256)) == doubles_.x[k]) {
                return text;
            }
        }
    }

    [[nodiscard]] Formula exact_x(std::size_t k) const {
        return is_text() ? decimal_formula(decimals_.row(k).x) : Formula(doubles_.x[k]);
    }

    [[nodiscard]] Ball u(std::size_t k, Bits bits) const {
        return is_text() ? detail::decimal_ball(decimals_.row(k).u, bits)
                         : detail::exact_ball(doubles_.u[k], bits);
    }

    [[nodiscard]] Ball slope(std::size_t k, Bits bits) const {
        return detail::exact_ball(doubles_.slopes[k], bits);
    }

    [[nodiscard]] long x_digits(std::size_t k) const {
        return is_text() ? digits_of(decimals_.row(k).x) : digits_of_a_double;
    }

    [[nodiscard]] long u_digits(std::size_t k) const {
        return is_text() ? digits_of(decimals_.row(k).u) : digits_of_a_double;
    }

    /// By how much printing may have moved x.
    [[nodiscard]] Ball x_half_unit(std::size_t k, Bits bits) const {
        return is_text() ? scaled(power_of_ten(decimals_.row(k).x_unit_exponent, bits), -1)
                         : Ball(0);
    }

    /// Where the user finds it, such as "line 3".
    [[nodiscard]] std::string label(std::size_t k) const {
        return is_text() ? decimals_.counted + ' ' + std::to_string(decimals_.row(k).line)
                         : "index " + std::to_string(is_reversed_ ? size() - 1 - k : k);
    }

    static constexpr long digits_of_a_double = 17;

private:
    [[nodiscard]] bool is_text() const { return static_cast<bool>(decimals_.row); }

    static long digits_of(std::string_view number) {
        return std::ranges::count_if(number.substr(0, number.find('e')),
                                     [](char letter) { return letter >= '0' && letter <= '9'; });
    }

    void require_function(const std::string& name) const {
        const auto& [x, u, slopes] = doubles_;
        if (x.size() < 2 || u.size() != x.size() || (has_slopes() && slopes.size() != x.size())) {
            throw InvalidInput(
                name + ": there are " + std::to_string(x.size()) + " points and " +
                std::to_string(u.size() != x.size() || !has_slopes() ? u.size() : slopes.size()) +
                " values; two points or more are needed, each with one value");
        }
        for (std::size_t k = 0; k < x.size(); ++k) {
            for (const double number : {x[k], u[k], has_slopes() ? slopes[k] : 0.0}) {
                if (!std::isfinite(number)) {
                    throw InvalidInput(name + ": " + label(k) + " has " + detail::quote(number) +
                                       ", which is not a finite number");
                }
            }
            if (k > 0 && !(x[0] < x[1] ? x[k - 1] < x[k] : x[k - 1] > x[k])) {
                throw InvalidInput(name + ": " + label(k) + " has the point " +
                                   detail::quote(x[k]) + " after " + detail::quote(x[k - 1]) +
                                   "; the points must rise or fall strictly");
            }
        }
    }

    DecimalData decimals_{};
    BinaryData doubles_{};
    bool is_reversed_ = false;
};

}  // namespace layerbound::runtime
