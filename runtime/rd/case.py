"""A case: all that defines a run. Each class is a table of the case file."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from . import checks
from .checks import CaseError, Table
from .conditions import Condition, Dirichlet, FarField
from .equation import Equation, variable_names
from .mesh import Mesh


@dataclass(frozen=True)
class Space(Table):
    """The elements, and the terms that are added to Galerkin's residual.

    Args:
        element: "bernstein" or "cubature".
        degree: 1 to 12 on intervals, and 1 to 3 on triangles.
        entropy_correction: Whether each cell is made to conserve the entropy.
        jump: The factor nu of the jump term. By default one that suits the element.
        jump_scaling: "speed" multiplies that term by the wave speed; "none" is the paper's.
        shock_capturing: Whether a monotone scheme is blended in at discontinuities, and where a
            positive variable would not stay so. By default only under the relaxation "auto".
    """

    element: str = "bernstein"
    degree: int = 1
    _: KW_ONLY
    entropy_correction: bool = True
    jump: float | None = None
    jump_scaling: str = "speed"
    shock_capturing: bool | None = None

    def __post_init__(self) -> None:
        self._set(
            element=checks.choice("[space] element", self.element, ("bernstein", "cubature")),
            degree=checks.whole("[space] degree", self.degree, 1),
            entropy_correction=checks.flag("[space] entropy_correction", self.entropy_correction),
            jump_scaling=checks.choice(
                "[space] jump_scaling", self.jump_scaling, ("speed", "none")
            ),
        )
        if self.jump is not None:
            self._set(jump=checks.positive("[space] jump", self.jump, or_zero=True))
        if self.shock_capturing is not None:
            checks.flag("[space] shock_capturing", self.shock_capturing)


@dataclass(frozen=True)
class Time(Table):
    """The time stepping. What is None is chosen to suit the element and the mesh.

    Args:
        end: The final time. A run starts at 0.
        cfl: The step, over the least size of a cell divided by the largest wave speed.
        order: That of the DeC scheme; by default the degree plus one.
        nodes: As for `rdec.derive.dec`.
        iterations: The number of sweeps; by default the order.
        mass: "paper" corrects the lumped mass once per sweep; "converged" iterates until that
            no longer limits the order.
        relaxation: "balance" follows the entropy production of the residual; "conserve" holds
            the entropy; "auto" lets it change through the boundary alone, until a shock forms;
            "appendix" is the variant in the paper's appendix; or "none".
        norm: Whether the entropy is the "consistent" integral, or the paper's "lumped" sum.
    """

    end: float
    _: KW_ONLY
    cfl: float | None = None
    order: int | None = None
    nodes: Any = "equispaced"
    iterations: int | None = None
    mass: str | None = None
    relaxation: str = "balance"
    norm: str = "consistent"

    def __post_init__(self) -> None:
        kinds = ("balance", "conserve", "auto", "appendix", "none")
        self._set(
            end=checks.positive("[time] end", self.end, or_zero=True),
            relaxation=checks.choice("[time] relaxation", self.relaxation, kinds),
            norm=checks.choice("[time] norm", self.norm, ("consistent", "lumped")),
        )
        if isinstance(self.nodes, list | tuple):
            self._set(nodes=",".join(map(str, self.nodes)))
        if self.cfl is not None:
            self._set(cfl=checks.positive("[time] cfl", self.cfl))
        if self.mass is not None:
            self._set(mass=checks.choice("[time] mass", self.mass, ("paper", "converged")))
        for name in "order", "iterations":
            if getattr(self, name) is not None:
                self._set(**{name: checks.whole(f"[time] {name}", getattr(self, name), 1)})


@dataclass(frozen=True)
class Output(Table):
    """When the fields and the checkpoints are written.

    Args:
        every: The time between two frames. By default there are only the first and the last.
        checkpoint_every: The time between two checkpoints. In any case there is one every ten
            minutes, one if the run is interrupted, and one at its end.
    """

    every: float | None = None
    _: KW_ONLY
    checkpoint_every: float | None = None

    def __post_init__(self) -> None:
        for name in "every", "checkpoint_every":
            if getattr(self, name) is not None:
                self._set(**{name: checks.positive(f"[output] {name}", getattr(self, name))})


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
        output: When the fields are written.
    """

    equation: Equation
    mesh: Mesh
    initial: Any
    time: Time
    _: KW_ONLY
    space: Space = Space()
    boundary: Mapping[str, Condition] = field(default_factory=dict)
    exact: Any = None
    output: Output = Output()

    def __post_init__(self) -> None:
        kinds = {"equation": Equation, "mesh": Mesh, "time": Time, "space": Space, "output": Output}
        for name, kind in (kinds | {"boundary": Mapping}).items():
            if not isinstance(getattr(self, name), kind):
                raise CaseError(
                    f"{name} must be a {kind.__name__}, not {getattr(self, name)!r:.80}"
                )
        if self.equation.name is None and len(self.equation.flux) != self.mesh.dimension:
            items = "lists" if len(self.equation.variables) > 1 else "formulas"
            raise CaseError(
                f"[equation] flux has {len(self.equation.flux)} {items}, but the mesh has "
                f"{self.mesh.dimension} dimensions; give one for each"
            )
        self._set(initial=self._state("[initial]", self.initial))
        if self.exact is not None:
            self._set(exact=self._state("[exact]", self.exact))
        for name, condition in self.boundary.items():
            if not isinstance(condition, Condition):
                raise CaseError(
                    f"the boundary {name!r} must be Dirichlet(...), FarField(), Outflow() or Wall()"
                )
            if isinstance(condition, Dirichlet | FarField) and condition.values is not None:
                self._state(f"[boundary] {name}", condition.values)

    def _state(self, table: str, given: Any) -> dict[str, str]:
        """Return as many formulas as the state has components. One needs no name."""
        conserved, primitive = variable_names(self.equation, self.mesh.dimension)
        named = given if isinstance(given, Mapping) else {conserved[0]: given}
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
        return checks.named(table, named, checks.text)
