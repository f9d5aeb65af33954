// Lists of numbers as words in one string. A real number is a hexadecimal float, such as -0x1.8p-3,
// which is exact at any length.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <layerbound/enclose/exact_numbers.hpp>
#include <layerbound/errors.hpp>
#include <layerbound/saved/limits.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace layerbound::detail::saved {

/// An integer of FLINT's.
struct BigInteger {
    BigInteger() = default;
    BigInteger(const BigInteger&) = delete;
    BigInteger& operator=(const BigInteger&) = delete;
    ~BigInteger() { fmpz_clear(&value); }

    fmpz value = 0;
};

inline std::optional<std::size_t> whole_number(std::string_view digits, std::size_t most) {
    std::size_t value = 0;
    const auto [stop, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    const bool is_all = error == std::errc() && stop == digits.data() + digits.size();
    return is_all && value <= most ? std::optional(value) : std::nullopt;
}

/// +-1.fraction 2^exponent, or 0.
class HexFloat {
public:
    /// It refers to the word.
    explicit HexFloat(std::string_view word) : is_zero_(word == "0") {
        if (is_zero_) {
            return;
        }
        std::string_view rest = word;
        const auto takes = [&rest](std::string_view start) {
            const bool has_it = rest.starts_with(start);
            rest.remove_prefix(has_it ? start.size() : 0);
            return has_it;
        };
        is_negative_ = takes("-");
        const bool has_head = takes("0x1");
        if (takes(".")) {
            const char* const digits = rest.data();
            std::size_t count = 0;
            for (int digit = 0; count < rest.size() && (digit = value_of(digits[count])) >= 0;
                 ++count) {
                low_bits_ = low_bits_ << 4U | static_cast<std::uint64_t>(digit);
            }
            fraction_ = rest.substr(0, count);
            rest.remove_prefix(count);
        }
        const bool is_small = takes("p-");
        const auto size =
            is_small || takes("p+") ? whole_number(rest, limits::exponent) : std::nullopt;
        if (!has_head || !size || fraction_.size() > limits::digits) {
            throw InvalidInput(text::cite(word) + " is no number such as 0 or -0x1.8p-3, with at " +
                               "most " + std::to_string(limits::digits) +
                               " digits and an exponent within " +
                               std::to_string(limits::exponent));
        }
        exponent_ = is_small ? -static_cast<long>(*size) : static_cast<long>(*size);
    }

    /// If a double holds it exactly.
    [[nodiscard]] std::optional<double> as_double() const {
        using Limits = std::numeric_limits<double>;
        const long length = 1 + 4 * std::ssize(fraction_);
        if (length > Limits::digits || exponent_ >= Limits::max_exponent ||
            last_place() + std::countr_zero(low_bits_) < Limits::min_exponent - Limits::digits) {
            return std::nullopt;
        }
        const double size =
            is_zero_ ? 0
                     : std::ldexp(static_cast<double>(low_bits_), static_cast<int>(last_place()));
        return is_negative_ ? -size : size;
    }

    [[nodiscard]] Ball as_ball() const {
        Ball value;
        if (!is_zero_) {
            BigInteger digits;
            fmpz_set_str(&digits.value,
                         std::string(is_negative_ ? "-1" : "1").append(fraction_).c_str(), 16);
            arb_set_fmpz(value.get(), &digits.value);
        }
        return scaled(std::move(value), last_place());
    }

    /// Of the midpoint.
    static std::string spelled(const Ball& number) {
        if (!is_finite(number)) {
            throw Unsupported("the solution holds a number that is not finite");
        }
        const arf_srcptr exact = arb_midref(number.get());
        if (arf_is_zero(exact) != 0) {
            return "0";
        }
        BigInteger digits;
        BigInteger place;
        arf_get_fmpz_2exp(&digits.value, &place.value, exact);
        fmpz_abs(&digits.value, &digits.value);
        const auto fraction_bits = static_cast<long>(fmpz_bits(&digits.value)) - 1;
        fmpz_mul_2exp(&digits.value, &digits.value, (4 - fraction_bits % 4) % 4);
        const std::unique_ptr<char, void (*)(void*)> hex(fmpz_get_str(nullptr, 16, &digits.value),
                                                         flint_free);
        const long exponent = arf_abs_bound_lt_2exp_si(exact) - 1;
        return std::string(arf_sgn(exact) < 0 ? "-0x1" : "0x1") + (fraction_bits > 0 ? "." : "") +
               (hex.get() + 1) + (exponent < 0 ? "p" : "p+") + std::to_string(exponent);
    }

private:
    /// -1 for what is no digit. A branch on letter or figure would be mispredicted half the time.
    static int value_of(char digit) {
        static constexpr auto table = [] {
            std::array<int, 256> values{};
            values.fill(-1);
            for (int k = 0; k < 16; ++k) {
                values[k < 10 ? '0' + k : 'a' + k - 10] = k;
            }
            return values;
        }();
        return table[static_cast<unsigned char>(digit)];
    }

    [[nodiscard]] long last_place() const { return exponent_ - 4 * std::ssize(fraction_); }

    bool is_zero_;
    bool is_negative_ = false;
    std::string_view fraction_;
    std::uint64_t low_bits_ = 1;  // of all its digits as one integer
    long exponent_ = 0;
};

inline std::size_t count_words(std::string_view list) {
    return list.empty() ? 0 : 1 + static_cast<std::size_t>(std::ranges::count(list, ' '));
}

/// Removes the first word from a list, and returns it.
inline std::string_view take_word(std::string_view& list) {
    const std::string_view word = list.substr(0, list.find(' '));
    list.remove_prefix(std::min(word.size() + 1, list.size()));
    return word;
}

/// Doubles if all are, since the quick proofs read those fastest.
inline ExactNumbers read_reals(std::string_view list, std::size_t count) {
    std::vector<double> doubles;
    doubles.reserve(count);
    for (std::string_view rest = list; doubles.size() < count;) {
        const std::optional<double> value = HexFloat(take_word(rest)).as_double();
        if (!value) {
            std::vector<Ball> balls;
            balls.reserve(count);
            while (balls.size() < count) {
                balls.push_back(HexFloat(take_word(list)).as_ball());
            }
            return ExactNumbers(std::move(balls));
        }
        doubles.push_back(*value);
    }
    return ExactNumbers(std::move(doubles));
}

inline std::string spelled(const ExactNumbers& numbers) {
    std::string list;
    for (std::size_t k = 0; k < numbers.size(); ++k) {
        list.append(k > 0 ? " " : "").append(HexFloat::spelled(numbers.at(k, 64)));
    }
    return list;
}

template <class Wholes>
std::string spelled(const Wholes& wholes) {
    std::string list;
    for (const std::size_t whole : wholes) {
        list.append(list.empty() ? "" : " ").append(std::to_string(whole));
    }
    return list;
}

}  // namespace layerbound::detail::saved
