"""A solution, and its unknowns and derivatives."""
import copyreg
import os
import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any, Iterable, Iterator, overload

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._derivatives import derivative_among, primed
from ._errors import Error, InvalidInput
from ._files import write_whole
from ._floats import as_double
from ._notation import Notation
from ._numbers import Value, as_array, fits_double
from ._picture import Drawable, Picture
from ._trees import is_a, is_sympy

Points = NDArray[Any] | list[Any] | tuple[Any, ...] | range
_BOUND_DIGITS = 3


def _proven_again(saved: bytes) -> _native.Solution:
    """An estimated solution stays so."""
    return _native.verify(saved, True, None)


# A solution and its quantities share this object, so one pickle of them all takes one proof.
copyreg.pickle(_native.Solution, lambda own: (_proven_again, (own.saved(True),)))


def _quantity_of(whole: _native.Solution, notation: Notation, name: str) -> "Quantity":
    return Solution(whole, notation)[name]


class UnknownName(InvalidInput, KeyError):
    """For `solution[name]`."""

    __str__ = InvalidInput.__str__


class Quantity:
    """An unknown, a derivative or another shown formula. It keeps its solution alive."""

    __module__ = "layerbound"

    def __init__(self, whole: _native.Solution, own: _native.Quantity, bound: Decimal | None,
                 notation: Notation) -> None:
        self._whole = whole
        self._own = own
        self._notation = notation
        self.name = own.name
        #: On the error over the whole interval, rounded up. One that was not shown may have none.
        self.bound = bound

    @overload
    def __call__(self, x: Points) -> NDArray[np.float64]:  # type: ignore[misc]
        ...

    @overload
    def __call__(self, x: Value) -> float:
        ...

    def __call__(self, x: Any) -> Any:
        """The value at a point, or an array of x's shape.

        The result is rounded to a float, which the bound does not cover; `enclose` has all the
        digits. A float x means its binary value, and a string may be a formula such as "1 - eps".
        """
        points = as_array(x)
        if fits_double(points):
            values = self._own.evaluate(points)
        else:
            values = np.array([self._at(point) for point in points.flat]).reshape(points.shape)
        return values if values.ndim > 0 else values.item()

    def _at(self, point: Any) -> float:
        # Like a float, SymPy's 0.1 may stand for an end at a tenth.
        if is_a(point, "Float") and (double := as_double(point)) is not None:
            return float(self._own.evaluate([double])[0])
        return float(self._own.at(self._notation.point(point)))

    def enclose(self, x: Value) -> tuple[Decimal, Decimal]:
        """Two decimals between which the true value at x is proven to lie."""
        low, high = self._own.enclose(self._notation.point(x))
        return Decimal(low), Decimal(high)

    def __reduce__(self) -> tuple[Any, ...]:
        return _quantity_of, (self._whole, self._notation, self.name)

    def __repr__(self) -> str:
        return f"<{self.name}, " + ("no bound>" if self.bound is None else f"bound {self.bound:e}>")


@dataclass(frozen=True)
class Table:
    """Decimals with all the digits that are good. `bounds` cover each as it stands."""

    __module__ = "layerbound"

    names: list[str]  #: the variable, and what is shown
    rows: list[list[Decimal]]
    bounds: dict[str, Decimal]

    def write_csv(self, path: str | os.PathLike[str]) -> None:
        """Writes the names and the rows."""
        # The space keeps a spreadsheet from evaluating a formula.
        names = [name if name.replace("'", "").isidentifier()
                 else '" ' + name.replace('"', '""') + '"' for name in self.names]
        rows = [names, *([str(cell) for cell in row] for row in self.rows)]
        lines = (",".join(row) + "\n" for row in rows)
        Path(path).write_text("".join(lines), encoding="utf-8")


