"""From a seed to a verdict."""
import traceback
from typing import NamedTuple

from .clothes import draw_clothes, dressed
from .dice import Dice
from .doors import DOORS
from .families import FAMILIES
from .truth import Truth
from .visit import Objection, Refused, Visit

JUDGED, REFUSED, FALSE = "judged", "refused", "false"


class Outcome(NamedTuple):
    seed: int
    family: str
    door: str
    verdict: str
    #: Whether the manual promises an answer.
    is_owed: bool = True
    engine: str = None
    story: str = ""


def draw_problem(dice, family):
    problem = family.draw(dice)
    return dressed(problem, draw_clothes(dice, problem))


def outcome_of(seed, family, door, visit, truths=None):
    """An answer that cannot be read is false too, since nothing may pass unjudged."""
    verdict, reason = JUDGED, ""
    try:
        try:
            door.enter(visit)
        except Refused as refusal:
            verdict, reason = REFUSED, str(refusal)
        visit.hear(truths or [Truth(visit.problem, one) for one in visit.problem.solutions])
    except Objection as objection:
        verdict, reason = FALSE, str(objection)
    except Exception:
        verdict, reason = FALSE, traceback.format_exc()
    return Outcome(seed, family.name, door.name, verdict, not visit.excuse, visit.engine,
                   "\n".join([reason, *visit.transcript]))


class Case:
    """Only the door and the family are drawn at once, so that a case can be named cheaply."""

    def __init__(self, seed, only_command=False):
        self.seed = seed
        self._dice = Dice(seed)
        self.door = self._dice.weighted(
            [door for door in DOORS if not (only_command and door.uses_python)])
        self.family = self._dice.weighted(
            [family for family in FAMILIES if self.door.needs <= family.traits])

    def run(self, product):
        visit = Visit(self._dice, draw_problem(self._dice, self.family), product)
        return outcome_of(self.seed, self.family, self.door, visit)

    def lost(self, story):
        return Outcome(self.seed, self.family.name, self.door.name, FALSE, story=story)
