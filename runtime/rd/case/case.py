"""A case: all that defines a run."""

import re
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from .. import checks
from ..checks import CaseError, StateFormulas, Table
from ..data.entries import entry
from ..mesh.mesh import Mesh
from .conditions import Condition, Dirichlet, FarField
from .equation import Equation, flux_columns, variable_names
from .tables import Output, Space, Time


@dataclass(frozen=True)
class Case(Table):
    """A problem, and how to solve it.

    Args:
        equation: The conservation law.
        mesh: The domain.
        initial: A formula in x and y. For a system, formulas by the names of their variables.
        time: The final time, and the time stepping.
        space: The elements.
        boundary: A condition for each of the mesh's names, and for the rest under "default".
            That is Dirichlet by default, with the exact solution, or else the initial values.
        exact: The like in x, y and t, against which the error is measured.
        output: What is written, and when.
        equilibrium: A steady state, given as `initial` is, which is to be kept to round-off.
        data: Functions for the formulas, by name. Each is a path; a dict with a "file" and its
            "column"; arrays (t, values) or (x, y, values); or a Python function of arrays.
    """

    equation: Equation
    mesh: Mesh
    initial: StateFormulas
    time: Time
    _: KW_ONLY
    space: Space = field(default=Space())
    boundary: Mapping[str, Condition] = field(default_factory=dict)
    exact: StateFormulas | None = None
    output: Output = field(default=Output())
    equilibrium: StateFormulas | None = None
    data: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        kinds = {"equation": Equation, "mesh": Mesh, "time": Time, "space": Space, "output": Output}
        for name, kind in (kinds | {"boundary": Mapping}).items():
            if not isinstance(getattr(self, name), kind):
                raise CaseError(
                    f"{name} must be a {kind.__name__}, not {getattr(self, name)!r:.80}"
                )
        if self.equation.name is None and len(flux_columns(self.equation)) != self.mesh.dimension:
            items = "lists" if len(self.equation.variables) > 1 else "formulas"
            raise CaseError(
                f"[equation] flux has {len(flux_columns(self.equation))} {items}, but the mesh has "
                f"{self.mesh.dimension} dimensions; give one for each"
            )
        self._set(initial=self._state("[initial]", self.initial))
        if self.exact is not None:
            self._set(exact=self._state("[exact]", self.exact))
        if self.equilibrium is not None:
            self._set(equilibrium=self._state("[equilibrium]", self.equilibrium))
        self._set(data=checks.named("[data]", self.data, entry))
        self._check_terms()
        for name, condition in self.boundary.items():
            if not isinstance(condition, Condition):
                raise CaseError(
                    f"the boundary {name!r} must be Dirichlet(...), FarField(), Outflow(), "
                    "Pressure(...), Level(...), Discharge(...) or Wall()"
                )
            if name == "default" and (condition.on or condition.where):
                raise CaseError("[boundary] default is for all the rest, and takes no on or where")
            if isinstance(condition, Dirichlet | FarField) and condition.values is not None:
                self._state(f"[boundary] {name}", condition.values)

    def _check_terms(self) -> None:
        conserved, primitive = variable_names(self.equation, self.mesh.dimension)
        source = checks.listed("", self.equation.source, checks.text)
        if len(source) not in (0, len(conserved)):
            raise CaseError(
                f"[equation] source has {len(source)} formulas, and needs one for each of "
                + ", ".join(conserved)
            )
        taken = {*conserved, *primitive, "limiter", "velocity", "bed", "max_depth"}
        for name in taken.intersection(self.output.fields):
            raise CaseError(f"[output] fields cannot have the name {name!r}, which is taken")
        for name, point in self.output.probes.items():
            if len(point) != self.mesh.dimension:
                raise CaseError(f"[output] probes {name} needs {self.mesh.dimension} coordinates")
        in_law = str([self.equation.flux, self.equation.entropy, *self.equation.primitive.values()])
        for name in self.data.keys() & re.findall(r"(\w+)\s*\(", in_law):
            raise CaseError(
                f"[data] {name} cannot be part of a flux or an entropy, which are compiled"
            )

    def _state(self, table: str, given: StateFormulas) -> dict[str, str]:
        """Return as many formulas as the state has components. One needs no name."""
        conserved, primitive = variable_names(self.equation, self.mesh.dimension)
        named = checks.state(table, given, conserved[0])
        for key in named:
            if key not in (known := conserved + primitive):
                raise CaseError(f"{table} has no key {key!r}; {checks.suggestion(key, known)}")
        if not named and len(conserved) == 1:
            raise CaseError(f'{table} needs a formula such as {conserved[0]} = "0"')
        if len(named) != len(conserved):
            others = f", for which {', '.join(primitive)} may stand in" * bool(primitive)
            raise CaseError(
                f"{table} has {len(named)} formulas, and needs {len(conserved)}: "
                f"{', '.join(conserved)}{others}"
            )
        return named
