// The ranges that decide signs without Arb, against Arb.
#include <array>
#include <cmath>
#include <cstddef>
#include <layerbound/enclose/encloser.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/expression/symbolic/algebra.hpp>
#include <layerbound/expression/symbolic/range_functions.hpp>
#include <optional>
#include <span>
#include <string>
#include "support/catch.hpp"
#include "support/dice.hpp"

namespace {

namespace lb = layerbound;
using namespace lb::detail;
using symbolic::RangeFunctions;
using symbolic::SignRange;
using test::Dice;

constexpr Bits range_bits = 256;

struct TableEntry {
    std::size_t operation;
    Ball::Unary truth;
};

constexpr std::array<TableEntry, 18> table_entries{{
    {operation_index<op::Exp>, arb_exp},
    {operation_index<op::Expm1>, arb_expm1},
    {operation_index<op::Log>, arb_log},
    {operation_index<op::Log1p>, arb_log1p},
    {operation_index<op::Sqrt>, arb_sqrt},
    {operation_index<op::Sin>, arb_sin},
    {operation_index<op::Cos>, arb_cos},
    {operation_index<op::Asin>, arb_asin},
    {operation_index<op::Acos>, arb_acos},
    {operation_index<op::Atan>, arb_atan},
    {operation_index<op::Sinh>, arb_sinh},
    {operation_index<op::Cosh>, arb_cosh},
    {operation_index<op::Tanh>, arb_tanh},
    {operation_index<op::Asinh>, arb_asinh},
    {operation_index<op::Acosh>, arb_acosh},
    {operation_index<op::Atanh>, arb_atanh},
    {operation_index<op::Erf>, arb_hypgeom_erf},
    {operation_index<op::Erfc>, arb_hypgeom_erfc},
}};

long range_cases(long usual) {
    return usual * test::from_environment("LAYERBOUND_EFFORT", 1);
}

/// Of any size, or at and beside the places where a function changes its method.
SignRange::Real random_argument(Dice& dice) {
    using Limits = SignRange::Limits;
    const SignRange::Real fraction = dice.between(-1, 1) + 0x1p-53L * dice.between(-1, 1);
    switch (dice.below(5)) {
        case 0: {
            const int least = Limits::min_exponent - Limits::digits;
            return std::ldexp(fraction, least + dice.below(Limits::max_exponent - least));
        }
        case 1: return 0.25L * (dice.below(17) - 8) + std::ldexp(fraction, -dice.below(80));
        case 2: return std::ldexp(fraction, dice.below(128) - 64);
        default: return std::ldexp(fraction, dice.below(6));
    }
}

Ball ball_at(SignRange::Real a) {
    return exact_ball(a, range_bits);
}

/// Whether the value is certainly outside.
bool misses(const SignRange& range, const Ball& value) {
    return (std::isfinite(range.low) && value < ball_at(range.low)) ||
           (std::isfinite(range.high) && value > ball_at(range.high)) ||
           (range.sign != 0 && Ball(range.sign) * value <= Ball(0)) || !(range.low <= range.high);
}

std::optional<int> exact_sign(const lb::Formula& constant) {
    struct AnyWork : symbolic::WorkLimit {
        AnyWork() : WorkLimit(1'000'000) {}
        void exceed(const std::string& limit) const override { FAIL(limit); }
    } work;
    symbolic::Algebra algebra(work);
    return algebra.sign(algebra.of(constant));
}

lb::Formula random_constant(Dice& dice, int depth) {
    if (depth == 0 || dice.one_in(6)) {
        const lb::Formula whole = dice.below(9) - 4;
        return dice.one_in(4) ? whole * lb::pi / 2 : whole / (1 + dice.below(3));
    }
    const auto part = [&] { return random_constant(dice, depth - 1); };
    // Every other one is among + - * / and powers, which lead the table.
    const std::size_t last =
        dice.one_in(2) ? operation_index<op::Power> : operation_index<op::IfLess>;
    const auto operation = static_cast<std::size_t>(dice.below(static_cast<int>(last) + 1));
    std::size_t arity = 0;
    visit_operation(operation, [&]<class Operation>(Operation) { arity = Operation::arity; });
    const lb::Formula first = part();
    const std::array parts{first, dice.one_in(4) ? first : part(), part(), part()};
    return make_formula(operation, std::span(parts).first(arity));
}

}  // namespace

