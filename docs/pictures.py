"""Draws the pictures of the examples: python docs/pictures.py [NAME ...].

They take some minutes in all, so they are kept in the repository.
"""

import runpy
import subprocess
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from PIL import Image

from rdec.derive import analyze, dec
from rdec.runtime import rd, solve_ivp
from rdec.runtime.paper import pendulum

DOCS = Path(__file__).resolve().parent


def keep(picture: str | Path, target: Path) -> None:
    """Store a picture with 256 colours, which makes it a third of the size."""
    Image.open(picture).convert("RGB").quantize().save(target, optimize=True)


def for_the_readme() -> None:
    """Draw one small picture for each use."""
    panels = {
        name: Figure((3.6, 2.9), layout="constrained").subplots()
        for name in ("scheme", "ode", "flow")
    }
    x, y = np.meshgrid(np.linspace(-7, 3, 400), np.linspace(-6.5, 6.5, 400))
    for k, order in enumerate((12, 8, 4)):
        series = np.array(analyze(dec(order)).stability_polynomial, float)
        size = abs(np.polynomial.polynomial.polyval(x + 1j * y, series))
        panels["scheme"].contourf(x, y, size, [0, 1], colors=[colormaps["Blues"](0.3 + 0.3 * k)])
    panels["scheme"].set(
        title="Stability of orders 4, 8 and 12", xticks=[-6, -3, 0], yticks=[-4, 0, 4]
    )
    for relax, colour in (None, "#d55e00"), (pendulum.RELAXATION, "#0072b2"):
        u = solve_ivp(pendulum.pendulum, (0, 1000), [1.5, 0], dt=0.9, relax=relax).y
        panels["ode"].plot(u[1], u[0], ".", color=colour, markersize=2)
    panels["ode"].set(title="A pendulum: plain, and relaxed", xticks=[-1, 0, 1], yticks=[-1, 0, 1])
    flow = rd.solve(rd.read_case(DOCS.parent / "examples/cylinder.toml"))
    panels["flow"].tripcolor(*flow.points.T, flow.cells, flow.values["rho"], shading="gouraud")
    panels["flow"].set(title="A cylinder at Mach 3", aspect="equal", xticks=[], yticks=[])
    panels["flow"].margins(0)
    for name, axes in panels.items():
        axes.figure.savefig("small.png", dpi=130)
        keep("small.png", DOCS / "readme" / f"{name}.png")


def main(names: list[str]) -> None:
    """Draw those named, or all."""
    with TemporaryDirectory() as folder, chdir(folder):
        for path in sorted((DOCS.parent / "examples").glob("*.toml")):
            if path.stem in (names or [path.stem]):
                print(path.stem, rd.solve(rd.read_case(path), path.stem).message)
                keep(Path(path.stem, "solution.png"), DOCS / "gallery" / f"{path.stem}.png")
        if "kdv" in (names or ["kdv"]):
            runpy.run_path(str(DOCS.parent / "examples/kdv.py"), run_name="__main__")
            keep("kdv.png", DOCS / "kdv.png")
        if "readme" in (names or ["readme"]):
            for_the_readme()
        if "region" in (names or ["region"]):
            derive = Path(sys.executable).with_name("derive")
            options = "--order 6 --nodes lobatto --plot region.png"
            subprocess.run([derive, "analyze", *options.split()], check=True)
            keep("region.png", DOCS / "region.png")


if __name__ == "__main__":
    main(sys.argv[1:])
