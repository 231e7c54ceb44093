"""A case: all that defines a run. Each class is a table of the case file."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from . import checks
from .checks import CaseError
from .mesh import Mesh

#: The names of the components of the state.
COMPONENTS = ("u",)


class _Table:
    def _set(self, **values: Any) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)


@dataclass(frozen=True)
class Equation(_Table):
    """u_t + div(flux) = 0.

    Args:
        flux: One formula per dimension, in u, x and y.
        entropy: A convex formula in u.
    """

    flux: Any
    entropy: str = "u**2/2"

    def __post_init__(self) -> None:
        fluxes = self.flux if isinstance(self.flux, list | tuple) else [self.flux]
        self._set(
            flux=tuple(checks.text("[equation] flux", each) for each in fluxes),
            entropy=checks.text("[equation] entropy", self.entropy),
        )


@dataclass(frozen=True)
class Space(_Table):
    """The elements, and the terms that are added to Galerkin's residual.

    Args:
        element: "bernstein" or "cubature".
        degree: 1 to 12 on intervals, and 1 to 3 on triangles.
        entropy_correction: Whether each cell is made to conserve the entropy.
        jump: The factor nu of the jump term. By default one that suits the element.
        jump_scaling: "speed" multiplies that term by the wave speed; "none" is the paper's.
    """

    element: str = "bernstein"
    degree: int = 1
    _: KW_ONLY
    entropy_correction: bool = True
    jump: float | None = None
    jump_scaling: str = "speed"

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


@dataclass(frozen=True)
class Time(_Table):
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
            the entropy; "appendix" is the variant in the paper's appendix; or "none".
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
        kinds = ("balance", "conserve", "appendix", "none")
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
class Output(_Table):
    """When the fields are written.

    Args:
        every: The time between two frames. By default there are only the first and the last.
    """

    every: float | None = None

    def __post_init__(self) -> None:
        if self.every is not None:
            self._set(every=checks.positive("[output] every", self.every))


@dataclass(frozen=True)
class Dirichlet(_Table):
    """Values that enter where the flow does, imposed weakly: a formula in x, y and t."""

    values: Any

    def __post_init__(self) -> None:
        self._set(values=formulas("a Dirichlet boundary", self.values))


@dataclass(frozen=True)
class Outflow:
    """No condition. It is stable only where nothing flows in."""


@dataclass(frozen=True)
class Case(_Table):
    """A problem, and how to solve it.

    Args:
        equation: The conservation law.
        mesh: The domain.
        initial: A formula in x and y.
        time: The final time, and the time stepping.
        space: The elements.
        boundary: A condition for each of the mesh's names, and for the rest under "default".
            That is Dirichlet by default, with the exact solution, or else the initial values.
        exact: A formula in x, y and t, against which the error is measured.
        output: When the fields are written.
    """

    equation: Equation
    mesh: Mesh
    initial: Any
    time: Time
    _: KW_ONLY
    space: Space = Space()
    boundary: Mapping[str, Dirichlet | Outflow] = field(default_factory=dict)
    exact: Any = None
    output: Output = Output()

    def __post_init__(self) -> None:
        kinds = {"equation": Equation, "mesh": Mesh, "time": Time, "space": Space, "output": Output}
        for name, kind in (kinds | {"boundary": Mapping}).items():
            if not isinstance(getattr(self, name), kind):
                raise CaseError(
                    f"{name} must be a {kind.__name__}, not {getattr(self, name)!r:.80}"
                )
        for name, condition in self.boundary.items():
            if not isinstance(condition, Dirichlet | Outflow):
                raise CaseError(f"the boundary {name!r} must be Dirichlet(...) or Outflow()")
        if len(self.equation.flux) != self.mesh.dimension:
            raise CaseError(
                f"[equation] flux has {len(self.equation.flux)} formulas, but the mesh has "
                f"{self.mesh.dimension} dimensions; give one for each"
            )
        self._set(initial=formulas("[initial]", self.initial))
        if self.exact is not None:
            self._set(exact=formulas("[exact]", self.exact))


def formulas(table: str, given: Any) -> dict[str, str]:
    """Return a formula for each component, from a table of them or, for one, the formula."""
    named = given if isinstance(given, Mapping) else {COMPONENTS[0]: given}
    for key in named:
        if key not in COMPONENTS:
            raise CaseError(f"{table} has no key {key!r}; {checks.suggestion(key, COMPONENTS)}")
    if missing := [key for key in COMPONENTS if key not in named]:
        raise CaseError(f'{table} needs a formula such as {missing[0]} = "0"')
    return {key: checks.text(f"{table} {key}", named[key]) for key in COMPONENTS}
