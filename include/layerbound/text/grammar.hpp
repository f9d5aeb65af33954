// The grammar of problems and formulas, in PEGTL's rules. It never goes back over a formula, so its
// time is linear in the text.
#pragma once

#include <cstddef>
#include <iterator>
#include <layerbound/text/limits.hpp>
#include <layerbound/text/notation_hints.hpp>
#include <layerbound/text/pegtl.hpp>
#include <layerbound/text/syntax.hpp>
#include <layerbound/text/syntax_error.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace layerbound::detail::text {
namespace grammar {

using Kind = Syntax::Kind;

struct State {
    const Source* source;
    std::vector<Syntax> done{};
    std::vector<const char*> open{};  // parentheses
    std::size_t nesting = 0;

    [[nodiscard]] Place at(const char* start, std::size_t size = 0) const {
        return {source, {start, size}};
    }
};

template <class... Rules>
bool matches(Input& in, State& state) {
    return peg::parse<peg::seq<Rules...>, peg::nothing, peg::normal, with_actions,
                      peg::rewind_mode::required>(in, state);
}

/// A rule whose `Self::run` needs the state.
template <class Self>
struct Custom {
    using rule_t = Self;
    using subs_t = peg::empty_list;

    template <peg::apply_mode, peg::rewind_mode, template <class...> class,
              template <class...> class>
    static bool match(Input& in, State& state) {
        return Self::run(in, state);
    }
};

/// Makes what the rules match a node, with the nodes that they make as its children.
template <Kind Made, class... Rules>
struct Make : Custom<Make<Made, Rules...>> {
    static bool run(Input& in, State& state) {
        const char* start = in.current();
        const auto first = static_cast<std::ptrdiff_t>(state.done.size());
        if (!matches<Rules...>(in, state)) {
            return false;
        }
        constexpr bool is_chain = Made == Kind::postfix || Made == Kind::power ||
                                  Made == Kind::product || Made == Kind::sum ||
                                  Made == Kind::comparison;
        if (!is_chain || std::ssize(state.done) != first + 1) {
            std::vector<Syntax> children(std::make_move_iterator(state.done.begin() + first),
                                         std::make_move_iterator(state.done.end()));
            state.done.erase(state.done.begin() + first, state.done.end());
            state.done.push_back(
                {Made, {state.source, {start, in.current()}}, std::move(children)});
        }
        return true;
    }
};

// clang-format off
struct Comment : peg::seq<peg::one<'#'>, peg::star<peg::not_one<'\n'>>> {};
struct Blanks : peg::star<peg::one<' ', '\t', '\f'>> {};
struct BlankLines : peg::star<peg::sor<peg::one<' ', '\t', '\f', '\n'>, Comment>> {};
struct Letter : peg::sor<peg::identifier_first, peg::utf8::one<U'µ', U'ℓ'>,
                         peg::utf8::ranges<U'Α', U'ω', U'ϑ', U'ϵ', U'𝐴', U'𝜛'>> {};
struct Minus : peg::utf8::one<U'-', U'−', U'–', U'‐', U'‑'> {};
struct Times : peg::utf8::one<U'*', U'·', U'×', U'⋅', U'∙', U'∗'> {};
struct Over : peg::utf8::one<U'/', U'÷', U'∕'> {};
struct Raised : peg::sor<peg::one<'^'>, peg::two<'*'>> {};
struct Digits : peg::plus<peg::digit> {};
struct Mantissa : peg::sor<peg::seq<Digits, peg::opt<peg::one<'.'>, peg::opt<Digits>>>,
                           peg::seq<peg::one<'.'>, Digits>> {};
struct Exponent : peg::seq<peg::one<'e', 'E', 'd', 'D'>, peg::opt<peg::sor<peg::one<'+'>, Minus>>,
                           Digits> {};
struct Word : peg::seq<Letter, peg::star<peg::sor<Letter, peg::digit>>> {};
// clang-format on

/// A line may break inside parentheses only, so a forgotten operand never joins two statements.
struct Gap : Custom<Gap> {
    static bool run(Input& in, State& state) {
        return state.open.empty() ? matches<Blanks>(in, state) : matches<BlankLines>(in, state);
    }
};

/// Rejects the next character, with the fix if it is a common slip.
[[noreturn]] inline void reject_next(const Input& in, const State& state,
                                     const std::string& expected) {
    const Place place = state.at(in.current());
    std::string_view rest(in.current(), in.size());
    const char32_t code = rest.empty() ? U'\n' : take_utf8(rest);
    const std::string found =
        "expected " + expected + ", but found " +
        (code == '\n' || code == '#' ? "the end of the line" : cite({in.current(), rest.data()}));
    if (code == unreadable) {
        place.reject("this character is not valid UTF-8; retype it, or save the text as UTF-8");
    }
    const std::string hint = symbol_hint(place, !state.open.empty());
    place.reject(hint.empty() ? found : found + "; " + hint);
}

struct Open : Custom<Open> {
    static bool run(Input& in, State& state) {
        if (!matches<peg::one<'('>>(in, state)) {
            return false;
        }
        state.open.push_back(in.current() - 1);
        return true;
    }
};

struct Close : Custom<Close> {
    static bool run(Input& in, State& state) {
        // In if(x == 1, p, q) and if(x =< 1, p, q) the comparison is at fault.
        using Equals = peg::seq<peg::one<'='>, peg::not_at<peg::one<'=', '<', '>'>>>;
        if (matches<Gap, peg::sor<peg::eof, peg::one<';'>, Equals>>(in, state)) {
            const bool after_if = Surroundings(*state.source, state.open.back()).take_back({"if"});
            state.at(state.open.back())
                .reject(std::string("this `(` is never closed") +
                        (after_if ? ", or its comparison is none of <, <=, > and >=" : ""));
        }
        if (!matches<Gap, peg::one<')'>>(in, state)) {
            matches<Gap>(in, state);
            reject_next(in, state, "an operator or `)`");
        }
        state.open.pop_back();
        return true;
    }
};

/// Two operands side by side are an error: `2x` and `1/2x` are never guessed at.
struct NoOperand : Custom<NoOperand> {
    static bool run(Input& in, State& state) {
        const char* end = in.current();
        if (matches<Gap, peg::at<peg::sor<Word, Mantissa, peg::one<'('>>>>(in, state)) {
            const char* start = in.current();
            if (std::string_view(end, start).find('\n') != std::string_view::npos) {
                state.at(state.open.back())
                    .reject("this `(` is never closed, or an operator is missing between lines");
            }
            const bool is_word = matches<Word>(in, state);
            const bool is_number = !is_word && matches<Mantissa>(in, state);
            const Place right{state.source, {start, in.current()}};
            right.reject("an operator is missing after " + cite(state.done.back().place.text) +
                         "; " + missing_operator_hint(state.done.back(), right, is_number));
        }
        return true;
    }
};

struct Sum;
struct Operand;

/// Looks ahead for a comma outside parentheses, which tells `interval -1, 1` from the equation
/// `interval - 1 = u''`.
struct CommaAhead : Custom<CommaAhead> {
    static bool run(Input& in, State& /*state*/) {
        const std::string_view rest(in.current(), in.size());
        int depth = 0;
        for (const char symbol : rest.substr(0, rest.find_first_of("=;#\n"))) {
            depth += (symbol == '(' ? 1 : 0) - (symbol == ')' ? 1 : 0);
            if (symbol == ',' && depth == 0) {
                return true;
            }
        }
        return false;
    }
};

/// Rejects what follows an end of the interval, if it is not the comma.
struct Comma : Custom<Comma> {
    static bool run(Input& in, State& state) {
        if (!matches<Blanks, peg::one<','>, Blanks>(in, state)) {
            reject_next(in, state, "an operator or `,`");
        }
        return true;
    }
};

// clang-format off
struct Prime : peg::sor<Make<Kind::prime, peg::utf8::one<U'\'', U'′', U'’', U'‘', U'´', U'ʹ'>>,
                        Make<Kind::double_prime, peg::utf8::one<U'"', U'″', U'”', U'“'>>,
                        Make<Kind::triple_prime, peg::utf8::one<U'‴'>>> {};
struct Primes : peg::star<Gap, Prime> {};
template <char Symbol, char32_t Joined>
struct OrEqual : peg::sor<peg::string<Symbol, '='>, peg::utf8::one<Joined>> {};
struct Bound : peg::sor<Make<Kind::at_most, OrEqual<'<', U'≤'>, Gap, Sum>,
                        Make<Kind::at_least, OrEqual<'>', U'≥'>, Gap, Sum>,
                        Make<Kind::less, peg::one<'<'>, Gap, Sum>,
                        Make<Kind::greater, peg::one<'>'>, Gap, Sum>> {};
struct Argument : Make<Kind::comparison, Sum, peg::opt<Gap, Bound>> {};
struct Arguments : Make<Kind::arguments, Open, Gap, Argument,
                        peg::star<Gap, peg::one<','>, Gap, Argument>, Close> {};
struct Number : Make<Kind::number, Mantissa, peg::opt<Exponent>> {};
struct Named : peg::seq<Make<Kind::name, Word>, Primes, peg::opt<Gap, Arguments>> {};
struct Group : Make<Kind::group, Open, Gap, Sum, Close> {};
struct Postfix : Make<Kind::postfix, peg::sor<Number, Named, Group>, Primes> {};
struct Power : Make<Kind::power, Postfix, NoOperand, peg::opt<Gap, Raised, Gap, Operand>> {};
struct Signed : peg::sor<Make<Kind::negation, Minus, Gap, Operand>,
                         peg::seq<peg::one<'+'>, Gap, Operand>, Power> {};
struct Factor : peg::sor<peg::seq<Times, Gap, Operand>, Make<Kind::divisor, Over, Gap, Operand>> {};
struct Product : Make<Kind::product, Operand, peg::star<Gap, Factor>> {};
struct Term : peg::sor<peg::seq<peg::one<'+'>, Gap, Product>,
                       Make<Kind::negation, Minus, Gap, Product>> {};
struct Sum : Make<Kind::sum, Product, peg::star<Gap, Term>> {};
struct Statement : Make<Kind::statement, Sum, peg::star<Gap, peg::one<'='>, Gap, Sum>> {};
template <char... Letters>
struct Keyword : peg::seq<peg::string<Letters...>, peg::not_at<peg::sor<Letter, peg::digit>>, Blanks> {};
struct Variable : Make<Kind::variable, Keyword<'v', 'a', 'r', 'i', 'a', 'b', 'l', 'e'>,
                       Make<Kind::name, Word>> {};
struct Interval : Make<Kind::interval, Keyword<'i', 'n', 't', 'e', 'r', 'v', 'a', 'l'>, CommaAhead,
                       Sum, Comma, Sum> {};
struct Guess : Make<Kind::guess, Keyword<'g', 'u', 'e', 's', 's'>, peg::at<Word>, Sum,
                    peg::star<Gap, peg::one<'='>, Gap, Sum>> {};
struct Separators : peg::seq<BlankLines, peg::star<peg::one<';'>, BlankLines>> {};
struct EndOfStatement : peg::at<peg::sor<peg::eof, peg::one<';', '\n', '#'>>> {};
// clang-format on

/// Every cycle of the grammar passes through here.
struct Operand : Custom<Operand> {
    static bool run(Input& in, State& state) {
        if (state.nesting++ > limits::nesting) {
            state.at(in.current())
                .reject("the nesting here is past the limit of " + std::to_string(limits::nesting) +
                        " levels; give the inner parts names");
        }
        if (!matches<Signed>(in, state)) {
            reject_next(in, state, "a number, a name or `(`");
        }
        --state.nesting;
        return true;
    }
};

}  // namespace grammar

/// Each statement but `variable` has two parts or more.
inline std::vector<Syntax> parse_statements(const Source& source) {
    using namespace grammar;
    Input in = input_over(source.text);
    State state{&source};
    while (matches<Separators>(in, state) && !in.empty()) {
        matches<peg::sor<Variable, Interval, Guess, Statement>, Blanks>(in, state);
        if (!matches<EndOfStatement>(in, state)) {
            reject_next(in, state, "an operator or the end of the statement");
        }
        if (const Syntax& last = state.done.back();
            last.kind != Kind::variable && last.children.size() < 2) {
            last.place.reject(cite(last.place.text) +
                              " has no `=`; a formula goes on to the next line only inside "
                              "parentheses, and words that are a comment start with #");
        }
    }
    return std::move(state.done);
}

inline Syntax parse_expression(const Source& source) {
    using namespace grammar;
    Input in = input_over(source.text);
    State state{&source};
    matches<BlankLines, Sum, BlankLines>(in, state);
    if (!in.empty()) {
        reject_next(in, state, "an operator or the end of the formula");
    }
    return std::move(state.done.back());
}

}  // namespace layerbound::detail::text
