// A formula as a product, with equal factors cancelled and the power of the distance t from an end
// taken out. This is what makes (x^2*k*u')'/x^2 and x*u'' + 2*u' the same singular end.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/operators.hpp>
#include <layerbound/system/problem/near_end.hpp>
#include <map>
#include <optional>
#include <vector>

namespace layerbound::detail::reduction {

/// scale * t^order * the product of the atoms' powers.
class Monomial {
public:
    using Atoms = std::map<std::size_t, long long>;  // exponents, by shape

    Formula scale = 1;
    Formula order{};
    Atoms atoms;
    /// The formula had no value where one of these vanishes, or has none itself.
    std::vector<Formula> cancelled;

    Monomial(NearEnd& end, const Formula& formula) : end_(&end) { multiply(formula, 1); }

    void multiply(const Formula& factor, long long exponent, int zeros_left = most_zeros) {
        const FormulaNode& node = factor.node();
        facts().spend(1);
        if (node.is_constant()) {
            scale = times_power(scale, factor, exponent);
            facts().check_depth(scale);
        } else if (is_operation<op::Multiply>(node) || is_operation<op::Divide>(node)) {
            multiply(node.children[0], exponent, zeros_left);
            multiply(node.children[1], is_operation<op::Divide>(node) ? -exponent : exponent,
                     zeros_left);
        } else if (is_operation<op::Negate>(node)) {
            scale = exponent % 2 == 0 ? scale : -scale;
            multiply(node.children[0], exponent, zeros_left);
        } else if (is_operation<op::Power>(node) && node.children[1].node().is_constant()) {
            multiply_power(factor, exponent, zeros_left);
        } else if (const auto rest = zeros_left > 0 && end_->vanishes(factor)
                                         ? end_->quotient(factor)
                                         : std::nullopt) {
            order = order + exponent;
            multiply(*rest, exponent, zeros_left - 1);
        } else {
            add_atom(factor, exponent);
        }
    }

    [[nodiscard]] Formula atom(std::size_t shape) const { return facts().shape(shape).formula; }

    /// The product without its power of t.
    [[nodiscard]] Formula rest() const {
        Formula product = scale;
        for (const bool divides : {false, true}) {
            for (const auto& [shape, exponent] : atoms) {
                if ((exponent < 0) == divides) {
                    product = times_power(product, atom(shape), exponent);
                }
            }
        }
        facts().check_depth(product);
        return product;
    }

    [[nodiscard]] Formula power_of_t() const { return times_t(1, order); }
    [[nodiscard]] Formula formula() const { return times_t(rest(), order); }

    /// This counts the zeros of atoms too, such as sin(t), from which t cannot be cancelled.
    [[nodiscard]] std::optional<LeadingTerm> leading() const {
        LeadingTerm total{order, scale};
        for (const auto& [shape, exponent] : atoms) {
            const std::optional<LeadingTerm> part = end_->leading(atom(shape));
            if (!part) {
                return std::nullopt;
            }
            total = {total.order + exponent * part->order,
                     times_power(total.factor, part->factor, exponent)};
        }
        return total;
    }

    [[nodiscard]] Formula times_t(const Formula& formula, const Formula& exponent) const {
        const std::optional<long long> whole = small_whole(exponent);
        return whole ? times_power(formula, end_->distance(), *whole)
                     : formula * pow(end_->distance(), exponent);
    }

private:
    /// Something that is zero everywhere gives up a factor t for ever.
    static constexpr int most_zeros = 8;
    /// Powers of powers are not multiplied out past this, so that exponents cannot overflow.
    static constexpr long long largest_exponent = 1000;

    [[nodiscard]] Facts& facts() const { return end_->facts(); }

    static Formula times_power(const Formula& product, const Formula& base, long long exponent) {
        if (integer_value(base) == 1) {
            return product;
        }
        return exponent < 0 ? product / pow(base, -exponent) : product * pow(base, exponent);
    }

    /// Also for 2.0 and 4/2.
    [[nodiscard]] std::optional<long long> small_whole(const Formula& constant) const {
        if (const std::optional<long long> whole = integer_value(constant)) {
            return *whole > -largest_exponent && *whole < largest_exponent ? whole : std::nullopt;
        }
        for (long long whole = -most_zeros; whole <= most_zeros; ++whole) {
            if (facts().is_zero(constant - whole)) {
                return whole;
            }
        }
        return std::nullopt;
    }

    void multiply_power(const Formula& power, long long exponent, int zeros_left) {
        const Formula& base = power.node().children[0];
        const Formula& raised = power.node().children[1];
        const std::optional<long long> whole = small_whole(raised);
        if (whole && std::llabs(*whole * exponent) <= largest_exponent) {
            multiply(base, *whole * exponent, zeros_left);
            return;
        }
        // (t^p a)^q = t^(p q) a^q, since t > 0.
        const Monomial inner(*end_, base);
        if (facts().is_zero(inner.order) || !inner.cancelled.empty()) {
            add_atom(power, exponent);
            return;
        }
        order = order + exponent * inner.order * raised;
        if (const Formula remaining = inner.rest(); !remaining.node().is_constant()) {
            add_atom(pow(remaining, raised), exponent);
        } else if (integer_value(remaining) != 1) {
            multiply(pow(remaining, raised), exponent);
        }
    }

    void add_atom(const Formula& factor, long long exponent) {
        const std::size_t shape = facts().shape_of(factor);
        long long& total = atoms[shape];
        if (total * exponent < 0) {
            cancelled.push_back(factor);
        }
        total += exponent;
        if (total == 0) {
            atoms.erase(shape);
        }
    }

    NearEnd* end_;
};

}  // namespace layerbound::detail::reduction
