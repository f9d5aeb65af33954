"""A problem as text, with its statements in any order that keeps its meaning."""
from typing import NamedTuple

from .formula.as_text import TextPrinter
from .formula.tree import number, walk


class Text(NamedTuple):
    statements: str
    #: Formulas by name, which replace decoys among the statements.
    settings: dict

    @property
    def arguments(self):
        """For the command."""
        return [self.statements, *(word for name, formula in self.settings.items()
                                   for word in ("--set", f"{name}={formula}"))]


def points_of(*formulas):
    """Where these formulas take values of names."""
    return {node.tag[0] for node in walk(*formulas) if node.kind == "at"}


def interval_statements(problem):
    if points_of(*problem.formulas) >= set(problem.interval):
        return []
    return ["interval " + ", ".join(TextPrinter()(number(end)) for end in problem.interval)]


def _settings(dice, problem, text):
    used = [node for node in walk(*problem.equations[0]) if node.kind == "named"]
    return {node.tag: text(node.parts[0]) for node in dice.some(used, dice.chance(0.15))}


def _other_statements(dice, problem, text):
    # With a bare name on its left, an equation would be a definition.
    lines = [" = ".join(map(text, (right, left) if dice.chance(0.2) and right.kind != "named"
                            else (left, right)))
             for left, right in problem.equations + problem.conditions]
    lines += [f"guess {name} = {text(guess)}" for name, guess in problem.guesses.items()]
    variable = [f"variable {problem.variable}"] if problem.variable != "x" else []
    return variable + lines + interval_statements(problem)


def written(dice, problem, shown=()):
    """It also has the definitions that `shown` needs. Only definitions must keep their order."""
    text = TextPrinter(problem.variable, dice.pick("^", "^", "**"))
    settings = _settings(dice, problem, text)
    definitions = [f"{name} = 7" if name in settings else line
                   for name, line in text.definitions(*problem.formulas, *shown).items()]
    statements = definitions + _other_statements(dice, problem, text)
    if dice.chance(0.5):
        in_order = iter(definitions)
        statements = [next(in_order) if line in definitions else line
                      for line in dice.shuffled(statements)]
    return Text(dice.pick("; ", "\n").join(statements), settings)
