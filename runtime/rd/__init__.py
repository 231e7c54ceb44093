"""Explicit continuous finite elements for conservation laws: residual distribution with DeC."""

from .case import Case, Dirichlet, Equation, Outflow, Output, Space, Time
from .case_file import read_case
from .checks import CaseError
from .mesh import Mesh
from .mesh_files import read_mesh
from .shapes import disk, interval, rectangle
from .solve import Solution, solve

__all__ = [
    "Case",
    "CaseError",
    "Dirichlet",
    "Equation",
    "Mesh",
    "Outflow",
    "Output",
    "Solution",
    "Space",
    "Time",
    "disk",
    "interval",
    "read_case",
    "read_mesh",
    "rectangle",
    "solve",
]
