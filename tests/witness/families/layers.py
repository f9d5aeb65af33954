"""Singularly perturbed equations."""
from dataclasses import replace
from fractions import Fraction

from ..formula.functions import absolute, exp, tanh
from ..formula.tree import X, at, named, number, prime
from ..problem import manufactured
from .parts import end_values, inner_points, plain, positive, size, smooth, u
from .registry import ORDINARY, ROBUST, family


def _convection(dice, width):
    eps, outflow = named("eps", number(width)), dice.pick(0, 1)
    b = named("b", positive(dice) * (-1 if outflow else 1))
    exact = smooth(dice) + size(dice) * exp((X - 1 if outflow else -X) / width)
    flux = named("q", eps * prime(u) + b * u)
    operator = dice.pick(-eps * prime(u, 2) - b * prime(u), -eps * prime(u, 2) - prime(b * u),
                         -prime(flux)) + positive(dice) * u
    robin = at(u, outflow) + (1 if outflow else -1) * eps * at(u, outflow, 1)
    conditions = [dice.pick(at(u, outflow), at(u, outflow), robin), at(u, 1 - outflow)]
    return manufactured({"u": exact}, [operator], conditions, {"u": 1}, coefficients=(b,),
                        layers=((Fraction(outflow), width),), worth_showing=(flux, eps * prime(u)))


@family(4)
def convection(dice):
    """The paper's class. It goes to the general engine if more than u is shown."""
    return _convection(dice, Fraction(1, 10 ** dice.pick(1, 1, 2, 2, 3, 3, 4, 4, 6)))


@family(3, (*ORDINARY, ROBUST))
def convection_beyond_double(dice):
    """exp(1/eps) is beyond the range of a double, and within that of the problem language."""
    return _convection(dice, Fraction(1, dice.pick(800, 1000, 2000)))


@family(0.2)
def convection_with_hidden_zero(dice):
    """A kink that cannot be located makes the choice of the engine depend on the precision.

    It is rare, since it takes seconds.
    """
    problem = _convection(dice, Fraction(1, 10))
    (left, right), = problem.equations
    zero = Fraction(1, 10 ** dice.integer(14, 18)) * absolute(X * X - X ** 2)
    return replace(problem, equations=[(left, right + zero)], excuse="abs of a hidden 0")


@family(1)
def reaction_layers(dice):
    width = Fraction(1, 10 ** dice.integer(1, 4))
    exact = plain(dice) + size(dice) * exp(-X / width) + size(dice) * exp((X - 1) / width)
    return manufactured({"u": exact}, [-width ** 2 * prime(u, 2) + positive(dice) * u],
                        end_values(), {"u": 1}, worth_showing=(width * prime(u),),
                        layers=((Fraction(0), width), (Fraction(1), width)))


@family(1)
def turning_point(dice):
    width, (centre,) = Fraction(1, 10 ** dice.integer(1, 3)), inner_points(dice, 1)
    exact = plain(dice) + size(dice) * tanh((X - centre) / width)
    return manufactured({"u": exact}, [width ** 2 * prime(u, 2) + (X - centre) * prime(u) - u],
                        end_values(), {"u": 1}, layers=((centre, width),),
                        worth_showing=(width * prime(u),))
