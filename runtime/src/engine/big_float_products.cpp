// `BigFloat::WholeProducts`, on limbs.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <gmp.h>
#include <vector>
#include "engine/big_float.hpp"
#include "engine/heartbeat.hpp"

#ifdef __SIZEOF_INT128__
namespace layerbound::runtime {
namespace {

__extension__ using Wide = __int128;

constexpr long limb_bits = 64;
static_assert(GMP_NUMB_BITS == limb_bits);

/// Above the largest number: one bit for the sign, and one for the carry of a signed digit.
constexpr long head_bits = 2;
/// Below its last bit, so that the cuts of all the terms add up to less than one rounding.
constexpr long guard_bits = 16;

std::size_t limbs_for(long bits) {
    return static_cast<std::size_t>((bits + limb_bits - 1) / limb_bits);
}

/// The bits of the number from 2^top down, in two's complement.
void align(mpfr_srcptr number, mpfr_exp_t top, std::vector<mp_limb_t>& limbs) {
    std::ranges::fill(limbs, 0);
    const auto size = static_cast<mp_size_t>(limbs.size());
    if (!mpfr_regular_p(number) || top - mpfr_get_exp(number) >= size * limb_bits) {
        return;
    }
    const long gap = top - mpfr_get_exp(number);
    const mp_size_t end = size - gap / limb_bits;
    const auto length = static_cast<mp_size_t>(limbs_for(mpfr_get_prec(number)));
    const mp_size_t used = std::min(length, end);
    const auto* const own = static_cast<const mp_limb_t*>(mpfr_custom_get_significand(number));
    std::copy_n(own + (length - used), used, limbs.begin() + (end - used));
    if (gap % limb_bits != 0) {
        mpn_rshift(limbs.data(), limbs.data(), end, static_cast<unsigned>(gap % limb_bits));
    }
    if (mpfr_signbit(number)) {
        mpn_neg(limbs.data(), limbs.data(), size);
    }
}

}  // namespace

BigFloat::WholeProducts::WholeProducts(std::span<const BigFloat> row)
    : count_(row.size()),
      places_(limbs_for(head_bits + mpfr_get_prec(&row.front().value_) + guard_bits)),
      top_(mpfr_get_emin()),
      digits_(places_ * count_) {
    for (const BigFloat& number : row) {
        if (mpfr_regular_p(&number.value_)) {
            top_ = std::max(top_, mpfr_get_exp(&number.value_) + head_bits);
        }
    }
    std::vector<mp_limb_t> limbs(places_);
    for (std::size_t j = 0; j < count_; ++j) {
        align(&row[j].value_, top_, limbs);
        Wide rest = 0;
        for (std::size_t place = 0; place < places_; ++place) {
            rest += limbs[place];
            const auto digit = static_cast<std::int64_t>(rest);
            digits_[place * count_ + j] = digit;
            rest = (rest - digit) >> limb_bits;
        }
    }
}

BigFloat BigFloat::WholeProducts::operator()(const std::int64_t* wholes, int spare_bits) const {
    Heartbeat::count();
    BigFloat result;
    const long bits = std::max(mpfr_get_prec(&result.value_) - spare_bits, 0L);
    const std::size_t used = std::min(places_, limbs_for(head_bits + bits + guard_bits));
    std::vector<mp_limb_t> limbs(used + 1);
    Wide sum = 0;
    for (std::size_t k = 0; k < used; ++k) {
        const std::int64_t* const digits = &digits_[(places_ - used + k) * count_];
        for (std::size_t j = 0; j < count_; ++j) {
            sum += static_cast<Wide>(digits[j]) * wholes[j];
        }
        limbs[k] = static_cast<mp_limb_t>(sum);
        sum >>= limb_bits;
    }
    limbs[used] = static_cast<mp_limb_t>(sum);
    const auto size = static_cast<mp_size_t>(limbs.size());
    if (sum < 0) {
        mpn_neg(limbs.data(), limbs.data(), size);
    }
    __mpz_struct view;
    mpfr_set_z_2exp(&result.value_, mpz_roinit_n(&view, limbs.data(), sum < 0 ? -size : size),
                    top_ - (size - 1) * limb_bits, MPFR_RNDN);
    return result;
}

}  // namespace layerbound::runtime
#endif