TEST_CASE("the range of a function holds its values") {
    Dice dice(1);
    for (const auto& [operation, truth] : table_entries) {
        for (long k = 0; k < range_cases(400); ++k) {
            const SignRange::Real a = random_argument(dice);
            const SignRange::Real b = dice.one_in(2) ? a : a + std::abs(random_argument(dice));
            const int sign = SignRange::exactly(a).sign;
            SignRange given{a, b, sign == SignRange::exactly(b).sign ? sign : 0};
            given.low = dice.one_in(16) && sign < 0 ? -SignRange::Limits::infinity() : a;
            const SignRange range = RangeFunctions::of(operation, given);
            for (const SignRange::Real t : {a, a / 2 + b / 2, b}) {
                if (std::isfinite(t) && a <= t && t <= b) {
                    const Ball value = ball_at(t).map(truth);
                    const bool is_edge = std::abs(t) == 1 && value == Ball(0);  // as acos(1)
                    CAPTURE(operation, a, b, t);
                    REQUIRE((is_edge || !is_finite(value) || !misses(range, value)));
                }
            }
        }
    }
}

TEST_CASE("the range of a function is as narrow as 1000 roundings of argument and value") {
    Dice dice(2);
    const Ball doubt = ball_at(1000 * SignRange::slack / 4);
    const Ball least = ball_at(std::sqrt(SignRange::Limits::min()));
    for (const auto& [operation, truth] : table_entries) {
        for (long k = 0; k < range_cases(200); ++k) {
            const SignRange::Real a = random_argument(dice);
            const Ball value = ball_at(a).map(truth);
            const Ball moved = (ball_at(a) * (Ball(1) + doubt)).map(truth);
            const bool turns_fast =
                operation == operation_index<op::Sin> || operation == operation_index<op::Cos>;
            const Ball change = turns_fast ? doubt * ball_at(a) : moved - value;
            if (magnitude(value) > least && magnitude(value) * least < Ball(1) &&
                is_finite(change)) {
                const SignRange range = RangeFunctions::of(operation, SignRange::exactly(a));
                CAPTURE(operation, a);
                REQUIRE(ball_at((range.high - range.low) / 2) <=
                        doubt * magnitude(value) + magnitude(change));
            }
        }
    }
}

TEST_CASE("a sign outlives overflow and underflow") {
    const lb::Formula huge = pow(lb::Formula(10), 100);
    CHECK(exact_sign(exp(-huge)) == 1);
    CHECK(exact_sign(erfc(huge)) == 1);
    CHECK(exact_sign(sin(-exp(-huge))) == -1);
    CHECK(exact_sign(asinh(tanh(exp(-huge)))) == 1);
    CHECK(exact_sign(log(exp(huge)) - 100) == 1);
    CHECK(exact_sign(atan(exp(huge)) - 2) == -1);
    CHECK_FALSE(exact_sign(sin(huge)));
    CHECK_FALSE(exact_sign(exp(huge) - exp(huge + 1)));
}

TEST_CASE("exact algebra never contradicts Arb") {
    Dice dice(3);
    long decided = 0;
    for (long k = 0; k < range_cases(500); ++k) {
        const lb::Formula constant = random_constant(dice, 3);
        const StepRanges steps(constant, range_bits);
        const Span& span = steps[steps.result()].report.span;
        const std::optional<int> sign = exact_sign(constant);
        if (!sign || !span.finite()) {
            continue;
        }
        ++decided;
        INFO(excerpt(constant));
        REQUIRE((*sign == 0 ? !span.avoids_zero() : *sign > 0 || span.low < Ball(0)));
        REQUIRE((*sign <= 0 || span.high > Ball(0)));
    }
    CHECK(decided > range_cases(250));
}
