// A finite binary number of any precision and range, for results that a double may not hold.
#pragma once

#include <compare>
#include <memory>
#include <string>

namespace layerbound::runtime {

enum class Round { down, nearest, up };

/// Arithmetic rounds to the larger precision of the operands, which is enough for a picture and
/// proves nothing.
class Number {
public:
    struct Value;

    explicit Number(long whole = 0);
    explicit Number(std::shared_ptr<const Value> value);
    static Number power_of_ten(long exponent);

    friend Number operator+(const Number& a, const Number& b);
    friend Number operator-(const Number& a, const Number& b);
    friend Number operator*(const Number& a, const Number& b);
    friend Number operator/(const Number& a, const Number& b);
    friend std::strong_ordering operator<=>(const Number& a, const Number& b);
    friend bool operator==(const Number& a, const Number& b);

    [[nodiscard]] Number magnitude() const;
    [[nodiscard]] Number scaled(long power_of_two) const;

    /// The nearest multiple of 10^place.
    [[nodiscard]] Number rounded(long place) const;

    [[nodiscard]] double to_double() const;

    /// Of the magnitude. Minus infinity for 0.
    [[nodiscard]] double log10() const;

    /// The power of ten that the first digit counts, give or take one next to a power. 0 for 0.
    [[nodiscard]] long decade() const;

    /// Such as 1.25e-3.
    [[nodiscard]] std::string scientific(int digits, Round direction = Round::nearest) const;

    /// Such as 0.00125, with an exponent only where that would take many zeros.
    [[nodiscard]] std::string plain(int digits) const;

    /// The same, down to 10^place.
    [[nodiscard]] std::string fixed(long place) const;

    /// As `plain`, without zeros at the end.
    [[nodiscard]] std::string brief(int digits = 6) const;

    /// For the library's own use.
    [[nodiscard]] const Value& value() const { return *value_; }

private:
    std::shared_ptr<const Value> value_;
};

}  // namespace layerbound::runtime
