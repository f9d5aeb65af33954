"""SymPy's equations mean what SymPy means."""
import math
from fractions import Fraction
from pathlib import Path
from typing import Any

import layerbound as lb
import mpmath
import pytest
import sympy as sp
from layerbound._request import read_problem, shown_names

r, t, eps, L, k = sp.symbols("r t eps L k")
u, v, f = sp.symbols("u v f", cls=sp.Function)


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


def value_of(formula: Any, **keywords: Any) -> float:
    """Of a constant, as the problem reads it."""
    return lb.solve([u(r).diff(r, 2), {u(0): formula, u(1): formula}], **keywords)(0.5)


@pytest.mark.parametrize("at", [-1, 0, 1])
@pytest.mark.parametrize("formula", [
    sp.Heaviside(k), sp.Heaviside(k, 0), sp.Heaviside(k, 1), sp.Heaviside(k - 1, 3 * k), sp.sign(k),
    sp.Piecewise((2, sp.Eq(k, 0)), (3, True)), sp.Piecewise((2, sp.Ne(k, 0)), (3, True)),
    sp.Piecewise((2, ~((k > -1) & (k < 1))), (3, True)), sp.Min(k, k ** 2, sp.S.Half),
    sp.Piecewise((2, sp.ITE(k < 0, k < -2, k >= 1)), (3, True)), (k - 3) ** -3, (k - 3) ** 2.0,
    sp.log(k + 9, 2, evaluate=False), sp.Rational(2, 3) ** k, (-2) ** k, 2 ** sp.sec(k),
    sp.cot(k + 2) ** 2, 3 * sp.UnevaluatedExpr(k + 1) ** 2])
def test_a_formula_has_sympys_value(formula: Any, at: int) -> None:
    assert value_of(formula, params={k: at}) == pytest.approx(float(formula.subs(k, at).doit()))


def test_a_root_of_a_negative_number_is_not_real() -> None:
    with pytest.raises(lb.Error):
        value_of(k ** sp.Rational(1, 3), params={k: -8})


def test_a_step_of_the_variable_is_a_jump_in_a_flux() -> None:
    conductivity = 1 + 2 * sp.Heaviside(2 * r - 1)
    s = lb.solve([sp.Derivative(conductivity * u(r).diff(r), r), {u(0): 0, u(1): 1}])
    assert s(0.5) == pytest.approx(0.75, abs=1e-10)


def test_a_source_keeps_a_factor_that_is_below_every_double() -> None:
    source = sp.exp((r - 1) / 1e-3) / 1e-3
    s = lb.solve([-1e-3 * u(r).diff(r, 2) + u(r).diff(r) - source, {u(0): 0, u(1): 0}])
    assert s("0.999") == pytest.approx(math.exp(-1), abs=1e-9)  # u = (1 - r)*source


@pytest.mark.parametrize("power", [-434295, -5001, -5000, -432, -320, 0, 309, 5000, 5001, 70000])
@pytest.mark.parametrize("digits", [6, 15, 40])
def test_a_float_of_any_size_and_precision_is_its_decimal(power: int, digits: int) -> None:
    number = sp.Float(mpmath.libmp.from_str(f"-1.2345e{power}", mpmath.libmp.dps_to_prec(digits),
                                            "n"), digits)
    s = lb.solve(f"u'' = 0; u(0) = k*10^({-power}); u(1) = u(0)", params={k: number}, tol=1e-50)
    low, high = s.enclose(0)
    assert low <= Fraction("-1.2345") <= high


def test_floats_that_differ_stay_apart() -> None:
    fine = sp.Float(1 + sp.Rational(1, 2 ** 59), precision=60)
    assert value_of((k - 1) * 2 ** 59, params={k: fine}) == pytest.approx(1, abs=0.5)


def test_the_sides_of_a_condition_are_not_rounded_together() -> None:
    low, high = lb.solve([u(r).diff(r, 2), {u(0) + 0.1: 0.3, u(1): 0}], tol=1e-30).enclose(0)
    assert low <= Fraction(1, 5) <= high


