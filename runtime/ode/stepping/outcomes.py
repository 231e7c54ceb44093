"""Why a run has stopped, in words that say what to change."""

import math

from rdec.generated.codes import Kind, Notice, Status

from ..checks.arguments import warn
from ..problem.problem import Problem
from .stepper import Stepper


class Notices:
    """Warns of each notice of a run once, as soon as it is there."""

    def __init__(self, stepper: Stepper, told: int = 0) -> None:
        self._stepper, self._told = stepper, told

    def tell(self) -> None:
        """Warn of what is new."""
        new, self._told = self._stepper.notices & ~self._told, self._stepper.notices
        for notice in Notice(new) if new else ():
            warn(_notice(notice, self._stepper), RuntimeWarning)


def _notice(notice: Notice, stepper: Stepper) -> str:
    at, now = f"t = {stepper.t:.12g}", stepper.statistics
    match notice:
        case Notice.STIFF:
            return (
                f"The problem is stiff at {at}: an eigenvalue of size {now.stiffness:.1e} "
                f'holds the step to {now.h:.1e}. Use method="implicit".'
            )
        case Notice.NOISY:
            return (
                f"fun has rounding noise of about {now.noise:.0e} at {at}, so the tolerance "
                "cannot be met, and the run goes on at the accuracy that the noise allows. Raise "
                "rtol and atol, or avoid the cancellation, as by counting time from t_span[0]."
            )
        case Notice.UNCONSERVED:
            cure = (
                "Check it and its Jacobian"
                if _kind(stepper.problem) == Kind.INVARIANTS
                else "Check it, or leave out conserve=True"
            )
            return (
                f"A quantity is held constant that the problem does not conserve, as seen by {at}. "
                f"The result is then wrong. {cure}."
            )
        case Notice.UNHELD_OUTPUT:
            return (
                "A state between two steps holds the invariants only to the accuracy of the "
                "steps. Take shorter ones."
            )
    return (
        f"An event function varies too quickly at {at} to find all its zeros; set max_step, and "
        "check that it is more than rounding noise."
    )


def _kind(problem: Problem) -> Kind | None:
    return problem.relaxation.kind if problem.relaxation else None


def failure_message(status: int, stepper: Stepper) -> str:
    """Return the cause of a failure, and its cure."""
    problem, now = stepper.problem, stepper.statistics
    at, adaptive = f"t = {stepper.t:.12g}", problem.steps.adaptive
    smaller = "however small the step" if adaptive else f"with dt = {problem.steps.first:g}"
    cure = "" if adaptive else "Reduce dt, or leave it out for adaptive steps. "
    match Status(status):
        case Status.SLOPE_NOT_FINITE:
            return (
                f"fun returned NaN or infinity at {at}. {cure if now.accepted else ''}"
                "Check fun, y0, and that the solution stays in the domain of fun."
            )
        case Status.STEP_NOT_FINITE:
            return (
                f"The step from {at} gives NaN or infinity {smaller}. {cure}"
                "If the solution blows up or leaves the domain of fun there, end t_span earlier."
            )
        case Status.ENTROPY_NOT_FINITE if not now.accepted and not now.h:
            return "The entropy of y0 is NaN or infinity. Check eta and y0."
        case Status.ENTROPY_NOT_FINITE:
            return (
                f"The entropy is NaN or infinity after the step from {at} {smaller}. {cure}"
                "Check that the solution stays in the domain of eta."
            )
        case Status.JACOBIAN_NOT_FINITE:
            return (
                f"The Jacobian is NaN or infinite at {at}. Check jac, and that fun has a "
                "derivative there, as a root has none at 0."
            )
        case Status.NO_MEMORY:
            return f"The memory is full at {at}. To store less, give t_eval, or end t_span earlier."
        case Status.SINGULAR:
            return f"The Jacobian makes the step from {at} singular {smaller}. {cure}Check jac."
        case Status.DIVERGED if problem.stiff:
            return (
                f"The sweeps of the step from {at} do not converge {smaller}. {cure}"
                "Check jac and jac_sparsity, and that fun is continuous there."
            )
        case Status.NO_GAMMA if _kind(problem) == Kind.INVARIANTS:
            return (
                f"The step from {at} cannot be made to keep the invariants. {cure}"
                "Check that the problem conserves them all, and that the Jacobian is theirs."
            )
        case Status.NO_GAMMA:
            found = f"{at} {smaller}{_found(now.gamma, adaptive)}"
            return f"Relaxation finds no usable gamma at {found}. {cure}{_advice(problem)}"
    if not adaptive:
        return f"dt is below the spacing of floating-point numbers at {at}. Increase dt."
    return (
        f"Required step size is less than the spacing of floating-point numbers at {at}. If the "
        "solution is singular there, end t_span earlier; otherwise increase rtol, atol or max_step."
    )


def _found(gamma: float, adaptive: bool) -> str:
    return "" if adaptive or math.isnan(gamma) else f" (the root is {gamma:.3g})"


def _advice(problem: Problem) -> str:
    relaxation = problem.relaxation
    assert relaxation is not None
    is_energy = relaxation.kind == Kind.ENERGY
    checks = ["the gradient is that of eta"] * (relaxation.gradient is not None)
    checks += ["the problem conserves it, as conserve=True claims"] * relaxation.conserve
    checks += ["it is not linear along the solution"] * (not is_energy)
    name = "energy" if is_energy else "entropy"
    advice = (
        f"Check of the {name} that {', and that '.join(checks)}; or set" if checks else "Or set"
    )
    return f"{advice} relax=None."
