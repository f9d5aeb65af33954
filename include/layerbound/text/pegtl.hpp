// PEGTL's rules, and one spelling for what differs between its versions 3 and 4.
#pragma once

#include <string_view>
#include <tao/pegtl/ascii.hpp>
#include <tao/pegtl/parse.hpp>
#include <tao/pegtl/rules.hpp>
#include <tao/pegtl/version.hpp>

#if TAO_PEGTL_VERSION_MAJOR >= 4
#include <tao/pegtl/unicode/utf8.hpp>
#include <tao/pegtl/view_input.hpp>
#else
#include <tao/pegtl/memory_input.hpp>
#include <tao/pegtl/utf8.hpp>
#endif

namespace layerbound::detail::text::grammar {

namespace peg = tao::pegtl;

#if TAO_PEGTL_VERSION_MAJOR >= 4
using Input = peg::view_input<>;
inline constexpr peg::apply_mode with_actions = peg::apply_mode::enabled;

inline Input input_over(std::string_view text) {
    return Input(text.data(), text.size());
}
#else
using Input = peg::memory_input<peg::tracking_mode::lazy, peg::eol::lf, const char*>;
inline constexpr peg::apply_mode with_actions = peg::apply_mode::action;

inline Input input_over(std::string_view text) {
    return {text.data(), text.size(), ""};
}
#endif

}  // namespace layerbound::detail::text::grammar
