"""A problem together with its solutions."""
from dataclasses import dataclass, field
from fractions import Fraction

from .formula.calculus import PrintableClosing
from .formula.tree import as_node, named


@dataclass(frozen=True)
class Problem:
    #: Pairs of a left and a right side.
    equations: list
    conditions: list
    #: Each maps the unknowns' names to formulas in x. With none, only a refusal is right.
    solutions: list
    #: For each unknown function, its highest derivative that the product must be able to show.
    orders: dict
    constants: tuple = ()
    guesses: dict = field(default_factory=dict)
    #: Formulas and definitions that suit this problem, such as its flux.
    worth_showing: tuple = ()
    #: The same with a tie or 0/0 at an end, which the product may refuse.
    delicate: tuple = ()
    #: Definitions without unknowns that are continuous at the ends, for k(0)*u'(0).
    coefficients: tuple = ()
    #: Where anything jumps or kinks.
    breaks: tuple = ()
    #: Pairs of a place and a width.
    layers: tuple = ()
    interval: tuple = (Fraction(0), Fraction(1))
    variable: str = "x"
    #: Why the manual does not promise to solve it, if it does not.
    excuse: str = ""

    @property
    def length(self):
        return self.interval[1] - self.interval[0]

    @property
    def formulas(self):
        """All that the statements are made of."""
        sides = [side for pair in self.equations + self.conditions for side in pair]
        return sides + list(self.guesses.values())

    def holds(self, x):
        return self.interval[0] <= x <= self.interval[1]


def manufactured(solution, operators, functionals, orders, **rest):
    """The problem whose right sides are what the left ones give on `solution`.

    A pair in place of a left side is taken as it is.
    """
    solution = {name: as_node(formula) for name, formula in solution.items()}
    close = PrintableClosing(solution)

    def completed(left, name=None):
        if isinstance(left, tuple):
            return tuple(map(as_node, left))
        return left, named(name, close(left)) if name else close(left)

    return Problem([completed(left, f"f{k + 1}") for k, left in enumerate(operators)],
                   [completed(left) for left in functionals], [solution], orders,
                   constants=tuple(name for name in solution if name not in orders), **rest)
