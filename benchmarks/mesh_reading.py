"""The time to read and check a mesh, from binary files and from text.

Usage: python mesh_reading.py [TRIANGLES ...]
"""

import math
import sys
import tempfile
from functools import partial
from pathlib import Path

import meshio
import numpy as np
from timing import best_times, print_setting

from rdec.runtime import rd

SIZES = (500_000, 2_000_000)
#: By the name of a file, the function that writes it.
WRITERS = {
    "binary.msh": partial(meshio.gmsh.write, fmt_version="4.1", binary=True),
    "binary.vtu": partial(meshio.vtu.write, binary=True),
    "text.msh": partial(meshio.gmsh.write, fmt_version="4.1", binary=False),
    "text.mesh": meshio.medit.write,
}


def square(triangles: int) -> meshio.Mesh:
    """Return the unit square in about so many triangles."""
    side = round(math.sqrt(triangles / 2))
    mesh = rd.rectangle(cells=(side, side))
    return meshio.Mesh(np.pad(mesh.points, [(0, 0), (0, 1)]), [("triangle", mesh.cells)])


def main() -> None:
    """Measure and print."""
    print_setting("rdec")
    for triangles in [int(x) for x in sys.argv[1:]] or SIZES:
        mesh = square(triangles)
        with tempfile.TemporaryDirectory() as folder:
            for name, write in WRITERS.items():
                write(Path(folder, name), mesh)
            runs = {name: partial(rd.read_mesh, Path(folder, name)) for name in WRITERS}
            times = best_times(runs, 2)
        figures = ", ".join(f"{name} {seconds:.2f} s" for name, seconds in times.items())
        print(f"{len(mesh.cells[0]):,} triangles: {figures}")


if __name__ == "__main__":
    main()
