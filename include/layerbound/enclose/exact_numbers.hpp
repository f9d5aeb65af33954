// A list of binary numbers that belongs to no scalar type, as a certificate holds them. Doubles
// stay doubles, since the quick proofs read them often.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdlib>
#include <layerbound/enclose/fast_ball.hpp>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace layerbound::detail {

class ExactNumbers {
public:
    ExactNumbers() = default;
    explicit ExactNumbers(std::vector<double> numbers) : doubles_(std::move(numbers)) {}

    /// Only the midpoints count.
    explicit ExactNumbers(std::vector<Ball> numbers) : balls_(std::move(numbers)) {
        for (Ball& number : balls_) {
            number = is_finite(number) ? midpoint(std::move(number)) : number;
        }
    }

    /// From any range of scalars.
    template <class Range>
    static ExactNumbers of(const Range& numbers) {
        using Real = typename Range::value_type;
        if constexpr (std::same_as<Real, double> || std::same_as<Real, float>) {
            return ExactNumbers(std::vector<double>(numbers.begin(), numbers.end()));
        } else {
            std::vector<Ball> balls;
            balls.reserve(numbers.size());
            for (const Real& number : numbers) {
                balls.push_back(is_finite(number) ? exact_ball(number, 64) : Ball::unknown());
            }
            return ExactNumbers(std::move(balls));
        }
    }

    /// Numbers that no point of the balls is above.
    template <AnyBall Number>
    static ExactNumbers above(const std::vector<Number>& balls) {
        std::vector<std::conditional_t<std::same_as<Number, Ball>, Ball, double>> tops;
        tops.reserve(balls.size());
        for (const Number& ball : balls) {
            if constexpr (std::same_as<Number, Ball>) {
                tops.push_back(upper_end(ball));
            } else {
                tops.push_back(ball.high());
            }
        }
        return ExactNumbers(std::move(tops));
    }

    [[nodiscard]] std::size_t size() const { return doubles_.size() + balls_.size(); }

    [[nodiscard]] bool are_finite() const {
        const auto holds = [](const auto& number) { return is_finite(number); };
        return std::ranges::all_of(doubles_, holds) && std::ranges::all_of(balls_, holds);
    }

    /// Finite, and 0 or within 2^(2^20) of 1 either way. An exact sum of any two is then short.
    [[nodiscard]] bool are_in_range() const {
        return are_finite() && std::ranges::all_of(balls_, [](const Ball& number) {
                   return number == Ball(0) || std::abs(binary_exponent(number)) < 1L << 20;
               });
    }

    /// Holds number k, and computes with `bits` if it is a `Ball`. Throws past the end.
    template <AnyBall Number = Ball>
    [[nodiscard]] Number at(std::size_t k, Bits bits) const {
        if (!balls_.empty()) {
            return number_from<Number>(Ball(*balls_.at(k).get(), bits));
        }
        const double number = doubles_.at(k);
        return is_finite(number) ? exact_number<Number>(number, bits) : Number::unknown();
    }

    /// Each rounded up, which changes none that the type can hold. One that is out of its range
    /// becomes one that is not finite.
    template <Scalar Real>
    [[nodiscard]] std::vector<Real> rounded_up() const {
        if constexpr (std::same_as<Real, double>) {
            if (balls_.empty()) {
                return doubles_;
            }
        }
        std::vector<Real> numbers;
        numbers.reserve(size());
        for (std::size_t k = 0; k < size(); ++k) {
            try {
                numbers.push_back(round_up<Real>(at(k, 2 * bits_of<Real>())));
            } catch (const NeedsPrecision&) {
                numbers.push_back(Real(1) / Real(0));
            }
        }
        return numbers;
    }

    /// Throws unless the type holds each of them exactly.
    template <class List, Scalar Real = typename List::value_type>
    [[nodiscard]] List exactly() const {
        constexpr long range = 1L << 20;  // that of `binary_exponent`
        const Bits bits = bits_of<Real>();
        List held;
        held.reserve(size());
        for (std::size_t k = 0; k < size(); ++k) {
            if constexpr (std::same_as<Real, double>) {
                if (const auto number = at<FastBall>(k, bits); number.rad() == 0) {
                    held.push_back(number.mid());
                    continue;
                }
            }
            const Ball number = at(k, bits);
            const bool may_fit = number == Ball(0) || (std::abs(binary_exponent(number)) < range &&
                                                       upper_end(number) == number);
            held.push_back(may_fit && !(number == Ball(0)) ? round_dyadic<Real>(ball_dyadic(number))
                                                           : Real(0));
            if (!may_fit || !is_finite(held.back()) || !(exact_ball(held.back(), bits) == number)) {
                throw InvalidInput("the certificate's number " + quote(number, 20) +
                                   " is not one of this type, which has " + std::to_string(bits) +
                                   " bits");
            }
        }
        return held;
    }

private:
    // One of the two is empty.
    std::vector<double> doubles_;
    std::vector<Ball> balls_;
};

}  // namespace layerbound::detail
