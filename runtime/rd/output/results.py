"""The folder that a run writes. All that is in it stays valid if the run is cut short."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from ..case.case import Case
from ..case.file import case_text
from ..checks import CaseError
from ..stepping.base.progress import Row
from ..stepping.simulation import Simulation
from . import checkpoint
from .drawing import Drawing, joined
from .frames import SERIES, Frame, frame_files, write_frame, write_series
from .watch import Watch

_AT_THE_END = ("summary.json", "solution.png")
_FILES = (
    "case.toml",
    "history.csv",
    "probes.csv",
    *_AT_THE_END,
    SERIES,
    checkpoint.NAME,
    checkpoint.UNFINISHED,
)


def check_folder(folder: Path, overwrite: bool) -> list[Path]:
    """Return the earlier results in a folder, or refuse it if they are to be kept."""
    if folder.exists() and not folder.is_dir():
        raise CaseError(f"{folder} is a file, not a folder")
    earlier = [folder / name for name in _FILES if (folder / name).exists()] + frame_files(folder)
    if earlier and not overwrite:
        go_on = " To go on from its checkpoint, give --resume." * (
            folder / checkpoint.NAME in earlier
        )
        raise CaseError(
            f"{folder} already holds {earlier[0].name}; choose another folder, or ask to "
            f"replace the results with --overwrite (in Python, overwrite=True).{go_on}"
        )
    return earlier


class Results:
    """Writes the case at once, the history and the frames as they come, and the rest at the end.

    The first rank is given the whole case. If there are earlier frames, the run is resumed.
    """

    def __init__(
        self,
        folder: Path,
        simulation: Simulation,
        nodes: Drawing,
        watch: Watch,
        whole: Case | None,
        earlier: list[Frame] | None,
    ) -> None:
        self.folder, self.simulation, self.nodes = folder, simulation, nodes
        self.team, self.frames = simulation.operators.team, earlier or []
        self.watch, self._rows = watch, 0
        with self._writing():
            if whole:
                self._start(replace(simulation.case, mesh=whole.mesh), earlier is not None)

    def add_history(self, history: Floats) -> None:
        """Write the rows that are new."""
        with self._writing():
            if self.team.is_first:
                with (self.folder / "history.csv").open("a") as file:
                    rows = history[self._rows :].tolist()
                    file.writelines(",".join(map(repr, row)) + "\n" for row in rows)
                if columns := self.watch.columns(history[:, 0], self._rows):
                    with (self.folder / "probes.csv").open("a", encoding="utf-8") as file:
                        file.write((",".join(columns) + "\n") * (not self._rows))
                        rows = np.column_stack([*columns.values()]).tolist()
                        file.writelines(",".join(map(repr, row)) + "\n" for row in rows)
        self._rows = len(history)

    def add_frame(self, values: dict[str, Floats]) -> None:
        """Write the values at the drawing's points, unless the present time has a frame."""
        if self.frames and self.frames[-1].t == self.simulation.t:
            return
        for name, field in self.simulation.capturing.fields(self.simulation.state).items():
            values = values | {name: values.get(name, field[self.nodes.unknowns])}
        if velocity := self.simulation.operators.variables.velocity:
            vectors = np.column_stack([values[name] for name in velocity])
            padded = np.pad(vectors, [(0, 0), (0, 3 - len(velocity))])
            values = values | {"velocity": values.get("velocity", padded)}
        with self._writing():
            write_frame(self.folder, len(self.frames), self.nodes, values, self.team)
        self.frames.append(Frame(self.simulation.t, self.team.size))
        with self._writing():
            if self.team.is_first:
                write_series(self.folder, self.frames)

    def add_checkpoint(self, history: Floats) -> None:
        """Replace the checkpoint."""
        with self._writing():
            checkpoint.write_checkpoint(
                self.folder, self.simulation, self.frames, history, self.watch
            )

    def close(
        self, summary: dict[str, Any], values: dict[str, Floats], history: dict[str, Floats]
    ) -> None:
        """Write the last frame, the summary and the picture."""
        self.add_frame(values)
        with self._writing():
            if self.team.is_first:
                (self.folder / "summary.json").write_text(json.dumps(summary, indent=2) + "\n")
        if self.simulation.case.output.picture:
            self._draw(values, history)

    def _draw(self, values: dict[str, Floats], history: dict[str, Floats]) -> None:
        variables = self.simulation.operators.variables
        names = [*variables.pictured, *["level", "bed", "max_depth"] * variables.law.is_water]
        shown = {name: values[name] for name in names if name in values}
        with self._writing(), self.team.gathered((self.nodes, shown)) as pieces:
            if self.team.is_first:
                from .picture import Probes, save_picture

                drawings, parts = zip(*pieces, strict=True)
                nodes = joined(drawings) if len(drawings) > 1 else self.nodes
                shown = {name: np.concatenate([x[name] for x in parts]) for name in shown}
                plotted = "level" if variables.bed else variables.conserved[0]
                columns = self.watch.columns(history["t"])
                probes = {k: (x, columns[f"{k}.{plotted}"]) for k, x in self.watch.probes.items()}
                save_picture(
                    self.folder / "solution.png",
                    nodes,
                    shown,
                    history,
                    Probes(plotted, probes),
                    variables.law.is_water,
                )

    def _start(self, case: Case, is_resumed: bool) -> None:
        folder = self.folder
        # What came after the checkpoint will come again.
        later = [folder / name for name in ("probes.csv", *_AT_THE_END)] + frame_files(
            folder, len(self.frames)
        )
        for path in later if is_resumed else check_folder(folder, overwrite=True):
            path.unlink(missing_ok=True)
        folder.mkdir(parents=True, exist_ok=True)
        # Aside first, because a resumed run may have been given this very file.
        (folder / "case.toml.part").write_text(case_text(case, folder), encoding="utf-8")
        (folder / "case.toml.part").replace(folder / "case.toml")
        (folder / "history.csv").write_text(",".join(field.name for field in fields(Row)) + "\n")
        write_series(folder, self.frames)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        with self.team.together():
            try:
                yield
            except OSError as error:
                kept = ". The last checkpoint is whole" * (self.folder / checkpoint.NAME).is_file()
                cause = (
                    f"cannot write the results to {self.folder}: {error.strerror or error}{kept}"
                )
                raise type(error)(error.errno, cause) from None
