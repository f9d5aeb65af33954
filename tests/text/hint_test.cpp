// A hint leads to the problem that was meant, and never to another that is valid.
#include <layerbound/text.hpp>
#include <string>
#include <vector>
#include "support/catch.hpp"
#include "text/checks.hpp"

namespace {

/// The first line of the message has `wanted`, and has not `misleading`.
void check_hint(const std::string& text, const std::string& wanted, const std::string& misleading,
                const std::vector<std::string>& settings = {}) {
    std::string message;
    try {
        lb::parse_problem(text + dirichlet, settings);
    } catch (const lb::Error& error) {
        message = error.what();
        message.resize(message.find('\n'));
    }
    INFO(text << " gives " << message);
    CHECK(message.find(wanted) != std::string::npos);
    CHECK(message.find(misleading) == std::string::npos);
}

}  // namespace

TEST_CASE("a name that is merely near is not offered", "[text]") {
    for (const char* text :
         {"-eps*u'' = 1", "-u'' = erfcx(x)", "-u'' = cot(x)", "c = 1; -u'' = sinc(x)",
          "-u'' = log2(x)", "-u'' = U", "-u'' = X", "-u'' = E", "k1 = 1; -u'' = k2",
          "Pe = 1; -u'' = Re", "d = 1; -u'' = D", "k_ab = 1; -u'' = k_ba", "m = 1; -u'' = mu",
          "k = 1; -u'' = kx", "eps = 1; -u'' = eps2", "beta = 1; -u'' = zeta",
          "Tin = 1; -u'' = Tin + tin", "sign = 1; -u'' = sign*sgn(x)"}) {
        check_hint(text, "define it as", "did you mean");
    }
    check_hint("-u'' = inf", "finite", "`if`");
    check_hint("-u'' = LOG(x)", "log10", "did you mean");
    check_hint("-u'' = k(1 + x)", "a product needs `*`", "`k = ...`");
    check_hint("m = 1; -mu*y'' = 1", "must be called u", "m*u");
    check_hint("k1 = 1; -u'' = k1", "it uses k1", "did you mean", {"k2=1"});
}

TEST_CASE("another spelling of the same thing is offered", "[text]") {
    rejected("-u'' = arcsin(x)", "did you mean `asin`?");
    rejected("-u'' = sgn(x)", "did you mean `sign`?");
    rejected("-u'' = PI", "did you mean `pi`?");
    rejected("lambda = 1; -u'' = lamda", "did you mean `lambda`?");
    rejected("-epsu'' = 1; eps = 1", "did you mean `eps*u`?");
}

TEST_CASE("a product is offered only where it is the one reading", "[text]") {
    for (const std::string power : {"e^2x", "e^-2x", "2**2x"}) {
        check_hint("-u'' = " + power, "where the exponent ends", "`2*x`");
    }
    for (const std::string quotient : {"1/2x", "1/πx", "1/a(x + 1)"}) {
        check_hint("a = 2; -u'' = " + quotient, "where the divisor ends", "*x");
    }
    for (const std::string number : {"1 000", "1.5.2", "1.5e - 3", "1 e-3", "1 x 10^3"}) {
        check_hint("-u'' = " + number, "in one piece", "write `");
    }
    check_hint("-u'' = 1; u(2) = 1 u(3) = 0", "separated by `;`", "1*u");
    check_hint("-u'' = u(1 - x)", "holds its point", "u*");
    check_hint("-u'' = sin x", "sin(...)", "sin*x");
    check_hint("-u'' = sin^-1(x)", "its inverse is asin", "1*(");
    check_hint("-u'' = (2*u)'(1)", "only a name takes a point", "'*(");
    rejected("f = x^2; -u'' = f(1 - x)", "ambiguous: define `f(x) = ...`");
    rejected("-u'' = 2e^x", "`2*e`");
}

TEST_CASE("a hint does not drop or change a part of a formula", "[text]") {
    rejected("-u'' = x % 2", "no remainder");
    rejected("-u'' = 3!", "factorial");
    rejected("-u'' = 1,000", "thousands take no separator");
    check_throws<lb::SyntaxError>("-u'' = 1; u(0) = 0; u(2) = x", "as in b(2)");
}

TEST_CASE("derivatives in other notations are pointed to primes", "[text]") {
    for (const std::string second :
         {"u_xx", "uxx", "u_{xx}", "d2u/dx2", "d2udx2", "d^2u/dx^2", "d^2 u / dx^2", "d²u/dx²",
          "∂²u/∂x²", "diff(u,2)", "diff(u(x), x$2)", "u.diff(x, 2)", "d/dx(du/dx)", "D[u, x]"}) {
        rejected(second + " = 1", "`u''`");
        rejected('-' + second + " + u = 1", "`u''`");
    }
    for (const std::string first : {"u_x", "du/dx", "d u/d x", "dudx", "d(x*u)/dx"}) {
        rejected("-u'' + " + first + " = 1", "`u'`");
    }
    check_throws<lb::SyntaxError>("-u'' = 1; u(0) = 0; u_x(1) = 0", "`u'`");
    check_throws<lb::SyntaxError>("L = 1; -u'' = 1; u(0) = 0; u_x(L) = 0", "`u'`");
    CHECK_NOTHROW(
        lb::parse_problem(std::string("u_x = 1; du = 2; dx = 3; -u'' = u_x*du/dx") + dirichlet));
}

TEST_CASE("operators of other languages are pointed to ours", "[text]") {
    rejected("-u'' == 1", "write `=` for `==`");
    rejected("a := 1", "write `=` for `:=`");
    rejected("-u'' = x.*x", "write `*` for `.*`");
    rejected("-u'' = x ./ 2", "write `/` for `./`");
    rejected("-u'' = (1 + x).^2", "write `^` for `.^`");
    for (const std::string test : {"x == 1", "x = 1", "x != 1", "x =< 1"}) {
        check_hint("-u'' = if(" + test + ", 1, 0)", "<, <=, > and >=", "write `=`");
    }
    rejected("-u'' = np.sin(x)", "module");
}
