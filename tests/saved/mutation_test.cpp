// A file that was damaged or edited gives a true bound or a refusal.
#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>
#include "saved/files.hpp"
#include "support/catch.hpp"
#include "support/dice.hpp"
#include "support/worst.hpp"

namespace lb = layerbound;
namespace saved = lb::detail::saved;
using Json = nlohmann::json;

namespace {

std::string changed_list(const std::string& list, test::Dice& dice) {
    std::vector<std::string> words;
    std::istringstream in(list);
    for (std::string word; in >> word;) {
        words.push_back(word);
    }
    if (words.empty()) {
        return dice.one_in(2) ? "0x1p-1" : "0";
    }
    const auto any = [&] { return words.begin() + dice.below(static_cast<int>(words.size())); };
    const auto word = any();
    const double value = std::strtod(word->c_str(), nullptr);
    const auto spelled = [](double number) {
        return saved::HexFloat::spelled(lb::detail::exact_ball(number, 64));
    };
    switch (dice.below(10)) {
        case 0: words.erase(word); break;
        case 1: words.push_back(*word); break;
        case 2: std::iter_swap(word, any()); break;
        case 3: *word = dice.one_in(2) ? "0" : "1"; break;
        case 4: *word = spelled(-value); break;
        case 5: *word = spelled(dice.decades(-300, 300)); break;
        default: *word = spelled(value + dice.between(-1, 1) * dice.decades(-9, 0));
    }
    std::string result;
    for (const std::string& one : words) {
        result += (result.empty() ? "" : " ") + one;
    }
    return result;
}

/// The claims are raised, so that the bound itself is put to the test.
std::string mutated(Json file, test::Dice& dice) {
    for (Json& claim : file["claims"]) {
        claim["bound"] = "1e300";
    }
    const Json leaves = file["certificate"].flatten();
    for (int changes = 1 + dice.below(2); changes > 0; --changes) {
        const auto leaf = std::next(leaves.begin(), dice.below(static_cast<int>(leaves.size())));
        Json& value = file["certificate"][Json::json_pointer(leaf.key())];
        if (value.is_string()) {
            value = changed_list(value, dice);
        } else if (value.is_boolean()) {
            value = !value.get<bool>();
        } else {
            value = dice.below(12);
        }
    }
    return file.dump();
}

/// `first` gives the function of a result, and `exact` its true value for x and the setting a.
template <class Result>
void check_mutations(const std::string& engine, const auto& first,
                     double (*exact)(double, double)) {
    Json file = Json::parse(saved::read_file(test::kept_file(engine)));
    const long cases = test::from_environment("LAYERBOUND_CASES", 200);
    const long start = test::from_environment("LAYERBOUND_SEED", 1);
    long proven = 0;
    test::Worst<double> sharpest;
    for (long seed = start; seed < start + cases; ++seed) {
        CAPTURE(seed);
        test::Dice dice(seed);
        const int thousandths = dice.one_in(4) ? 1000 + dice.below(20) : 1000;
        file["settings"] = {"a=" + std::to_string(thousandths) + "/1000"};
        try {
            const auto u = first(saved::loaded<Result>(saved::from_json(mutated(file, dice))));
            for (int k = 0; k <= 200; ++k) {
                const double ratio =
                    std::abs(u(k / 200.0) - exact(k / 200.0, thousandths / 1000.0)) / u.bound();
                REQUIRE(ratio <= 1);
                sharpest.include(ratio);
            }
            ++proven;
        } catch (const lb::Error& refusal) {
            CHECK(std::string(refusal.what()).size() > 10);
        }
    }
    // Both outcomes occur, and a bound ten times smaller would have failed.
    CHECK((proven > cases / 10 && proven < cases && sharpest.value() > 0.1));
}

}  // namespace

TEST_CASE("a changed file of the convection engine gives a true bound or a refusal", "[property]") {
    check_mutations<lb::Solution<double>>(
        "convection", [](const auto& u) { return u; },
        [](double x, double a) { return a * std::exp(-10 * x); });
}

TEST_CASE("a changed file of the general engine gives a true bound or a refusal", "[property]") {
    check_mutations<lb::EquationsSolution<double>>(
        "general", [](const auto& s) { return s["u"]; },
        [](double x, double a) { return a / (1 + a * x); });
}
