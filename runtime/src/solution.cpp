// `Solution` and `Quantity`, over an `Approximation`.
#include <cmath>
#include <layerbound/runtime/solution.hpp>
#include <layerbound/system/problem/words.hpp>
#include <limits>
#include "print/places.hpp"
#include "print/points.hpp"
#include "search/names.hpp"
#include "solution_data.hpp"
#include "thread_caches.hpp"

namespace layerbound::runtime {
namespace {

std::size_t below(std::size_t count, std::size_t index, const std::string& what) {
    if (index >= count) {
        throw InvalidInput("there is no " + what + ' ' + std::to_string(index) + ", only " +
                           std::to_string(count) + " from 0 on");
    }
    return index;
}

Text decimal_of(const std::optional<Ball>& tolerance) {
    constexpr int digits = 17;  // as many as anyone types
    return tolerance ? Text(brief(*tolerance, digits)) : std::nullopt;
}

}  // namespace

Quantity::Quantity(std::shared_ptr<const SolutionData> solution, std::size_t index)
    : solution_(std::move(solution)), index_(index) {}

const std::string& Quantity::name() const {
    return solution_->u->names()[index_];
}

std::optional<Number> Quantity::bound() const {
    const std::optional<Ball> bound = solution_->u->bound(index_);
    return bound ? std::optional(number_of(upper_end(*bound))) : std::nullopt;
}

Number Quantity::size() const {
    return number_of(solution_->u->size(index_));
}

void Quantity::evaluate(std::span<const double> x, std::span<double> values) const {
    free_caches_when_thread_ends();
    if (values.size() < x.size()) {
        throw InvalidInput("there are " + std::to_string(x.size()) + " points, and room for " +
                           std::to_string(values.size()) + " values");
    }
    const Approximation& u = *solution_->u;
    const double low = std::nextafter(to_double(u.node(0)), -HUGE_VAL);
    const double high = std::nextafter(to_double(u.node(u.cells())), HUGE_VAL);
    for (const double at : x) {
        if (!(low <= at && at <= high && std::isfinite(at))) {
            const ProblemData& problem = solution_->problem.data();
            throw InvalidInput("the point " + problem.variable + " = " + detail::quote(at) +
                               " is outside the interval " + problem.domain.text());
        }
    }
    u.evaluate(index_, x, values);
}

Number Quantity::at(std::string_view point) const {
    free_caches_when_thread_ends();
    const Formula x = typed_point(solution_->problem.data(), std::string(point));
    return number_of(solution_->u->exact_value(index_, x));
}

Enclosure Quantity::enclose(std::string_view point) const {
    free_caches_when_thread_ends();
    const std::optional<Ball> bound = solution_->u->bound(index_);
    if (!bound) {
        throw BadInput(Reason::of(name(), " has no bound, so it cannot be enclosed; name it in ",
                                  Option::show));
    }
    if (!solution_->summary.is_certified) {
        throw BadInput(Reason::of("the bound is only estimated, so it encloses nothing; leave out ",
                                  Option::estimate));
    }
    constexpr long digits_below_bound = 3;  // they widen the enclosure by 0.1% at most
    const Formula x = typed_point(solution_->problem.data(), std::string(point));
    const Ball value = solution_->u->exact_value(index_, x);
    const long place = is_zero(*bound) ? decade(value) - solution_->summary.precision.digits
                                       : decade(*bound) - digits_below_bound;
    return {DecimalText(value - *bound, place, Round::down).plain(),
            DecimalText(value + *bound, place, Round::up).plain()};
}

Number Quantity::near(const Number& x) const {
    free_caches_when_thread_ends();
    return number_of(solution_->u->rough_value(index_, x.value().ball));
}

std::vector<Step> Quantity::steps() const {
    free_caches_when_thread_ends();
    std::vector<Step> steps;
    for (const detail::Jump& jump : visible_jumps(*solution_->u, index_)) {
        steps.push_back({number_of(jump.place.low), number_of(jump.place.high),
                         number_of(jump.before), number_of(jump.after)});
    }
    return steps;
}

Solution::Solution(std::shared_ptr<const SolutionData> data) : data_(std::move(data)) {}

const Problem& Solution::problem() const {
    return data_->problem;
}

const Summary& Solution::summary() const {
    return data_->summary;
}

Text Solution::tolerance() const {
    return decimal_of(data_->tolerance);
}

Text Solution::relative_tolerance() const {
    return decimal_of(data_->relative_tolerance);
}

std::vector<Quantity> Solution::shown() const {
    std::vector<Quantity> quantities;
    quantities.reserve(data_->shown.size());
    for (const std::size_t index : data_->shown) {
        quantities.emplace_back(data_, index);
    }
    return quantities;
}

Number Solution::bound() const {
    Number largest;
    for (const Quantity& quantity : shown()) {
        largest = std::max(largest, quantity.bound().value());
    }
    return largest;
}

const std::vector<std::string>& Solution::names() const {
    return data_->u->names();
}

Quantity Solution::operator[](std::string_view name) const {
    const std::optional<std::size_t> index = index_of(names(), name);
    if (!index) {
        throw BadInput(Reason::of("the solution has no ", cite(name), ", only ",
                                  detail::joined(names()), "; ", Option::show,
                                  " takes any formula"));
    }
    return {data_, *index};
}

Number Solution::node(std::size_t i) const {
    return number_of(data_->u->node(below(data_->u->cells() + 1, i, "node")));
}

Number Solution::share(std::size_t cell) const {
    return number_of(data_->u->share(below(data_->u->cells(), cell, "cell")));
}

std::vector<Number> Solution::places(std::size_t budget, std::size_t stride) const {
    std::vector<Number> places;
    for (const Ball& x : places_in(*data_->u, budget, stride)) {
        places.push_back(number_of(x));
    }
    return places;
}

}  // namespace layerbound::runtime
