"""The binary numbers of mpmath and SymPy as text. Their exponents have no limit."""
import math
import sys
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal
from typing import Any

from ._errors import InvalidInput

# The limits of the problem language.
MOST_DIGITS = 2000
_MOST_EXPONENT = 5000

_MOST_BINARY_EXPONENT = 10 ** 9
_GUARD_DIGITS = 30


def binary_parts(value: Any, role: str) -> tuple[int, int]:
    """m and e of its value m*2^e."""
    negative, mantissa, exponent, _ = value._mpf_
    if mantissa == 0 and exponent != 0:  # mpmath's infinities and NaN
        raise InvalidInput(f"{role} is {value}, and must be finite")
    if abs(exponent) > _MOST_BINARY_EXPONENT:
        raise InvalidInput(f"{role} is {value}, whose exponent is too large; "
                           "write it as a formula in exact numbers")
    return int(-mantissa if negative else mantissa), int(exponent)


def as_double(value: Any) -> float | None:
    """The same number, if it is a normal double or 0."""
    mantissa, exponent = binary_parts(value, "a number")
    bits, double = mantissa.bit_length(), sys.float_info
    fits = bits <= double.mant_dig and double.min_exp <= exponent + bits <= double.max_exp
    return math.ldexp(mantissa, exponent) if fits else None


def _context(digits: int) -> Context:
    """Nothing is taken from the caller's context."""
    return Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, 0, 0, [], [])


def _shortest(mantissa: int, exponent: int, bits: int) -> Decimal | None:
    """The shortest decimal that rounds to mantissa*2^exponent in so many bits."""
    spare = max(bits - mantissa.bit_length(), 0)
    mantissa, exponent = mantissa << spare, exponent - spare
    wide = _context(mantissa.bit_length() // 3 + _GUARD_DIGITS)
    step = wide.power(2, exponent)
    value = wide.multiply(mantissa, step)
    # The step is halved below a power of 2. A tie is left out, since `value` is rounded.
    above = Decimal("0.4999999999")
    below = Decimal("-0.2499999999") if mantissa.bit_count() == 1 else above.copy_negate()
    for digits in range(1, MOST_DIGITS + 1):
        short = _context(digits).plus(value)
        if below < wide.divide(wide.subtract(short, value), step) < above:
            return short
    return None


def shortest_text(value: Any) -> str:
    """What `repr` is for a float, for SymPy's Float of any size and precision."""
    if value._prec == sys.float_info.mant_dig and (double := as_double(value)) is not None:
        return repr(double)
    mantissa, exponent = binary_parts(value, "a Float")
    if mantissa == 0:
        return "0.0"
    short = _shortest(abs(mantissa), exponent, value._prec)
    if short is None:
        raise InvalidInput(f"the Float {value.evalf(15)} has more than {MOST_DIGITS} digits")
    digits, _, power = f"{short:e}".partition("e")
    joint = "e{}" if abs(int(power)) <= _MOST_EXPONENT else "*10^({})"
    return "-" * (mantissa < 0) + digits + joint.format(int(power))
