"""Reads a problem file into SymPy, in the form that the peers take.

It covers what the test set uses: definitions, equations, guesses, and given values at the ends.
"""
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import sympy as sp

Formula = Any
X = sp.Symbol("x", real=True)
EPS = sp.Symbol("eps", positive=True)
CONDITION = re.compile(r"(\w+)('*)\(([-\d.]+)\)")


@dataclass
class Condition:
    """z[component] = value at a place."""

    place: Formula
    component: int
    value: Formula


@dataclass
class SymbolicProblem:
    """The highest derivatives as f(x, z), where z lists each unknown with its lower derivatives."""

    orders: list[int]
    z: list[Formula]
    f: list[Formula]
    conditions: list[Condition]  # from the left end to the right
    guesses: list[Formula]  # one for each unknown

    @property
    def is_linear(self) -> bool:
        return not sp.Matrix(self.f).jacobian(self.z).has(*self.z)

    @property
    def guess_for_z(self) -> list[Formula]:
        return [guess.diff(X, k) for guess, order in zip(self.guesses, self.orders)
                for k in range(order)]


def without_overflow(formula: Formula) -> Formula:
    """The end values of problem 20 have log(cosh(a)) with an `a` near 1e8."""
    a = sp.Wild("a")
    return formula.replace(sp.log(sp.cosh(a)), abs(a) + sp.log((1 + sp.exp(-2 * abs(a))) / 2))


def parse(text: str, names: dict[str, Formula]) -> Formula:
    text = re.sub(r"(\w+)('+)", lambda found: f"diff({found[1]}, x, {len(found[2])})", text)
    return without_overflow(sp.sympify(text, locals=dict(names), rational=True))


def lowest_polynomial(conditions: list[tuple[Formula, int, Formula]]) -> Formula:
    """Through (place, order of the derivative, value). layerbound starts from the same."""
    factors = sp.symbols(f"c:{len(conditions)}")
    polynomial = sum((c * X**k for k, c in enumerate(factors)), sp.S.Zero)
    gaps = [polynomial.diff(X, k).subs(X, place) for place, k, _ in conditions]
    if not gaps:
        return polynomial
    solved = sp.Matrix(gaps).jacobian(factors).inv() * sp.Matrix([c[2] for c in conditions])
    return polynomial.subs(list(zip(factors, solved)))


def read_problem(path: Path) -> SymbolicProblem:
    """The unknowns are in the order in which the file first differentiates them."""
    text = re.sub(r"#.*", "", path.read_text(encoding="utf-8"))
    statements = [[side.strip() for side in line.split("=")]
                  for line in re.split(r"[;\n]", text) if line.strip()]
    defined = [left for left, _ in statements if left.isidentifier()]
    unknowns = {name: sp.Function(name)(X)
                for name in re.findall(r"(\w+)'", text) if name not in defined}
    names = {"x": X, "eps": EPS, **unknowns}
    equations, guesses = [], {}
    given: dict[str, list[tuple[Formula, int, Formula]]] = {name: [] for name in unknowns}
    for left, right in statements:
        value = parse(right, names)
        if left.isidentifier():
            names.setdefault(left, value)  # eps stays a symbol
        elif left.startswith("guess "):
            guesses[left.split()[1]] = value
        elif found := CONDITION.fullmatch(left):
            given[found[1]].append((sp.Rational(found[3]), len(found[2]), value))
        else:
            equations.append(parse(left, names) - value)

    orders = [max(sp.ode_order(equation, u) for equation in equations) for u in unknowns.values()]
    lower = [u.diff(X, k) for u, order in zip(unknowns.values(), orders) for k in range(order)]
    highest = [u.diff(X, order) for u, order in zip(unknowns.values(), orders)]
    z, top = sp.symbols(f"z:{len(lower)}", real=True), sp.symbols(f"top:{len(highest)}")
    residuals = sp.Matrix(equations).xreplace(dict(zip(lower + highest, z + top)))
    f = residuals.jacobian(top).LUsolve(-residuals.xreplace(dict.fromkeys(top, sp.S.Zero)))
    conditions = [Condition(place, lower.index(unknowns[name].diff(X, k)), value)
                  for name, own in given.items() for place, k, value in own]
    conditions.sort(key=lambda condition: float(condition.place))
    return SymbolicProblem(orders, list(z), list(f), conditions,
                           [guesses.get(name, lowest_polynomial(given[name])) for name in unknowns])
