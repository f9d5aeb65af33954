// What texts mean. Expected coefficients are worked out by hand, or come from exact solutions.
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <layerbound/expression/evaluate.hpp>
#include <layerbound/text.hpp>
#include <string>
#include <vector>
#include "support/catch.hpp"

namespace lb = layerbound;

namespace {

using Values = std::vector<double>;

double value(const lb::Formula& formula, double at = 0) {
    return lb::evaluate(formula, at);
}

double value(const char* text, double at = 0) {
    return value(lb::parse_formula(text), at);
}

/// eps, b_inside, b_outside, c and f at a point, on [0, 1].
void check_equation(const std::string& text, double at, const Values& expected) {
    INFO(text);
    const auto law = lb::parse_problem(text + "\nu(0) = 0; u(1) = 0").problem.equation;
    CHECK_THAT(Values({value(law.eps), value(law.b_inside, at), value(law.b_outside, at),
                       value(law.c, at), value(law.f, at)}),
               Catch::Approx(expected).epsilon(1e-14));
}

/// The position, p, q and g of the left end, then of the right.
Values ends(const std::string& conditions) {
    const lb::FormulaProblem problem = lb::parse_problem("-u'' - u' = 0;" + conditions).problem;
    Values all;
    for (const auto& end : {problem.left, problem.right}) {
        all.insert(all.end(), {value(end.position), value(end.condition.p), value(end.condition.q),
                               value(end.condition.g)});
    }
    return all;
}

std::string utf16(std::u16string_view text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : text) {
        bytes += static_cast<char>(big_endian ? unit >> 8U : unit & 0xFFU);
        bytes += static_cast<char>(big_endian ? unit & 0xFFU : unit >> 8U);
    }
    return bytes;
}

}  // namespace

TEST_CASE("operators bind as in mathematics", "[text]") {
    CHECK(value("-x^2", 3) == -9);
    CHECK(value("2^3^2") == 512);
    CHECK(value("2**-1*4") == 2);
    CHECK(value("1 - 2 - 3") == -4);
    CHECK(value("8/4/2") == 1);
    CHECK(value("1/4*2 - -x", 1) == 1.5);
    CHECK(value("(x^3)'^2", 2) == 144);
    CHECK(value("(1 +  # a comment\n 2)") == 3);
    CHECK(value("3 × 2 · 4 − 1") == 23);
}

TEST_CASE("numbers and functions have their usual spellings", "[text]") {
    for (const char* text : {"1e-6", "1E-6", "1d-6", "1D−06", ".000001", "1.e-6", "0.001e-3"}) {
        CHECK(value(text) == 1e-6);
    }
    CHECK(value("010") == 10);
    CHECK(lb::evaluate<long double>(lb::parse_formula("0.1")) == 0.1L);
    CHECK(value("ln(e^2) + cos(π)") == Approx(1));
    CHECK(value("erf(x) + atan(x)*tanh(x)", 0.5) ==
          Approx(std::erf(0.5) + std::atan(0.5) * std::tanh(0.5)));
    CHECK(value("min(x, 2) + max(x, 5) + abs(-x)", 3) == 10);
    CHECK(value("sin(x)'", 1) == Approx(std::cos(1.0)));
    const char* tests = "if(x < 1, 1, 0) + if(x <= 1, 2, 0) + if(x > 1, 4, 0) + if(x ≥ 1, 8, 0)";
    CHECK(Values{value(tests, 0), value(tests, 1), value(tests, 2)} == Values{3, 10, 12});
}

TEST_CASE("an equation is read in any arrangement", "[text]") {
    for (const char* text : {
             "-0.5*u'' - (2+x)*u' + 3*u = x",
             "0.5*u'' + (2+x)*u' - 3*u = -x",
             "x + u''/2 = 3*u - u'*(2+x)",
             "u = (x + (0.5*u')' + 2*u' + x*u')/3 - 0*u''; ",
             "-(0.5*u)'' - (2*u)' - x*u' + 3*u^1 - x = 0",
             "ε = .5; b(x) = 2 + x; −eps·u″(x) − b(x)×u′(x) + 3*u(x) = x",
             "-ϵ*u’’ - b*u’ + 3*u = x; eps = 1/2; b = 2 + x",
             "f = x; f = -u\"/2 - (2+x)*u' + 3*u",
         }) {
        const double scale = text[0] == 'u' ? 3 : 1;
        check_equation(text, 1, {0.5 / scale, 0, 3 / scale, 3 / scale, 1 / scale});
    }
}

