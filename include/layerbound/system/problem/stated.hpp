// Any equations as a constexpr tree with no scalar type, and their passage to an `EquationSet`.
#pragma once

#include <boost/hana/unpack.hpp>
#include <concepts>
#include <layerbound/expression/constant.hpp>
#include <layerbound/system/problem/statement.hpp>
#include <layerbound/system/problem/tally.hpp>
#include <layerbound/system/problem/unknowns.hpp>
#include <string>
#include <type_traits>

namespace layerbound {
namespace detail {

/// Turns trees into formulas in the terms of a set, which must outlive it.
class Transcriber {
public:
    explicit Transcriber(EquationSet& set) : set_(&set) {}

    template <class E>
    Formula operator()(const E& leaf) const requires(!has_unknown<E>) {
        return leaf;
    }

    template <FixedName Name, bool IsConstant>
    Formula operator()(const Unknown<Name, IsConstant>& /*leaf*/) const {
        const std::string name(Name.view());
        return IsConstant ? set_->constant(name) : set_->function(name);
    }

    template <class E>
    Formula operator()(const Prime<E>& node) const {
        return set_->prime((*this)(node.operand));
    }

    /// The limit of the whole operand, which for x/u is not made from those of its parts.
    template <bool IsLeft, class E>
    Formula operator()(const AtEnd<IsLeft, E>& node) const {
        return set_->value((*this)(node.operand), IsLeft ? set_->left : set_->right);
    }

    template <class Operation, class... Children>
    Formula operator()(const Node<Operation, Children...>& node) const
        requires(has_unknown<Children> || ...) {
        return hana::unpack(node.children, [this](const auto&... children) {
            return make_formula(operation_index<Operation>, {(*this)(children)...});
        });
    }

    template <class Left, class Right>
    [[nodiscard]] EquationSet::Equality equality(const Equality<Left, Right>& both) const {
        return {(*this)(both.left), (*this)(both.right)};
    }

private:
    EquationSet* set_;
};

template <class... Old, class... New>
constexpr auto appended(const hana::tuple<Old...>& list, const New&... more) {
    return hana::unpack(
        list, [&](const Old&... old) { return hana::tuple<Old..., New...>(old..., more...); });
}

/// The modifiers return a changed copy. A guess is kept as the equality of an unknown and a value.
template <class Laws, class From, class To, class Conditions, class Guesses>
struct StatedEquations {
    Laws laws;
    From from;
    To to;
    Conditions conditions;
    Guesses guesses;

    template <Operand Left, Operand Right>
    [[nodiscard]] constexpr auto on(const Left& left, const Right& right) const {
        return made(as_constant(left), as_constant(right), conditions, guesses);
    }

    template <class... Rules>
    [[nodiscard]] constexpr auto at_left(const Rules&... rules) const {
        return coupled(at_end<true>(rules)...);
    }

    template <class... Rules>
    [[nodiscard]] constexpr auto at_right(const Rules&... rules) const {
        return coupled(at_end<false>(rules)...);
    }

    /// Conditions in `at_left(...)`, `at_right(...)` and unknown constants.
    template <class... Rules>
    [[nodiscard]] constexpr auto coupled(const Rules&... rules) const {
        static_assert((is_equality<Rules> && ...),
                      "layerbound: a condition is written with ==, as in u == 1");
        static_assert(!Tally::of<Rules...>().has_free_function,
                      "layerbound: in coupled(), write at_left(u) or at_right(u) for each value");
        return made(from, to, appended(conditions, rules...), guesses);
    }

    template <class Target, Operand Start>
    [[nodiscard]] constexpr auto guess(const Target& target, const Start& start) const {
        static_assert(
            requires { []<FixedName Name, bool Is>(Unknown<Name, Is>) {}(target); },
            "layerbound: a guess is for an unknown itself; its derivatives follow");
        static_assert(!has_unknown<Start>, "layerbound: a guess cannot depend on an unknown");
        return made(from, to, conditions,
                    appended(guesses, make_equality(target, as_expression(start))));
    }

