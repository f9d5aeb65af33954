// An MPFR number whose working precision belongs to the thread. In Boost 1.74 that of the variable
// type belongs to the process, so two solves of different precision would disturb each other.
#pragma once

#include <array>
#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <mpfr.h>
#include <ostream>
#include <span>
#include <vector>

namespace layerbound::runtime {

/// Sets this thread's precision for as long as it lives.
class WorkingDigits {
public:
    explicit WorkingDigits(int digits);
    WorkingDigits(const WorkingDigits&) = delete;
    WorkingDigits& operator=(const WorkingDigits&) = delete;
    ~WorkingDigits();

    /// 1000/301 is above log2(10), and two more bits keep the last digit.
    static constexpr long bits(int digits) { return digits * 1000L / 301 + 2; }

private:
    mpfr_prec_t bits_before_;
};

/// A new number has the working precision, and a copy that of its source. Each operation is
/// correctly rounded to nearest. Nothing is inline, which halves the time to compile an engine.
class BigFloat {
public:
#ifdef __SIZEOF_INT128__
    class WholeProducts;
#endif

    BigFloat();
    BigFloat(int whole);  // NOLINT(*-explicit-*)
    explicit BigFloat(const char* decimal);
    template <std::same_as<double> Double>
    explicit BigFloat(Double value) : BigFloat() {
        mpfr_set_d(&value_, value, MPFR_RNDN);
    }
    BigFloat(const BigFloat& other);
    BigFloat(BigFloat&& other) noexcept;
    BigFloat& operator=(const BigFloat& other);
    BigFloat& operator=(BigFloat&& other) noexcept;
    ~BigFloat();

    explicit operator int() const;
    explicit operator double() const;

    BigFloat& operator+=(const BigFloat& b);
    BigFloat& operator-=(const BigFloat& b);
    BigFloat& operator*=(const BigFloat& b);
    BigFloat& operator/=(const BigFloat& b);
    friend BigFloat operator+(const BigFloat& a, const BigFloat& b);
    friend BigFloat operator-(const BigFloat& a, const BigFloat& b);
    friend BigFloat operator*(const BigFloat& a, const BigFloat& b);
    friend BigFloat operator/(const BigFloat& a, const BigFloat& b);
    friend BigFloat operator-(const BigFloat& a);
    friend BigFloat pow(const BigFloat& a, const BigFloat& b);
    friend BigFloat ldexp(const BigFloat& a, int exponent);
    friend BigFloat frexp(const BigFloat& a, int* exponent);
    friend std::partial_ordering operator<=>(const BigFloat& a, const BigFloat& b);
    friend bool operator==(const BigFloat& a, const BigFloat& b);
    friend std::ostream& operator<<(std::ostream& out, const BigFloat& a);

    // clang-format off
    friend BigFloat sqrt(const BigFloat& a) { return a.map(mpfr_sqrt); }
    friend BigFloat exp(const BigFloat& a) { return a.map(mpfr_exp); }
    friend BigFloat log(const BigFloat& a) { return a.map(mpfr_log); }
    friend BigFloat sin(const BigFloat& a) { return a.map(mpfr_sin); }
    friend BigFloat cos(const BigFloat& a) { return a.map(mpfr_cos); }
    friend BigFloat tan(const BigFloat& a) { return a.map(mpfr_tan); }
    friend BigFloat sinh(const BigFloat& a) { return a.map(mpfr_sinh); }
    friend BigFloat cosh(const BigFloat& a) { return a.map(mpfr_cosh); }
    friend BigFloat tanh(const BigFloat& a) { return a.map(mpfr_tanh); }
    friend BigFloat atan(const BigFloat& a) { return a.map(mpfr_atan); }
    friend BigFloat erf(const BigFloat& a) { return a.map(mpfr_erf); }
    friend BigFloat erfc(const BigFloat& a) { return a.map(mpfr_erfc); }
    // clang-format on

private:
    using Unary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
    using Binary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

    [[nodiscard]] BigFloat map(Unary function) const;
    static BigFloat combine(Binary function, const BigFloat& a, const BigFloat& b);
    BigFloat& update(Binary function, const BigFloat& b);

    [[nodiscard]] bool is_on_heap() const;
    void become_zero(mpfr_prec_t bits);
    void release();
    void take(BigFloat& other);

    __mpfr_struct value_;
    std::array<mp_limb_t, 4> own_limbs_;  // spare up to 76 digits an allocation for each result
};

#ifdef __SIZEOF_INT128__
/// As in approx/whole_products.hpp. The row is kept in fixed point, so that no term is shifted,
/// normalised or rounded: a product costs one machine multiplication for each limb that it needs.
class BigFloat::WholeProducts {
public:
    /// At least one number, all finite. Each is kept down to the last bit of the largest.
    explicit WholeProducts(std::span<const BigFloat> row);

    BigFloat operator()(const std::int64_t* wholes, int spare_bits) const;

private:
    std::size_t count_;
    std::size_t places_;
    mpfr_exp_t top_;                    // the highest place ends at 2^top_
    std::vector<std::int64_t> digits_;  // signed, in base 2^64: those of the lowest place first
};
#endif

}  // namespace layerbound::runtime