def test_a_float_as_a_point_or_as_data_is_its_binary_value() -> None:
    line = "u'' = 0; u(0) = 0; u(0.1) = 0.1"
    s = lb.solve(line, tol=1e-60)
    for point in (sp.Float(0.05), sp.Float("0.05", 30)):
        low, high = s.enclose(point)
        assert low <= Fraction(str(sp.Rational(point))) <= high
    assert s(sp.Float(0.1)) == pytest.approx(0.1)
    found = lb.check(line, [0, sp.Rational(1, 20)], [0, sp.Float(0.05)]).at_points
    assert found.error_at_least <= Fraction(0.05) - Fraction(1, 20) <= found.error_at_most


@pytest.mark.parametrize("slope, exact", [
    (sp.Derivative(f(u(r)), r).subs(r, 1), 27 * 2), (f(u(r)).diff(r).subs(r, 1), 27 * 2),
    (f(u(r)).diff(r).subs(r, L), 27 * 2), (sp.Derivative(f(u(r)), r).subs(r, L), 27 * 2),
    (sp.Derivative(f(u(r)), r, 2).subs(r, 1), 18 * 4), (f(2 * r).diff(r).subs(r, 1), 24),
    (sp.Subs(sp.Derivative(f(2 * r), r), r, 1), 24), (f(u(r)).diff(u(r)).subs(u(r), 2), 12),
    (sp.Subs(sp.Derivative(f(t * r), r), (t, r), (2, 1)), 24),
    (sp.Subs(f(r).diff(r).subs(r, 2), r, 1), 12), (sp.Subs(sp.Subs(f(r), r, 2), r, 1), 8),
    (sp.Subs(2 * sp.Subs(f(t).diff(t), t, 2 * r), r, 1), 24),
    (sp.Subs(sp.Derivative(0.5 * f(r) * u(r).diff(r), r), r, 1), 3)])
def test_a_derivative_at_a_point_follows_the_chain_rule(slope: Any, exact: int) -> None:
    line = [u(r).diff(r, 2), {u(0): 1, u(L): 3}]
    s = lb.solve([*line, v(r).diff(r), v(0) - slope - f(0)], params={f(t): t ** 3, L: 1})
    assert s["v"](0.5) == pytest.approx(exact)


@pytest.mark.parametrize("flux", [sp.Derivative(f(u(r)) * u(r).diff(r), r),
                                  (f(u(r)) * u(r).diff(r)).diff(r)])
@pytest.mark.parametrize("params", [{f(t): 1 + t}, {f(u(r)): 1 + u(r)}])
def test_a_coefficient_may_depend_on_the_unknown(flux: Any, params: Any) -> None:
    s = lb.solve([flux, {u(0): 0, u(1): 1}], params=params)
    assert s(0.5) == pytest.approx(math.sqrt(2.5) - 1)


@pytest.mark.parametrize("key", [f, f(r)])
@pytest.mark.parametrize("problem", [
    [u(r).diff(r, 2) - k, {u(0): 0, u(L): 0}], "variable r; u'' = k; u(0) = 0; u(L) = 0"])
def test_an_end_in_params_is_not_the_variable(problem: Any, key: Any) -> None:
    s = lb.solve(problem, params={L: 1, key: 1 + r, k: f(L)})
    assert s(0.5) == pytest.approx(-0.25)


def test_the_parameter_of_a_function_hides_a_value() -> None:
    s = lb.solve([u(r).diff(r, 2) - f(r) - t, u(0), u(1)], params={f(t): t ** 2, t: 3})
    assert s(0.5) == pytest.approx((0.5 ** 4 - 0.5) / 12 - 3 / 8)


def test_a_function_may_hold_both_its_parameter_and_the_variable() -> None:
    s = lb.solve([u(r).diff(r, 2) - f(r) - f(1), u(0), u(1)], params={f(t): t * r}, show=f(r))
    assert s(0.5) == pytest.approx(0.25)
    assert s["u"](0.5) == pytest.approx((0.5 ** 4 - 0.5) / 12 - 1 / 16)


