"""Single equations of order 2 with smooth coefficients."""
from dataclasses import replace
from fractions import Fraction

from ..formula.functions import absolute, cos, exp, most, sin, sinh, tanh
from ..formula.tree import PARAMETER, PI, X, Function, at, choice, named, number, prime
from ..problem import manufactured
from .parts import a, end_condition, end_values, near, plain, positive, size, smooth, u
from .registry import ORDINARY, ROBUST, family


@family(3, (*ORDINARY, ROBUST))
def linear(dice):
    k, b, c = named("k", positive(dice)), named("b", smooth(dice) / 4), named("c", positive(dice))
    flux = named("q", -k * prime(u))
    operator = dice.pick(prime(flux), -prime(k * prime(u)) + b * prime(u), -k * prime(u, 2),
                         -prime(k * prime(u) + sin(X) * u / 4), -prime(k * u, 2) / 4 + 2 * u)
    conditions = [dice.pick(at(flux, 0) + at(u, 0), at(k, 0) * at(u, 0), end_condition(dice, u, 0)),
                  at(u, 1)]
    return manufactured({"u": smooth(dice)}, [operator + c * u], conditions, {"u": 2},
                        worth_showing=(flux, k * prime(u), prime(k * u), prime(flux)),
                        coefficients=(k, c))


@family(2)
def definitions(dice):
    """Functions with an argument, nested and with primes inside and outside the call."""
    g = Function("g", positive(dice, PARAMETER))
    h = Function("h", PARAMETER ** 2 / 2 + X / 4)
    rising = Function("R", PARAMETER + dice.pick(PARAMETER ** 3, tanh(PARAMETER)))
    drift = dice.pick(g(2 * X, 1), prime(g(2 * X)), g(h(X)), g(1 - X), g(0), h(Fraction(1, 2)))
    reaction = dice.pick(g(X) * u, rising(u), rising(2 * u) * g(1))
    stored = named("M", rising(u))
    exact = plain(dice)
    # The factor makes the last rise with u, so that no second solution is near.
    right = dice.pick(at(u, 1), g(1) * at(u, 1), rising(at(u, 1)),
                      at(stored, 1, 1) + 100 * at(u, 1))
    return manufactured({"u": exact}, [-prime(u, 2) + drift * prime(u) / 4 + reaction],
                        [at(u, 0), right], {"u": 2}, guesses={"u": near(exact)},
                        worth_showing=(rising(u), rising(u, 1), prime(rising(u)), stored,
                                       g(1 - X) * u, h(u)))


@family(2)
def nonlinear(dice):
    exact = smooth(dice) / 2
    flux = named("q", (1 + u ** 2) * prime(u))
    operator = dice.pick(-prime(u, 2) + u ** 3, -prime(u, 2) + exp(u), -prime(u, 2) + sinh(u),
                         -prime(flux), -prime(u, 2) + u * prime(u) / 4 + 2 * u,
                         -prime(exp(u / 2), 2) + u)
    right = dice.pick(at(u, 1), at(u, 1, 1) + at(u, 1) ** 3, at(u, 1) + exp(at(u, 1)))
    return manufactured({"u": exact}, [operator], [at(u, 0), right], {"u": 2},
                        guesses={"u": near(exact)}, worth_showing=(flux, prime(u ** 2)))


@family(1)
def kink_in_unknown(dice):
    """The reaction rises with u, so there is one solution and no guess is needed."""
    crossing = dice.pick(Fraction(1, 2), Fraction(3, 10))
    exact = size(dice) * (X - crossing) * dice.pick(number(1), 1 + X)
    kink = dice.pick(absolute(u), most(u, 0), u * absolute(u))
    return manufactured({"u": exact}, [-prime(u, 2) + 2 * u + kink], end_values(), {"u": 2},
                        breaks=(crossing,), worth_showing=(kink,))


@family(3)
def coupled_ends(dice):
    c = named("c", positive(dice))
    if dice.chance(0.4):
        exact = size(dice) * dice.pick(sin(2 * PI * X + 1), exp(cos(2 * PI * X)))
        conditions = [(at(u, 0), at(u, 1)), (at(u, 0, 1), at(u, 1, 1))]
    else:
        # These conditions make the operator self-adjoint and positive.
        exact, ratio = smooth(dice), dice.pick(1, 1, -1, 2)
        conditions = [at(u, 1) - ratio * at(u, 0), ratio * at(u, 1, 1) - at(u, 0, 1)]
    return manufactured({"u": exact}, [-prime(u, 2) + c * u], conditions, {"u": 2},
                        worth_showing=(c * u,), coefficients=(c,))


@family(2)
def unknown_constant(dice):
    c, value = named("c", positive(dice)), size(dice)
    exact = 3 + plain(dice) / 4
    load = Function("g", a * exp(PARAMETER))
    term = dice.pick(a, a * positive(dice), load(X), a * u / 4)
    return manufactured({"u": exact, "a": value}, [-prime(u, 2) + c * u + term],
                        [*end_values(), at(u, dice.pick(0, 1), 1)], {"u": 2},
                        guesses={"u": near(exact), "a": near(number(value))},
                        worth_showing=(a * u, a + prime(u)), coefficients=(c,))


@family(1)
def function_on_its_switch(dice):
    """g(1) is the value at 1 and no limit, whether its factor is known or not."""
    value, end = size(dice), dice.pick(0, 1)
    is_known = dice.chance(0.4)
    factor = named("A", number(value)) if is_known else a
    g = Function("g", choice(PARAMETER, dice.pick("<", "<=", ">", ">="), end, factor, 2 * factor))
    conditions = [at(u, end) + g(end), at(u, 1 - end)]
    problem = manufactured({"u": plain(dice), **({} if is_known else {"a": value})},
                           [-prime(u, 2) + u], conditions + ([] if is_known else [at(u, end, 1)]),
                           {"u": 2}, worth_showing=(g(end) * u,))
    return problem if is_known else replace(problem, guesses={"a": number(1)})


@family(2)
def singular_end(dice):
    """The centre of a cylinder or a sphere. The solution is even, so its slope is 0 there."""
    m, k = dice.pick(1, 2), named("k", 2 + X ** 2)
    exact = size(dice) * dice.pick(cos(2 * X), exp(-X ** 2), X ** 4 - X ** 2, 1 / (1 + X ** 2))
    reaction = dice.pick(positive(dice) * u, u + u ** 3)
    operator = dice.pick(prime(u, 2) + dice.pick(m, Fraction(1, 2)) / X * prime(u) - reaction,
                         prime(X ** m * k * prime(u)) / X ** m - reaction,
                         X * prime(u, 2) + m * prime(u) - X * reaction)
    return manufactured({"u": exact}, [operator], [(at(u, 0, 1), 0), end_condition(dice, u, 1)],
                        {"u": 1}, guesses={"u": near(exact)}, coefficients=(k,),
                        worth_showing=(X ** m * prime(u),), delicate=(prime(u) / X, prime(u, 2)))
