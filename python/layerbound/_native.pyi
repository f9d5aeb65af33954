"""The compiled part, from src/module.cpp."""
from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

_Progress = Callable[[str], object] | None

version: str


class Axis:
    label: str
    range: tuple[float, float] | None
    is_logarithmic: bool


class Trace:
    label: str
    points: list[tuple[float, float]]
    colour: str
    has_line: bool
    has_dots: bool


class Panel:
    title: str
    x: Axis
    y: Axis
    traces: list[Trace]
    wide: bool


class Picture:
    title: str
    panels: list[Panel]
    def __init__(self, parts: tuple[Any, ...], /) -> None: ...
    def parts(self) -> tuple[Any, ...]: ...
    def svg(self) -> str: ...


class Number:
    def __float__(self) -> float: ...
    def text(self, digits: int, up: bool, /) -> str: ...


class Problem:
    text: bytes
    settings: list[bytes]
    description: list[tuple[str, str]]
    variable: str
    unknowns: list[str]
    def __init__(self, text: bytes, settings: list[str], /) -> None: ...
    @staticmethod
    def most_bytes() -> int: ...


class Quantity:
    name: str
    bound: Number | None
    def at(self, point: str, /) -> Number: ...
    def enclose(self, point: str, /) -> tuple[str, str]: ...
    def evaluate(self, x: ArrayLike, /) -> NDArray[np.float64]: ...


class Summary:
    method: str
    cells: int
    iterations: int | None
    is_certified: bool
    unique: str
    precision: str
    notes: list[str]


class Solution:
    problem: Problem
    summary: Summary
    names: list[str]
    shown: list[Quantity]
    def __getitem__(self, name: str, /) -> Quantity: ...
    def node(self, index: int, /) -> Number: ...
    def saved(self, may_be_estimate: bool, /) -> bytes: ...
    def table(self, points: list[str] | None, /) -> tuple[list[str], list[list[str]]]: ...
    def picture(self, bound: str, /) -> Picture: ...


class Data:
    @staticmethod
    def of_doubles(name: str, x: ArrayLike, u: ArrayLike, slopes: ArrayLike, /) -> Data: ...
    @staticmethod
    def of_decimals(name: str, rows: list[tuple[str, str, int, int]], /) -> Data: ...


class ErrorPeak:
    at_least: str
    at_most: str
    x: str
    order: str


class Finding:
    name: str
    points: int
    everywhere: ErrorPeak
    at_points: ErrorPeak


class CheckResult:
    findings: list[Finding]
    reference: Solution
    floor: str
    notes: list[str]
    shortfall: str | None
    def picture(self, labels: list[str], /) -> Picture: ...


class StudyLine:
    cells: int
    error: Number
    bound: Number
    efficiency: Number
    order: Number | None
    true_error: Number | None
    parts: list[Number]
    iterations: int


class StudyResult:
    method: str
    mesh: str
    lines: list[StudyLine]
    precision: str
    notes: list[str]
    shortfall: str | None
    def picture(self, problem: Problem, /) -> Picture: ...
    def csv(self) -> str: ...
    def latex(self, problem: Problem, /) -> str: ...


def most_saved_bytes() -> int: ...


def verify(saved: bytes, may_be_estimate: bool, progress: _Progress, /) -> Solution: ...


def solve(problem: Problem, options: dict[str, str], show: list[str], estimate: bool,
          guess: Solution | None, progress: _Progress, /) -> tuple[Solution, str | None]: ...


def check(truth: Problem | Solution, data: list[Data], options: dict[str, str], show: list[str],
          guess: Solution | None, progress: _Progress, /) -> CheckResult: ...


def study(problem: Problem, cells: list[str], options: dict[str, str],
          progress: _Progress, /) -> StudyResult: ...
