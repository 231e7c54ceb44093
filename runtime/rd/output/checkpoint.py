"""The file from which a run can go on. Its format is in docs/large-runs.md.

It is written aside, synced and renamed. So whatever happens, the file of this name is whole.
"""

import json
import math
import os
import zipfile
import zlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..arrays import Floats, Indices
from ..case.file import settings
from ..checks import CaseError
from ..stepping.base.progress import Progress, Row
from ..stepping.simulation import Simulation
from .frames import Frame
from .watch import Watch

VERSION = 1
NAME, UNFINISHED = "checkpoint.zip", "checkpoint.zip.part"
_FORMAT = "rdec checkpoint"


@dataclass(frozen=True)
class Checkpoint:
    """What a file holds. The positions and the state are those of the whole mesh."""

    settings: dict[str, dict[str, Any]]
    cells: int
    progress: Progress
    frames: list[Frame]
    history: Floats
    positions: Floats
    state: Floats
    #: The fingerprint of each function of [data].
    data: dict[str, Any]
    #: The places of the probes, and the `rows` of a `Watch`.
    probes: dict[str, list[float]]
    probe_rows: Floats
    max_depth: Floats | None


def write_checkpoint(
    folder: Path, simulation: Simulation, frames: list[Frame], history: Floats, watch: Watch
) -> None:
    """Replace the checkpoint. The first rank writes it, and takes one rank's piece at a time."""
    operators = simulation.operators
    header = {
        "format": _FORMAT,
        "version": VERSION,
        "settings": settings(simulation.case),
        "cells": operators.totals.cells,
        "nodes": operators.totals.nodes,
        "dimension": operators.positions.shape[1],
        "components": simulation.state.shape[1],
        "pieces": operators.team.size,
        "progress": asdict(simulation.progress),
        "frames": frames,
        "data": {name: x.fingerprint() for name, x in simulation.case.data.items()},
    }
    piece = operators.part.numbers, operators.positions, simulation.state, watch.max_depth
    with operators.team.together(), operators.team.gathered(piece) as pieces:
        if operators.team.is_first:
            try:
                with (folder / UNFINISHED).open("wb") as file:
                    _write(file, header, history, watch.rows(), pieces)
                    file.flush()
                    os.fsync(file.fileno())
                (folder / UNFINISHED).replace(folder / NAME)
                _sync(folder)
            finally:
                (folder / UNFINISHED).unlink(missing_ok=True)


def read_checkpoint(folder: Path) -> Checkpoint:
    """Return the checkpoint of a folder, if it is whole."""
    path = folder / NAME
    if not path.is_file():
        raise CaseError(f"there is no {path} to resume from")
    with path.open("rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                return _read(archive, path)
        except CaseError:
            raise
        except _SIGNS_OF_DAMAGE as error:
            raise CaseError(f"{path} is damaged, or is no checkpoint: {error}") from None


#: What zipfile, json and NumPy raise for bytes that are not what they should be.
_SIGNS_OF_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    RuntimeError,
    LookupError,
    TypeError,
    ValueError,
)


def _write(
    file: IO[bytes],
    header: dict[str, Any],
    history: Floats,
    probes: Floats,
    pieces: Iterable[tuple[Indices, Floats, Floats, Floats | None]],
) -> None:
    with zipfile.ZipFile(file, "w") as archive:

        def add(name: str, array: Any, dtype: str) -> None:
            archive.writestr(name, np.ascontiguousarray(array, dtype).reshape(-1).data.cast("B"))

        archive.writestr("header.json", json.dumps(header, indent=1, default=str))
        add("history", history, "<f8")
        if probes.size:
            add("probes", probes, "<f8")
        for k, (numbers, positions, state, max_depth) in enumerate(pieces):
            add(f"{k}/numbers", numbers, "<i8")
            add(f"{k}/positions", positions, "<f8")
            add(f"{k}/state", state, "<f8")
            if max_depth is not None:
                add(f"{k}/max_depth", max_depth, "<f8")


def _read(archive: zipfile.ZipFile, path: Path) -> Checkpoint:
    def rows(name: str, width: int, dtype: str = "<f8") -> Any:
        return np.frombuffer(archive.read(name), dtype).reshape(-1, width)

    header = json.loads(archive.read("header.json"))
    if header["format"] != _FORMAT:
        raise ValueError("its header names another format")
    if (version := header["version"]) != VERSION:
        raise CaseError(f"{path} has format version {version}; this rdec reads up to {VERSION}")
    if 8 * header["nodes"] * (header["dimension"] + header["components"]) > sum(
        x.file_size for x in archive.filelist
    ):
        raise ValueError("it is too short for its nodes")
    positions, state = (
        np.full((header["nodes"], header[x]), math.nan) for x in ("dimension", "components")
    )
    depths = np.zeros(len(state)) if "0/max_depth" in archive.namelist() else None
    for k in range(header["pieces"]):
        numbers = rows(f"{k}/numbers", 1, "<i8")[:, 0]
        positions[numbers] = rows(f"{k}/positions", header["dimension"])
        state[numbers] = rows(f"{k}/state", header["components"])
        if depths is not None:
            depths[numbers] = rows(f"{k}/max_depth", 1)[:, 0]
    progress, history = Progress(**header["progress"]), rows("history", len(fields(Row)))
    if not np.isfinite(state).all():
        raise ValueError("its state is not complete")
    if len(history) != progress.steps + 1 or history[-1, 0] != progress.t:
        raise ValueError("its history does not end at its time")
    frames = [Frame(float(t), int(pieces)) for t, pieces in header["frames"]]
    tables = {name: dict(table) for name, table in dict(header["settings"]).items()}
    probes = dict(tables.get("output", {}).get("probes", {}))
    noted = rows("probes", 1) if probes else np.zeros(0)
    return Checkpoint(
        tables,
        header["cells"],
        progress,
        frames,
        history,
        positions,
        state,
        dict(header.get("data", {})),
        probes,
        noted.reshape(len(history), len(probes), state.shape[1]),
        depths,
    )


def _sync(folder: Path) -> None:
    """Make a renaming last, where the file system can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
