"""Writes COLNEW's callbacks for the test set, as the C++ behind generated_problems.hpp.

Usage: colnew_callbacks.py OUTPUT.cpp
"""
import sys
from pathlib import Path

import sympy as sp
from sympy.codegen.rewriting import create_expand_pow_optimization

from gallery import HARD_PROBLEMS, ROOT, file_of
from symbolic_problem import EPS, X, Formula, SymbolicProblem, read_problem

INVERSE_EPS = sp.Symbol("inverse_eps", positive=True)
# The test set has no power above 4.
powers_as_products = create_expand_pow_optimization(4, base_req=lambda base: True)


def code(formula: Formula) -> str:
    return str(sp.ccode(powers_as_products(formula)))


def body(outputs: dict[str, Formula], z: list[Formula]) -> str:
    """As one would write it: common parts are computed once, and nothing is divided by eps."""
    names = {X: sp.Symbol("x[0]"), EPS: sp.Symbol("current_eps"),
             **{own: sp.Symbol(f"z[{k}]") for k, own in enumerate(z)}}
    formulas = [formula.replace(lambda part: part.is_Pow and part.base == EPS and part.exp < 0,
                                lambda part: INVERSE_EPS**-part.exp).xreplace(names)
                for formula in outputs.values()]
    common, results = sp.cse(formulas, sp.numbered_symbols("t"))
    lines = [f"const double {name} = {code(value)};" for name, value in common]
    lines += [f"{target} {code(value)};" for target, value in zip(outputs, results)]
    return "{ " + " ".join(lines) + " }"


def entries(array: str, formulas: list[Formula]) -> dict[str, Formula]:
    return {f"{array}[{k}] =": formula for k, formula in enumerate(formulas)}


def initializer(problem: SymbolicProblem) -> str:
    equation = "[](const double* x, const double* z, double* out) "
    by_columns = list(sp.Matrix(problem.f).jacobian(problem.z).T)
    conditions = [f"{{{float(c.place)}, {c.component}, []() -> double "
                  f"{body({'return': c.value}, [])}}}" for c in problem.conditions]
    highest = [guess.diff(X, order) for guess, order in zip(problem.guesses, problem.orders)]
    guess = "[](const double* x, double* z, double* highest) " + body(
        entries("z", problem.guess_for_z) | entries("highest", highest), [])
    return ",\n      ".join([
        equation + body(entries("out", problem.f), problem.z),
        equation + body(entries("out", by_columns), problem.z),
        "true" if problem.is_linear else "false",
        "{" + ", ".join(conditions) + "}",
        "nullptr" if problem.is_linear else guess,
        "{" + ", ".join(map(str, problem.orders)) + "}"])


def source() -> str:
    problems = {number: read_problem(ROOT / file_of(number)) for number, _ in HARD_PROBLEMS}
    rows = "".join(f"    {{{number}, {{{initializer(problem)}}}}},\n"
                   for number, problem in problems.items())
    return ('// Written by colnew_callbacks.py.\n#include <math.h>\n'
            '#include "generated_problems.hpp"\n\n'
            "std::map<int, bench::PeerProblem> bench::generated_problems() {\n"
            f"  return {{\n{rows}  }};\n}}\n")


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(source(), encoding="utf-8")