TEST_CASE("the two forms of convection are kept apart", "[text]") {
    check_equation("-u'' - ((2+x)*u)' - x*u' = 0", 0.5, {1, 2.5, 0.5, 0, 0});
    check_equation("(2*u' + (2+x)*u + x^2)' = 0", 0.5, {2, 2.5, 0, 0, 1});
    check_equation("-u'' - 3*(if(x < 0.4, 1, 2)*u)' = 0", 0.5, {1, 6, 0, 0, 0});
    // x^2 (b u)' = (x^2 b u)' - 2 x b u, also where b jumps.
    check_equation("-u'' - x^2*(if(x < 0.4, 1, 3)*u)' = 0", 0.5, {1, 0.75, 0, 3, 0});
    // (x u)'/(1+x) = (x u/(1+x))' + x u/(1+x)^2.
    check_equation("-u'' - (x*u)'/(1+x) = 0", 1, {1, 0.5, 0, -0.25, 0});
    // k ((2+x) u)' = k (2+x) u' + k u, also where k jumps.
    check_equation("-u'' - if(x < 0.4, 1, 2)*((2+x)*u)' = 0", 0.5, {1, 0, 5, -2, 0});
}

TEST_CASE("a prime is taken where continuity is exact", "[text]") {
    const auto source = [](const std::string& f, double at, double expected) {
        check_equation("-u'' = " + f, at, {1, 0, 0, 0, expected});
    };
    source("if(x < 1/3, 3*x, 1)'", 0.25, 3);
    source("if(3*x >= 0.3, x + 0.2, 3*x)'", 0.5, 1);
    source("if(x < pi/4, sin(2*x), 1)'", 0, 2);
    source("if(x < 0.5, exp(x), exp(0.5)*(x + 0.5))''", 0, 1);
    source("if(x < 0.2, x, if(x < 0.6, 0.2, 0.8 - x))'", 0.75, -1);
    source("abs(x - 0.5)'", 0.25, -1);
    source("(max(0, x - 0.5)^3)''", 0.75, 1.5);
    source("abs(x)'' + if(x < 2, x, 0)'", 0.5, 1);  // no jump inside the interval
    source("if(1 < 2, x, 0)' + (1/(1 + x))'", 1, 0.75);
}

TEST_CASE("conditions give the interval and their kind", "[text]") {
    CHECK(ends("u(2) = 5; 3 = 2*u(-1)") == Values{-1, 1, 0, 1.5, 2, 1, 0, 5});
    CHECK(ends("u(0) = u(1) = 7") == Values{0, 1, 0, 7, 1, 1, 0, 7});
    CHECK(ends("u'(1/2) = 2*(1 - u(0.5)); 1 = -u'(1)") == Values{0.5, 2, 1, 2, 1, 0, 1, -1});
    CHECK(ends("b = 2 + x^2; u'(0) + b(0)*u(0) = 1; u(1) = b'(1)") ==
          Values{0, 2, 1, 1, 1, 1, 0, 2});
    CHECK(ends("u(0) + (0.3 - 3*0.1)*u'(0) = 1; u(1) = 0") == Values{0, 1, 0, 1, 1, 1, 0, 0});
    CHECK(std::isnan(ends("w = x/sin(x); u(0) = w(0); u(1) = 0")[3]));
}

TEST_CASE("signs are decided far outside the range of double", "[text]") {
    for (const std::string factor :
         {"1e-100", "1e-400", "1e-5000", "exp(-1/1e-100)", "exp(1/1e-100)", "2^(-10^30)",
          "(1 + 1e-400 - 1)", "sqrt(1e-5000)", "(pi - 3.14159265)", "(-pi)^2", "sin(1e-5000)"}) {
        INFO(factor);
        for (const std::string sign : {"", "-"}) {
            std::string text = sign;
            text.append(factor).append("*u'' + u' = 0; u(0) = u(1) = 0");
            CHECK(value(lb::parse_problem(text).problem.equation.b_outside) ==
                  (sign.empty() ? 1 : -1));
        }
    }
    for (const char* text : {"u(1e20 + 1) = 2; u(1e20) = 1", "u(1e20*pi + 1) = 2; u(pi*1e20) = 1",
                             "u(1 + exp(-1e100)) = 2; u(1) = 1", "u(0) = 2; u(-1e-400) = 1",
                             "u(22/7) = 2; u(pi) = 1"}) {
        INFO(text);
        CHECK(ends(text)[3] == 1);
    }
}

TEST_CASE("settings replace and supply definitions", "[text]") {
    const char* text = "a = 1; k = 2*a + m; -k*u'' = 0; u(0) = 0; u(L) = 0";
    const lb::ParsedProblem parsed = lb::parse_problem(text, {"a=5", "m = a + 1", "L=k"});
    CHECK(value(parsed.problem.equation.eps) == 16);
    CHECK(value(parsed.problem.right.position) == 16);
    CHECK(value(parsed.parse_formula("k*x"), 2) == 32);
    check_equation("e = 2e-1; D = 1D-1; -e*u'' = D", 0, {0.2, 0, 0, 0, 0.1});
}

