// Polynomials and truncated power series with ball coefficients: an owning wrapper of `arb_poly_t`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <layerbound/enclose/ball.hpp>
#include <utility>
#include <vector>

namespace layerbound::detail {

class Series {
public:
    Series() { arb_poly_init(terms_); }
    Series(std::initializer_list<Ball> coefficients) : Series() {
        slong k = 0;
        for (const Ball& coefficient : coefficients) {
            set(k++, coefficient);
        }
    }
    Series(const Series& other) : bits_(other.bits_) {
        arb_poly_init(terms_);
        arb_poly_set(terms_, other.terms_);
    }
    Series(Series&& other) noexcept : Series() { swap(other); }
    Series& operator=(Series other) noexcept {
        swap(other);
        return *this;
    }
    ~Series() { arb_poly_clear(terms_); }

    [[nodiscard]] slong length() const { return arb_poly_length(terms_); }
    [[nodiscard]] Bits bits() const { return bits_; }

    [[nodiscard]] Ball operator[](slong k) const {
        return k < length() ? Ball(terms_->coeffs[k], bits_) : Ball(0, bits_);
    }

    void set(slong k, const Ball& coefficient) {
        bits_ = std::max(bits_, coefficient.bits());
        arb_poly_set_coeff_arb(terms_, k, coefficient.get());
    }

    /// function(result, this, arguments..., bits), as Arb orders them.
    template <class Function, class... Arguments>
    [[nodiscard]] Series map(Function function, const Arguments&... arguments) const {
        Series result;
        result.bits_ = std::max({bits_, bits_in(arguments)...});
        function(result.terms_, terms_, unwrap(arguments)..., result.bits_);
        return result;
    }

    friend Series operator+(const Series& a, const Series& b) { return a.map(arb_poly_add, b); }
    friend Series operator-(const Series& a, const Series& b) { return a.map(arb_poly_sub, b); }
    friend Series operator*(const Series& a, const Series& b) { return a.map(arb_poly_mul, b); }
    friend Series operator*(const Ball& a, const Series& b) {
        return b.map(arb_poly_scalar_mul, a);
    }
    friend Series operator-(Series a) {
        arb_poly_neg(a.terms_, a.terms_);
        return a;
    }

    [[nodiscard]] Series derivative() const { return map(arb_poly_derivative); }
    [[nodiscard]] Series integral() const { return map(arb_poly_integral); }

    [[nodiscard]] Ball operator()(const Ball& t) const {
        Ball value(0, bits_);
        arb_poly_evaluate_horner(value.get(), terms_, t.get(), bits_);
        return value;
    }

    /// The polynomial on [from, to], in a variable that runs over [-1, 1].
    [[nodiscard]] Series restricted(const Ball& from, const Ball& to) const {
        if (from == Ball(-1) && to == Ball(1)) {
            return *this;
        }
        Series result = map(arb_poly_taylor_shift, scaled(from + to, -1));
        const Ball half = scaled(to - from, -1);
        Ball factor(1, result.bits_);
        for (slong k = 1; k < result.length(); ++k) {
            factor *= half;
            arb_mul(result.terms_->coeffs + k, result.terms_->coeffs + k, factor.get(),
                    result.bits_);
        }
        return result;
    }

    /// At least the maximum on [-1, 1] of the terms from t^first on, as |t^k| <= 1.
    [[nodiscard]] Ball size(slong first = 0) const {
        Ball sum(0, bits_);
        for (slong k = first; k < length(); ++k) {
            arb_add_error(sum.get(), terms_->coeffs + k);
        }
        return upper_end(sum);
    }

    /// The coefficients in the Chebyshev basis, by Horner's rule: 2t T_k = T_(k+1) + T_|k-1|.
    [[nodiscard]] std::vector<Ball> chebyshev() const {
        const auto count = static_cast<std::size_t>(std::max<slong>(length(), 1));
        // These are the weights of z^k and of z^-k, with 2t = z + 1/z.
        std::vector<Ball> sums(count + 1, Ball(0, bits_));
        std::vector<Ball> next = sums;
        for (std::size_t power = count; power-- > 0;) {
            arb_mul_2exp_si(next[0].get(), sums[1].get(), 1);
            next[0] += scaled((*this)[static_cast<slong>(power)], -static_cast<long>(power));
            for (std::size_t k = 1; k + power < count; ++k) {
                arb_add(next[k].get(), sums[k - 1].get(), sums[k + 1].get(), bits_);
            }
            std::swap(sums, next);
        }
        sums.pop_back();
        for (std::size_t k = 1; k < count; ++k) {
            arb_mul_2exp_si(sums[k].get(), sums[k].get(), 1);
        }
        return sums;
    }

    /// The inverse of `chebyshev`, by Clenshaw's recurrence.
    static Series from_chebyshev(const std::vector<Ball>& coefficients) {
        Series current;
        Series before;
        for (std::size_t k = coefficients.size(); k-- > 0;) {
            Series next = current;
            arb_poly_shift_left(next.terms_, next.terms_, 1);
            arb_poly_scalar_mul_2exp_si(next.terms_, next.terms_, k == 0 ? 0 : 1);
            next.set(0, coefficients[k]);
            before = std::exchange(current, next - before);
        }
        return current;
    }

private:
    static const arb_poly_struct* unwrap(const Series& series) { return series.terms_; }
    static arb_srcptr unwrap(const Ball& ball) { return ball.get(); }
    static slong unwrap(slong count) { return count; }
    static Bits bits_in(const Series& series) { return series.bits_; }
    static Bits bits_in(const Ball& ball) { return ball.bits(); }
    static Bits bits_in(slong /*count*/) { return 0; }

    void swap(Series& other) noexcept {
        arb_poly_swap(terms_, other.terms_);
        std::swap(bits_, other.bits_);
    }

    arb_poly_t terms_;
    Bits bits_ = 64;
};

}  // namespace layerbound::detail
