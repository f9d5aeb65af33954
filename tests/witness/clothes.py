"""The same problem in other clothes: moved, mirrored, scaled and renamed."""
from dataclasses import dataclass, field, replace
from fractions import Fraction

from .formula.tree import X, Rewriter, at, choice, prime, unknown

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
_VARIABLES = ("t", "r", "z")
#: With u and v themselves, so that a system may have them swapped.
_NAMES = ("u", "v", "y", "T", "C", "theta", "psi_1", "φ")
_LEFT_ENDS = (0, 0, -1, -2, -3, Fraction(-1, 2), Fraction(-13, 10), Fraction(1, 10), 1, -1000,
              100, Fraction(-1, 3))
_LENGTHS = (1, 1, 1, 2, 3, Fraction(1, 2), Fraction(1, 10))
_FACTORS = (-1, 3, 100, Fraction(1, 1000))


@dataclass(frozen=True)
class Clothes:
    """The old x is (new x - origin) / stretch, and an old unknown is the new one / factor."""

    origin: Fraction = Fraction(0)
    stretch: Fraction = Fraction(1)
    factor: Fraction = Fraction(1)
    variable: str = "x"
    names: dict = field(default_factory=dict)
    #: Whether `x < c` is restated in the new x, or has the old one's formula put in.
    solves_comparisons: bool = True

    def place(self, old):
        return self.origin + self.stretch * old

    def name(self, old):
        return self.names.get(old, old)


def draw_clothes(dice, problem):
    choices = {"solves_comparisons": dice.chance(0.6)}
    if dice.chance(0.6):
        left = Fraction(dice.pick(*_LEFT_ENDS))
        length = Fraction(dice.pick(*_LENGTHS))
        is_mirrored = dice.chance(0.4)
        choices.update(origin=left + length if is_mirrored else left,
                       stretch=-length if is_mirrored else length)
    if dice.chance(0.2):
        choices["factor"] = Fraction(dice.pick(*_FACTORS))
    if dice.chance(0.3):
        choices["variable"] = dice.pick(*_VARIABLES)
    if dice.chance(0.3):
        choices["names"] = dict(zip([*problem.orders, *problem.constants], dice.shuffled(_NAMES)))
    return Clothes(**choices)


class _Tailor(Rewriter):
    def __init__(self, clothes):
        super().__init__()
        self._clothes = clothes

    def variable(self, node):
        origin, stretch = self._clothes.origin, self._clothes.stretch
        return (X - origin if stretch > 0 else origin - X) / abs(stretch)

    def unknown(self, node):
        return unknown(self._clothes.name(node.tag)) / self._clothes.factor

    def prime(self, node):
        order = 0
        while node.kind == "prime":
            node, order = node.parts[0], order + 1
        inner, factor = self._without_factor(node)
        return factor * self._clothes.stretch ** order * prime(inner, order)

    def at(self, node):
        point, order = node.tag
        name, factor = self._without_factor(node.parts[0])
        return factor * self._clothes.stretch ** order * at(name, self._clothes.place(point), order)

    def choice(self, node):
        left, right, then, otherwise = node.parts
        if not (self._clothes.solves_comparisons and left is X and right.is_number()):
            return self.otherwise(node)
        relation = node.tag if self._clothes.stretch > 0 else _MIRRORED[node.tag]
        return choice(X, relation, self._clothes.place(right.tag), self(then), self(otherwise))

    def _without_factor(self, node):
        if node.kind == "unknown":
            return unknown(self._clothes.name(node.tag)), 1 / self._clothes.factor
        return self(node), 1


def dressed(problem, clothes):
    tailor = _Tailor(clothes)

    def by_name(formulas):
        return {clothes.name(name): clothes.factor * tailor(formula)
                for name, formula in formulas.items()}

    return replace(
        problem,
        equations=[tuple(map(tailor, pair)) for pair in problem.equations],
        conditions=[tuple(map(tailor, pair)) for pair in problem.conditions],
        solutions=[by_name(solution) for solution in problem.solutions],
        orders={clothes.name(name): order for name, order in problem.orders.items()},
        constants=tuple(map(clothes.name, problem.constants)),
        guesses=by_name(problem.guesses),
        worth_showing=tuple(map(tailor, problem.worth_showing)),
        delicate=tuple(map(tailor, problem.delicate)),
        coefficients=tuple(map(tailor, problem.coefficients)),
        breaks=tuple(sorted(map(clothes.place, problem.breaks))),
        layers=tuple((clothes.place(x), abs(clothes.stretch) * width)
                     for x, width in problem.layers),
        interval=tuple(sorted(map(clothes.place, problem.interval))),
        variable=clothes.variable)
