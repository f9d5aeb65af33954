// Decimals as users type them in options.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace layerbound::runtime {

/// whole.fraction * 10^exponent, without a sign.
struct TypedNumber {
    std::string_view whole;
    std::string_view fraction{};
    std::optional<long> exponent{};

    static std::optional<TypedNumber> read(std::string_view text) {
        const auto take = [&text](std::string_view letters, std::size_t most) {
            const std::string_view part =
                text.substr(0, std::min(text.find_first_not_of(letters), most));
            text.remove_prefix(part.size());
            return part;
        };
        const auto digits = [&] { return take("0123456789", text.size()); };
        TypedNumber number{digits()};
        if (!take(".", 1).empty()) {
            number.fraction = digits();
        }
        if (!take("eE", 1).empty()) {
            const int sign = take("+-", 1) == "-" ? -1 : 1;
            const std::optional<int> size = whole_number<int>(digits());
            if (!size) {
                return std::nullopt;
            }
            number.exponent = sign * *size;
        }
        const bool has_digits = !number.whole.empty() || !number.fraction.empty();
        return has_digits && text.empty() ? std::optional(number) : std::nullopt;
    }

    /// Its value if that is whole, as in 1e4 or 2.5e3. 10.000 can be read in two ways, and has
    /// none.
    [[nodiscard]] std::optional<std::size_t> count() const {
        constexpr long most_zeros = 20;  // more would not fit
        if (!whole.empty() && whole.size() <= 3 && whole[0] != '0' && fraction.size() == 3 &&
            !exponent) {
            return std::nullopt;
        }
        std::string digits = std::string(whole).append(fraction);
        long zeros = exponent.value_or(0) - std::ssize(fraction);
        for (; zeros < 0 && digits.size() > 1 && digits.ends_with('0'); ++zeros) {
            digits.pop_back();
        }
        return zeros < 0 || zeros > most_zeros
                   ? std::nullopt
                   : whole_number<std::size_t>(digits.append(static_cast<std::size_t>(zeros), '0'));
    }

private:
    template <class Whole>
    static std::optional<Whole> whole_number(std::string_view digits) {
        Whole value = 0;
        const auto [stop, error] =
            std::from_chars(digits.data(), digits.data() + digits.size(), value);
        return error == std::errc() ? std::optional(value) : std::nullopt;
    }
};

/// Whether other programs would read it as a number.
inline bool is_plain_decimal(std::string_view text) {
    return TypedNumber::read(text.substr(text.starts_with('-') ? 1 : 0)).has_value();
}

}  // namespace layerbound::runtime
