// A number as it was typed, checked against the limits and kept exact.
#pragma once

#include <algorithm>
#include <cstddef>
#include <layerbound/expression/formula.hpp>
#include <layerbound/text/limits.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <string>
#include <string_view>

namespace layerbound::detail::text {

/// `is_name` tells whether a letter stands for a value here.
template <class IsName>
Formula read_number(const Place& place, const IsName& is_name) {
    const std::string_view typed = place.text;
    const std::size_t mark = std::min(typed.find_first_of("eEdD"), typed.size());
    std::string plain(typed.substr(0, mark));
    if (plain.size() - (plain.find('.') == std::string::npos ? 0 : 1) > limits::digits) {
        place.reject(cite(typed) + " is past the limit of " + std::to_string(limits::digits) +
                     " digits");
    }
    if (mark < typed.size()) {
        const std::size_t start = typed.find_first_of("0123456789", mark);
        const std::string letter(1, typed[mark]);
        const bool has_sign = start > mark + 1;
        std::size_t exponent = 0;
        for (const char digit : typed.substr(start)) {
            exponent = 10 * exponent + static_cast<std::size_t>(digit - '0');
            if (exponent > limits::exponent) {
                place.reject("the exponent of " + cite(typed) + " is past the limit of " +
                             std::to_string(limits::exponent));
            }
        }
        const std::string tail =
            (has_sign && typed[mark + 1] != '+' ? "-" : "") + std::to_string(exponent);
        if (has_sign && (letter == "d" || letter == "D") && is_name(letter)) {
            place.reject(cite(typed) + " is ambiguous, since " + letter + " is defined; write " +
                         cite(plain + 'e' + tail) + " or " +
                         cite(plain + '*' + std::string(typed.substr(mark))));
        }
        plain += 'e' + tail;
    }
    return Decimal{{}, plain};
}

}  // namespace layerbound::detail::text
