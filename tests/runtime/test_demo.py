import re

from click.testing import CliRunner

from rdec.runtime.cli import main


def test_demo(tmp_path):
    result = CliRunner().invoke(main, ["demo", "--out", str(tmp_path)], catch_exceptions=False)
    plain, relaxed = map(float, re.findall(r"entropy drift (\S+)", result.stdout))
    assert "Order 4 is proved" in result.stdout
    assert plain > 1 and relaxed < 1e-13
    assert (tmp_path / "pendulum.png").read_bytes().startswith(b"\x89PNG")
