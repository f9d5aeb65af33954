// The comparison of two curves: it depends on no direction, and refuses what it cannot cover.
#include <layerbound/enclose/largest_gap.hpp>
#include <vector>
#include "support/catch.hpp"

using namespace layerbound::detail;

namespace {

constexpr Bits bits = 128;

/// Straight lines through the values, at these distances from the origin.
Curve lines(std::vector<long> nodes, std::vector<long> values, long origin = 0,
            long direction = 1) {
    const std::size_t cells = nodes.size() - 1;
    return {cells, 1, Ball(origin, bits), Ball(direction, bits),
            [nodes = std::move(nodes), values = std::move(values)](std::size_t i) {
                return CurveCell{Ball(nodes[i], bits),
                                 Ball(nodes[i + 1], bits),
                                 Ball(values[i], bits),
                                 Ball(values[i + 1], bits),
                                 {}};
            }};
}

Peak largest(const Curve& curve, const Curve& reference) {
    return GapFinder::find(curve, reference, {Ball(-4, bits), Ball(0, bits)}, scaled(Ball(1), -20),
                           scaled(Ball(1), -40))
        .everywhere;
}

}  // namespace

TEST_CASE("the largest gap does not depend on which way the curves run") {
    // Both are the tent through (-4, 0), (-3, 6) and (0, 0).
    const Curve forward = lines({-4, -3, 0}, {0, 6, 0});
    const Curve backward = lines({0, 3, 4}, {0, 6, 0}, 0, -1);
    for (const Curve& tent : {forward, backward}) {
        for (const Curve& flat : {lines({0, 4}, {1, 1}, -4), lines({0, 2, 4}, {1, 1, 1}, 0, -1)}) {
            for (const Peak& peak : {largest(tent, flat), largest(flat, tent)}) {
                CHECK((peak.at_least <= Ball(5) && Ball(5) <= peak.at_most));
                CHECK(peak.at_most - peak.at_least < scaled(Ball(1), -10));
                CHECK(peak.x == Ball(-3));
            }
        }
    }
}

TEST_CASE("a turned curve keeps its odd terms") {
    // T_3 - T_1 = 4 t^3 - 4 t is -3/2 at t = 1/2, which is x = -3 from the right.
    const Curve cubic{
        1, 3, Ball(0, bits), Ball(-1, bits), [](std::size_t /*cell*/) {
            return CurveCell{Ball(0, bits), Ball(4, bits), Ball(0), Ball(0), {Ball(0), Ball(1)}};
        }};
    CHECK(value_at(ascending(cubic), Ball(-3, bits)) == scaled(Ball(-3), -1));
}

TEST_CASE("a comparison that would cover less than the data is refused") {
    const Curve whole = lines({-4, 0}, {0, 0});
    CHECK_THROWS_AS(largest(whole, lines({-4, -1}, {0, 0})), layerbound::NoProof);
    CHECK_THROWS_AS(largest(whole, lines({-4, -1, -2, 0}, {0, 0, 0, 0})), layerbound::NoProof);
    CHECK_THROWS_AS(largest(lines({-4, -1, -2, 0}, {0, 0, 0, 0}), whole), layerbound::NoProof);

    Curve outside = lines({-4, 1}, {0, 0});
    outside.exact_node = [](std::size_t k) { return layerbound::Formula(k == 0 ? -4 : 1); };
    CHECK_THROWS_AS(largest(outside, whole), layerbound::NoProof);
}
