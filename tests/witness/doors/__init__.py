"""Ways into the product. To add one, write a function with `@door` in a module listed here."""
from . import command_check, command_solve, python, symbolic  # noqa: F401
from .registry import DOORS  # noqa: F401
