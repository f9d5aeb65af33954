// The modes Z solve Z' = Z*' + G(x, Z) - G(x, Z*), with the rates on G's diagonal. The components
// are mixtures of the modes, each in its own unit.
#include "system/bound/random_system.hpp"
#include <cmath>
#include <layerbound/expression/differentiate.hpp>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/expression/rebuild.hpp>

namespace test {
namespace {

using lb::Formula;
using lb::detail::substituted;
using lb::detail::variable;

Formula bent(int kind, const Formula& a, const Formula& b) {
    switch (kind) {
        case 0: return a * b / 2;
        case 1: return sin(a + b / 2);
        case 2: return exp(a / 3);
        case 3: return a * abs(a) / 2;
        case 4: return 1 / (2 + pow(a, 2));
        case 5: return sqrt(4 + pow(a, 2));
        case 6: return tanh(a);
        case 7: return max(a, b) / 2;
        case 8: return pow(abs(a), 1.5) / 2;
        default: return log(9 + a) + atan(b) / 2;
    }
}

class Maker {
public:
    Maker(Dice& dice, bool narrow)
        : dice_(dice),
          narrow_(narrow),
          n_(1 + dice.below(dice.one_in(3) ? 4 : 2)),
          left_rows_(dice.below(n_ + 1)),
          is_stiff_(dice.one_in(2)),
          is_linear_(dice.one_in(2)),
          has_pole_(left_rows_ > 0 && dice.one_in(8)),
          left_(dice.one_in(2) ? Formula(0) : Formula(dice.below(9) - 4) / (3 + dice.below(3))),
          right_(left_ + Formula(1 + dice.below(6)) / (3 + dice.below(2))),
          t_((lb::x - left_) / (right_ - left_)) {}

    KnownSystem make() {
        for (int i = 0; i < n_; ++i) {
            solution_.push_back(has_pole_ && i == 0 ? Formula(t_ * mode()) : mode());
        }
        mix();
        std::vector<Formula> rates;
        std::array<std::vector<Formula>, 2> conditions;
        for (int i = 0; i < n_; ++i) {
            rates.push_back(rate_of(i));
            conditions[i < left_rows_ ? 0 : 1].push_back(condition_of(i));
        }
        known_.system = system_of(mixed(rates), left_, right_, conditions[0], conditions[1]);
        known_.exact = mixed(solution_);
        known_.system.is_affine = is_linear_;
        if (has_pole_) {
            const Formula m = dice_.decades(-1, 1.3);
            Formula& slope = known_.system.components[0].slope;
            slope = slope + m * units_[0] * over_t_ / (right_ - left_);
            known_.system.ends[0].poles.push_back({0, m});
        }
        if (dice_.one_in(3)) {
            known_.system.quantities.push_back({"q", modes_[0] / (1 + t_) + pow(modes_.back(), 2)});
        }
        return known_;
    }

private:
    /// A place in t, which is also noted in x.
    double feature() {
        const double t = dice_.between(0.05, 0.95);
        known_.features.push_back(lb::evaluate<double>(left_ + t * (right_ - left_)));
        return t;
    }

    Formula wave() {
        const double rate = dice_.between(0.5, 6);
        return sin(rate * t_ + dice_.between(0, 6));
    }

    Formula mode() {
        Formula sum = wave() / 2;
        if (is_stiff_ && dice_.one_in(2)) {
            const double width = dice_.decades(-6, -1);
            sum = sum + exp((dice_.one_in(2) ? Formula(-t_) : Formula(t_ - 1)) / width) / 2;
        }
        if (dice_.one_in(6)) {
            sum = sum + abs(t_ - feature()) / 2;
        }
        if (narrow_ && dice_.one_in(6)) {
            const double width = dice_.decades(-6, -2);
            const double height = dice_.decades(-6, -1);
            sum = sum + height * exp(-pow((t_ - feature()) / width, 2));
        }
        over_t_ = solution_.empty() ? sum : over_t_;
        return sum;
    }

