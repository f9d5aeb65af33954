// PeakMeter against sums of cosines on a fine grid: it must hold the truth, and be narrow.
#include <array>
#include <cmath>
#include <layerbound/enclose/convert.hpp>
#include <layerbound/enclose/peak_meter.hpp>
#include <numbers>
#include <vector>
#include "support/catch.hpp"
#include "support/manufactured.hpp"
#include "support/worst.hpp"

using namespace lb::detail;

namespace {

using Coefficients = std::vector<double>;

constexpr Bits bits = 128;
constexpr double promised_excess = 1.09;
constexpr std::array degrees{1, 2, 3, 4, 7, 12, 25};

/// The largest |sum of a_k cos(k angle)| on a grid. It is below the true peak by less than 0.02%,
/// and has more digits than the meter.
double sampled_peak(const Coefficients& series) {
    const int steps = 101 * static_cast<int>(series.size());
    test::Worst<double> peak;
    for (int j = 0; j <= steps; ++j) {
        const double step = std::numbers::pi * j / steps;
        double angle = 0;
        double sum = 0;
        for (const double coefficient : series) {
            sum += coefficient * std::cos(angle);
            angle += step;
        }
        peak.include(std::abs(sum));
    }
    return peak.value();
}

std::vector<Ball> balls(const Coefficients& series, double error = 0) {
    std::vector<Ball> result;
    for (const double coefficient : series) {
        result.push_back(widened(exact_ball(coefficient, bits), exact_ball(error, bits)));
    }
    return result;
}

Coefficients random_series(test::Dice& dice, int degree) {
    Coefficients series(degree + 1);
    for (double& coefficient : series) {
        coefficient = dice.between(-1, 1);
    }
    return series;
}

/// Comparisons of balls are false when undecided, so a result that is not finite fails both.
void check_between(const Ball& measured, double low, double high) {
    CAPTURE(measured, low, high);
    CHECK(measured >= exact_ball(low, bits));
    CHECK(measured <= exact_ball(high, bits));
}

void check_sharp(const PeakMeter& meter, const Coefficients& series) {
    CAPTURE(series);
    const double peak = sampled_peak(series);
    check_between(meter(balls(series)), peak, promised_excess * peak);
}

}  // namespace

TEST_CASE("the peak of each Chebyshev polynomial is 1, and that of no polynomial is 0") {
    for (const int degree : degrees) {
        const PeakMeter meter(degree);
        for (int k = 0; k <= degree; ++k) {
            CAPTURE(degree, k);
            Coefficients series(k + 1);
            series[k] = k % 3 == 0 ? -1 : 1;
            check_between(meter(balls(series)), 1, promised_excess);
        }
        CHECK(meter(balls(Coefficients(degree + 1))) == Ball(0));
        CHECK(meter({}) == Ball(0));
    }
    check_between(PeakMeter(0)(balls({-3})), 3, 3 * promised_excess);
}

TEST_CASE("the peak of a random series is held, to within 9%") {
    test::Dice dice(1);
    for (const int degree : degrees) {
        const PeakMeter meter(degree);
        for (int trial = 0; trial < 20; ++trial) {
            check_sharp(meter, random_series(dice, dice.one_in(2) ? degree : dice.below(degree)));
        }
    }
}

TEST_CASE("a narrow peak halfway between two samples is held") {
    // The meter's samples are pi / (4 degree) apart. The terms from `first` on are all in phase
    // between two of them, and the higher they are, the more of the peak the samples miss.
    for (const int degree : degrees) {
        const PeakMeter meter(degree);
        for (const int first : {0, degree / 2, 3 * degree / 4}) {
            for (int gap = 0; gap < 4 * degree; ++gap) {
                const double angle = std::numbers::pi * (gap + 0.5) / (4 * degree);
                Coefficients series(degree + 1);
                for (int k = first; k <= degree; ++k) {
                    series[k] = std::cos(k * angle);
                }
                check_sharp(meter, series);
            }
        }
    }
}

TEST_CASE("terms past the meter's degree count with their whole size") {
    test::Dice dice(2);
    for (const int degree : degrees) {
        CAPTURE(degree);
        const PeakMeter meter(degree);
        // 1 - T_n is 0 at every sample for this n, and 2 between them.
        Coefficients hidden(8 * degree + 1);
        hidden.front() = 1;
        hidden.back() = -1;
        check_between(meter(balls(hidden)), 2, 2 * promised_excess);

        for (const int extra : {1, 2, 9}) {
            const Coefficients series = random_series(dice, degree + extra);
            double tail = 0;
            for (int k = degree + 1; k <= degree + extra; ++k) {
                tail += std::abs(series[k]);
            }
            const double head = sampled_peak({series.begin(), series.end() - extra});
            check_between(meter(balls(series)), sampled_peak(series),
                          promised_excess * head + 1.001 * tail);
        }
    }
}

TEST_CASE("the peak of every series within the balls is held") {
    test::Dice dice(3);
    for (const int degree : degrees) {
        const PeakMeter meter(degree);
        for (const int extra : {0, 3}) {
            // At t = 1 all the radii add up.
            const int count = degree + extra + 1;
            CAPTURE(degree, extra);
            check_between(meter(balls(Coefficients(count), 0.25)), 0.25 * count,
                          promised_excess * 0.25 * count);
        }
        for (const double error : {1.0 / 1024, 0.125, 8.0}) {
            CAPTURE(degree, error);
            const Coefficients centre = random_series(dice, degree);
            const Ball measured = meter(balls(centre, error));
            const double most = promised_excess * (sampled_peak(centre) + error * (degree + 1));
            for (int trial = 0; trial < 8; ++trial) {
                Coefficients corner = centre;
                for (double& coefficient : corner) {
                    coefficient += dice.one_in(2) ? error : -error;
                }
                check_between(measured, sampled_peak(corner), most);
            }
        }
    }
}

TEST_CASE("a peak far outside the range of double is measured as well") {
    test::Dice dice(4);
    const Coefficients series = random_series(dice, 9);
    const double peak = sampled_peak(series);
    for (const long exponent : {-100'000L, 100'000L}) {
        std::vector<Ball> terms = balls(series);
        for (Ball& term : terms) {
            term = scaled(term, exponent);
        }
        check_between(scaled(PeakMeter(9)(terms), -exponent), peak, promised_excess * peak);
    }
}

TEST_CASE("past the reach of the scaling a peak is still finite") {
    for (const long exponent : {-50'000'000L, 50'000'000L}) {
        // T_1 - T_3 = 4 t (1 - t^2) peaks at 8 / sqrt(27), and its terms sum to 2.
        const Ball size = scaled(Ball(1), exponent);
        check_between(scaled(PeakMeter(3)({Ball(0), size, Ball(0), -size}), -exponent),
                      8 / std::sqrt(27.0), 2 * promised_excess);
    }
}

TEST_CASE("a coefficient that is not finite gives a peak that is not finite") {
    Ball infinite;
    arb_pos_inf(infinite.get());
    Ball bare_nan;  // with the radius 0, as the midpoint of an unknown ball is
    arf_nan(arb_midref(bare_nan.get()));
    const PeakMeter meter(4);
    for (const Ball& bad :
         {Ball::unknown(), bare_nan, infinite, -infinite, widened(Ball(1), infinite)}) {
        for (std::size_t place = 0; place < 8; ++place) {
            for (const double others : {0.0, 1.0}) {
                CAPTURE(bad, place, others);
                std::vector<Ball> series = balls(Coefficients(8, others));
                series[place] = bad;
                CHECK_FALSE(is_finite(meter(series)));
            }
        }
    }
}
