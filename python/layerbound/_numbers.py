"""Python's numbers as the exact text that the runtime takes."""
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsFloat

import numpy as np

from ._errors import InvalidInput
from ._sympy import formula_of, is_sympy

# Decimal, Fraction, and the numbers of numpy, mpmath and SymPy all support float().
Value = str | SupportsFloat


def _ratio(value: Any, role: str) -> Fraction:
    """The exact value of any kind of number."""
    try:
        if isinstance(value, (bool, np.bool_)):
            raise AttributeError
        if isinstance(value, numbers.Integral):
            return Fraction(int(value))
        if hasattr(value, "_mpf_"):
            negative, mantissa, exponent, _ = value._mpf_
            if mantissa == 0 and exponent != 0:  # mpmath's infinities and NaN
                raise ValueError
            return Fraction(int(-mantissa if negative else mantissa)) * Fraction(2) ** int(exponent)
        return Fraction(*value.as_integer_ratio())
    except (ValueError, OverflowError):
        raise InvalidInput(f"{role} is {value}, and must be finite") from None
    except AttributeError:
        raise TypeError(f"{role} is {value!r}, and must be a real number or a string") from None


def _as_decimal(ratio: Fraction) -> Decimal | None:
    places = ratio.denominator.bit_length()  # at least its count of the factors 2 and 5
    whole, rest = divmod(ratio.numerator * 10 ** places, ratio.denominator)
    if rest != 0:
        return None
    sign, digits, _ = Decimal(whole).as_tuple()
    kept = max(len(bytes(digits).rstrip(b"\0")), 1, len(digits) - places)
    return Decimal((sign, digits[:kept], len(digits) - kept - places if whole else 0))


def exact_text(value: Any, role: str) -> str:
    """A float means its binary value."""
    if isinstance(value, str):
        return value
    if isinstance(value, Decimal) and value.is_finite():
        return str(value)
    if is_sympy(value):
        return formula_of(value)
    ratio = _ratio(value, role)
    decimal = _as_decimal(ratio)
    return str(ratio if decimal is None else decimal)


def typed_text(value: Any, role: str) -> str:
    """A float means the decimal that it prints as."""
    if isinstance(value, (float, np.floating)) and np.isfinite(value):
        return str(value)
    return exact_text(value, role)


def exact_decimal(value: Any, role: str) -> Decimal:
    """For data, which can hold no formula."""
    try:
        decimal = Decimal(exact_text(value, role))
        if decimal.is_finite():
            return decimal
    except ArithmeticError:
        pass
    raise InvalidInput(f"{role} is {value!r}, and must be a finite decimal or binary number")


def fits_double(array: np.ndarray[Any, Any]) -> bool:
    """Whether doubles hold its numbers exactly."""
    if array.dtype.kind in "iu":
        return bool(np.all((array >= -2 ** 53) & (array <= 2 ** 53)))
    return bool(array.dtype.kind == "f" and array.dtype.itemsize <= 8)


def as_array(values: Any) -> np.ndarray[Any, Any]:
    """It never turns a number into a string, as numpy does in a mixed list."""
    if np.ma.isMaskedArray(values) and np.ma.getmaskarray(values).any():  # type: ignore
        raise InvalidInput("the array has masked entries; leave them out first")
    array = np.asarray(values)
    return np.asarray(values, dtype=object) if array.dtype.kind == "U" else array
