// A Chebyshev model: a series with exact coefficients, and a remainder. It holds each function that
// is within the remainder of the series on [-1, 1], and each operation holds every possible result.
// A model that is not finite stands for "not defined". docs/fast-balls.md has the rounding terms.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <layerbound/approx/chebyshev.hpp>
#include <layerbound/enclose/coefficients.hpp>
#include <span>
#include <utility>

namespace layerbound::detail {

template <AnyBall Number>
class Model {
    using Kind = Coefficients<Number>;
    using Plain = typename Kind::Plain;
    using List = typename Kind::List;

public:
    /// Later terms go into the remainder.
    static constexpr std::size_t most_terms = Kind::most_terms;

    Model() {}  // NOLINT(*-use-equals-default): `Model{}` must not clear the unused storage
    explicit Model(const Number& constant) : Model(of({&constant, 1})) {}

    static Model unknown() { return Model(Number::unknown()); }
    static Model line(const Number& centre, const Number& half) {
        return of(std::array{centre, half});
    }

    /// Holds each Chebyshev series with coefficients in these balls.
    static Model of(std::span<const Number> series) {
        Model result;
        for (std::size_t k = 0; k < series.size(); ++k) {
            result.rest_ += Kind::spread(series[k]);
            if (k < most_terms) {
                result.terms_.push_back(Kind::centre(series[k]));
            } else {
                result.rest_ = Kind::above(result.rest_ + magnitude(Kind::centre(series[k])));
            }
        }
        result.settle();
        return result;
    }

    /// Holds the derivative of each such series. |T_k'| <= k^2.
    static Model slope_of(std::span<const Number> series) {
        Model exact;
        Plain doubt(0);
        for (std::size_t k = 0; k < series.size(); ++k) {
            const Plain spread = Kind::spread(series[k]);
            const Plain left_out = k < most_terms ? Plain(0) : magnitude(Kind::centre(series[k]));
            doubt = Kind::above(doubt + Plain(static_cast<long>(k * k)) * (spread + left_out));
            if (k < most_terms) {
                exact.terms_.push_back(Kind::centre(series[k]));
            }
        }
        exact.settle();
        return widened(exact.derivative(), Kind::number(doubt));
    }

    [[nodiscard]] std::size_t terms() const { return terms_.size(); }
    [[nodiscard]] Number operator[](std::size_t k) const {
        return k < terms() ? Number(Kind::number(terms_[k])) : Number(0);
    }
    [[nodiscard]] Number remainder() const { return Kind::number(rest_); }
    [[nodiscard]] bool is_zero() const { return terms_.empty() && rest_ == Plain(0); }
    friend bool is_finite(const Model& a) { return is_finite(Plain(a.sum_ + a.rest_)); }

    /// At least max |f|, as |T_k| <= 1.
    [[nodiscard]] Number size() const { return Kind::number(Kind::above(sum_ + rest_)); }
    /// At least max |f|, and within 9% of that for the series.
    [[nodiscard]] Number peak() const {
        return Kind::number(Kind::above(Kind::peak(terms_, sum_) + rest_));
    }
    /// Holds every value.
    [[nodiscard]] Number range() const {
        return widened((*this)[0], Kind::number(Kind::above(size_from(1) + rest_)));
    }
    [[nodiscard]] Number at_left() const {
        return sum_of([](std::size_t k, const Number& term) { return k % 2 == 0 ? term : -term; });
    }
    [[nodiscard]] Number at_right() const {
        return sum_of([](std::size_t /*k*/, const Number& term) { return term; });
    }
    /// The mean of T_k is 1 / (1 - k^2) for an even k.
    [[nodiscard]] Number mean() const {
        return sum_of([](std::size_t k, const Number& term) {
            return k % 2 == 0 ? term / Number(1 - static_cast<long>(k * k)) : Number(0);
        });
    }
    /// No value is above it. Unlike the range, it is sharp for a monotone series.
    [[nodiscard]] Number top() const {
        Number plain = upper_end(range());
        if (terms() <= 2) {
            return plain;
        }
        const Model exact = polynomial();
        const Number slopes = exact.derivative().range();
        const Number zero(0);
        const Number rising = exact.at_left() + scaled(larger(zero, upper_end(slopes)), 1);
        const Number falling = exact.at_right() - scaled(smaller(zero, lower_end(slopes)), 1);
        return upper_end(smaller(plain, smaller(rising, falling) + remainder()));
    }

