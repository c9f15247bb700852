"""Measurements of speed and memory. Run each as `python -m benchmarks.NAME`."""

import sys
from pathlib import Path

# Some use the tests' simulators and browser.
sys.path.append(str(Path(__file__).parents[1] / "tests"))
