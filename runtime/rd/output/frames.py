"""The fields as a time series for ParaView. Each rank writes its own piece of a frame."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..mesh.cell import CELLS
from ..parallel.team import Team
from .drawing import Drawing

SERIES = "solution.pvd"
_NUMBERED = "solution_[0-9][0-9][0-9][0-9][0-9]"


class Frame(NamedTuple):
    """A frame that has been written."""

    t: float
    pieces: int


def frame_files(folder: Path, first: int = 0) -> list[Path]:
    """Return the files of the frames from this one on."""
    endings = ".vtu", ".pvtu", "_[0-9][0-9][0-9][0-9]*.vtu"
    paths = (path for ending in endings for path in folder.glob(_NUMBERED + ending))
    return [path for path in paths if int(path.stem.split("_")[1]) >= first]


def write_frame(
    folder: Path, number: int, nodes: Drawing, values: dict[str, Floats], team: Team
) -> None:
    """Write this rank's piece, and on the first of several ranks the file that lists them."""
    import meshio

    piece = meshio.Mesh(
        np.pad(nodes.points, [(0, 0), (0, 3 - nodes.points.shape[1])]),
        [(CELLS[nodes.points.shape[1]].meshio_name, nodes.cells.astype(np.int32))],
        point_data=values,
    )
    name = _name(number, 1) if team.size == 1 else _piece_name(number, team.rank)
    meshio.vtu.write(folder / name, piece, compression=None)
    if team.size > 1 and team.is_first:
        # The names of variables are plain identifiers.
        lines = [
            '<PPoints><PDataArray type="Float64" NumberOfComponents="3"/></PPoints>',
            "<PPointData>",
            *(
                f' <PDataArray type="Float64" Name="{name}" NumberOfComponents="{x[0].size}"/>'
                for name, x in values.items()
            ),
            "</PPointData>",
            *(f'<Piece Source="{_piece_name(number, rank)}"/>' for rank in range(team.size)),
        ]
        (folder / _name(number, team.size)).write_text(_vtk_file("PUnstructuredGrid", lines))


def write_series(folder: Path, frames: list[Frame]) -> None:
    """Write the file that lists the frames."""
    lines = [
        f'<DataSet timestep="{x.t!r}" file="{_name(k, x.pieces)}"/>' for k, x in enumerate(frames)
    ]
    (folder / SERIES).write_text(_vtk_file("Collection", lines))


def _vtk_file(kind: str, lines: list[str]) -> str:
    body = "".join(f"  {line}\n" for line in lines)
    start = f'<?xml version="1.0"?>\n<VTKFile type="{kind}" version="0.1">\n'
    return f"{start} <{kind}>\n{body} </{kind}>\n</VTKFile>\n"


def _name(number: int, pieces: int) -> str:
    return f"solution_{number:05}.{'vtu' if pieces == 1 else 'pvtu'}"


def _piece_name(number: int, rank: int) -> str:
    return f"solution_{number:05}_{rank:04}.vtu"
