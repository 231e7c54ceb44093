"""A case as a TOML file, read and written."""

import inspect
import math
import os
import re
import tomllib
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import tomli_w

from ... import bridge
from .. import checks
from ..checks import CaseError, as_case_errors
from ..data.entries import Data, Measured, entry
from ..mesh.files.reading import read_mesh
from ..mesh.mesh import MAX_CELLS, Mesh
from ..mesh.shapes import SHAPES
from .case import Case
from .conditions import CONDITIONS, Condition, Dirichlet, Discharge, FarField, Level, Pressure
from .equation import Equation
from .size import check_run
from .tables import Output, Space, Time

T = TypeVar("T")

VERSION = 1
MAX_BYTES = 64 * 2**20
_SETTINGS: dict[str, Any] = {"equation": Equation, "space": Space, "time": Time, "output": Output}
_TABLES = (
    "data",
    "equation",
    "mesh",
    "space",
    "time",
    "initial",
    "equilibrium",
    "exact",
    "boundary",
    "output",
)
#: The conditions that have one formula, and its key.
_KEYS = {Pressure: "p", Level: "level", Discharge: "discharge"}
_REQUIRED = ("equation", "mesh", "initial", "time")


def read_case(path: str | os.PathLike[str]) -> Case:
    """Read a case file. The paths of a mesh and of data are taken relative to it."""
    return read_for_run(path, ranks=None)


def read_for_run(path: str | os.PathLike[str], ranks: int | None) -> Case:
    """Read a case. If so many ranks could not hold it, refuse before its shape is built."""
    with as_case_errors(f"{path}: "):
        tables = _tables(bridge.read_text(path, MAX_BYTES))
        tables["equation"] = _with_parameters(tables["equation"])
        parts = {name: _call(kind, name, tables.get(name, {})) for name, kind in _SETTINGS.items()}
        boundary = {
            name: condition(name, x, parts["equation"])
            for name, x in tables.get("boundary", {}).items()
        }
        if ranks and (planned := _planned(tables["mesh"])):
            check_run(*planned, parts["equation"], parts["space"], ranks)
        return Case(
            mesh=_mesh(tables["mesh"], Path(path).parent),
            initial=tables["initial"],
            exact=tables.get("exact"),
            equilibrium=tables.get("equilibrium"),
            data=checks.named(
                "[data]", tables.get("data", {}), partial(entry, folder=Path(path).parent)
            ),
            boundary=boundary,
            **parts,
        )


def case_text(case: Case, folder: Path) -> str:
    """Return the file of a case, for a place in this folder. Arrays of data are saved there."""
    mesh = {key: x for key, x in _mesh_table(case.mesh, folder).items() if x is not None}
    tables = settings(case) | {
        "mesh": mesh,
        "data": {k: _data_table(k, x, folder) for k, x in case.data.items()},
    }
    return tomli_w.dumps({"version": VERSION} | {x: tables[x] for x in _TABLES if tables[x]})


def settings(case: Case) -> dict[str, dict[str, Any]]:
    """Return the tables of a case, but for its mesh."""
    conditions = {
        name: {"type": word, **_condition_keys(x)}
        for name, x in case.boundary.items()
        for word, kind in CONDITIONS.items()
        if isinstance(x, kind)
    }
    tables: dict[str, Any] = {name: asdict(getattr(case, name)) for name in _SETTINGS} | {
        "equation": {key: x for key, x in asdict(case.equation).items() if x},
        "initial": case.initial,
        "exact": case.exact or {},
        "equilibrium": case.equilibrium or {},
        "boundary": conditions,
    }
    return {
        name: {k: x for k, x in table.items() if x not in (None, {})}
        for name, table in tables.items()
    }


def _tables(text: str) -> dict[str, Any]:
    try:
        tables = tomllib.loads(text.translate(str.maketrans("\u201c\u201d\u00a0\u2212", '"" -')))
    except tomllib.TOMLDecodeError as error:
        raise CaseError(f"not valid TOML: {error}. Formulas and words need quotes") from None
    except (RecursionError, ValueError):
        raise CaseError("the TOML is nested too deeply, or has a number that is too long") from None
    if (version := tables.pop("version", VERSION)) != VERSION:
        raise CaseError(f"the file has format version {version}; this rdec reads up to {VERSION}")
    for name, table in tables.items():
        if name not in _TABLES:
            raise CaseError(
                f"there is no table [{name}]{_home(name)}; {checks.suggestion(name, _TABLES)}"
            )
        if not isinstance(table, dict):
            raise CaseError(f"{name} must be a table, under the heading [{name}]")
    for name in _REQUIRED:
        if name not in tables:
            raise CaseError(f"the table [{name}] is missing")
    return tables


