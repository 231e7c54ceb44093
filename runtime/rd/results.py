"""The folder that a run writes. All that is in it stays valid if the run is cut short."""

import json
from dataclasses import astuple, fields
from pathlib import Path
from typing import Any

import numpy as np

from .case import Case
from .case_file import case_text
from .checks import CaseError
from .drawing import Drawing
from .mesh import Floats
from .simulation import Row

_FILES = ("case.toml", "history.csv", "summary.json", "solution.png", "solution.pvd")
_FRAMES = "solution_[0-9][0-9][0-9][0-9][0-9].vtu"


def check_folder(folder: Path, overwrite: bool) -> list[Path]:
    """Return the earlier results in a folder, or refuse it if they are to be kept."""
    if folder.exists() and not folder.is_dir():
        raise CaseError(f"{folder} is a file, not a folder")
    earlier = [path for pattern in (*_FILES, _FRAMES) for path in folder.glob(pattern)]
    if earlier and not overwrite:
        raise CaseError(
            f"{folder} already holds {earlier[0].name}; choose another folder, or ask to "
            "replace the results with --overwrite (in Python, overwrite=True)"
        )
    return earlier


class Results:
    """Writes the case at once, the history and the frames as they come, and the rest at the end."""

    def __init__(
        self, folder: Path, overwrite: bool, case: Case, nodes: Drawing, pictured: list[str]
    ) -> None:
        for path in check_folder(folder, overwrite):
            path.unlink()
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.nodes, self.pictured = folder, nodes, pictured
        self.times: list[float] = []
        (folder / "case.toml").write_text(case_text(case, folder), encoding="utf-8")
        self.history = (folder / "history.csv").open("w")
        self.history.write(",".join(field.name for field in fields(Row)) + "\n")

    def add_row(self, row: Row) -> None:
        """Add a line to the history."""
        self.history.write(",".join(map(repr, astuple(row))) + "\n")

    def add_frame(self, t: float, values: dict[str, Floats]) -> None:
        """Write the values at the drawing's points for ParaView, unless that time has a frame."""
        import meshio

        if self.times[-1:] == [t]:
            return
        points, cells = self.nodes.points, self.nodes.cells
        frame = meshio.Mesh(
            np.pad(points, [(0, 0), (0, 3 - points.shape[1])]),
            [("line" if cells.shape[1] == 2 else "triangle", cells.astype(np.int32))],
            point_data=values,
        )
        meshio.vtu.write(self.folder / _frame_name(len(self.times)), frame, compression=None)
        self.times.append(t)
        entries = (
            f'  <DataSet timestep="{x!r}" file="{_frame_name(k)}"/>\n'
            for k, x in enumerate(self.times)
        )
        (self.folder / "solution.pvd").write_text(
            '<?xml version="1.0"?>\n<VTKFile type="Collection" version="0.1">\n <Collection>\n'
            f"{''.join(entries)} </Collection>\n</VTKFile>\n"
        )
        self.history.flush()

    def close(
        self, summary: dict[str, Any], values: dict[str, Floats], history: dict[str, Floats]
    ) -> None:
        """Write the last frame, the summary and the picture."""
        from .picture import save_picture

        self.add_frame(summary["time"], values)
        self.history.close()
        (self.folder / "summary.json").write_text(json.dumps(summary, indent=2) + "\n")
        save_picture(
            self.folder / "solution.png",
            self.nodes,
            {name: values[name] for name in self.pictured},
            history,
        )


def _frame_name(number: int) -> str:
    return f"solution_{number:05}.vtu"
