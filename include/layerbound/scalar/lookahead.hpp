// Brings an array into the cache bit by bit, from a loop that is busy with other data. The
// processor's own guesses start too late for arrays of a few pages.
#pragma once

#include <cstddef>
#include <layerbound/scalar/lanes.hpp>

namespace layerbound::detail {

template <class Real>
class Lookahead {
public:
    Lookahead() = default;
    Lookahead(const Real* start, std::size_t count) : next_(start), end_(start + count) {}

    /// Asks for the next `Count` numbers, if there are as many. Slow types never wait for memory.
    template <std::size_t Count>
    void advance() {
        if constexpr (HasLanes<Real>) {
            if (end_ - next_ >= static_cast<std::ptrdiff_t>(Count)) {
#pragma GCC unroll 8
                for (std::size_t i = 0; i < Count; i += cache_line / sizeof(Real)) {
                    __builtin_prefetch(next_ + i, 0, to_second_level);
                }
                next_ += Count;
            }
        }
    }

private:
    static constexpr std::size_t cache_line = 64;
    static constexpr int to_second_level = 2;  // the first is full with the data at hand

    const Real* next_ = nullptr;
    const Real* end_ = nullptr;
};

}  // namespace layerbound::detail
