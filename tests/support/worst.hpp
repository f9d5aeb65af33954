// The running maximum of the tests, the examples and the benchmarks. With `std::max`, a NaN is
// passed over and an empty loop gives 0, so a broken solution would seem to have no error.
#pragma once

#include <stdexcept>

namespace test {

template <class Number>
class Worst {
public:
    void include(const Number& number) {
        if (is_empty_ || value_ < number) {
            value_ = number;
        } else if (!(number <= value_)) {
            value_ += number;  // one of the two is NaN, and so is the sum
        }
        is_empty_ = false;
    }

    /// The largest of the numbers, or NaN if any was. Throws if there were none.
    [[nodiscard]] Number value() const {
        if (is_empty_) {
            throw std::logic_error("nothing was measured");
        }
        return value_;
    }

private:
    Number value_{};
    bool is_empty_ = true;
};

}  // namespace test
