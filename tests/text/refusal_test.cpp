// Texts that must not be read: each is bad input or outside the class, and says why.
#include <layerbound/text.hpp>
#include <string>
#include <vector>
#include "support/catch.hpp"
#include "text/checks.hpp"

namespace {

std::string repeated(const std::string& part, int count) {
    std::string text;
    for (int k = 0; k < count; ++k) {
        text += part;
    }
    return text;
}

/// a0 = x, then each name by `rule` from the one before, which stands there as @.
std::string chain(const std::string& rule, int count) {
    std::string text = "a0 = x\n";
    for (int k = 1; k <= count; ++k) {
        text += 'a' + std::to_string(k) + " = ";
        for (const char symbol : rule) {
            text += symbol == '@' ? 'a' + std::to_string(k - 1) : std::string(1, symbol);
        }
        text += '\n';
    }
    return text + "-u'' = a" + std::to_string(count);
}

}  // namespace

TEST_CASE("a syntax error shows its line with a caret", "[text]") {
    try {
        lb::parse_problem("ε = 1\r\n−ε*u″ = 1 + * 2\r\n");
        FAIL("no error");
    } catch (const lb::SyntaxError& error) {
        CHECK(error.line() == 2);
        CHECK(error.column() == 13);
        CHECK(std::string(error.what()) ==
              "line 2, column 13: expected a number, a name or `(`, but found `*`\n"
              "    −ε*u″ = 1 + * 2\n"
              "                ^");
    }
    rejected("-u'' = " + repeated("1+", 500) + "\x1B", "column 1008");
    rejected("-u'' = (1 + x", "never closed");
    rejected("-u'' = 1 +", "the end of the line");
    rejected("-u''\n+ u = 1", "has no `=`");
    rejected("-u'' = 0,5", "decimals take a point");
    rejected("-u'' = x²", "x^2");
    rejected("-u'' = 2\xB7x", "UTF-8");
    CHECK_THROWS_AS(lb::parse_formula(""), lb::SyntaxError);
    CHECK_THROWS_AS(lb::parse_formula("u"), lb::SyntaxError);
    check_throws<lb::InvalidInput>(std::string("PK\3\4\0 binary", 12), "not plain text");
}

TEST_CASE("nothing is guessed", "[text]") {
    rejected("-u'' = 2x", "`2*x`");
    rejected("-u'' = (1+x)(1-x)", "`(1+x)*(...)`");
    rejected("a = 2; -u'' = a(1+x)", "`a*(1+x)`");
    rejected("a = x; -u'' = a(2)", "`a*(2)`");
    rejected("-u'' = sin(pi(x))", "`pi*(x)`");
    rejected("d = 2; -u'' = 2d-6", "`2e-6` or `2*d-6`");
    rejected("-u'' = x^2'", "(x^2)'");
    rejected("-u'' = sin^2", "is a function");
    rejected("-u'' = max(x)", "takes 2 arguments, not 1");
    rejected("-u'' = if(x, 1, 2)", "takes a comparison");
    rejected("-u'' = exp(x < 1)", "a comparison belongs");
}

TEST_CASE("names are checked", "[text]") {
    rejected("eps = 1; -esp*u'' = 1", "did you mean `eps`?");
    rejected("eps = 1; -epsilon*u'' = 1", "did you mean `eps`?");
    rejected("ε = 1; -εu'' = 1", "did you mean `ε*u`?");
    rejected("-u'' = Sin(x)", "did you mean `sin`?");
    rejected("-k*u'' = 1", "define it as `k = ...`");
    rejected("a = 1; a = 2; -u'' = a", "defined twice");
    rejected("a = e; e = 2; -u'' = a", "before its definition");
    rejected("a = a + 1; -u'' = a", "in terms of itself");
    rejected("pi = 3; -u'' = 1", "built in");
    rejected("-y'' = 1", "must be called u");
    rejected("-u'' = 1; -u'' = 2", "second equation");
    rejected("", "no equation");
}

TEST_CASE("a setting must have an effect", "[text]") {
    const std::string text = std::string("eps = 1; idle = 2; -eps*u'' = 1") + dirichlet;
    check_throws<lb::SyntaxError>(text, "never uses `Eps`; did you mean `eps`?", {"Eps=2"});
    check_throws<lb::SyntaxError>(text, "never uses `idle`", {"idle=2"});
    check_throws<lb::SyntaxError>(text, "set twice", {"eps=2", "ε=3"});
    check_throws<lb::SyntaxError>(text, "NAME=FORMULA", {"eps"});
    check_throws<lb::SyntaxError>(text, "--set, column 5", {"eps=u"});
}

