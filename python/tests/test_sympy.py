"""SymPy's equations mean what SymPy means."""
import math
from fractions import Fraction
from typing import Any

import layerbound as lb
import mpmath
import pytest
import sympy as sp

r, eps, L, k = sp.symbols("r eps L k")
u, v = sp.Function("u"), sp.Function("v")


def test_equations_conditions_and_parameters() -> None:
    problem = [sp.Eq(eps * u(r).diff(r, 2), u(r)), sp.Eq(u(r).diff(r).subs(r, 0), 0), {u(L): 1}]
    s = lb.solve(problem, params={eps: sp.Rational(1, 4), L: 2}, show=[u(r), u(r).diff(r)])
    assert s.variable == "r"
    assert s(0.5) == pytest.approx(math.cosh(1) / math.cosh(4), abs=1e-10)
    assert s[u(r).diff(r)](sp.Integer(2)) == pytest.approx(2 * math.tanh(4), abs=1e-10)


def test_a_slope_at_a_named_end() -> None:
    problem = [u(L).diff(L) - 1, u(0), u(r).diff(r, 2)]
    assert lb.solve(problem, params={L: 3})(2.0) == pytest.approx(2)


def test_a_system_with_an_unknown_constant() -> None:
    problem = [u(r).diff(r) - v(r), v(r).diff(r) + k * u(r), {u(0): 0, u(1): 0, v(0): 1}]
    s = lb.solve(problem, guess={k: 9, u: sp.sin(3 * r) / 3, v: sp.cos(3 * r)})
    assert s[k](0) == pytest.approx(math.pi ** 2, abs=1e-10)


def test_an_unevaluated_derivative_keeps_its_flux_across_a_jump() -> None:
    conductivity = sp.Piecewise((1, r < sp.Rational(1, 2)), (3, True))
    s = lb.solve([sp.Derivative(conductivity * u(r).diff(r), r), {u(0): 0, u(1): 1}])
    assert s(0.5) == pytest.approx(0.75, abs=1e-10)


@pytest.mark.parametrize("source", [
    sp.sqrt(1 + r) / (2 - r) ** 3, sp.E ** -r * sp.pi - sp.Rational(-2, 3) ** 3 * r,
    sp.Abs(3 * r - 1) + sp.Max(r, 1 - r, r ** 2), sp.sec(r) ** -2 - sp.coth(1 + r),
    sp.Heaviside(4 * r - 1), sp.Piecewise((r, (r > 0.25) & (r < 0.5)), (-1, True)),
    sp.Piecewise((r, (r < 0.25) | (r > 0.5)), (2, True))])
def test_a_source_has_its_integral(source: Any) -> None:
    cuts = [0, sp.Rational(1, 4), sp.Rational(1, 3), sp.Rational(1, 2), 1]
    integral = mpmath.quad(lambda t: source.subs(r, t).evalf(), cuts)
    s = lb.solve([u(r).diff(r) - source, u(0), "interval 0, 1"])
    assert s(1) == pytest.approx(float(integral), abs=1e-9)


def test_a_float_is_its_decimal() -> None:
    low, high = lb.solve([u(r).diff(r, 2), {u(0): 0.1, u(1): 0.1}], tol=1e-30).enclose(0.5)
    assert Fraction(low) <= Fraction(1, 10) <= Fraction(high)


@pytest.mark.parametrize("term, words", [
    (sp.besselj(0, r), "besselj"), (sp.Symbol("e"), "symbol e has no value"), (sp.I, "I has no"),
    (sp.Symbol("a;b"), "cannot be a name"), (sp.Piecewise((1, r < 1)), "last piece")])
def test_what_has_no_counterpart_is_refused(term: Any, words: str) -> None:
    with pytest.raises(lb.InvalidInput, match=words):
        lb.solve([u(r).diff(r, 2) - term, u(0), u(1)])
