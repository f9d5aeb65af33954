// Seeded random numbers. LAYERBOUND_CASES and LAYERBOUND_SEED choose which cases are run.
#pragma once

#include <cmath>
#include <cstdlib>
#include <random>
#include <string>

namespace test {

inline long from_environment(const char* name, long otherwise) {
    const char* text = std::getenv(name);
    return text != nullptr ? std::stol(text) : otherwise;
}

/// It uses the engine's raw output, so that a seed means the same case with every standard library.
class Dice {
public:
    explicit Dice(long seed) : engine_(seed) {}

    int below(int count) { return static_cast<int>(engine_() % count); }
    bool one_in(int count) { return below(count) == 0; }
    double between(double low, double high) {
        return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
    }
    double decades(double low, double high) { return std::pow(10.0, between(low, high)); }

private:
    std::mt19937_64 engine_;
};

}  // namespace test