TEST_CASE("equations outside the class are refused by name", "[text]") {
    for (const std::string term : {"u*u'", "u^2", "exp(u)", "1/u", "2^u", "if(u < 1, 1, 2)"}) {
        refused("-u'' + " + term + " = 0", "column 8: nonlinear");
    }
    for (const std::string term : {"(1+x)*u''", "((1+x)*u')'", "(x*u)''", "u''/(1+x)"}) {
        refused(term + " = 0", "variable diffusion");
    }
    refused("u' = 1", "no u'' term");
    refused("(0.3 - 3*0.1)*u'' + u' = 1", "no u'' term");
    refused("u''' = 1", "third derivative");
    refused("u'' = u(1/2)", "`u(1/2)`");
    refused("u'' = u(1 - x)", "`u(1 - x)`");
    refused("u'' = if(x < 0.5, u, 0)", "u inside an `if`");
    refused("(sin(1)^2 + cos(1)^2 - 1)*u'' = 1", "cannot tell");
    rejected("log(-1)*u'' = 1", "not a real number");
    rejected("Pe = 0; u''/Pe = 1", "divides by zero");
}

TEST_CASE("the point mass of a jump is never dropped", "[text]") {
    refused("b = if(x < 0.4, 1, 2); -u'' - b*u' - b'*u = 0", "jumps at x = 0.4");
    refused("-u'' = if(x < 0.5, x, x + 1e-400)'", "jumps at x = 0.5");
    refused("-u'' = if(x < 1/3, x, 0.33333333333333333333333333)'", "jumps at x = 1/3");
    refused("-u'' = abs(2*x - 1)''", "jumps at x = 1/2");
    refused("-u'' = max(x, 0.5)''", "jumps");
    refused("(u' + if(x < 0.5, 0, 1))' = 0", "jumps");
    refused("-u'' = if(x^2 < 0.5, 0, 1)'", "not linear in x");
    refused("-u'' = if(x + if(x < 0.5, 0, 1) < 1, 0, 1)'", "not linear in x");
    refused("t = x - 0.5; -u'' = (if(t < 0, t, 2*t)/t)'", "cannot be shown");
    refused("t = x - 0.5; -u'' = (abs(t)/t)'", "divides by zero");
    refused("t = x - 0.5; -u'' = sqrt(t^2)''", "divides by zero");
    refused("t = x - 0.5; -u'' = atan(t^-1)'", "divides by zero");
    refused("k = if(x < 0.4, 1, 2); -u'' - k*(k*u)' = 0", "may jump too");
    CHECK_THROWS_AS(lb::parse_formula("abs(x)''"), lb::Unsupported);
}

TEST_CASE("conditions must be one at each end", "[text]") {
    const std::string equation = "-u'' = 1\n";
    check_throws<lb::Unsupported>(equation + "u(0) = u(1); u'(0) = u'(1)", "couples two points");
    check_throws<lb::Unsupported>(equation + "u(1e20) = u'(1e20+1); u(0) = 0", "couples");
    check_throws<lb::Unsupported>(equation + "u(0.3) = 0; u'(3*0.1) = 1", "both conditions");
    check_throws<lb::Unsupported>(equation + "u(pi/2) = 0; u'(0.5*pi) = 1", "both conditions");
    check_throws<lb::Unsupported>(equation + "u(0) = 0; 0*u(1) = 1", "ill-posed");
    check_throws<lb::Unsupported>(equation + "u(0) = 0; u''(1) = 1", "not `u''(1)`");
    check_throws<lb::Unsupported>(equation + "u(0) = 0; u(1)^2 = 1", "nonlinear");
    check_throws<lb::Unsupported>(equation + "w = abs(x-1); u(0) = 0; u(1) = w'(1)", "no single");
    check_throws<lb::SyntaxError>(equation + "u(0) = 0", "needs two conditions");
    check_throws<lb::SyntaxError>(equation + "u(0) = u(1) = u(2) = 0", "third condition");
    check_throws<lb::SyntaxError>(equation + "u(0) = 0; u(1) = x", "cannot depend on x");
    check_throws<lb::SyntaxError>(equation + "u(0) = 0; u(1)' = 0", "write u'(a)");
}

TEST_CASE("each limit is enforced", "[text]") {
    check_throws<lb::InvalidInput>(std::string(1'000'001, ' '), "limit is 1000000");
    for (const char* opener : {"(", "-", "2^", "sin("}) {
        rejected("-u'' = " + repeated(opener, 100'000), "limit of 200 levels");
    }
    rejected("-u'' = " + repeated("1", 2001), "limit of 2000 digits");
    rejected("-u'' = 1e99999999999999999999", "limit of 5000");
    rejected("-u'' = x" + repeated("*x", 3000), "limit of 2000 operations");
    rejected(chain("sin(@)", 3000), "limit of 2000 operations");
    rejected(chain("@*@", 60), "limit of 10000000 parts");
    rejected("-u'' = tan(x^x)" + repeated("'", 1000), "limit of 1000000 steps");
}
