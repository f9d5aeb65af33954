// The file's numbers, text and limits, without any proof.
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <layerbound/saved/field.hpp>
#include <limits>
#include <nlohmann/json.hpp>
#include "saved/files.hpp"
#include "support/catch.hpp"
#include "support/dice.hpp"

namespace lb = layerbound;
namespace saved = lb::detail::saved;
using lb::detail::Ball;
using Json = nlohmann::json;

namespace {

Json general() {
    return Json::parse(saved::read_file(test::kept_file("general")));
}

void refuses(const std::string& bytes, const std::string& cause) {
    CHECK_THROWS_AS(saved::from_json(bytes), lb::InvalidInput);
    CHECK_THROWS_WITH(saved::from_json(bytes), Catch::Contains(cause));
}

void refuses(const std::string& place, const Json& value, const std::string& cause) {
    Json file = general();
    file[Json::json_pointer(place)] = value;
    refuses(file.dump(), cause);
}

}  // namespace

TEST_CASE("a double is written as the C library reads it, and read back exactly") {
    using Limits = std::numeric_limits<double>;
    std::vector<double> all{
        0, 1, -0.1, Limits::max(), Limits::min(), Limits::denorm_min(), -3 * Limits::denorm_min()};
    std::mt19937_64 bits(1);
    while (all.size() < 2000) {
        const auto any = std::bit_cast<double>(bits() >> (all.size() % 2 == 0 ? 0U : 11U));
        all.push_back(std::isfinite(any) ? any : 2);
    }
    for (const double number : all) {
        const std::string word = saved::HexFloat::spelled(lb::detail::exact_ball(number, 64));
        CAPTURE(word);
        REQUIRE(std::strtod(word.c_str(), nullptr) == number);
        REQUIRE(saved::HexFloat(word).as_double() == number);
        REQUIRE(saved::HexFloat(word).as_ball() == lb::detail::exact_ball(number, 64));
    }
}

TEST_CASE("a number that no double holds is not rounded to one") {
    for (const char* word :
         {"0x1.00000000000008p+0", "0x1p+1024", "0x1p-1075", "-0x1.8p-1074", "0x1p-500000"}) {
        CHECK(saved::spelled(saved::read_reals(std::string("0x1p+0 ") + word, 2)) ==
              std::string("0x1p+0 ") + word);
    }
    const Ball two_thirds = saved::HexFloat("0x1." + std::string(500, '5') + "p-1").as_ball();
    CHECK(magnitude(two_thirds * Ball(3, 4000) - Ball(2)) == scaled(Ball(1), -2001));
}

TEST_CASE("any bytes of a problem are kept") {
    using namespace std::string_literals;
    saved::Contents contents = saved::from_json(general().dump());
    for (const std::string& bytes :
         {"u' = \xCE\xB5\r\n"s, "# \xB5m"s, "\xFF\xFEu\0'\0"s, "u\0'\0"s, "\xED\xA0\x80"s}) {
        contents.problem = bytes;
        contents.settings = {bytes};
        const saved::Contents again = saved::from_json(saved::to_json(contents));
        CHECK((again.problem == bytes && again.settings[0] == bytes));
    }
}

TEST_CASE("what is no saved solution is refused with the place") {
    refuses("", "ends before");
    refuses("u'' = 1", "not JSON at byte 1");
    refuses("[1]", "must be an object");
    refuses(R"({"status": "ok"})", "has no `format`");
    refuses(R"({"a": 1, "a": 2})", "the key `a` twice");
    refuses(R"({"a": 1e999})", "too large");
    refuses("/claims", Json::array(), "claims is `[]`");
    refuses("/claims/0/bound", "-1e-3", "claims[0].bound is `-1e-3`");
    refuses("/claims/0/bound", "1e99999999999999999999", "a decimal");
    refuses("/tolerance", "nan", "a decimal");
    refuses("/problem", {{"hex", "7g"}}, "hexadecimal");
    refuses("/certificate/degree", -1, "certificate.degree is `-1`");
    refuses("/certificate/engine", "\x1b[2J", "convection or general");
    for (const char* list :
         {"0.5", "0x1p+0  0x1p+1", "0x1p+0 ", "0x2p+0", "inf", "0x1p", "0x1p+-1"}) {
        refuses("/certificate/nodes", list, "in certificate.nodes");
    }
    const std::string whole = general().dump();
    for (std::size_t size = 0; size < whole.size(); size += 97) {
        refuses(whole.substr(0, size), "no saved solution");
    }
}

TEST_CASE("each limit of a file is enforced") {
    refuses(std::string(100'000, '['), "8 levels");
    refuses("/more", std::vector<int>(10'000), "10000 values");
    refuses("/certificate/nodes", "0x1p+500001", "exponent within 500000");
    refuses("/certificate/nodes", "0x1." + std::string(8193, '1') + "p+0", "8192 digits");
    refuses("/certificate/degree", 1001, "from 0 to 1000");
    refuses("/precision_bits", 16'385, "from 0 to 16384");
    const Json list = std::string(saved::limits::numbers / 1000, ' ');
    std::size_t so_far = saved::limits::numbers - saved::limits::numbers / 1000;
    CHECK_THROWS_WITH(saved::Field(list, so_far).reals(), Catch::Contains("10000000 numbers"));
}

TEST_CASE("a file of a later version is not misread") {
    for (const Json& change : {Json{{"format_version", 2}}, Json{{"tables", {"k.csv"}}}}) {
        Json file = general();
        file.update(change);
        CHECK_THROWS_AS(saved::from_json(file.dump()), lb::Unsupported);
    }
}
