"""`solve` and its solutions, against exact ones."""
import csv
import math
import pickle
import re
from decimal import Decimal, localcontext
from fractions import Fraction
from pathlib import Path
from typing import Any

import layerbound as lb
import mpmath
import numpy as np
import pytest

LAYER = "-eps*u'' - u' = 0; u(0) = 1; u(1) = exp(-1/eps)"  # u = exp(-x/eps)
TURNED = "-eps*u'' + u' = 0; u(0) = exp(-1/eps); u(1) = 1"  # u = exp((x - 1)/eps)
RICCATI = "y'' = 2*y^3; y(0) = 1; y(1) = 1/2"  # y = 1/(1 + x)
BRATU = "u'' + k*exp(u) = 0; u(0) = 0; u(1) = 0"
SQUARE = "k = 1 + x; c = 3; u'' = a; u(0) = 0; u'(0) = 0; u(1) = 1; guess a = 1"  # u = x^2
PROBLEMS = Path(__file__).parents[2] / "problems"


def exp(power: Fraction) -> Decimal:
    with localcontext() as context:
        context.prec = 150
        return (Decimal(power.numerator) / power.denominator).exp()


@pytest.mark.parametrize("problem, exact", [
    (LAYER, lambda x: np.exp(-100 * x)), (TURNED, lambda x: np.exp(100 * (x - 1))),
    (RICCATI + " + 0*eps", lambda x: 1 / (1 + x))])
@pytest.mark.parametrize("precision", ["double", "quad", 40])
def test_arrays_keep_their_shape_in_any_order(problem: str, exact: Any, precision: Any) -> None:
    s = lb.solve(problem, params={"eps": 0.01}, precision=precision)
    x = np.concatenate([np.linspace(0, 1, 301), np.random.default_rng(1).random(302), s.mesh])
    assert s.certified and s.bound <= Decimal("1e-10") and s.precision == str(precision)
    assert np.max(np.abs(s(x) - exact(x))) <= float(s.bound) + 1e-15
    assert list(s(x)) == [s(point) for point in x]
    assert s(x[:600].reshape(20, 30).T).shape == (30, 20)
    assert s(np.array([])).shape == (0,) and type(s(1)) is float
    assert s.mesh[0] == 0 and s.mesh[-1] == 1 and len(s.mesh) == s.cells + 1


def test_a_float_is_its_decimal_as_a_parameter_and_its_binary_value_as_a_point() -> None:
    s = lb.solve(LAYER, params={"eps": 0.1}, tol=1e-40)
    points: list[Any] = [0.1, np.float32(0.1), "0.1", Decimal("0.1"), Fraction(1, 3)]
    for point in points:
        low, high = s.enclose(point)
        x = Fraction(float(point)) if isinstance(point, np.float32) else Fraction(point)
        assert low <= exp(-10 * x) <= high and high - low <= Decimal("2e-40")
    assert s.enclose(0.1) != s.enclose("0.1") == s.enclose("eps")
    assert s.enclose(mpmath.mpf(0.1)) == s.enclose(0.1)


@pytest.mark.parametrize("eps", ["1/8", Decimal("0.125"), Fraction(1, 8), mpmath.mpf(1) / 8,
                                 np.float32(0.125), np.longdouble(0.125)])
def test_a_parameter_may_be_any_kind_of_number(eps: Any) -> None:
    low, high = lb.solve(LAYER, params={"eps": eps}).enclose(Fraction(1, 4))
    assert low <= exp(Fraction(-2)) <= high


def test_exact_points_reach_into_a_layer_that_floats_cannot() -> None:
    s = lb.solve(TURNED, params={"eps": 1e-30})
    values = s(["1 - eps", 1 - Fraction(2, 10 ** 30), 0.5])
    assert values == pytest.approx([math.exp(-1), math.exp(-2), 0], abs=1e-10)