def test_an_end_in_show_is_not_the_variable() -> None:
    x = sp.Symbol("x")
    _, notation = read_problem("u'' = u; u(0) = 0; u(L) = 1", {L: 1})
    assert shown_names(notation, [u(x) - u(L), u(L), u(x).diff(x).subs(x, L)]) == [
        "((-1)*(u(L))) + (u)", "u(L)", "u'(L)"]


def test_a_value_at_an_end_can_be_shown() -> None:
    s = lb.solve([u(r).diff(r, 2) - u(r), {u(0): 0, u(L): 1}], params={L: 1}, show=u(r) - u(L))
    assert s[u(r) - u(L)](0.5) == pytest.approx(math.sinh(0.5) / math.sinh(1) - 1)


def test_a_file_names_its_variable(tmp_path: Path) -> None:
    path = tmp_path / "line.bvp"
    path.write_text("# variable t\r\nvariable r\r\nu'' = k; u(0) = 0; u(1) = 0", "utf-16")
    s = lb.solve(path, params={k: sp.Derivative(r ** 2 + r, r, 2)}, guess={u(t): t})
    assert s[u(r).diff(r)](1) == pytest.approx(1)
    with pytest.raises(KeyError, match=r"no `u\(t\)`"):
        s[u(t)]


@pytest.mark.parametrize("params", [
    {k: sp.Derivative(r ** 3 / 3, r)}, {k: f(r).diff(r), f(t): t ** 3 / 3},
    {k: f(r), f(t): sp.Derivative(t ** 3 / 3, t)}])
def test_params_may_hold_a_derivative(params: Any) -> None:
    s = lb.solve([u(r).diff(r, 2) - k, u(0), u(1)], params=params)
    assert s(0.5) == pytest.approx((0.5 ** 4 - 0.5) / 12)


def test_continuation_may_start_from_a_function() -> None:
    problem = [u(r).diff(r, 2) - f(r) * u(r) ** 3, {u(0): 1, u(1): 0.5}]
    assert lb.solve(problem, params={f(r): 2}, from_={f(r): 1})(0.5) == pytest.approx(2 / 3)


@pytest.mark.parametrize("lines, condition", [
    (["u'' = 6*x"], {u(L).diff(L): 3}), (["u'' = 6*x"], {u(r).diff(r).subs(r, 1): 3}),
    (["u'' = 6*r"], {u(r).diff(r).subs(r, 1): 3}), (["variable t; u'' = 6*t"], u(L).diff(L) - 3),
    (["variable r", u(r).diff(r, 2) - 6 * r], {"u'(1)": 3 * L}),
    (["e = 6  # not Euler's", u(r).diff(r, 2) - sp.Symbol("e") * r], sp.Eq(u(L), L))])
def test_text_and_sympy_mix(lines: list[Any], condition: Any) -> None:
    s = lb.solve([*lines, "u(0) = 0; L = 1", condition])
    assert s(0.5) == pytest.approx(0.125)


def test_an_equation_may_be_a_definition() -> None:
    problem = [sp.Eq(k, 2), sp.Eq(f(t), k * t), sp.Eq(f(3 * r), u(r).diff(r, 2)), u(0), u(1) - 1]
    assert lb.solve(problem)(0.5) == pytest.approx(0.125)
    assert lb.solve(problem, params={k: 0})(0.5) == pytest.approx(0.5)


@pytest.mark.parametrize("equation, params, exact", [
    (sp.Eq(k, u(r).diff(r, 2)), {k: 2}, -1 / 4), (sp.Eq(r, u(r).diff(r, 2)), {}, -1 / 16),
    (sp.Eq(f(r), u(r).diff(r, 2)), {f: 2}, -1 / 4),
    (sp.Eq(sp.sign(r), u(r).diff(r, 2)), {}, -1 / 8)])
