// Exact fractions, for constants that no enclosure can decide: 1/3*3 is 1, and 0.1 - 0.1 is 0.
#pragma once

#include <cstdlib>
#include <layerbound/enclose/convert.hpp>
#include <layerbound/expression/formula.hpp>
#include <optional>

namespace layerbound::detail {

/// An owning wrapper of FLINT's `fmpq_t`.
class Rational {
public:
    explicit Rational(long number = 0) {
        fmpq_init(value_);
        fmpq_set_si(value_, number, 1);
    }
    Rational(const Rational& other) : Rational() { fmpq_set(value_, other.value_); }
    Rational(Rational&& other) noexcept : Rational() { fmpq_swap(value_, other.value_); }
    Rational& operator=(Rational other) noexcept {
        fmpq_swap(value_, other.value_);
        return *this;
    }
    ~Rational() { fmpq_clear(value_); }

    /// Longer fractions are left to balls, since their cost grows with each product.
    static constexpr long most_bits = 1L << 17;

    /// The ball must be exact.
    static std::optional<Rational> of(const Ball& exact) {
        if (std::labs(binary_exponent(exact)) > most_bits && !(exact == Ball(0))) {
            return std::nullopt;
        }
        Rational result;
        arf_get_fmpq(result.value_, arb_midref(exact.get()));
        return result;
    }

    using Binary = void (*)(fmpq*, const fmpq*, const fmpq*);
    [[nodiscard]] std::optional<Rational> combined(Binary function, const Rational& other) const {
        Rational result;
        function(result.value_, value_, other.value_);
        return result.bits() <= most_bits ? std::optional(result) : std::nullopt;
    }

    /// None unless the exponent is whole and the power is defined.
    [[nodiscard]] std::optional<Rational> power(const Rational& exponent) const {
        const fmpz* const count = fmpq_numref(exponent.value_);
        if (fmpz_is_one(fmpq_denref(exponent.value_)) == 0 || fmpz_bits(count) > 20 ||
            std::labs(fmpz_get_si(count)) * bits() > most_bits ||
            (sign() == 0 && exponent.sign() < 0)) {
            return std::nullopt;
        }
        Rational result;
        fmpq_pow_si(result.value_, value_, fmpz_get_si(count));
        return result;
    }

    [[nodiscard]] int sign() const { return fmpq_sgn(value_); }
    friend bool operator<(const Rational& a, const Rational& b) {
        return fmpq_cmp(a.value_, b.value_) < 0;
    }

    /// Exact if the number has that many bits.
    [[nodiscard]] Ball ball(Bits precision) const {
        Ball result(0, precision);
        arb_set_fmpq(result.get(), value_, precision);
        return result;
    }

    /// So narrow that it is exact, or holds no whole number.
    [[nodiscard]] Ball sharp_ball() const { return ball(2 * bits() + 64); }

private:
    [[nodiscard]] long bits() const { return static_cast<long>(fmpq_height_bits(value_)); }

    fmpq_t value_;
};

inline std::optional<Rational> rational_leaf(const FormulaNode& node) {
    switch (node.kind) {
        case FormulaNode::Kind::integer: return Rational(node.integer);
        case FormulaNode::Kind::binary: return Rational::of(dyadic_ball(node.binary, 64));
        case FormulaNode::Kind::decimal: {
            const DecimalParts parts = split_decimal(node.text);
            const auto exact_bits = static_cast<Bits>(4 * parts.digits.size() + 64);
            const auto digits = Rational::of(decimal_ball('0' + parts.digits, exact_bits));
            const auto scale = Rational(10).power(Rational(parts.exponent));
            return digits && scale ? digits->combined(fmpq_mul, *scale) : std::nullopt;
        }
        case FormulaNode::Kind::pi:
        case FormulaNode::Kind::variable:
        case FormulaNode::Kind::operation: break;
    }
    return std::nullopt;
}

/// `argument(k)` is the k-th argument's value, if that is known.
template <class Arguments>
std::optional<Rational> rational_result(std::size_t operation, const Arguments& argument) {
    const std::optional<Rational>& a = argument(0);
    if (a && (operation == operation_index<op::Negate> || operation == operation_index<op::Abs>)) {
        const bool keeps_sign = operation == operation_index<op::Abs> && a->sign() > 0;
        return keeps_sign ? a : Rational().combined(fmpq_sub, *a);
    }
    const std::optional<Rational>& b = argument(1);
    if (!a || !b) {
        return std::nullopt;
    }
    switch (operation) {
        case operation_index<op::Add>: return a->combined(fmpq_add, *b);
        case operation_index<op::Subtract>: return a->combined(fmpq_sub, *b);
        case operation_index<op::Multiply>: return a->combined(fmpq_mul, *b);
        case operation_index<op::Divide>:
            return b->sign() != 0 ? a->combined(fmpq_div, *b) : std::nullopt;
        case operation_index<op::Power>: return a->power(*b);
        case operation_index<op::Min>: return *a < *b ? a : b;
        case operation_index<op::Max>: return *a < *b ? b : a;
        case operation_index<op::IfLess>: return argument(*a < *b ? 2 : 3);
        default: return std::nullopt;  // no fraction is claimed, which is always safe
    }
}

}  // namespace layerbound::detail