def _with_parameters(table: dict[str, Any]) -> dict[str, Any]:
    """Return the table [equation], where a built-in one may have its parameters as keys."""
    if "name" not in table or "parameters" in table:
        return table
    keys = inspect.signature(Equation).parameters
    loose = {key: x for key, x in table.items() if key not in keys}
    return {key: x for key, x in table.items() if key in keys} | {"parameters": loose}


def _check_keys(name: str, table: Mapping[str, Any], known: Collection[str]) -> None:
    for key in table:
        if key not in known:
            raise CaseError(
                f"[{name}] has no key {key!r}{_home(key)}; {checks.suggestion(key, known)}"
            )


def _home(key: str) -> str:
    homes = [name for name, kind in _SETTINGS.items() if key in inspect.signature(kind).parameters]
    return f" (that is a key of [{homes[0]}])" if homes else ""


def _call(function: Callable[..., T], name: str, table: Mapping[str, Any]) -> T:
    """Call a function with the keys of a table as its arguments."""
    parameters = inspect.signature(function).parameters
    _check_keys(name, table, parameters)
    for key, parameter in parameters.items():
        if parameter.default is parameter.empty and key not in table:
            raise CaseError(f"[{name}] needs the key {key!r}")
    return function(**table)


def _planned(table: dict[str, Any]) -> tuple[float, int] | None:
    """Return the cells and the dimension of a shape, if its table is sound so far."""
    with suppress(CaseError):
        shape = checks.choice("", table.get("shape"), SHAPES)
        counts = checks.listed("", table.get("cells"), lambda key, x: checks.whole(key, x, 1))
        cells = math.prod(counts) * (2 if shape == "rectangle" else 1)
        return (cells, 1 if shape == "interval" else 2) if cells <= MAX_CELLS else None
    return None


def _mesh(table: dict[str, Any], folder: Path) -> Mesh:
    if "shape" in table:
        shape: Any = SHAPES[checks.choice("[mesh] shape", table.pop("shape"), SHAPES)]
        return _call(shape, "mesh", table)
    if "points" in table:
        return _call(Mesh, "mesh", table)
    _check_keys(
        "mesh",
        table,
        ["file", "periodic"] if "file" in table else ["shape", "file", "bounds", "cells"],
    )
    if not isinstance(table.get("file"), str):
        raise CaseError('[mesh] needs a shape such as "disk", or a file such as "domain.msh"')
    path = folder / Path(table["file"].replace("\\", "/")).expanduser()
    return read_mesh(path, periodic=table.get("periodic"))


def _mesh_table(mesh: Mesh, folder: Path) -> dict[str, Any]:
    if mesh._table is None:
        return {
            "points": mesh.points.tolist(),
            "cells": mesh.cells.tolist(),
            "periodic": None if mesh.periodic is None else mesh.periodic.tolist(),
            "boundaries": {name: facets.tolist() for name, facets in mesh.boundaries.items()},
        }
    if "file" in mesh._table:
        return mesh._table | {"file": os.path.relpath(mesh._table["file"], folder.resolve())}
    return mesh._table


def _data_table(name: str, data: Data, folder: Path) -> dict[str, Any]:
    if not isinstance(data, Measured):
        return {"function": True}
    if isinstance(data.origin, Path):
        table = {"file": os.path.relpath(data.origin, folder.resolve()), "column": data.column}
        return {key: x for key, x in table.items() if x is not None}
    np.savez(folder / f"data_{name}.npz", *data.origin)
    return {"file": f"data_{name}.npz"}


def condition(name: str, given: Any, equation: Equation) -> Condition:
    """Return the condition of an entry of the table [boundary]."""
    table, title = dict(given) if isinstance(given, dict) else {"type": given}, f"[boundary] {name}"
    if "type" not in table:
        raise CaseError(f"{title} needs a type: {', '.join(CONDITIONS)}")
    word = table.pop("type")
    word = re.sub("[-_ ]", "", word) if isinstance(word, str) else word
    kind: Any = CONDITIONS[checks.choice(f"{title} type", word, CONDITIONS)]
    # A system may have a variable that is called "on".
    keys = {"on", "where"} - {*equation.variables, *equation.primitive}
    arguments = {key: table.pop(key) for key in keys if key in table}
    if kind is Dirichlet or (kind is FarField and table):
        return kind(checks.named(title, table, checks.text), **arguments)
    if key := _KEYS.get(kind):
        if key not in table:
            raise CaseError(f"{title} has the type {word}, which needs the key {key!r}")
        arguments[key] = checks.text(f"{title} {key}", table.pop(key))
    if table:
        raise CaseError(f"{title} has the type {word}, which takes no {next(iter(table))}")
    return kind(**arguments)


def _condition_keys(given: Condition) -> dict[str, str]:
    keys = {key: x for key, x in asdict(given).items() if x is not None}
    values = keys.pop("values", {})
    return keys | values
