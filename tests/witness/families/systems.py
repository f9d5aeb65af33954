"""Several unknown functions, and orders other than 2."""
from fractions import Fraction

from ..formula.functions import sin
from ..formula.tree import at, named, prime
from ..problem import manufactured
from .parts import end_conditions, end_values, near, plain, positive, smooth, u, v
from .registry import ORDINARY, ROBUST, family


@family(3)
def system(dice):
    """The coupling is skew, so that it takes nothing from the operator's positivity."""
    exact, c = {"u": smooth(dice), "v": plain(dice)}, named("c", positive(dice))
    shape = dice.pick("second order", "nonlinear", "first order", "mixed")
    orders, guesses = {"u": 2, "v": 2}, {}
    operators = [-prime(u, 2) + c * u + v, -prime(v, 2) + 2 * v - u]
    conditions = end_conditions(dice, u) + end_conditions(dice, v)
    if shape == "nonlinear":
        operators[0] += u ** 3 + sin(u * v) / 10
        guesses = {name: near(formula) for name, formula in exact.items()}
    elif shape == "first order":
        orders, operators = {"u": 1, "v": 1}, [prime(u) - v, prime(v) - c * u]
        conditions = dice.pick(end_values(), [at(u, 0), at(v, 1)], [at(u, 0), at(v, 0)],
                               [at(u, 0) - at(u, 1), at(v, 0) - at(v, 1)])
    elif shape == "mixed":
        orders["v"], operators[1] = 1, prime(v) + v - u
        conditions = [*end_values(), at(v, 0)]
    return manufactured(exact, operators, conditions, orders, guesses=guesses, coefficients=(c,),
                        worth_showing=(u * v, u - v, prime(u * v), named("w", u + c * v)))


@family(2)
def beam(dice):
    stiffness = named("EI", positive(dice))
    moment = named("M", stiffness * prime(u, 2))
    right = dice.pick([at(u, 1), at(u, 1, 1)], [at(u, 1), at(moment, 1)],
                      [at(moment, 1), at(moment, 1, 1)])
    operator = dice.pick(prime(moment, 2), prime(stiffness * prime(u, 2), 2)) + dice.pick(0, 1) * u
    return manufactured({"u": plain(dice)}, [operator], [at(u, 0), at(u, 0, 1), *right], {"u": 3},
                        worth_showing=(moment, prime(moment), named("V", -prime(moment))),
                        coefficients=(stiffness,))


@family(1, (*ORDINARY, ROBUST))
def initial_values(dice):
    """All conditions are at one end, so the interval has to be stated."""
    order, end, c = dice.integer(1, 3), dice.pick(0, 1), named("c", positive(dice))
    return manufactured({"u": plain(dice)}, [prime(u, order) + Fraction(1, 2) * c * u],
                        [at(u, end, k) for k in range(order)], {"u": order}, coefficients=(c,))
