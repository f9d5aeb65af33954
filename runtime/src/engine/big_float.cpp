// `BigFloat`, on MPFR's interface for numbers whose limbs the caller owns.
#include "engine/big_float.hpp"
#include <cstddef>
#include <string>
#include <utility>
#include "engine/heartbeat.hpp"

namespace layerbound::runtime {
namespace {

thread_local mpfr_prec_t working_bits = 128;
thread_local Heartbeat* heartbeat = nullptr;
thread_local unsigned counted = 0;

}  // namespace

Heartbeat::Heartbeat(std::function<void()> callback)
    : callback_(std::move(callback)), outer_(std::exchange(heartbeat, this)) {}

Heartbeat::~Heartbeat() {
    heartbeat = outer_;
}

void Heartbeat::count() {
    constexpr unsigned period = 1024;  // a tenth of a second if each is a function at 1,000 digits
    if (++counted % period == 0 && heartbeat != nullptr && heartbeat->callback_) {
        const Heartbeat silence({});
        silence.outer_->callback_();
    }
}

WorkingDigits::WorkingDigits(int digits)
    : bits_before_(std::exchange(working_bits, bits(digits))) {}

WorkingDigits::~WorkingDigits() {
    working_bits = bits_before_;
}

bool BigFloat::is_on_heap() const {
    return mpfr_custom_get_significand(&value_) != own_limbs_.data();
}

/// The number must hold no limbs on the heap.
void BigFloat::become_zero(mpfr_prec_t bits) {
    const std::size_t count = mpfr_custom_get_size(bits) / sizeof(mp_limb_t);
    mp_limb_t* limbs = count <= own_limbs_.size() ? own_limbs_.data() : new mp_limb_t[count];
    mpfr_custom_init_set(&value_, MPFR_ZERO_KIND, 0, bits, limbs);
}

void BigFloat::release() {
    if (is_on_heap()) {
        delete[] static_cast<mp_limb_t*>(mpfr_custom_get_significand(&value_));
        become_zero(MPFR_PREC_MIN);
    }
}

void BigFloat::take(BigFloat& other) {
    value_ = other.value_;
    if (other.is_on_heap()) {
        other.become_zero(MPFR_PREC_MIN);
    } else {
        own_limbs_ = other.own_limbs_;
        mpfr_custom_move(&value_, own_limbs_.data());
    }
}

BigFloat::BigFloat() {
    become_zero(working_bits);
}

BigFloat::BigFloat(int whole) : BigFloat() {
    mpfr_set_si(&value_, whole, MPFR_RNDN);
}

BigFloat::BigFloat(const char* decimal) : BigFloat() {
    if (mpfr_set_str(&value_, decimal, 10, MPFR_RNDN) != 0) {
        mpfr_set_nan(&value_);
    }
}

BigFloat::BigFloat(const BigFloat& other) {
    become_zero(mpfr_get_prec(&other.value_));
    mpfr_set(&value_, &other.value_, MPFR_RNDN);
}

BigFloat::BigFloat(BigFloat&& other) noexcept {
    take(other);
}

BigFloat& BigFloat::operator=(const BigFloat& other) {
    if (this == &other) {
        return *this;
    }
    if (mpfr_get_prec(&value_) != mpfr_get_prec(&other.value_)) {
        release();
        become_zero(mpfr_get_prec(&other.value_));
    }
    mpfr_set(&value_, &other.value_, MPFR_RNDN);
    return *this;
}

BigFloat& BigFloat::operator=(BigFloat&& other) noexcept {
    if (this != &other) {
        release();
        take(other);
    }
    return *this;
}

BigFloat::~BigFloat() {
    release();
}

BigFloat::operator int() const {
    return static_cast<int>(mpfr_get_si(&value_, MPFR_RNDZ));
}

BigFloat::operator double() const {
    return mpfr_get_d(&value_, MPFR_RNDN);
}

BigFloat BigFloat::map(Unary function) const {
    Heartbeat::count();
    BigFloat result;
    function(&result.value_, &value_, MPFR_RNDN);
    return result;
}

BigFloat BigFloat::combine(Binary function, const BigFloat& a, const BigFloat& b) {
    Heartbeat::count();
    BigFloat result;
    function(&result.value_, &a.value_, &b.value_, MPFR_RNDN);
    return result;
}

BigFloat& BigFloat::update(Binary function, const BigFloat& b) {
    if (mpfr_get_prec(&value_) != working_bits) {
        return *this = combine(function, *this, b);
    }
    Heartbeat::count();
    function(&value_, &value_, &b.value_, MPFR_RNDN);
    return *this;
}

// clang-format off
BigFloat& BigFloat::operator+=(const BigFloat& b) { return update(mpfr_add, b); }
BigFloat& BigFloat::operator-=(const BigFloat& b) { return update(mpfr_sub, b); }
BigFloat& BigFloat::operator*=(const BigFloat& b) { return update(mpfr_mul, b); }
BigFloat& BigFloat::operator/=(const BigFloat& b) { return update(mpfr_div, b); }
BigFloat operator+(const BigFloat& a, const BigFloat& b) { return BigFloat::combine(mpfr_add, a, b); }
BigFloat operator-(const BigFloat& a, const BigFloat& b) { return BigFloat::combine(mpfr_sub, a, b); }
BigFloat operator*(const BigFloat& a, const BigFloat& b) { return BigFloat::combine(mpfr_mul, a, b); }
BigFloat operator/(const BigFloat& a, const BigFloat& b) { return BigFloat::combine(mpfr_div, a, b); }
BigFloat pow(const BigFloat& a, const BigFloat& b) { return BigFloat::combine(mpfr_pow, a, b); }
BigFloat operator-(const BigFloat& a) { return a.map(mpfr_neg); }
// clang-format on

BigFloat ldexp(const BigFloat& a, int exponent) {
    BigFloat result;
    mpfr_mul_2si(&result.value_, &a.value_, exponent, MPFR_RNDN);
    return result;
}

BigFloat frexp(const BigFloat& a, int* exponent) {
    BigFloat result;
    mpfr_exp_t wide = 0;
    mpfr_frexp(&wide, &result.value_, &a.value_, MPFR_RNDN);
    *exponent = static_cast<int>(wide);
    return result;
}

std::partial_ordering operator<=>(const BigFloat& a, const BigFloat& b) {
    if (mpfr_nan_p(&a.value_) || mpfr_nan_p(&b.value_)) {
        return std::partial_ordering::unordered;
    }
    return mpfr_cmp(&a.value_, &b.value_) <=> 0;
}

bool operator==(const BigFloat& a, const BigFloat& b) {
    return mpfr_equal_p(&a.value_, &b.value_) != 0;
}

std::ostream& operator<<(std::ostream& out, const BigFloat& a) {
    constexpr std::size_t most_other_letters = 32;  // the sign, the point and the exponent
    const auto digits = static_cast<int>(out.precision());
    std::string text(static_cast<std::size_t>(digits) + most_other_letters, '\0');
    mpfr_snprintf(text.data(), text.size(), "%.*Rg", digits, &a.value_);
    return out << text.c_str();
}

}  // namespace layerbound::runtime
