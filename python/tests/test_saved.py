"""`save`, `load` and pickling, against exact solutions."""
import copy
import json
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import layerbound as lb
import numpy as np
import pytest
import sympy as sp

#: One for each engine, with u = a x^2.
PARABOLAS = ["-u'' - u' = -2*a*(1 + x); u(0) = 0; u(1) = a",
             "u'' + u^3 = 2*a + (a*x^2)^3; u(0) = 0; u(1) = a"]
BRATU = "u'' + k*exp(u) = 0; u(0) = 0; u(1) = 0"


def again(result: Any) -> Any:
    return pickle.loads(pickle.dumps(result))


@pytest.mark.parametrize("problem", PARABOLAS)
def test_a_solution_is_proven_again_from_its_file(problem: str, tmp_path: Path) -> None:
    own = lb.solve(problem, params={"a": 0.5}, tol=1e-20)
    own.save(tmp_path / "s.json")
    loaded = lb.load(tmp_path / "s.json")
    low, high = loaded.enclose(sp.Symbol("a") / 3)
    assert low <= Fraction(1, 72) <= high and high - low < 1e-19
    for name in ("certified", "unique", "cells", "method", "precision", "names", "problem"):
        assert getattr(loaded, name) == getattr(own, name)
    assert loaded["u'"](0.3) == own["u'"](0.3) and [*tmp_path.iterdir()] == [tmp_path / "s.json"]


def test_a_file_that_claims_too_much_or_is_cut_short_is_refused(tmp_path: Path) -> None:
    path = tmp_path / "s.json"
    lb.solve(PARABOLAS[1], params={"a": 1}).save(path)
    text = path.read_text()
    path.write_text(json.dumps({**json.loads(text), "settings": ["a=1.000001"]}))
    with pytest.raises(lb.Unsupported, match="s.json: the file claims"):
        lb.load(path)
    path.write_text(text[:-9])
    with pytest.raises(lb.InvalidInput, match="no saved solution"):
        lb.load(path)


@pytest.mark.parametrize("problem", PARABOLAS)
@pytest.mark.parametrize("estimate", [False, True])
def test_a_pickle_is_proven_only_if_its_solution_was(problem: str, estimate: bool,
                                                     tmp_path: Path) -> None:
    own = lb.solve(problem, params={"a": 1}, estimate=estimate)
    for other in (again(own), copy.deepcopy(own), pickle.loads(pickle.dumps(own, 0))):
        assert other.certified != estimate and other.unique == own.unique
        assert other(0.3) == own(0.3) and abs(other(0.5) - 0.25) <= other.bound <= 1e-10
    assert again(own["u'"])(0.3) == own["u'"](0.3)
    if estimate:
        assert again(own).picture().svg() == own.picture().svg()
        with pytest.raises(lb.InvalidInput, match="no proof to save"):
            own.save(tmp_path / "s.json")
        assert not [*tmp_path.iterdir()]
    else:
        with pytest.raises(lb.Unsupported, match="claims|proves nothing"):
            pickle.loads(pickle.dumps(own).replace(b"a=1", b"a=2"))


def test_the_other_results_are_pickled_with_their_pictures() -> None:
    found = lb.check(PARABOLAS[0], [0, 0.5, 1], [0, 0.25, 1], params={"a": 1})
    table = lb.study(PARABOLAS[0], [8, 16], params={"a": 1})
    assert again(found).runs == found.runs and again(found).reference.certified
    assert again(table).rows == table.rows and again(table).latex() == table.latex()
    for result in (found, table):
        assert again(again(result)).picture().svg() == result.picture().svg()
        assert copy.deepcopy(result).picture().svg() == result.picture().svg()


def test_a_process_pool_returns_solutions_and_errors() -> None:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        solution = pool.submit(lb.solve, PARABOLAS[1], params={"a": 1}).result()
        assert solution.certified and pool.submit(solution, [0.5]).result() == solution(0.5)
        missed = pool.submit(lb.solve, PARABOLAS[0], params={"a": 1}, tol=1e-30, precision="double")
        with pytest.raises(lb.ToleranceNotMet) as caught:
            missed.result()
    low, high = caught.value.best.enclose("1/3")
    assert low <= Fraction(1, 9) <= high


@pytest.mark.parametrize("problem", PARABOLAS)
@pytest.mark.parametrize("estimate", [False, True])
def test_check_takes_a_solution(problem: str, estimate: bool) -> None:
    s, x = lb.solve(problem, params={"a": 1}, estimate=estimate), np.linspace(0, 1, 9)
    found = lb.check(s, x, x ** 2)
    assert found.error_at_least <= Fraction(1, 256) <= found.error_at_most
    assert found.reference.certified
    slopes = lb.check(s, x, 2 * x + 0.125, show="u'")
    assert slopes.error_at_least <= Decimal("0.125") <= slopes.error_at_most
    with pytest.raises(lb.InvalidInput, match="a solution is given"):
        lb.check(s, x, x, params={"a": 2})


def test_a_loaded_solution_keeps_its_branch(tmp_path: Path) -> None:
    own = lb.solve(BRATU, params={"k": 1}, guess={"u": "16*x*(1 - x)"}, tol=1e-6)
    own.save(tmp_path / "s.json")
    upper = lb.load(tmp_path / "s.json")
    assert lb.solve(BRATU, params={"k": 1.5}, guess=upper)(0.5) > 3
    assert lb.check(upper, [0, 0.5], [0, 4]).reference.cells == upper.cells