    /// The series alone, which is exact.
    [[nodiscard]] Model polynomial() const {
        Model result = *this;
        result.rest_ = is_finite(*this) ? Plain(0) : rest_;
        return result;
    }

    [[nodiscard]] Model truncated(std::size_t count) const {
        Model result = *this;
        result.cut_to(count);
        return result;
    }

    friend Model widened(Model a, const Number& error) {
        a.rest_ = Kind::above(a.rest_ + magnitude(Kind::centre(error)) + Kind::spread(error));
        return a;
    }

    /// The integral from -1.
    [[nodiscard]] Model integral() const {
        Model result;
        result.rest_ = rest_ + rest_;
        if (!terms_.empty()) {
            result.terms_.resize(terms() + 1);
            integrate_series(terms_.data(), terms(), result.terms_.data());
            result.pay([&] { return result.weighted([](std::size_t k) { return k + 6; }); });
            result.cut_to(most_terms);
        }
        return result;
    }

    /// Not finite unless the remainder is 0, since nothing is known of a remainder's slope.
    [[nodiscard]] Model derivative() const {
        if (!(rest_ == Plain(0)) || !is_finite(*this)) {
            return unknown();
        }
        Model result;
        if (terms() > 1) {
            result.terms_.resize(terms());
            differentiate_series(terms_.data(), terms(), result.terms_.data());
            result.pay([&] { return weighted([](std::size_t k) { return k * k * (k / 2 + 2); }); });
        }
        return result;
    }

    /// The model on [from, to], in a variable that runs over [-1, 1]. The balls must hold places in
    /// [-1, 1].
    [[nodiscard]] Model restricted(const Number& from, const Number& to) const {
        if (from == Number(-1) && to == Number(1)) {
            return *this;
        }
        const Number centre = scaled(from + to, -1);
        const Number half = scaled(to - from, -1);
        // With the midpoints the line is off by d. Then T_k and T_k' / k^2 stay below
        // cosh(k sqrt(2 d)), which is below 9/8 for 16 k^2 d <= 1.
        const Plain doubt = Kind::above(Kind::spread(centre) + Kind::spread(half));
        if (!(doubt * Plain(static_cast<long>(16 * terms() * terms())) <= Plain(1))) {
            return unknown();
        }
        Model result = after(Kind::centre(centre), Kind::centre(half));
        const Plain moved = result.rest_ + doubt * weighted([](std::size_t k) { return k * k; });
        result.rest_ = rest_ + moved + moved / Plain(8);
        result.settle();
        result.drop_what_is_lost();
        return result;
    }

    friend Model operator-(Model a) {
        for (Plain& term : a.terms_) {
            term = -std::move(term);
        }
        return a;
    }

    Model& operator+=(const Model& b) {
        return combine(b, [](Plain& term, const Plain& other) { term += other; });
    }
    Model& operator-=(const Model& b) {
        return combine(b, [](Plain& term, const Plain& other) { term -= other; });
    }
    friend Model operator+(Model a, const Model& b) { return std::move(a += b); }
    friend Model operator-(Model a, const Model& b) { return std::move(a -= b); }

    /// Adds factor b.
    Model& add(const Number& factor, const Model& b) {
        if ((b.is_zero() && is_finite(factor)) || (factor == Number(0) && is_finite(b))) {
            return *this;
        }
        const Plain centre = Kind::centre(factor);
        const Plain added = magnitude(centre) * b.sum_;
        rest_ += magnitude(centre) * b.rest_ + Kind::spread(factor) * (b.sum_ + b.rest_);
        const std::size_t count = b.terms();
        terms_.resize(std::max(terms(), count));
        for (std::size_t k = 0; k < count; ++k) {
            terms_[k] += centre * b.terms_[k];
        }
        pay([&] { return Plain(sum_ + added); });
        return *this;
    }

    friend Model operator*(const Number& factor, const Model& b) {
        Model result;
        result.add(factor, b);
        return result;
    }

    /// a b, in at most `count` terms.
    friend Model product(const Model& a, const Model& b, std::size_t count) {
        if (a.terms() > b.terms()) {
            return product(b, a, count);
        }
        Model result;
        if (a.terms() <= 1) {
            result.add(a.range(), b);
            result.cut_to(count);
            return result;
        }
        result.rest_ =
            Kind::multiply(a.terms_, b.terms_, std::max<std::size_t>(count, 1), result.terms_) +
            a.sum_ * b.rest_ + a.rest_ * (b.sum_ + b.rest_);
        result.pay([&] { return Plain(a.weighted([](std::size_t i) { return i + 3; }) * b.sum_); });
        result.drop_what_is_lost();
        return result;
    }

