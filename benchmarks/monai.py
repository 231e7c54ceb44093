"""A laboratory tsunami, beside ANUGA on the same mesh: python monai.py DATA_FOLDER [RESULTS].

The data are CRIEPI's model of the 1993 run-up at Monai, benchmark 2 of the Third International
Workshop on Long-Wave Runup Models (2004). ANUGA's repository has them among its validation tests.
"""

import argparse
import os
import shutil
import tempfile
import time
from dataclasses import replace
from importlib import import_module
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = "1"

import meshio
import numpy as np
from scipy.interpolate import RegularGridInterpolator
from timing import print_setting, print_verdict

from rdec.runtime import rd

LENGTH, WIDTH = 5.488, 3.402
BED, WAVE, GAUGES = "Benchmark_2_Bathymetry.asc", "Benchmark_2_input.txt", "output_ch5-7-9.txt"
#: The times, and the level at each gauge then.
Levels = tuple[np.ndarray, np.ndarray]


def crossed(nx: int, ny: int) -> meshio.Mesh:
    """Return ANUGA's mesh of the tank: rectangles, each cut into four by its diagonals."""
    x, y = np.meshgrid(np.linspace(0, LENGTH, nx + 1), np.linspace(0, WIDTH, ny + 1), indexing="ij")
    grid, index = np.c_[x.ravel(), y.ravel(), np.zeros(x.size)], np.arange(x.size).reshape(x.shape)
    corners = index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]
    rings = np.stack(corners, axis=-1).reshape(-1, 4)
    centres = x.size + np.arange(nx * ny).repeat(4)
    triangles = np.c_[rings.ravel(), np.roll(rings, -1, axis=1).ravel(), centres]
    return meshio.Mesh(np.r_[grid, grid[rings].mean(axis=1)], [("triangle", triangles)])


def write_case(data: Path, folder: Path, cells: tuple[int, int]) -> Path:
    """Return the case file, beside its data and its mesh."""
    crossed(*cells).write(folder / "tank.vtu")
    for path in data / BED, data / WAVE, Path(__file__).with_suffix(".toml"):
        shutil.copyfile(path, folder / path.name)
    return folder / "monai.toml"


def with_rdec(path: Path, out: Path | None) -> Levels:
    """Run the case file."""
    solution = rd.solve(rd.read_case(path), out, overwrite=True)
    print(f"  {solution.summary['steps']} steps. {solution.message}")
    probes = solution.probes
    return probes["t"], np.array([x for name, x in probes.items() if name.endswith(".level")])


def with_anuga(data: Path, cells: tuple[int, int], case: rd.Case) -> Levels:
    """Run ANUGA's default scheme, without any output."""
    import anuga

    heights = np.loadtxt(data / BED, skiprows=6)[::-1].T
    axes = [0.014 * np.arange(n) for n in heights.shape]
    bed = RegularGridInterpolator(axes, heights, bounds_error=False, fill_value=None)
    wave = np.loadtxt(data / WAVE, skiprows=1).T
    domain = anuga.rectangular_cross_domain(*cells, len1=LENGTH, len2=WIDTH)
    domain.set_store(False)
    domain.set_quantity("elevation", lambda x, y: bed((x, y)))
    domain.set_quantity("friction", 0.0025)
    domain.set_quantity("stage", 0.0)
    sea = anuga.Transmissive_n_momentum_zero_t_momentum_set_stage_boundary(
        domain, lambda t: np.interp(t, *wave)
    )
    wall = anuga.Reflective_boundary(domain)
    domain.set_boundary({"left": sea, "right": wall, "top": wall, "bottom": wall})
    gauges, stage = list(case.output.probes.values()), domain.get_quantity("stage")
    rows = [
        [t, *stage.get_values(interpolation_points=gauges)]
        for t in domain.evolve(yieldstep=0.05, finaltime=case.time.end)
    ]
    times, *levels = np.transpose(rows)
    return times, np.array(levels)


def main() -> None:
    """Measure and print."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("results", type=Path, nargs="?")
    parser.add_argument("--cells", type=int, nargs=2, default=(98, 61))
    parser.add_argument("--alone", action="store_true", help="run rdec without ANUGA")
    given = parser.parse_args()
    print_setting(*(["rdec"] if given.alone else ["rdec", "anuga"]))
    if not given.alone:
        import_module("anuga")  # before the clock starts
    times, *measured = np.loadtxt(given.data / GAUGES, skiprows=1).T
    compared = (times >= 10) & (times <= 22.5)
    errors, seconds = {}, {}
    with tempfile.TemporaryDirectory() as folder:
        path = write_case(given.data, Path(folder), given.cells)
        case = rd.read_case(path)
        rd.solve(replace(case, time=rd.Time(0.01)))  # which compiles the kernel
        runs = {
            "rdec": lambda: with_rdec(path, given.results),
            "ANUGA": lambda: with_anuga(given.data, given.cells, case),
        }
        for name, run in runs.items():
            started = time.process_time()
            t, levels = run()
            seconds[name] = time.process_time() - started
            found = 1000 * np.array([np.interp(times[compared], t, x) for x in levels])
            errors[name] = np.sqrt(np.mean((found - 10 * np.array(measured)[:, compared]) ** 2, 1))
            print(
                f"{name}: {seconds[name]:.1f} s on {len(case.mesh.cells):,} triangles; in mm, "
                f"errors {errors[name].round(2)} and peaks {found.max(axis=1).round(1)}",
                flush=True,
            )
            if given.alone:
                return
    print_verdict("Worst error over ANUGA's", max(errors["rdec"] / errors["ANUGA"]), 1.1, True)
    print_verdict("CPU time over ANUGA's", seconds["rdec"] / seconds["ANUGA"], 1, True)


if __name__ == "__main__":
    main()