TEST_CASE("a file may be saved in any usual way", "[text]") {
    const std::u16string wide = u"# 𝜀 é\r\nε = 0.25\r\n−ε*u″ = 1\r\nu(0) = 0\r\nu(1) = 0";
    const std::string rest = "eps\t=\xC2\xA0 0.25\r\r-eps*u'' = 1\r\nu(0) = 0\n\nu(1) = 0";
    for (const std::string& bytes :
         {utf16(u"\uFEFF" + wide, false), utf16(u"\uFEFF" + wide, true), utf16(wide, false),
          utf16(wide, true), "\xEF\xBB\xBF" + rest, "# P\xE9\x63let \xF0\n" + rest + "\x1A"}) {
        CHECK(value(lb::parse_problem(bytes).problem.equation.eps) == 0.25);
    }
}

TEST_CASE("the description keeps the names of constants", "[text]") {
    const char* text = "Pe = 1e5; k = 2/Pe; u''/Pe - u' - k*x*u = 0; u'(1) = 0; u(0) - k*u'(0) = 1";
    CHECK(lb::parse_problem(text).description() == std::vector<std::pair<std::string, std::string>>{
                                                       {"equation", "-eps*u'' - b*u' + c*u = f"},
                                                       {"eps", "1/Pe"},
                                                       {"b", "-1"},
                                                       {"c", "k*x"},
                                                       {"f", "0"},
                                                       {"interval", "[0, 1]"},
                                                       {"left", "Robin, u(0) - k*u'(0) = 1"},
                                                       {"right", "Neumann, u'(1) = 0"},
                                                       {"where", "Pe = 1e5"},
                                                       {"where", "k = 2/Pe"}});
}

TEST_CASE("long sums and many pieces are within the limits", "[text]") {
    std::string sum = "0";
    for (int k = 1; k <= 5000; ++k) {
        sum += " + " + std::to_string(k) + "*sin(x)";
    }
    check_equation("-u'' = (" + sum + ")'", 0, {1, 0, 0, 0, 5000.0 * 5001 / 2});
    std::string ramp = "0";
    for (int k = 1; k < 100; ++k) {
        ramp += " + if(x < " + std::to_string(k) + "/100, 0, x - " + std::to_string(k) + "/100)";
    }
    check_equation("-u'' = (" + ramp + ")'", 0.505, {1, 0, 0, 0, 50});
    CHECK(value((std::string(200, '(') + "7" + std::string(200, ')')).c_str()) == 7);
}

TEST_CASE("each sample problem is satisfied by its exact solution", "[text]") {
    int checked = 0;
    for (const auto& file :
         std::filesystem::directory_iterator(LAYERBOUND_SOURCE_DIR "/problems")) {
        INFO(file.path());
        std::ifstream in(file.path());
        const std::string text(std::istreambuf_iterator<char>(in), {});
        const auto any = lb::detail::text::read_problem(text);
        const auto system = any.system();
        CHECK(system.ends[0].conditions.size() + system.ends[1].conditions.size() ==
              system.components.size());
        const bool has_eps = text.find("eps =") != std::string::npos;
        const bool has_layer = has_eps || text.find("Pe =") != std::string::npos;
        if (!any.convection || !has_layer || text.find("airy") != std::string::npos) {
            continue;
        }
        // A mild layer, so that every term matters at the sample points.
        const lb::ParsedProblem parsed = lb::parse_problem(text, {has_eps ? "eps=0.1" : "Pe=10"});
        const std::string mark = "# exact:";
        const std::size_t start = text.find(mark);
        if (start == std::string::npos) {
            continue;
        }
        const lb::Formula u = parsed.parse_formula(
            text.substr(start + mark.size(), text.find('\n', start) - start - mark.size()));
        const auto& law = parsed.problem.equation;
        const lb::Formula du = lb::derivative(u);
        const lb::Formula left_side =
            law.c * u - lb::derivative(law.eps * du + law.b_inside * u) - law.b_outside * du;
        for (const double at : {0.1, 0.300001, 0.9}) {
            CHECK(value(left_side, at) == Approx(value(law.f, at)).epsilon(1e-10).margin(1e-8));
        }
        for (const auto& end : {parsed.problem.left, parsed.problem.right}) {
            const auto& rule = end.condition;
            CHECK(value(rule.p * u + rule.q * du - rule.g, value(end.position)) ==
                  Approx(0).margin(1e-10));
        }
        ++checked;
    }
    CHECK(checked >= 12);
}
