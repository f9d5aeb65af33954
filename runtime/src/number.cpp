// `Number`, as the midpoint of a ball.
#include <layerbound/runtime/number.hpp>
#include <utility>
#include "decimal.hpp"

namespace layerbound::runtime {

Number::Number(long whole) : value_(std::make_shared<const Value>(Value{Ball(whole)})) {}

Number::Number(std::shared_ptr<const Value> value) : value_(std::move(value)) {}

Number Number::power_of_ten(long exponent) {
    return number_of(runtime::power_of_ten(exponent));
}

Number operator+(const Number& a, const Number& b) {
    return number_of(a.value().ball + b.value().ball);
}

Number operator-(const Number& a, const Number& b) {
    return number_of(a.value().ball - b.value().ball);
}

Number operator*(const Number& a, const Number& b) {
    return number_of(a.value().ball * b.value().ball);
}

Number operator/(const Number& a, const Number& b) {
    return number_of(a.value().ball / b.value().ball);
}

std::strong_ordering operator<=>(const Number& a, const Number& b) {
    return arf_cmp(arb_midref(a.value().ball.get()), arb_midref(b.value().ball.get())) <=> 0;
}

bool operator==(const Number& a, const Number& b) {
    return a.value().ball == b.value().ball;
}

Number Number::magnitude() const {
    return number_of(detail::magnitude(value_->ball));
}

Number Number::scaled(long power_of_two) const {
    return number_of(detail::scaled(value_->ball, power_of_two));
}

Number Number::rounded(long place) const {
    return number_of(detail::decimal_ball(fixed(place), value_->ball.bits()));
}

double Number::to_double() const {
    return runtime::to_double(value_->ball);
}

double Number::log10() const {
    return log10_of(value_->ball);
}

long Number::decade() const {
    return runtime::decade(value_->ball);
}

std::string Number::scientific(int digits, Round direction) const {
    return runtime::scientific(value_->ball, digits, direction);
}

std::string Number::plain(int digits) const {
    return DecimalText::with_digits(value_->ball, digits).plain();
}

std::string Number::fixed(long place) const {
    return DecimalText(value_->ball, place).plain();
}

std::string Number::brief(int digits) const {
    return runtime::brief(value_->ball, digits);
}

}  // namespace layerbound::runtime
