// Exact arithmetic on constants, to decide signs and equality. A value is a sum of rational
// multiples of atoms, such as 1, pi and exp(1/3). Like terms cancel exactly, so 1e20*pi + 1 is
// known to exceed 1e20*pi; what is left is enclosed. An answer is right or is withheld.
#pragma once

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <boost/rational.hpp>
#include <cmath>
#include <cstddef>
#include <layerbound/expression/formula.hpp>
#include <layerbound/expression/symbolic/range.hpp>
#include <layerbound/expression/symbolic/range_functions.hpp>
#include <layerbound/expression/symbolic/rewrite.hpp>
#include <layerbound/expression/symbolic/work_limit.hpp>
#include <layerbound/expression/tape.hpp>
#include <layerbound/scalar/exact.hpp>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace layerbound::detail::symbolic {

class Algebra {
public:
    /// Values with the same handle are equal, unless they are one of the first two.
    using Id = std::size_t;
    static constexpr Id undefined = 0;  // such as 1/0
    static constexpr Id doubtful = 1;   // such as 1/t, where t may be 0
    static constexpr Id zero = 2;
    static constexpr Id one = 3;

    explicit Algebra(WorkLimit& work) : work_(&work), values_(2) {
        values_.reserve(few_entries);
        intern({});
        intern({{one, Rational(1)}});
        pi_ = atom(leaf_key, 0, 0, RangeFunctions::pi());
    }

    [[nodiscard]] static bool is_number(Id a) { return a >= zero; }

    [[nodiscard]] std::optional<int> sign(Id a) const {
        const int known = values_[a].range.sign;
        return a == zero || known != 0 ? std::optional(known) : std::nullopt;
    }

    Id of(const Formula& constant) {
        std::vector<Id> ids;
        if (constant.node().children.empty()) {
            return of({constant, {}}, ids);
        }
        for (const Tape::Step& step : work_->steps_of(constant)) {
            ids.push_back(of(step, ids));
        }
        return ids.back();
    }

    /// One step, from the values of those before it.
    Id of(const Tape::Step& step, const std::vector<Id>& ids) {
        work_->spend(1);
        const FormulaNode& node = step.formula.node();
        switch (node.kind) {
            case FormulaNode::Kind::integer: return integer(node.integer);
            case FormulaNode::Kind::decimal: return decimal(node.text);
            case FormulaNode::Kind::pi: return pi_;
            case FormulaNode::Kind::binary: return dyadic(node.binary);
            case FormulaNode::Kind::variable: return doubtful;
            case FormulaNode::Kind::operation: break;
        }
        const auto argument = [&](std::size_t k) {
            return ids[step.arguments[std::min(k, node.children.size() - 1)]];
        };
        const Id a = argument(0);
        const Id b = argument(1);
        if (!is_number(a) || !is_number(b)) {
            return std::min(a, b);
        }
        switch (node.operation) {
            case operation_index<op::Negate>: return subtract(zero, a);
            case operation_index<op::IfLess>: return choose(a, b, argument(2), argument(3));
            default:
                return node.children.size() == 1 ? function(node.operation, a)
                                                 : binary(node.operation, a, b);
        }
    }

    template <class Operation>
    Id combine(Id a, Id b) {
        return is_number(a) && is_number(b) ? binary(operation_index<Operation>, a, b)
                                            : std::min(a, b);
    }

    Id subtract(Id a, Id b) { return is_number(b) ? add(a, scaled(b, Rational(-1))) : b; }

private:
    using Whole = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                                boost::multiprecision::et_off>;
    // Not cpp_rational: in Boost 1.74 its gcd returns a reference to a temporary.
    using Rational = boost::rational<Whole>;
    using Terms = std::map<Id, Rational>;  // by atom; no coefficient is zero

    struct Value {
        Terms terms;
        SignRange range;
    };

