"""What is noted after every step: the state at the probes, and the greatest depth of water."""

from array import array
from collections.abc import Mapping, Sequence

import numpy as np

from ..arrays import Floats, place
from ..case.evaluation import of_state
from ..checks import CaseError
from ..mesh.locating import located
from ..stepping.simulation import Simulation


class Watch:
    """Has a row for each row of the history. It also adds the case's own fields to any values."""

    def __init__(self, simulation: Simulation) -> None:
        self.operators = operators = simulation.operators
        self._stepper, self._start = simulation.stepper, simulation.case.time.start
        output = simulation.case.output
        self.probes, self._fields = output.probes, output.fields
        with operators.team.together():
            texts = [str(x) for x in output.fields.values()]
            self._formulas = of_state(operators.variables, texts, "[output] fields")
        self._places = np.reshape([*self.probes.values()], (-1, operators.positions.shape[1]))
        if self.probes:
            self._locate()
        self._rows, is_water = array("d"), operators.variables.law.is_water
        self.max_depth = np.zeros(len(operators.positions)) if is_water else None
        self(simulation.state)
        simulation.watch = self if self.probes or is_water else None

    def __call__(self, state: Floats) -> None:
        """Note a state."""
        if self.probes:
            self._rows.extend(self._at_probes(state, self.operators.holds_values).ravel())
        if self.max_depth is not None:
            np.maximum(self.max_depth, self.operators.values(state)[:, 0], out=self.max_depth)

    def rows(self, first: int = 0) -> Floats:
        """Return the conserved variables from a step on: by step, probe and component."""
        shape = len(self.probes), self.operators.reference.components
        flat = np.array(self._rows[first * shape[0] * shape[1] :])
        return flat.reshape(-1 if self.probes else 0, *shape)

    def restore(
        self, steps: int, probes: Mapping[str, Sequence[float]], rows: Floats, depths: Floats | None
    ) -> None:
        """Go on after so many steps, with the last state noted. A new probe has NaN before it."""
        now, places = self.rows()[-1:], [tuple(x) for x in probes.values()]
        past = np.full((steps + 1, *now.shape[1:]), np.nan)
        for k, point in enumerate(self.probes.values()):
            if tuple(point) in places:
                past[:, k] = rows[:, places.index(tuple(point))]
            else:
                past[-1, k] = now[0, k]
        self._rows, self.max_depth = array("d", past.tobytes()), depths

    def with_fields(
        self, named: dict[str, Floats], points: Floats, t: float | Floats
    ) -> dict[str, Floats]:
        """Return the variables and the case's own fields. Where data lack, a field is NaN."""
        fields = self._formulas(points, t, [*named.values()], strict=False)
        return named | {name: fields[..., k] for k, name in enumerate(self._fields)}

    def columns(self, times: Floats, first: int = 0) -> dict[str, Floats]:
        """Return the columns of probes.csv from a step on, given the times of all."""
        if not self.probes:
            return {}
        times, rows = times[first:], self.rows(first)
        named = self.operators.variables(rows, self._beds_at(times[: len(rows)]))
        named = self.with_fields(named, self._places, times[: len(rows), None])
        return {"t": times[: len(rows)]} | {
            f"{probe}.{name}": x[:, k]
            for k, probe in enumerate(self.probes)
            for name, x in named.items()
        }

    def _locate(self) -> None:
        part, team = self.operators.part, self.operators.team
        cells, weights = located(part.mesh.points[part.mesh.cells], self._places)
        owners = np.array(team.max(np.where(cells < 0, -1.0, team.rank).tolist()))
        with team.together():
            for name, owner, point in zip(self.probes, owners, self._places, strict=True):
                if owner < 0:
                    raise CaseError(
                        f"[output] probes {name} is outside the mesh, at {place(point)}"
                    )
        self._unknowns, self._bases = part.unknowns[cells], []
        for on_edges in False, True:
            basis = self.operators.basis(weights.clip(0), on_edges)
            basis /= np.where(cells < 0, 1, basis.sum(axis=1))[:, None]
            self._bases.append((basis * (owners == team.rank)[:, None])[:, None])
        beds = {x: self.operators.bed_of(x) for x in (False, True)}
        self._beds = [
            self._at_probes(x[:, None], k)[:, 0] for k, x in beds.items() if x is not None
        ]

    def _beds_at(self, times: Floats) -> Floats | None:
        """Return the bed under each probe. A run changes once only between two different beds."""
        since = self._stepper.progress.shock_time
        if not self._beds or since is None or not self.operators.edge_module:
            return self._beds[0] if self._beds else None
        return np.where(((times > since) | (since == self._start))[:, None], *self._beds[::-1])

    def _at_probes(self, coefficients: Floats, on_edges: bool) -> Floats:
        own = (self._bases[on_edges] @ coefficients[self._unknowns])[:, 0]
        return np.reshape(self.operators.team.sum(own.ravel().tolist()), own.shape)