class Solution(Drawable):
    """What `solve` returns. It never changes, and threads may share it.

    Calling it and `enclose` refer to the first unknown, or to the first name in `show`.
    `solution["u'"]` gives any other quantity.
    """

    __module__ = "layerbound"

    def __init__(self, own: _native.Solution, notation: Notation) -> None:
        self._own = own
        self._notation = notation
        summary = own.summary
        #: For each name that the tolerance holds for, rounded up.
        self.bounds = self.table([]).bounds
        #: The largest of those.
        self.bound = max(self.bounds.values())
        #: Whether the bounds are proven. Otherwise they are estimated from samples.
        self.certified = summary.is_certified
        #: "everywhere" for a linear problem. "nearby" means that there may be others farther away.
        self.unique = summary.unique
        self.cells = summary.cells
        self.method = summary.method
        #: Of de Boor's algorithm, if that made the mesh.
        self.iterations = summary.iterations
        #: "double", "quad" or a number of digits, as `solve` takes it.
        self.precision = summary.precision
        self.notes = summary.notes
        self.variable = own.problem.variable
        #: All that `solution[name]` takes.
        self.names = own.names
        #: The problem as it was understood, as pairs of a label and a text.
        self.problem = own.problem.description
        self._first = self[own.shown[0].name]

    def __getitem__(self, name: Any) -> Quantity:
        try:
            own = self._own[self._notation.formula(name) if is_sympy(name) else name]
        except InvalidInput as error:
            raise UnknownName(*error.args) from None
        if own.name in self.bounds or own.bound is None:
            return Quantity(self._own, own, self.bounds.get(own.name), self._notation)
        bound = Decimal(own.bound.text(_BOUND_DIGITS, True))
        return Quantity(self._own, own, bound, self._notation)

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    @overload
    def __call__(self, x: Points) -> NDArray[np.float64]:  # type: ignore[misc]
        ...

    @overload
    def __call__(self, x: Value) -> float:
        ...

    def __call__(self, x: Any) -> Any:
        """As for a `Quantity`. The result is rounded to a float, which the bound does not cover."""
        return self._first(x)

    def enclose(self, x: Value) -> tuple[Decimal, Decimal]:
        """Two decimals between which the true value at x is proven to lie."""
        return self._first.enclose(x)

    def derivative(self, order: int = 1) -> Quantity:
        """Of the first name shown: `solution["u'"]` for u, and `solution["(k*u)'"]` for k*u."""
        if order < 0:
            raise InvalidInput(f"the order is {order}, and must not be negative")
        if order == 0:
            return self._first
        name = self._first.name
        found = derivative_among(self.names, name, order, self.variable, self._is_constant)
        if found is None:
            raise UnknownName(f"the solution has no derivative of order {order} of `{name}`, only "
                              f"{', '.join(self.names)}; put `{primed(name, order)}` in show")
        return self[found]

    def _is_constant(self, formula: str) -> bool:
        """The runtime takes only a constant for a point. In doubt it is none."""
        if not re.search(r".[-+]|\w\(", formula):  # in a mere product any number will do
            for name in self._own.problem.unknowns:
                if name + "'" not in self.names:  # an unknown constant
                    formula = re.sub(rf"(?<![\w.]){name}(?![\w'])", "pi", formula)
        try:
            self._first._own.at(formula)
        except Error as error:
            return "is outside the interval" in str(error)
        return True

    @cached_property
    def mesh(self) -> NDArray[np.float64]:
        """From left to right, rounded to floats. Those in a very thin layer may coincide."""
        nodes = np.array([float(self._own.node(i)) for i in range(self.cells + 1)])
        nodes.flags.writeable = False
        return nodes

    def table(self, x: Iterable[Value] | None = None) -> Table:
        """What is shown, at these points or at points that resolve the layers."""
        if isinstance(x, str):
            x = [x]
        points = None if x is None else [self._notation.point(point) for point in x]
        bounds, rows = self._own.table(points)
        names = [quantity.name for quantity in self._own.shown]
        return Table([self._own.problem.variable, *names],
                     [list(map(Decimal, row)) for row in rows],
                     dict(zip(names, map(Decimal, bounds))))

    def picture(self) -> Picture:
        """Each shown quantity with close-ups of its layers, the mesh, and the bound's shares."""
        return Picture(self._own.picture(f"{self.bound:e}"))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it with its problem and all that its proof needs, for `load` and the command."""
        write_whole(path, self._own.saved(False))

    def __reduce__(self) -> tuple[Any, ...]:
        """The bounds are not among it, since unpickling proves them again."""
        return Solution, (self._own, self._notation), {"notes": self.notes}

    def __repr__(self) -> str:
        status = "proven" if self.certified else "estimated and not proven"
        others = "" if self.unique == "everywhere" else "; there may be others farther away"
        return (f"<Solution for {', '.join(self.bounds)} on {self.cells} cells: "
                f"bound {self.bound:e}, {status}{others}>")
