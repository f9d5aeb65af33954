"""The GIL, Ctrl-C, and precisions side by side."""
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import layerbound as lb
import pytest

RECIPROCAL = ["u'' = 2*u^3; u(0) = 1; u(1) = 1/2",
              "-u'' - u' = 1/(1 + x)^2 - 2/(1 + x)^3; u(0) = 1; u(1) = 1/2"]


@pytest.mark.parametrize("problem", RECIPROCAL)
def test_precisions_live_side_by_side_in_threads(problem: str) -> None:
    tolerances = [Decimal(text) for text in ("1e-8", "1e-25", "1e-40", "1e-60")]
    with ThreadPoolExecutor(4) as pool:
        solutions = list(pool.map(lambda tol: lb.solve(problem, tol=tol), tolerances))
        ends = list(pool.map(lb.Solution.enclose, 50 * solutions,
                             [Fraction(k, 200) for k in range(200)]))
    assert len({solution.precision for solution in solutions}) == 4
    for k, (low, high) in enumerate(ends):
        assert Fraction(low) <= 1 / (1 + Fraction(k, 200)) <= Fraction(high)
        assert high - low <= 2 * tolerances[k % 4]


def test_a_solve_releases_the_gil() -> None:
    """With switching off, the other thread can run only if the solve lets it."""
    start, has_run = threading.Event(), threading.Event()

    def run() -> None:
        start.wait()
        has_run.set()

    class Seen(Exception):
        pass

    def progress(_: str) -> None:
        if has_run.is_set():
            raise Seen
        start.set()

    other = threading.Thread(target=run)
    other.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        with pytest.raises(Seen):
            lb.solve(RECIPROCAL[1], tol="1e-100", progress=progress)
    finally:
        sys.setswitchinterval(interval)
        other.join()


@pytest.mark.parametrize("problem", RECIPROCAL)
def test_ctrl_c_stops_a_long_solve(problem: str) -> None:
    """print is no Python code, so it is the solve that has to notice the signal."""
    code = f"""
import functools, layerbound, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    layerbound.solve({problem!r}, tol="1e-490", progress=functools.partial(print, flush=True))
except KeyboardInterrupt:
    print("stopped, and", layerbound.solve({problem!r}).certified)
"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout is not None and child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert "stopped, and True" in child.communicate(timeout=120)[0]
        finally:
            child.kill()
