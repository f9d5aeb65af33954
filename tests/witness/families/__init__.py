"""Families of problems. To add one, write a function with `@family` in a module listed here."""
from . import impossible, layers, limits, pieces, smooth, systems  # noqa: F401
from .registry import FAMILIES  # noqa: F401