def test_derivatives_have_values_and_bounds() -> None:
    s = lb.solve(RICCATI, show="y,y'", tol=1e-12)
    assert s.unique == "nearby" and list(s.bounds) == ["y", "y'"]
    assert s.bound == max(s.bounds.values()) <= Decimal("1e-12")
    low, high = s["y'"].enclose(1)
    assert low <= Decimal("-0.25") <= high
    assert s.derivative(2)(0.0) == pytest.approx(2, abs=1e-9)
    with pytest.raises(KeyError, match="no `z`"):
        s["z"]


def test_the_papers_class_has_a_bound_on_the_slope_only_if_it_is_shown() -> None:
    plain = lb.solve(LAYER, params={"eps": 0.1})
    assert plain.derivative()(0) == pytest.approx(-10, abs=1e-6) and plain["u'"].bound is None
    with pytest.raises(lb.InvalidInput, match="name it in show"):
        plain["u'"].enclose(0)
    low, high = lb.solve(LAYER, params={"eps": 0.1}, show="u'").enclose(0)
    assert low <= -10 <= high


def bratu_peak(k: float, start: float) -> float:
    theta = mpmath.findroot(lambda t: t - mpmath.sqrt(2 * k) * mpmath.cosh(t / 4), start)
    return float(2 * mpmath.log(mpmath.cosh(theta / 4)))


def test_a_guess_or_an_earlier_solution_picks_the_branch() -> None:
    upper = lb.solve(BRATU, params={"k": 1}, guess={"u": "16*x*(1 - x)"})
    assert upper(0.5) == pytest.approx(bratu_peak(1, 11), abs=1e-9)
    for precision in ("double", "40"):
        later = lb.solve(BRATU, params={"k": 1.5}, guess=upper, precision=precision)
        assert later(0.5) == pytest.approx(bratu_peak(1.5, 9), abs=1e-9)
    lower = lb.solve(BRATU, params={"k": 3.5}, from_={"k": 1})
    assert lower(0.5) == pytest.approx(bratu_peak(3.5, 4), abs=1e-9)


def test_a_solution_of_the_other_engine_is_a_guess_too() -> None:
    hump = lb.solve("-u'' - u' = 32; u(0) = 0; u(1) = 0")
    assert lb.solve(BRATU, params={"k": 1}, guess=hump)(0.5) == pytest.approx(bratu_peak(1, 11))
    with pytest.raises(lb.InvalidInput, match="guess has no y"):
        lb.solve(RICCATI, guess=hump)


def test_a_problem_may_be_a_path(tmp_path: Path) -> None:
    path = PROBLEMS / "cash_mazzia_18.bvp"
    assert lb.solve(path, params={"eps": 0.5})(0.5) == pytest.approx(math.exp(-1))
    assert lb.solve(str(path)).certified
    with pytest.raises(FileNotFoundError):
        lb.solve("missing.bvp")
    (tmp_path / "bad.bvp").write_text("u'' = 2x")
    with pytest.raises(lb.InvalidInput, match="bad.bvp: line 1"):
        lb.solve(tmp_path / "bad.bvp")


def test_a_table_has_all_the_digits(tmp_path: Path) -> None:
    table = lb.solve(LAYER, params={"eps": 0.01}, tol=1e-25).table()
    assert len(table.rows) > 100
    assert all(abs(u - exp(-100 * Fraction(x))) <= table.bounds["u"] for x, u in table.rows)
    table.write_csv(tmp_path / "u.csv")
    assert (tmp_path / "u.csv").read_text().startswith("x,u\n0,1.0000000000000000000")


def test_a_missed_tolerance_raises_with_the_best_solution() -> None:
    with pytest.raises(lb.ToleranceNotMet, match="Raise precision from double") as caught:
        lb.solve(LAYER, params={"eps": 0.1}, tol=1e-30, precision="double")
    low, high = caught.value.best.enclose("0.1")
    assert low <= exp(Fraction(-1)) <= high and high - low < 1e-12
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize("keywords, kind, words", [
    ({"tol": 0}, lb.InvalidInput, "tol is `0`"),
    ({"tol": math.nan}, lb.InvalidInput, "tol is nan"),
    ({"max_cells": 1.5}, lb.InvalidInput, "max_cells is `1.5`"),
    ({"params": {"k": "2x"}}, lb.InvalidInput, "params, column"),
    ({"params": {"k": 1j}}, TypeError, "real number"),
    ({"from_": {"m": 1}}, lb.InvalidInput, "from_ is `m=1`"),
    ({"show": "w"}, lb.InvalidInput, "show: "),
    ({"cells": 64}, lb.Unsupported, "cells is only for linear"),
    ({"params": {"k": 4}}, lb.NoConvergence, "from_ starts")])
