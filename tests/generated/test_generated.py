from pathlib import Path

from rdec.derive.codegen.prebuilt import sources

FOLDER = Path(__file__).parents[2] / "generated"


def test_generated_is_what_the_templates_give():
    expected = sources()
    committed = {path.name: path.read_text() for path in FOLDER.glob("*.p[yx]*")}
    del committed["__init__.py"]
    stale = sorted(x for x in {*expected, *committed} if expected.get(x) != committed.get(x))
    assert not stale, "run `make generate`"
