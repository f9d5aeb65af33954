// The one table of operations. Each entry has a name, a domain, a value for scalars and lanes, and
// a rule for its derivative that takes the arguments and then their derivatives. The rules serve
// compile-time trees and run-time formulas alike.
#pragma once

#include <array>
#include <boost/hana/tuple.hpp>
#include <cstddef>
#include <layerbound/expression/nodes.hpp>
#include <layerbound/scalar/lane_functions.hpp>
#include <layerbound/scalar/lanes.hpp>
#include <layerbound/scalar/scalar.hpp>
#include <layerbound/scalar/special.hpp>
#include <limits>
#include <string_view>

namespace layerbound::detail {

namespace op {

enum class Notation { infix, prefix, function, choice };

/// Whether an operation is smooth, or may kink or jump where its first two arguments (or its only
/// one and zero) cross.
enum class Crossing { smooth, kinks, jumps };

/// Where the first argument may lie. Proofs rely on it: strictly inside, an operation is finite,
/// and analytic but for its crossing. One that has a value at its edges is monotone.
struct Domain {
    static constexpr int no_edge = std::numeric_limits<int>::max();

    int low = no_edge;
    int high = no_edge;
    bool is_closed = false;
    bool has_gaps = false;  // such as poles. Nothing is then assumed, and only its `Rule` knows

    [[nodiscard]] constexpr bool is_everywhere() const {
        return low == no_edge && high == no_edge && !has_gaps;
    }
};

inline constexpr Domain everywhere{};
inline constexpr Domain with_gaps{.has_gaps = true};
template <int Low, int High = Domain::no_edge>
inline constexpr Domain open{Low, High};
template <int Low, int High = Domain::no_edge>
inline constexpr Domain closed{Low, High, true};

/// A whole number at which the value is whole, for exact algebra.
struct Point {
    int at = 0;
    int value = 0;
    bool is_known = false;
};

template <int At, int Value>
inline constexpr Point through{At, Value, true};

template <std::size_t Arity, Domain Defined, Notation Written = Notation::function,
          Crossing AtCrossing = Crossing::smooth>
struct Entry {
    static constexpr std::size_t arity = Arity;
    static constexpr Domain domain = Defined;
    static constexpr Notation notation = Written;
    static constexpr Crossing crossing = AtCrossing;
    static constexpr Point exact{};
};

template <Domain Defined, Point Exact = Point{}>
struct Function : Entry<1, Defined> {
    static constexpr Point exact = Exact;
};

// clang-format off
struct Add : Entry<2, everywhere, Notation::infix> {
    static constexpr std::string_view name = "+";
    template <class T> static T value(const T& a, const T& b) { return a + b; }
    template <class T> static void update(T& a, const T& b) { a += b; }
    static constexpr auto derivative(auto /*a*/, auto /*b*/, auto da, auto db) { return da + db; }
};

struct Subtract : Entry<2, everywhere, Notation::infix> {
    static constexpr std::string_view name = "-";
    template <class T> static T value(const T& a, const T& b) { return a - b; }
    template <class T> static void update(T& a, const T& b) { a -= b; }
    static constexpr auto derivative(auto /*a*/, auto /*b*/, auto da, auto db) { return da - db; }
};

struct Multiply : Entry<2, everywhere, Notation::infix> {
    static constexpr std::string_view name = "*";
    template <class T> static T value(const T& a, const T& b) { return a * b; }
    template <class T> static void update(T& a, const T& b) { a *= b; }
    static constexpr auto derivative(auto a, auto b, auto da, auto db) { return da * b + a * db; }
};

struct Divide : Entry<2, with_gaps, Notation::infix> {
    static constexpr std::string_view name = "/";
    template <class T> static T value(const T& a, const T& b) { return a / b; }
    template <class T> static void update(T& a, const T& b) { a /= b; }
    static constexpr auto derivative(auto a, auto b, auto da, auto db) {
        return (da - a / b * db) / b;
    }
};

struct Negate : Entry<1, everywhere, Notation::prefix> {
    static constexpr std::string_view name = "-";
    template <class T> static T value(const T& a) { return -a; }
    static constexpr auto derivative(auto /*a*/, auto da) { return -da; }
};

/// With a whole exponent the base may be negative too, and with a negative one it may not be 0.
struct Power : Entry<2, closed<0>, Notation::infix> {
    static constexpr std::string_view name = "^";
    template <class T> static T value(const T& a, const T& b) { return power(a, b); }
    static constexpr auto derivative(auto a, auto b, auto da, auto db) {
        return b * pow(a, lowered(b)) * da + pow(a, b) * log(a) * db;
    }