    [[nodiscard]] EquationSet to_set() const {
        constexpr Tally own = Tally::of<Laws>();
        constexpr Tally stated = Tally::of<Laws, Conditions>();
        constexpr std::size_t constants = stated.names() - own.names();  // in conditions alone
        constexpr std::size_t given = decltype(hana::unpack(conditions, Count{}))::value;
        static_assert(stated.functions() == own.functions(),
                      "layerbound: a condition has an unknown that is in no equation");
        static_assert(Tally::of<Laws, Conditions, Guesses>().names() == stated.names(),
                      "layerbound: a guess is for an unknown that the problem does not have");
        static_assert(given >= own.conditions() + constants,
                      "layerbound: too few conditions; each order of an unknown takes one, and so "
                      "does each unknown constant");
        static_assert(given <= own.conditions() + constants,
                      "layerbound: too many conditions; each order of an unknown takes one, and so "
                      "does each unknown constant");
        EquationSet set;
        set.left = from;
        set.right = to;
        const Transcriber write(set);
        const auto all = [&](const auto&... equalities) {
            return std::vector<EquationSet::Equality>{write.equality(equalities)...};
        };
        set.equations = hana::unpack(laws, all);
        set.conditions = hana::unpack(conditions, all);
        for (const auto& [target, start] : hana::unpack(guesses, all)) {
            set.guess(target, start);
        }
        return set;
    }

private:
    struct Count {
        template <class... Parts>
        std::integral_constant<std::size_t, sizeof...(Parts)> operator()(
            const Parts&... /*parts*/) const {
            return {};
        }
    };

    template <bool IsLeft, class Rule>
    static constexpr auto at_end(const Rule& rule) {
        if constexpr (is_equality<Rule>) {
            static_assert(!Tally::of<Rule>().has_end_value,
                          "layerbound: a condition with at_left(u) or at_right(u) goes into "
                          "coupled()");
            return make_equality(AtEnd<IsLeft, decltype(rule.left)>{{}, rule.left},
                                 AtEnd<IsLeft, decltype(rule.right)>{{}, rule.right});
        } else {
            return rule;
        }
    }

    template <class... Parts>
    [[nodiscard]] constexpr auto made(const Parts&... parts) const {
        return StatedEquations<Laws, Parts...>{laws, parts...};
    }
};

template <class T>
inline constexpr bool is_stated_equations = false;

template <class... Parts>
inline constexpr bool is_stated_equations<StatedEquations<Parts...>> = true;

}  // namespace detail

/// What `equations` returns, or `FormulaEquations`.
template <class T>
concept Equations = detail::is_stated_equations<std::remove_cvref_t<T>> ||
    std::same_as<std::remove_cvref_t<T>, FormulaEquations>;

/// One equation for each unknown function, on [0, 1].
template <class... Laws>
constexpr auto equations(const Laws&... laws) {
    using namespace detail;
    constexpr Tally tally = Tally::of<Laws...>();
    constexpr bool is_equalities = (is_equality<Laws> && ...);
    static_assert(is_equalities, "layerbound: an equation is written with ==, as in prime(u) == u");
    static_assert(!is_equalities || (sizeof...(Laws) > 0 && tally.functions() == sizeof...(Laws)),
                  "layerbound: there must be one equation for each unknown function");
    static_assert(!tally.has_end_value,
                  "layerbound: an equation cannot hold a value at an end; put an unknown constant "
                  "in its place, and add the condition that the two are equal");
    static_assert(!is_equalities || tally.functions(1) == tally.functions(),
                  "layerbound: each unknown function must have a prime in some equation");
    return StatedEquations<hana::tuple<Laws...>, Zero, One, hana::tuple<>, hana::tuple<>>{
        hana::tuple<Laws...>(laws...), {}, {}, {}, {}};
}

template <Equations P>
FormulaEquations to_formulas(const P& problem) {
    if constexpr (std::same_as<P, FormulaEquations>) {
        return problem;
    } else {
        return problem.to_set();
    }
}

}  // namespace layerbound
