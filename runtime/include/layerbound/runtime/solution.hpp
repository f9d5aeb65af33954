// A solution from either engine, in any precision. Solutions are immutable, so copies are cheap,
// and any number of them may be used at once from any threads.
#pragma once

#include <cstddef>
#include <layerbound/runtime/number.hpp>
#include <layerbound/runtime/options.hpp>
#include <layerbound/runtime/problem.hpp>
#include <layerbound/runtime/reason.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace layerbound::runtime {

struct SolutionData;

/// Decimals around a true value.
struct Enclosure {
    std::string lower;
    std::string upper;
};

/// Good enough for a picture.
struct Step {
    Number from;  // it jumps between these two, which are far closer than a rounding
    Number to;
    Number before;
    Number after;
};

/// An unknown or a derivative of a solution, which it keeps alive.
class Quantity {
public:
    /// For the library's own use.
    Quantity(std::shared_ptr<const SolutionData> solution, std::size_t index);

    [[nodiscard]] const std::string& name() const;

    /// On the maximum error over the interval. One that was not shown may have none.
    [[nodiscard]] std::optional<Number> bound() const;

    /// About its largest magnitude.
    [[nodiscard]] Number size() const;

    /// Each x means its binary value, and must be in the interval or be the double next to an end.
    /// The values are rounded to double, which the bound does not cover.
    void evaluate(std::span<const double> x, std::span<double> values) const;

    /// The computed value at a point such as "1 - eps", to more digits than it is good for.
    [[nodiscard]] Number at(std::string_view point) const;

    /// Holds the true value at such a point. It needs a proven bound.
    [[nodiscard]] Enclosure enclose(std::string_view point) const;

    /// Quicker than `at`, and good enough for a picture. Past an end it is constant.
    [[nodiscard]] Number near(const Number& x) const;

    /// Its jumps inside the interval, from left to right.
    [[nodiscard]] std::vector<Step> steps() const;

private:
    std::shared_ptr<const SolutionData> solution_;
    std::size_t index_;
};

enum class End { left, right };

struct Summary {
    enum class Engine { convection, general };

    Engine engine = Engine::convection;
    std::string method{};  // such as "collocation of degree 12"
    std::string mesh{};    // the kind
    std::size_t cells = 0;
    std::size_t degree = 0;
    std::optional<int> iterations{};  // of de Boor's algorithm
    std::optional<End> outflow{};     // for the convection engine
    Precision precision{};
    bool is_certified = false;
    bool is_unique_everywhere = false;  // else it is the only solution nearby
    Description description{};          // the problem as that engine understood it
    std::vector<Reason> notes{};

    [[nodiscard]] const char* unique() const {
        return is_unique_everywhere ? "everywhere" : "nearby";
    }
};

class Solution {
public:
    /// For the library's own use.
    explicit Solution(std::shared_ptr<const SolutionData> data);

    [[nodiscard]] const Problem& problem() const;
    [[nodiscard]] const Summary& summary() const;

    /// What it was solved to, as decimals.
    [[nodiscard]] Text tolerance() const;
    [[nodiscard]] Text relative_tolerance() const;

    /// Those that the tolerance holds for. Each has a bound.
    [[nodiscard]] std::vector<Quantity> shown() const;

    /// The largest of their bounds.
    [[nodiscard]] Number bound() const;

    /// All that `operator[]` takes: the unknowns, their derivatives, and what was shown.
    [[nodiscard]] const std::vector<std::string>& names() const;
    [[nodiscard]] Quantity operator[](std::string_view name) const;

    /// The mesh from left to right, for i up to `cells`, with the digits that tell it apart.
    [[nodiscard]] Number node(std::size_t i) const;

    /// A cell's share of the bound.
    [[nodiscard]] Number share(std::size_t cell) const;

    /// The mesh points, every `stride`-th if that is above 1, and as many between them as the
    /// degree calls for and `budget` leaves room for.
    [[nodiscard]] std::vector<Number> places(std::size_t budget, std::size_t stride = 1) const;

    /// For the library's own use.
    [[nodiscard]] const SolutionData& data() const { return *data_; }

private:
    std::shared_ptr<const SolutionData> data_;
};

}  // namespace layerbound::runtime