    friend Model operator*(const Model& a, const Model& b) { return product(a, b, most_terms); }

private:
    template <class Weight>
    [[nodiscard]] Plain weighted(const Weight& weight) const {
        return Kind::weighted({terms_.data(), terms()}, weight);
    }

    [[nodiscard]] Plain size_from(std::size_t first) const {
        first = std::min(first, terms());
        return Kind::weighted({terms_.data() + first, terms() - first}, Kind::once);
    }

    /// The small terms go first, so that the large ones are rounded least often.
    template <class Term>
    [[nodiscard]] Number sum_of(const Term& term) const {
        Number sum(0);
        for (std::size_t k = terms(); k-- > 0;) {
            sum += term(k, Kind::number(terms_[k]));
        }
        return widened(sum, remainder());
    }

    /// Ends each change: it raises a remainder that was rounded to nearest.
    void settle() {
        while (!terms_.empty() && terms_.back() == Plain(0)) {
            terms_.pop_back();
        }
        sum_ = size_from(0);
        rest_ = Kind::above(rest_);
    }

    /// Ends a change that rounded the terms, by at most `units()` units in `double`.
    template <class Units>
    void pay(const Units& units) {
        settle();
        rest_ = Kind::above(rest_ + Kind::round_off(terms_, units));
    }

    void cut_to(std::size_t count) {
        if (count < terms()) {
            rest_ = Kind::above(rest_ + size_from(count));
            terms_.resize(count);
            sum_ = size_from(0);
        }
    }

    /// Terms that are together far below the remainder cost time, and tell nothing.
    void drop_what_is_lost() {
        const Plain little = rest_ / Plain(64);
        Plain dropped(0);
        std::size_t count = terms();
        while (count > 1 && (dropped += magnitude(terms_[count - 1])) < little) {
            --count;
        }
        cut_to(count);
    }

    template <class Update>
    Model& combine(const Model& b, const Update& update) {
        const bool is_exact = terms_.empty() || b.terms_.empty();
        const std::size_t count = b.terms();
        terms_.resize(std::max(terms(), count));
        for (std::size_t k = 0; k < count; ++k) {
            update(terms_[k], b.terms_[k]);
        }
        rest_ += b.rest_;
        if (is_exact && std::same_as<Plain, double>) {
            settle();
        } else {
            pay([this] { return sum_; });
        }
        return *this;
    }

    /// The series at y = centre + half t by Clenshaw's recurrence, with the sum of the steps'
    /// rounding errors for a remainder. The error in step k acts as a change of coefficient k, so
    /// it counts with |T_k(y)|, and is not carried through the steps.
    [[nodiscard]] Model after(const Plain& centre, const Plain& half) const {
        const std::size_t count = terms();
        const Plain stretch = magnitude(centre) + magnitude(half);
        std::array<List, 2> sums{List(count + 1, Plain(0)), List(count + 1, Plain(0))};
        std::array<Plain, 2> sizes{Plain(0), Plain(0)};
        Model result;
        for (std::size_t k = count; k-- > 0;) {
            const List& last = sums[(k + 1) % 2];
            List& next = sums[k % 2];
            // 2 t T_j = T_(j+1) + T_|j-1|. The last step takes y for 2 y.
            const Plain same = k > 0 ? Plain(centre + centre) : centre;
            const Plain beside = k > 0 ? half : Plain(half / Plain(2));
            const std::size_t length = count - k;
            next[0] = same * last[0] + beside * last[1] - next[0] + terms_[k];
            for (std::size_t j = 1; j < length; ++j) {
                const Plain sides =
                    j == 1 ? Plain(last[0] + last[0] + last[2]) : Plain(last[j - 1] + last[j + 1]);
                next[j] = same * last[j] + beside * sides - next[j];
            }
            result.rest_ += Kind::round_off(next, [&] {
                const Plain before =
                    std::exchange(sizes[k % 2], Kind::weighted({next.data(), length}, Kind::once));
                return Plain(Plain(8) * stretch * sizes[(k + 1) % 2] + Plain(2) * before +
                             sizes[k % 2]);
            });
        }
        result.terms_.assign(sums[0].begin(), sums[0].begin() + count);
        return result;
    }

    List terms_;
    Plain sum_{0};  // at least the sum of the |terms_|
    Plain rest_{0};
};

}  // namespace layerbound::detail
