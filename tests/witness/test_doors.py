"""Each door must bring the product's real output before a judge that can tell it from a lie."""
import importlib.util
import os
import sys

import pytest

from .cases import FALSE, JUDGED, REFUSED, outcome_of
from .dice import Dice
from .doors import DOORS
from .families import FAMILIES
from .product import Product
from .truth import RIGHT, Truth
from .visit import Visit

LINEAR, = (family for family in FAMILIES if family.name == "linear")
SEEDS = range(1, 6)
PATIENCE = 60


class ShiftedTruth(Truth):
    """Off by more than the loosest tolerance, and by more than a few pixels of most curves."""

    def __call__(self, formula, x, side=RIGHT):
        return super().__call__(formula, x, side) + 0.5


def verdict(door, product, seed=1, truth=Truth):
    dice = Dice(seed)
    problem = LINEAR.draw(dice)
    return outcome_of(seed, LINEAR, door, Visit(dice, problem, product),
                      [truth(problem, *problem.solutions)])


@pytest.mark.parametrize("door", DOORS, ids=lambda door: door.name)
def test_a_door_notices_a_wrong_truth(door, tmp_path):
    if "LAYERBOUND_COMMAND" not in os.environ:
        pytest.skip("LAYERBOUND_COMMAND does not name the command")
    if door.uses_python and not importlib.util.find_spec("layerbound"):
        pytest.skip("the Python package is not on the path")
    product = Product(os.environ["LAYERBOUND_COMMAND"], tmp_path, PATIENCE)
    seed = next(seed for seed in SEEDS if verdict(door, product, seed).verdict == JUDGED)
    misjudged = verdict(door, product, seed, ShiftedTruth)
    assert misjudged.verdict == FALSE and "Traceback" not in misjudged.story


@pytest.mark.parametrize("behaviour, expected", [
    ("sys.exit('no')", REFUSED), ("sys.exit(3)", FALSE), ("print('{}')", FALSE),
    ("os.kill(os.getpid(), 9)", FALSE), ("sys.exit('ERROR: AddressSanitizer')", FALSE),
    ("time.sleep(60)", FALSE)])
def test_a_crash_or_a_hang_is_no_refusal(behaviour, expected, tmp_path):
    command = tmp_path / "command"
    command.write_text(f"#!{sys.executable}\nimport os, sys, time\n{behaviour}\n")
    command.chmod(0o755)
    patience = 0.25 if "sleep" in behaviour else PATIENCE
    door, = (door for door in DOORS if door.name == "command_json")
    assert verdict(door, Product(str(command), tmp_path, patience)).verdict == expected
