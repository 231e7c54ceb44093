"""Where the tests find their files."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
STORED_TABLEAUX = ROOT / "tests/derive/stored"
STORED_RUNS = ROOT / "tests/runtime/rd/stored"
