// What the type of an expression says of its unknowns, so that a miscount fails to compile.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/system/problem/limits.hpp>
#include <layerbound/system/problem/unknowns.hpp>
#include <string_view>

namespace layerbound::detail {

class Tally {
public:
    bool has_end_value = false;
    bool has_free_function = false;  // one that is not taken at an end

    /// Of expressions and equalities, and of tuples of them.
    template <class... Parts>
    static constexpr Tally of() {
        Tally tally;
        (tally.add(Tag<Parts>{}, {}), ...);
        return tally;
    }

    [[nodiscard]] constexpr std::size_t names() const { return count_; }

    /// The unknown functions that have at least this order.
    [[nodiscard]] constexpr std::size_t functions(unsigned order = 0) const {
        std::size_t total = 0;
        for (std::size_t k = 0; k < count_; ++k) {
            total += !entries_[k].is_constant && entries_[k].order >= order ? 1 : 0;
        }
        return total;
    }

    /// One for each order of a function, and one for each constant.
    [[nodiscard]] constexpr std::size_t conditions() const {
        std::size_t total = 0;
        for (std::size_t k = 0; k < count_; ++k) {
            total += entries_[k].is_constant ? 1 : entries_[k].order;
        }
        return total;
    }

private:
    template <class T>
    struct Tag {};

    struct Place {
        unsigned primes = 0;
        bool is_at_end = false;
    };

    struct Entry {
        std::string_view name;
        bool is_constant = false;
        unsigned order = 0;
    };

    template <class Leaf>
    constexpr void add(Tag<Leaf> /*type*/, Place /*place*/) {}

    template <FixedName Name, bool IsConstant>
    constexpr void add(Tag<Unknown<Name, IsConstant>> /*type*/, Place place) {
        has_free_function = has_free_function || !(IsConstant || place.is_at_end);
        std::size_t k = 0;
        while (k < count_ &&
               !(entries_[k].name == Name.view() && entries_[k].is_constant == IsConstant)) {
            ++k;
        }
        if (k < entries_.size()) {
            entries_[k] = {Name.view(), IsConstant, std::max(entries_[k].order, place.primes)};
            count_ = std::max(count_, k + 1);
        }
    }

    template <class E>
    constexpr void add(Tag<Prime<E>> /*type*/, Place place) {
        add(Tag<E>{}, {place.primes + 1, place.is_at_end});
    }

    template <bool IsLeft, class E>
    constexpr void add(Tag<AtEnd<IsLeft, E>> /*type*/, Place /*place*/) {
        has_end_value = true;
        add(Tag<E>{}, {0, true});
    }

    template <class Operation, class... Children>
    constexpr void add(Tag<Node<Operation, Children...>> /*type*/, Place place) {
        (add(Tag<Children>{}, place), ...);
    }

    template <class Left, class Right>
    constexpr void add(Tag<Equality<Left, Right>> /*type*/, Place place) {
        add(Tag<Left>{}, place);
        add(Tag<Right>{}, place);
    }

    template <class... Parts>
    constexpr void add(Tag<hana::tuple<Parts...>> /*type*/, [[maybe_unused]] Place place) {
        (add(Tag<Parts>{}, place), ...);
    }

    std::array<Entry, most_components + 1> entries_{};  // one too many, to be found out
    std::size_t count_ = 0;
};

}  // namespace layerbound::detail
