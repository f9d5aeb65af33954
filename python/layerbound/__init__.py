"""Two-point boundary value problems in any precision, with proven error bounds.

    >>> import layerbound as lb
    >>> s = lb.solve("eps*u'' + u*u' = u; u(0) = 1; u(1) = 1.5", params={"eps": 1e-6})
    >>> low, high = s.enclose("0.5")

`solve` finds a solution, `check` encloses the error of another code's, and `study` tabulates
convergence. `load` proves a saved solution again. docs/python.md is the manual.
"""
from ._check import Check, Peak, Run, check
from ._errors import Error, InvalidInput, NoConvergence, Note, ToleranceNotMet, Unsupported
from ._load import load
from ._native import version as __version__
from ._picture import Picture
from ._solution import Quantity, Solution, Table
from ._solve import solve
from ._study import Study, StudyRow, study

__all__ = [
    "Check", "Error", "InvalidInput", "NoConvergence", "Note", "Peak", "Picture", "Quantity", "Run",
    "Solution", "Study", "StudyRow", "Table", "ToleranceNotMet", "Unsupported", "__version__",
    "check", "load", "solve", "study",
]