def test_errors_are_worded_for_keywords(keywords: Any, kind: Any, words: str) -> None:
    keywords.setdefault("params", {"k": 1})
    with pytest.raises(kind, match=words) as caught:
        lb.solve(BRATU, **keywords)
    assert "--" not in str(caught.value)


def test_bad_points_and_estimates_are_refused() -> None:
    s = lb.solve(RICCATI, estimate=True)
    assert not s.certified and "not proven" in repr(s)
    with pytest.raises(lb.InvalidInput, match="only estimated"):
        s.enclose(0)
    points: list[Any] = [1.5, [0.5, math.nan], "1 + 1e-40"]
    for outside in points:
        with pytest.raises(ValueError, match="outside the interval"):
            s(outside)


def test_a_note_is_a_warning() -> None:
    with pytest.warns(lb.Note, match="max_cells has no effect with cells"):
        assert lb.solve(LAYER, params={"eps": 0.1}, cells=32, max_cells=9).cells == 32


@pytest.mark.parametrize("show, order, exact", [
    ("k*u,k*u',(k*u)'", 1, 1.75), ("k*u, ((k*u)′)′", 2, 5), ("(k*u)',(k*u)''", 1, 5),
    ("1+u,1+u',(1 + u)'", 1, 1), ("-u,-u'", 1, -1), ("2*u,2*u'", 1, 2), ("-c^2*u,-c^2*u''", 2, -18),
    ("a*u,a*u'", 1, 2), ("(u)", 1, 1), ("u(x)", 2, 2), ("sin(u),sin(u)'", 1, math.cos(0.25)),
    ("k*u", 0, 0.375)])
def test_the_derivative_is_of_the_whole_formula(show: str, order: int, exact: float) -> None:
    assert lb.solve(SQUARE, show=show).derivative(order)(0.5) == pytest.approx(exact)


@pytest.mark.parametrize("name", ["k*u", "x*u", "1+u", "x-2*u", "u*u", "1/u", "2^u", "2**u", "-u"])
def test_a_missing_derivative_is_named(name: str) -> None:
    s = lb.solve("k = 1 + x; u'' = 0*k; u(0) = 1; u(1) = 2",
                 show=[name] if name == "-u" else [name, name + "'"])
    with pytest.raises(KeyError, match=re.escape(f"put `({name})'` in show")):
        s.derivative()


@pytest.mark.parametrize("value", ["1; m = 2", "1\nu(1) = 0", "1 = 2"])
def test_a_parameter_is_one_formula(value: str) -> None:
    with pytest.raises(lb.InvalidInput, match="a setting is"):
        lb.solve(BRATU, params={"k": value})


def test_a_csv_header_survives_quotes_and_commas(tmp_path: Path) -> None:
    lb.solve(SQUARE, show=['u"', "max(u, 2)"]).table([1]).write_csv(tmp_path / "u.csv")
    with open(tmp_path / "u.csv", encoding="utf-8") as file:
        assert next(csv.reader(file, strict=True)) == ["x", ' u"', " max(u, 2)"]


def test_the_callers_settings_round_nothing() -> None:
    with localcontext() as context, np.printoptions(legacy="1.13"):
        context.prec = 2
        s = lb.solve("u'' = 0; u(0) = k; u(1) = k", params={"k": np.float64(1 / 3)}, tol=1e-30)
        low, high = s.enclose(Fraction(1, 2 ** 40))
    assert low <= Fraction(repr(1 / 3)) <= high


def test_a_long_int_beside_a_float_is_not_rounded() -> None:
    s = lb.solve("u'' = 0; u(2^53) = 0; u(2^53 + 2) = 2")
    assert s([2.0 ** 53, 2 ** 53 + 1]) == pytest.approx([0, 1], abs=1e-9)