    /// Y = unit (Z_i + weight Z_(i-1)).
    void mix() {
        for (int i = 0; i < n_; ++i) {
            units_.emplace_back(dice_.one_in(2) ? 1 : dice_.decades(-8, 8));
            weights_.emplace_back(i == 0 || (has_pole_ && i == 1) ? 0 : dice_.below(3) - 1);
            modes_.push_back(variable(1 + i) / units_[i] -
                             weights_[i] * (i > 0 ? modes_[i - 1] : 0));
        }
    }

    [[nodiscard]] std::vector<Formula> mixed(const std::vector<Formula>& z) const {
        std::vector<Formula> y;
        y.reserve(n_);
        for (int i = 0; i < n_; ++i) {
            y.push_back(units_[i] * (z[i] + weights_[i] * z[std::max(i - 1, 0)]));
        }
        return y;
    }

    [[nodiscard]] Formula gap(int i) const { return modes_[i] - solution_[i]; }

    Formula rate_of(int i) {
        const bool is_fast = is_stiff_ && !dice_.one_in(3);
        const double size = is_fast ? dice_.decades(1, 7) : 1;
        const double rate = is_fast ? (i < left_rows_ ? -size : size) : dice_.between(-3, 3);
        Formula factor = 1 + wave() / 3;
        if (dice_.one_in(6)) {
            factor = factor * if_else(t_ < feature(), 1, 3);
        }
        if (narrow_ && dice_.one_in(10)) {
            const double width = dice_.decades(-5, -2);
            const double height = dice_.decades(0, 3) * (is_fast || dice_.one_in(2) ? 1 : -1);
            factor = factor + std::max(height, -1 / width) * exp(-pow((t_ - feature()) / width, 2));
        }
        Formula sum = derivative(solution_[i]) + rate * factor * gap(i);
        for (int j = 0; j < n_; ++j) {
            if (j != i && dice_.one_in(2)) {
                sum = sum + dice_.between(-1, 1) * (j < i && dice_.one_in(2) ? size : 1) * gap(j);
            }
        }
        if (!is_linear_) {
            const int kind = dice_.below(10);
            const int a = dice_.below(i + 1);
            const int b = dice_.below(i + 1);
            sum = sum +
                  size / 4 *
                      (bent(kind, modes_[a], modes_[b]) - bent(kind, solution_[a], solution_[b]));
        }
        return sum;
    }

    Formula condition_of(int i) {
        if (has_pole_ && i == 0) {
            return variable(1);
        }
        const int other = dice_.below(n_);
        Formula sum = gap(i) + dice_.between(-0.3, 0.3) * gap(other);
        if (!is_linear_ && dice_.one_in(2)) {
            sum = sum + pow(modes_[i], 3) - pow(solution_[i], 3);
        }
        return substituted(sum, {i < left_rows_ ? left_ : right_});
    }

    Dice& dice_;
    bool narrow_;
    int n_;
    int left_rows_;
    bool is_stiff_;
    bool is_linear_;
    bool has_pole_;
    Formula left_;
    Formula right_;
    Formula t_;
    Formula over_t_;  // the first mode, without the factor t that a pole gives it
    std::vector<Formula> solution_;
    std::vector<Formula> modes_;
    std::vector<Formula> units_;
    std::vector<Formula> weights_;
    KnownSystem known_;
};

}  // namespace

KnownSystem random_system(Dice& dice, bool narrow) {
    return Maker(dice, narrow).make();
}

Path random_approximation(Dice& dice, const KnownSystem& known) {
    const int degree = 3 + dice.below(12);
    Path y = interpolated(known, degree, dice.decades(-std::min(degree + 1, 12), -3));
    for (int count = dice.one_in(2) ? 0 : 1 + dice.below(3); count > 0; --count) {
        const int j = dice.below(static_cast<int>(y.size()));
        const double change = dice.decades(-9, -3) * y.extent(j, y.cells() / 2);
        auto& numbers = dice.one_in(2) ? y.components[j].nodal : y.components[j].bubbles;
        const bool is_shift = dice.one_in(3);
        const std::size_t place = dice.below(static_cast<int>(numbers.size()));
        for (std::size_t k = 0; k < numbers.size(); ++k) {
            numbers[k] += is_shift || k == place ? change : 0;
        }
    }
    return y;
}

}  // namespace test
