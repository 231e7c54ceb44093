"""Explicit continuous finite elements for conservation laws: residual distribution with DeC."""

from .case import Case, Output, Space, Time
from .case_file import read_case
from .checks import CaseError
from .conditions import Dirichlet, FarField, Outflow, Wall
from .equation import Equation
from .mesh import Mesh
from .mesh_files import read_mesh
from .shapes import disk, interval, rectangle
from .solution import Solution
from .solve import solve

__all__ = [
    "Case",
    "CaseError",
    "Dirichlet",
    "Equation",
    "FarField",
    "Mesh",
    "Outflow",
    "Output",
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