    // The derivative of a^0 must not hold a^-1, which is infinite at a = 0.
    static constexpr auto lowered(Integer n) { return Integer{{}, n.value == 0 ? 0 : n.value - 1}; }
    static constexpr auto lowered(auto b) { return b - One{}; }
};

struct Exp : Function<everywhere, through<0, 1>> {
    static constexpr std::string_view name = "exp";
    template <class T> static T value(const T& a) { return exp_in_lanes(a); }
    static constexpr auto derivative(auto a, auto da) { return exp(a) * da; }
};

struct Log : Function<open<0>, through<1, 0>> {
    static constexpr std::string_view name = "log";
    template <class T> static T value(const T& a) {
        return within(a, 1e-37, 1e37, [](const auto& t) { return math::log(t); });
    }
    static constexpr auto derivative(auto a, auto da) { return da / a; }
};

struct Sqrt : Function<closed<0>, through<0, 0>> {
    static constexpr std::string_view name = "sqrt";
    template <class T> static T value(const T& a) { return math::sqrt(a); }
    static constexpr auto derivative(auto a, auto da) { return da / (2 * sqrt(a)); }
};

struct Sin : Function<everywhere, through<0, 0>> {
    static constexpr std::string_view name = "sin";
    template <class T> static T value(const T& a) { return sin_in_lanes(a); }
    static constexpr auto derivative(auto a, auto da) { return cos(a) * da; }
};

struct Cos : Function<everywhere, through<0, 1>> {
    static constexpr std::string_view name = "cos";
    template <class T> static T value(const T& a) { return cos_in_lanes(a); }
    static constexpr auto derivative(auto a, auto da) { return -sin(a) * da; }
};

struct Tan : Function<with_gaps, through<0, 0>> {
    static constexpr std::string_view name = "tan";
    template <class T> static T value(const T& a) {
        return trigonometric(a, [](const auto& t) { return math::tan(t); });
    }
    static constexpr auto derivative(auto a, auto da) { return (1 + pow(tan(a), 2)) * da; }
};

struct Sinh : Function<everywhere, through<0, 0>> {
    static constexpr std::string_view name = "sinh";
    template <class T> static T value(const T& a) {
        return within(a, -80, 80, [](const auto& t) { return math::sinh(t); });
    }
    static constexpr auto derivative(auto a, auto da) { return cosh(a) * da; }
};

struct Cosh : Function<everywhere, through<0, 1>> {
    static constexpr std::string_view name = "cosh";
    template <class T> static T value(const T& a) {
        return within(a, -80, 80, [](const auto& t) { return math::cosh(t); });
    }
    static constexpr auto derivative(auto a, auto da) { return sinh(a) * da; }
};

struct Tanh : Function<everywhere, through<0, 0>> {
    static constexpr std::string_view name = "tanh";
    template <class T> static T value(const T& a) {
        return within(a, -40, 40, [](const auto& t) { return math::tanh(t); });
    }
    static constexpr auto derivative(auto a, auto da) { return (1 - pow(tanh(a), 2)) * da; }
};

struct Atan : Function<everywhere, through<0, 0>> {
    static constexpr std::string_view name = "atan";
    template <class T> static T value(const T& a) { return math::atan(a); }
    static constexpr auto derivative(auto a, auto da) { return da / (1 + pow(a, 2)); }
};

struct Erf : Function<everywhere, through<0, 0>> {
    static constexpr std::string_view name = "erf";
    template <class T> static T value(const T& a) { // xsimd's erf is 34 ulp off, and NaN for large arguments.
        return lane_by_lane(a, [](const auto& lane) { return math::erf(lane); }); }
    static constexpr auto derivative(auto a, auto da) {
        return 2 * exp(-pow(a, 2)) * da / Node<Sqrt, Pi>{};
    }
};

struct Erfc : Function<everywhere, through<0, 1>> {
    static constexpr std::string_view name = "erfc";
    template <class T> static T value(const T& a) {
        return lane_by_lane(a, [](const auto& lane) { return math::erfc(lane); });
    }
    static constexpr auto derivative(auto a, auto da) { return -Erf::derivative(a, da); }
};

struct Expm1 : Function<everywhere, through<0, 0>> {
    static constexpr std::string_view name = "expm1";
    template <class T> static T value(const T& a) { return math::expm1(a); }
    static constexpr auto derivative(auto a, auto da) { return exp(a) * da; }
};

struct Log1p : Function<open<-1>, through<0, 0>> {
    static constexpr std::string_view name = "log1p";
    template <class T> static T value(const T& a) { return math::log1p(a); }
    static constexpr auto derivative(auto a, auto da) { return da / (1 + a); }
};

struct Log10 : Function<open<0>, through<1, 0>> {
    static constexpr std::string_view name = "log10";
    template <class T> static T value(const T& a) { return math::log10(a); }
    static constexpr Node<Log, Integer> log_of_ten{{}, hana::tuple<Integer>(Integer{{}, 10})};
    static constexpr auto derivative(auto a, auto da) { return da / (a * log_of_ten); }
};

struct Asin : Function<closed<-1, 1>, through<0, 0>> {
    static constexpr std::string_view name = "asin";
    template <class T> static T value(const T& a) { return math::asin(a); }
    static constexpr auto derivative(auto a, auto da) { return da / sqrt((1 - a) * (1 + a)); }
};

struct Acos : Function<closed<-1, 1>, through<1, 0>> {
    static constexpr std::string_view name = "acos";
    template <class T> static T value(const T& a) { return math::acos(a); }
    static constexpr auto derivative(auto a, auto da) { return -Asin::derivative(a, da); }
};

struct Asinh : Function<everywhere, through<0, 0>> {
    static constexpr std::string_view name = "asinh";
    template <class T> static T value(const T& a) { return math::asinh(a); }
    static constexpr auto derivative(auto a, auto da) { return da / sqrt(1 + pow(a, 2)); }
};

struct Acosh : Function<closed<1>, through<1, 0>> {
    static constexpr std::string_view name = "acosh";
    template <class T> static T value(const T& a) { return math::acosh(a); }
    static constexpr auto derivative(auto a, auto da) { return da / sqrt((a - 1) * (a + 1)); }
};

struct Atanh : Function<open<-1, 1>, through<0, 0>> {
    static constexpr std::string_view name = "atanh";
    template <class T> static T value(const T& a) { return math::atanh(a); }
    static constexpr auto derivative(auto a, auto da) { return da / ((1 - a) * (1 + a)); }
};

struct Sech : Function<everywhere, through<0, 1>> {
    static constexpr std::string_view name = "sech";
    template <class T> static T value(const T& a) { return T(1) / Cosh::value(a); }
    static constexpr auto derivative(auto a, auto da) { return -sech(a) * tanh(a) * da; }
};

struct Abs : Entry<1, everywhere, Notation::function, Crossing::kinks> {
    static constexpr std::string_view name = "abs";
    template <class T> static T value(const T& a) { return magnitude(a); }
    static constexpr auto derivative(auto a, auto da) { return if_else(a < 0, -da, da); }
};

struct Min : Entry<2, everywhere, Notation::function, Crossing::kinks> {
    static constexpr std::string_view name = "min";
    template <class T> static T value(const T& a, const T& b) { return where_less(a, b, a, b); }
    static constexpr auto derivative(auto a, auto b, auto da, auto db) {
        return if_else(a < b, da, db);
    }
};

struct Max : Entry<2, everywhere, Notation::function, Crossing::kinks> {
    static constexpr std::string_view name = "max";
    template <class T> static T value(const T& a, const T& b) { return where_less(a, b, b, a); }
    static constexpr auto derivative(auto a, auto b, auto da, auto db) {
        return if_else(a < b, db, da);
    }
};

/// if(a < b, p, q). The other comparisons swap its arguments. Its derivative is taken piece by
/// piece: whoever differentiates a jump has to account for the point mass.
struct IfLess : Entry<4, everywhere, Notation::choice, Crossing::jumps> {
    static constexpr std::string_view name = "if";
    template <class T> static T value(const T& a, const T& b, const T& p, const T& q) {
        return where_less(a, b, p, q);
    }
    static constexpr auto derivative(auto a, auto b, auto /*p*/, auto /*q*/,
                                     auto /*da*/, auto /*db*/, auto dp, auto dq) {
        return if_else(a < b, dp, dq);
    }
};
// clang-format on

}  // namespace op

inline constexpr hana::tuple<op::Add, op::Subtract, op::Multiply, op::Divide, op::Negate, op::Power,
                             op::Exp, op::Log, op::Sqrt, op::Sin, op::Cos, op::Tan, op::Sinh,
                             op::Cosh, op::Tanh, op::Atan, op::Erf, op::Erfc, op::Expm1, op::Log1p,
                             op::Log10, op::Asin, op::Acos, op::Asinh, op::Acosh, op::Atanh,
                             op::Sech, op::Abs, op::Min, op::Max, op::IfLess>
    operations{};

/// An entry's place in the table, which is how run-time formulas name it.
template <class Operation>
inline constexpr std::size_t operation_index = []<class... All>(const hana::tuple<All...>&) {
    std::size_t index = 0;
    static_cast<void>(((std::same_as<Operation, All> || (++index, false)) || ...));
    return index;
}(operations);

/// What an entry states, for code that has only its place.
struct OperationTraits {
    std::string_view name;
    op::Domain domain;
    op::Notation notation;
    op::Crossing crossing;
    op::Point exact;
};

inline constexpr auto operation_traits = []<class... All>(const hana::tuple<All...>&) {
    return std::array{
        OperationTraits{All::name, All::domain, All::notation, All::crossing, All::exact}...};
}(operations);

/// Calls `visitor` with the entry at `index`.
template <class Visitor>
void visit_operation(std::size_t index, Visitor&& visitor) {
    [&]<class... All>(const hana::tuple<All...>&) {
        static_cast<void>(((index == operation_index<All> && (visitor(All{}), true)) || ...));
    }(operations);
}

}  // namespace layerbound::detail
