"""Python's numbers as the exact text that the runtime takes."""
import numbers
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsFloat

import numpy as np

from ._errors import InvalidInput
from ._floats import MOST_DIGITS, binary_parts
from ._trees import is_a

# Decimal, Fraction, and the numbers of numpy, mpmath and SymPy all support float().
Value = str | SupportsFloat
_MOST_BINARY_EXPONENT_OF_DATA = 10 ** 5  # it is written out in decimals


def _ratio(value: Any, role: str) -> Fraction:
    """The exact value of any kind of number."""
    if is_a(value, "Rational"):
        return Fraction(int(value.p), int(value.q))
    if hasattr(value, "_mpf_"):
        mantissa, exponent = binary_parts(value, role)
        if abs(exponent) > _MOST_BINARY_EXPONENT_OF_DATA:
            raise InvalidInput(f"{role} is {value}, whose exponent is too large")
        return mantissa * Fraction(2) ** exponent
    try:
        if isinstance(value, (bool, np.bool_)):
            raise AttributeError
        if isinstance(value, numbers.Integral):
            return Fraction(int(value))
        return Fraction(*value.as_integer_ratio())
    except (ValueError, OverflowError):
        raise InvalidInput(f"{role} is {value}, and must be finite") from None
    except AttributeError:
        raise TypeError(f"{role} is {value!r}, and must be a real number or a string") from None


def ratio_text(ratio: Fraction) -> str:
    """By way of Decimal, since `str` refuses a long int."""
    return f"{Decimal(ratio.numerator)}" + f"/{Decimal(ratio.denominator)}" * (ratio % 1 != 0)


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
    if hasattr(value, "_mpf_"):
        mantissa, exponent = binary_parts(value, role)
        if abs(exponent) > MOST_DIGITS:  # as a decimal it might be too long
            return f"{Decimal(mantissa)}*2^({exponent})"
    ratio = _ratio(value, role)
    decimal = _as_decimal(ratio)
    return ratio_text(ratio) if decimal is None else str(decimal)


def typed_text(value: Any, role: str) -> str:
    """A float means the decimal that it prints as, whatever numpy's print options are."""
    if isinstance(value, float) and np.isfinite(value):
        return repr(float(value))
    if isinstance(value, np.floating) and np.isfinite(value):
        is_plain = value == 0 or 1e-4 <= abs(value) < 1e16
        return (np.format_float_positional(value, trim="0") if is_plain
                else np.format_float_scientific(value, trim="-"))
    return exact_text(value, role)


def exact_decimal(value: Any, role: str) -> Decimal:
    """For data, which can hold no formula."""
    decimal = None
    if isinstance(value, (str, Decimal)):
        with suppress(ArithmeticError):
            decimal = Decimal(value)
    elif is_a(value, "Number") or not is_a(value, "Basic"):
        decimal = _as_decimal(_ratio(value, role))
    if decimal is None or not decimal.is_finite():
        raise InvalidInput(f"{role} is {value!r}, and must be a finite decimal or binary number")
    return decimal


def fits_double(array: np.ndarray[Any, Any]) -> bool:
    """Whether doubles hold its numbers exactly."""
    if array.dtype.kind in "iu":
        return bool(np.all((array >= -2 ** 53) & (array <= 2 ** 53)))
    return bool(array.dtype.kind == "f" and array.dtype.itemsize <= 8)


def as_array(values: Any) -> np.ndarray[Any, Any]:
    """It never rounds an int or turns a number into a string, as numpy does in a mixed list."""
    if np.ma.isMaskedArray(values) and np.ma.getmaskarray(values).any():  # type: ignore
        raise InvalidInput("the array has masked entries; leave them out first")
    array = np.asarray(values)
    if array.dtype.kind == "f" and isinstance(values, (list, tuple)) and np.any(abs(array) >= 2e15):
        objects = np.asarray(values, dtype=object)
        if any(isinstance(n, numbers.Integral) and int(n) != float(n) for n in objects.flat):
            return objects
    return np.asarray(values, dtype=object) if array.dtype.kind == "U" else array
