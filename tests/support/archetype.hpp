// A scalar with only what the library asks for: no conversion to or from double, no numeric_limits.
#pragma once

#include <cmath>
#include <compare>
#include <concepts>
#include <ostream>

namespace test {

class Archetype {
public:
    Archetype() = default;
    template <std::same_as<int> Int>
    explicit Archetype(Int number) : value_(number) {}

    // clang-format off
    Archetype& operator+=(Archetype b) { value_ += b.value_; return *this; }
    Archetype& operator-=(Archetype b) { value_ -= b.value_; return *this; }
    Archetype& operator*=(Archetype b) { value_ *= b.value_; return *this; }
    Archetype& operator/=(Archetype b) { value_ /= b.value_; return *this; }
    friend Archetype operator+(Archetype a, Archetype b) { return a += b; }
    friend Archetype operator-(Archetype a, Archetype b) { return a -= b; }
    friend Archetype operator*(Archetype a, Archetype b) { return a *= b; }
    friend Archetype operator/(Archetype a, Archetype b) { return a /= b; }
    friend Archetype operator-(Archetype a) { return of(-a.value_); }
    friend auto operator<=>(Archetype a, Archetype b) { return a.value_ <=> b.value_; }
    friend bool operator==(Archetype a, Archetype b) { return a.value_ == b.value_; }
    friend std::ostream& operator<<(std::ostream& out, Archetype a) { return out << a.value_; }
    friend Archetype sqrt(Archetype a) { return of(std::sqrt(a.value_)); }
    friend Archetype exp(Archetype a) { return of(std::exp(a.value_)); }
    friend Archetype log(Archetype a) { return of(std::log(a.value_)); }
    friend Archetype cos(Archetype a) { return of(std::cos(a.value_)); }
    friend Archetype atan(Archetype a) { return of(std::atan(a.value_)); }
    // clang-format on

private:
    static Archetype of(long double value) {
        Archetype result;
        result.value_ = value;
        return result;
    }

    long double value_ = 0;
};

}  // namespace test