    // Past these sizes a value becomes an atom, which loses exactness and never truth.
    static constexpr std::size_t most_terms = 16;
    static constexpr std::size_t most_bits = 40'000;
    static constexpr auto leaf_key = static_cast<std::size_t>(-1);

    static std::size_t bits(const Whole& n) { return n.is_zero() ? 0 : msb(abs(n)) + 1U; }
    static std::size_t bits(const Rational& r) {
        return bits(r.numerator()) + bits(r.denominator());
    }

    /// Cutting to 64 bits moves the quotient by at most two roundings, and computing it by three.
    static SignRange enclose(const Rational& r) {
        const auto head = [](const Whole& n) {
            const auto dropped = static_cast<int>(std::max<std::size_t>(bits(n), 64) - 64);
            const auto leading = static_cast<unsigned long long>(abs(n) >> dropped);
            return std::pair(static_cast<SignRange::Real>(leading), dropped);
        };
        const auto [top, up] = head(r.numerator());
        const auto [bottom, down] = head(r.denominator());
        const SignRange::Real value = r.numerator().sign() * std::ldexp(top / bottom, up - down);
        return SignRange::around(value, value, r.numerator().sign());
    }

    Id intern(const Terms& terms) {
        std::vector<std::tuple<Id, Whole, Whole>> key;
        std::optional<SignRange> range;
        std::size_t size = 0;
        for (const auto& [id, factor] : terms) {
            key.emplace_back(id, factor.numerator(), factor.denominator());
            const SignRange term = id == one ? enclose(factor) : enclose(factor) * range_of(id);
            range = range ? *range + term : term;
            size = std::max(size, bits(factor));
            // A greatest common divisor takes quadratic time.
            work_->spend(1 + size / 32 + size * size / 200'000);
        }
        const auto [entry, is_new] = sums_.try_emplace(std::move(key), values_.size());
        if (is_new) {
            const bool too_large = terms.size() > most_terms || size > most_bits;
            values_.push_back({too_large ? Terms{{entry->second, Rational(1)}} : terms,
                               range.value_or(SignRange{0, 0, 0})});
        }
        return entry->second;
    }

    Id atom(std::size_t operation, Id a, Id b, const SignRange& range) {
        const auto [entry, is_new] = atoms_.try_emplace({operation, a, b}, values_.size());
        if (is_new) {
            values_.push_back({{{entry->second, Rational(1)}}, range});
        }
        return entry->second;
    }

    /// The one handle of a sum.
    Id sum(const Terms& terms) {
        const bool is_atom = terms.size() == 1 && is_unit(terms.begin()->second);
        return is_atom ? terms.begin()->first : intern(terms);
    }

    static bool is_whole(const Rational& r) { return r.denominator() == 1; }
    static bool is_unit(const Rational& r) { return is_whole(r) && r.numerator() == 1; }

    [[nodiscard]] SignRange range_of(Id a) const { return values_[a].range; }

    SignRange through(std::size_t operation, const SignRange& a) {
        constexpr std::size_t series_steps = 4;  // a series takes about as long as these
        work_->spend(series_steps);
        return RangeFunctions::of(operation, a);
    }

    /// a as factor * rest. The rest of a rational is `one`.
    [[nodiscard]] std::pair<Rational, Id> split(Id a) const {
        const Terms& terms = values_[a].terms;
        if (terms.size() == 1) {
            return {terms.begin()->second, terms.begin()->first};
        }
        return a == zero ? std::pair(Rational(0), one) : std::pair(Rational(1), a);
    }

    Id number(const Rational& r) { return scaled(one, r); }

    Id integer(long long n) {
        if (n == 0 || n == 1) {
            return n == 0 ? zero : one;
        }
        return number(Rational(n));
    }

    Id decimal(const std::string& text) {
        if (const auto known = decimals_.find(text); known != decimals_.end()) {
            return known->second;
        }
        const DecimalParts parts = split_decimal(text);
        const Rational digits{Whole(parts.digits.empty() ? "0" : parts.digits)};
        const Rational scale{pow(Whole(10), static_cast<unsigned>(std::labs(parts.exponent)))};
        return decimals_[text] = number(parts.exponent < 0 ? digits / scale : digits * scale);
    }

    Id dyadic(const Dyadic& exact) {
        const long shift = Dyadic::limb_bits * (exact.exponent + 1 - std::ssize(exact.limbs));
        if (exact == no_value || static_cast<std::size_t>(std::labs(shift)) > most_bits) {
            return doubtful;
        }
        Whole digits = 0;
        for (const int limb : exact.limbs) {
            digits = digits * Dyadic::radix + (exact.negative ? -limb : limb);
        }
        const Rational scale{Whole(1) << std::labs(shift)};
        return number(shift < 0 ? Rational(digits) / scale : Rational(digits) * scale);
    }

    Id scaled(Id a, const Rational& factor) {
        if (factor.numerator().is_zero() || a == zero) {
            return zero;
        }
        if (a == one) {
            return sum({{one, factor}});
        }
        Terms terms = values_[a].terms;
        for (auto& term : terms) {
            term.second *= factor;
        }
        return sum(terms);
    }

    Id add(Id a, Id b) {
        if (!is_number(a)) {
            return a;
        }
        Terms terms = values_[a].terms;
        for (const auto& [id, factor] : values_[b].terms) {
            work_->spend(bits(factor) / 32);
            if ((terms[id] += factor).numerator().is_zero()) {
                terms.erase(id);
            }
        }
        return sum(terms);
    }

    Id multiply(Id a, Id b) {
        const auto [r, s] = split(a);
        const auto [t, v] = split(b);
        const auto [first, second] = std::minmax(s, v);
        const SignRange range = range_of(s) * range_of(v);
        return scaled(
            first == one ? second : atom(operation_index<op::Multiply>, first, second, range),
            r * t);
    }

    Id divide(Id a, Id b) {
        if (range_of(b).sign == 0) {
            return b == zero ? undefined : doubtful;
        }
        const auto [r, s] = split(a);
        const auto [t, v] = split(b);
        if (s == v || v == one) {
            return scaled(s == v ? one : s, r / t);
        }
        const Id inverse = atom(operation_index<op::Divide>, one, v, range_of(v).reciprocal());
        return scaled(multiply(s, inverse), r / t);
    }

    Id power(Id a, Id b) {
        const int base_sign = range_of(a).sign;
        if (base_sign == 0) {
            // 0^b jumps at b = 0.
            return a == zero && range_of(b).sign > 0 ? zero : doubtful;
        }
        const auto [n, rest] = split(b);
        const bool whole_exponent = rest == one && is_whole(n);
        if (const auto [r, s] = split(a); whole_exponent && s == one && bits(n) < 18) {
            const auto count = static_cast<unsigned>(abs(n.numerator()));
            if (count * bits(r) <= most_bits) {
                const Rational top{pow(r.numerator(), count)};
                const Rational bottom{pow(r.denominator(), count)};
                return number(n.numerator().sign() < 0 ? bottom / top : top / bottom);
            }
        }
        if (base_sign < 0 && !whole_exponent) {
            return rest == one ? undefined : doubtful;
        }
        const SignRange logarithm = through(operation_index<op::Log>, range_of(a).magnitude());
        const SignRange size = through(operation_index<op::Exp>, logarithm * range_of(b));
        const bool negative = base_sign < 0 && bit_test(abs(n.numerator()), 0);
        return a == one || b == zero
                   ? one
                   : atom(operation_index<op::Power>, a, b, negative ? -size : size);
    }

    Id choose(Id a, Id b, Id if_less, Id otherwise) {
        const std::optional<int> order = sign(subtract(a, b));
        if (!order) {
            return doubtful;
        }
        return *order < 0 ? if_less : otherwise;
    }

    Id binary(std::size_t operation, Id a, Id b) {
        switch (operation) {
            case operation_index<op::Add>: return add(a, b);
            case operation_index<op::Subtract>: return subtract(a, b);
            case operation_index<op::Multiply>: return multiply(a, b);
            case operation_index<op::Divide>: return divide(a, b);
            case operation_index<op::Power>: return power(a, b);
            case operation_index<op::Min>: return choose(a, b, a, b);
            case operation_index<op::Max>: return choose(a, b, b, a);
            default: return doubtful;
        }
    }

    /// sin(a + shift * pi/2), if a is a multiple of pi/2.
    std::optional<Id> quarter_turns(Id a, int shift) {
        const auto [r, s] = split(a);
        if (a != zero && (s != pi_ || !is_whole(r + r))) {
            return std::nullopt;
        }
        const int turns = (static_cast<int>((r + r).numerator() % 4) + 4 + shift) % 4;
        return number(Rational(turns % 2 == 0 ? 0 : 2 - turns));
    }

    /// What an identity gives, beyond the one exact value in the table.
    std::optional<Id> by_identity(std::size_t operation, Id a) {
        switch (operation) {
            case operation_index<op::Abs>: return choose(a, zero, subtract(zero, a), a);
            case operation_index<op::Sin>: return quarter_turns(a, 0);
            case operation_index<op::Cos>: return quarter_turns(a, 1);
            case operation_index<op::Tan>:
                return divide(function(operation_index<op::Sin>, a),
                              function(operation_index<op::Cos>, a));
            case operation_index<op::Sech>:
                return divide(one, function(operation_index<op::Cosh>, a));
            case operation_index<op::Log10>:
                return combine<op::Divide>(function(operation_index<op::Log>, a),
                                           function(operation_index<op::Log>, integer(10)));
            case operation_index<op::Asin>:
            case operation_index<op::Acos>:
                if (a == zero || a == one || a == integer(-1)) {
                    const Rational r = split(a).first;
                    const bool is_sine = operation == operation_index<op::Asin>;
                    return scaled(pi_, (is_sine ? r : Rational(1) - r) / Rational(2));
                }
                return std::nullopt;
            case operation_index<op::Sqrt>:
                if (const auto [r, s] = split(a);
                    s == one && r.numerator().sign() >= 0 && bits(r) < 4000) {
                    const Rational root = Rational(boost::multiprecision::sqrt(r.numerator())) /
                                          Rational(boost::multiprecision::sqrt(r.denominator()));
                    return root * root == r ? std::optional(number(root)) : std::nullopt;
                }
                return std::nullopt;
            default: return std::nullopt;
        }
    }

    Id function(std::size_t operation, Id a) {
        const op::Point& exact = operation_traits[operation].exact;
        const op::Domain& domain = operation_traits[operation].domain;
        if (exact.is_known && a == integer(exact.at)) {
            return integer(exact.value);
        }
        if (const std::optional<Id> same = by_identity(operation, a); same || domain.has_gaps) {
            return same.value_or(doubtful);
        }
        const auto known = atoms_.find({operation, a, a});
        Id value = known != atoms_.end() ? known->second
                                         : atom(operation, a, a, through(operation, range_of(a)));
        const auto if_ordered = [&](Id less, Id more) {
            return domain.is_closed ? choose(more, less, undefined, value)
                                    : choose(less, more, value, undefined);
        };
        value = domain.high == op::Domain::no_edge ? value : if_ordered(a, integer(domain.high));
        return domain.low == op::Domain::no_edge ? value : if_ordered(integer(domain.low), a);
    }

    WorkLimit* work_;
    std::vector<Value> values_;
    std::map<std::vector<std::tuple<Id, Whole, Whole>>, Id> sums_;
    std::map<std::tuple<std::size_t, Id, Id>, Id> atoms_;
    std::map<std::string, Id> decimals_;
    Id pi_ = doubtful;
};

}  // namespace layerbound::detail::symbolic
