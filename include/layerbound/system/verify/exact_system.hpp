// A first-order system as the proof sees it: its ends enclosed, and its formulas sorted
// by what must be shown of them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/enclose/model_program.hpp>
#include <layerbound/system/bound/quantity_errors.hpp>
#include <layerbound/system/verify/exact_end.hpp>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

namespace layerbound::detail {

/// Throws unless the certificate has what the verifier assumes.
inline void require_of_certificate(bool holds, const char* what) {
    if (!holds) {
        throw NoProof(std::string("the certificate proves nothing: it must have ") + what);
    }
}

inline bool is_ascending(const std::vector<Ball>& points) {
    return std::ranges::adjacent_find(
               points, [](const Ball& a, const Ball& b) { return !(a < b); }) == points.end();
}

/// The sets of formulas that are modelled together.
enum class Formulas : std::size_t {
    slopes,
    linear,   // the entries of F_Y, then one over each divisor, then the guards
    on_box,   // those of the entries that have unknowns, then all that may fail on a box
    derived,  // of `DerivedQuantities`
    at_left,  // of `ExactEnd`
    at_right,
    count
};

class ExactSystem {
public:
    const FirstOrderSystem& system;
    Bits bits;
    std::size_t size;
    std::array<ExactEnd, 2> ends;  // the left one first
    Span whole;
    std::vector<JacobianEntry> entries;
    std::vector<std::size_t> varying;  // the entries with unknowns
    DerivedQuantities derived;
    bool is_affine = true;  // for all Y, as the formulas show

    /// The system must outlive it.
    ExactSystem(const FirstOrderSystem& given, Bits precision)
        : system((require_no_parameter(given), given)),
          bits(precision),
          size(given.components.size()),
          ends{{{given, true, bits}, {given, false, bits}}},
          whole(Span::around({left(), right()})),
          derived(given) {
        if (!(left() < right()) || ends[0].conditions + ends[1].conditions != size) {
            throw NoProof(
                "no proof: the system needs an interval, and one condition for each "
                "component");
        }
        sort_equations();
        is_affine = is_affine && ends[0].is_affine && ends[1].is_affine;
        list(Formulas::at_left) = ends[0].formulas;
        list(Formulas::at_right) = ends[1].formulas;
        list(Formulas::derived) = derived.formulas;
    }

    [[nodiscard]] const Ball& left() const { return ends[0].point; }
    [[nodiscard]] const Ball& right() const { return ends[1].point; }

    /// Once a tube has closed.
    [[nodiscard]] bool is_unique_everywhere() const { return is_affine && system.is_affine; }

    [[nodiscard]] const std::vector<Formula>& formulas(Formulas which) const {
        return lists_[static_cast<std::size_t>(which)];
    }

    template <AnyBall Number>
    ModelProgram<Number>& program(Formulas which) {
        auto& made = std::get<Programs<Number>>(programs_)[static_cast<std::size_t>(which)];
        return made ? *made
                    : made.emplace(formulas(which), bits, whole,
                                   std::vector{system.left, system.right});
    }

    [[nodiscard]] Place place(const Ball& from, const Ball& to) const {
        Place result{
            {lower_end(from), upper_end(to)}, scaled(from + to, -1), scaled(to - from, -1)};
        // The ends have a radius of their own. At 0 the numbers never run out, so a limit is set.
        const long width = binary_exponent(result.half);
        result.is_point = width < binary_exponent(result.centre) + 16 - bits ||
                          width < binary_exponent(right() - left()) - 4 * bits;
        return result;
    }

    [[nodiscard]] std::string place_text(const Span& x) const {
        return system.variable + " = " + quote(x.avoids_zero() ? midpoint(x.ball()) : Ball(0), 12);
    }

private:
    static constexpr auto set_count = static_cast<std::size_t>(Formulas::count);
    template <class Number>
    using Programs = std::array<std::optional<ModelProgram<Number>>, set_count>;

    std::vector<Formula>& list(Formulas which) { return lists_[static_cast<std::size_t>(which)]; }

    void sort_equations() {
        const std::vector<Formula>& slopes = list(Formulas::slopes) =
            formulas_of(system.components, &Component::slope);
        WithJacobian all(slopes, size);
        entries = std::move(all.entries);
        std::vector<Formula>& linear = list(Formulas::linear);
        std::vector<Formula>& on_box = list(Formulas::on_box);
        linear.assign(all.outputs.begin() + std::ssize(slopes), all.outputs.end());
        for (std::size_t k = 0; k < entries.size(); ++k) {
            if (has_unknowns(linear[k])) {
                varying.push_back(k);
                on_box.push_back(linear[k]);
            }
        }
        for (const Formula& divisor : system.divisors) {
            linear.push_back(1 / divisor);
            if (has_unknowns(divisor)) {
                on_box.push_back(linear.back());
            }
        }
        std::ranges::remove_copy_if(slopes, std::back_inserter(on_box), is_total);
        linear.insert(linear.end(), system.guards.begin(), system.guards.end());
        std::ranges::remove_copy_if(system.guards, std::back_inserter(on_box), is_total);
        is_affine = on_box.empty();
    }

    std::array<std::vector<Formula>, set_count> lists_;
    std::tuple<Programs<FastBall>, Programs<Ball>> programs_;
};

}  // namespace layerbound::detail
