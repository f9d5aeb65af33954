"""Lets the folder be run: python3 -B tests/witness --help."""
import importlib
import sys
from pathlib import Path

sys.path[0] = str(Path(__file__).resolve().parent.parent)
sys.exit(importlib.import_module("witness.runner").main())