def test_an_equation_for_the_unknown_is_no_definition(equation: Any, params: Any, exact: float
                                                      ) -> None:
    assert lb.solve([equation, u(0), u(1)], params=params)(0.5) == pytest.approx(exact)


@pytest.mark.parametrize("extra, params", [
    (sp.Eq(k, u(1)), {k: 3, f: 1}), (sp.Eq(f(L), L), {k: 3, L: 1})])
def test_no_condition_is_lost_as_a_definition(extra: Any, params: Any) -> None:
    with pytest.raises(lb.Error):
        lb.solve([u(r).diff(r, 2) - k * f(r), u(0), u(L if L in params else 1), extra],
                 params=params)


class erf(sp.Function):  # type: ignore[misc]
    """A user's own."""


@pytest.mark.parametrize("term, params, words", [
    (sp.oo * r, {}, "oo has no"), (sp.zoo * r, {}, "zoo has no"),
    (sp.Piecewise((sp.nan, r > 2), (1, True)), {}, "nan has no"),
    (sp.Piecewise((1, k), (2, True)), {k: 1}, "must be made of comparisons"),
    (sp.IndexedBase("a")[1], {}, r"a\[1\] has no"), (sp.gamma(r), {}, r"gamma\(r\) has no"),
    (sp.Trace(sp.MatrixSymbol("k", 2, 2)), {k: 1}, "has no"), (erf(r), {}, "erf is not SymPy's"),
    (sp.Function("sin")(2 * r), {}, "sin is not SymPy's"), (sp.Function("e")(r), {}, "function e"),
    (sp.Function("Abs")(r), {}, "Abs"), (sp.Symbol("𝜋"), {}, "has no value"),
    (k, {k: sp.Symbol("e")}, "symbol e has no value"), (sp.Symbol("x"), {}, "unknown name `x`"),
    (sp.sign(r) * sp.Symbol("sign"), {"sign": 1 - r}, "hides SymPy's"),
    (k - sp.Symbol("k", positive=True), {k: 1}, "one name"), (sp.Dummy("r"), {}, "one name"),
    (eps - sp.Symbol("ε"), {eps: 1}, "one name"), (sp.Symbol("f") * f(r), {f: r}, "one name"),
    (sp.Derivative(u(r), (r, k)), {k: 1}, "whole number"), (f(r, 1), {}, "one variable"),
    (sp.Derivative(u(r), k), {k: 1}, "no derivative in r"),
    (sp.Derivative(k * u(r), k), {k: 1}, "no derivative in r"),
    (sp.Derivative(u(r) ** 2, u(r)), {}, "no derivative in r"),
    (f(r), {f(t): sp.Derivative(t ** 2, r)}, "no derivative in r"),
    (sp.Subs(sp.Derivative(sp.Abs(t), t), t, 0), {}, "cannot be taken at a point"),
    (sp.Subs(sp.Derivative(k + f(r), r), r, 0), {k: r, f: r}, "cannot be taken at a point"),
    (sp.Derivative(sp.Subs(f(t), (t, r), (r, 1)), r).subs(r, 0), {f: r}, "order of its"),
    (sp.Subs(t * k, (t, k), (k, 1)), {k: 2}, "order of its substitutions"),
    (f(r), {f(0): 1}, r"key f\(0\)"), (k, {k: sp.Float(2) ** 10 ** 12}, "exponent is too large")])
def test_what_is_not_fully_understood_is_refused(term: Any, params: Any, words: str) -> None:
    with pytest.raises(lb.InvalidInput, match=words):
        lb.solve([u(r).diff(r, 2) - term, u(0), u(1)], params=params)


@pytest.mark.parametrize("statement", [u(1) >= 0, sp.Ne(u(1), 0), sp.ImmutableMatrix([u(1)])])
def test_a_statement_is_one_equation(statement: Any) -> None:
    with pytest.raises(lb.InvalidInput, match="no equation|no counterpart"):
        lb.solve([u(r).diff(r, 2), u(0), statement])
