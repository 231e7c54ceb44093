"""Explicit continuous finite elements for conservation laws: residual distribution with DeC."""

from .case.case import Case
from .case.conditions import Dirichlet, Discharge, FarField, Level, Outflow, Pressure, Wall
from .case.equation import Equation
from .case.file import read_case
from .case.tables import Output, Space, Time
from .checks import CaseError
from .mesh.files.reading import read_mesh
from .mesh.mesh import Mesh
from .mesh.shapes import disk, interval, rectangle
from .solution import Solution
from .solve import solve

__all__ = [
    "Case",
    "CaseError",
    "Dirichlet",
    "Discharge",
    "Equation",
    "FarField",
    "Level",
    "Mesh",
    "Outflow",
    "Output",
    "Pressure",
    "Solution",
    "Space",
    "Time",
    "Wall",
    "disk",
    "interval",
    "read_case",
    "read_mesh",
    "rectangle",
    "solve",
]
