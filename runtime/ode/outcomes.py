"""Why a run has stopped, in words that say what to change."""

import math
from enum import IntEnum

from .problem import Problem
from .stepper import Stepper


class Status(IntEnum):
    """What the step loop returns. The numbers are those of its own enum."""

    GOING = 0
    FINISHED = 2
    SLOPE_NOT_FINITE = 3
    STEP_NOT_FINITE = 4
    NO_GAMMA = 5
    INACCURATE = 6
    ENTROPY_NOT_FINITE = 7


def failure_message(status: int, stepper: Stepper, problem: Problem) -> str:
    """Return the cause of a failure, and its cure."""
    at, adaptive = f"t = {stepper.t:.12g}", problem.steps.adaptive
    smaller = "however small the step" if adaptive else f"with dt = {problem.steps.first:g}"
    cure = "" if adaptive else "Reduce dt, or leave it out for adaptive steps. "
    match Status(status):
        case Status.SLOPE_NOT_FINITE:
            return (
                f"fun returned NaN or infinity at {at}. {cure if stepper.accepted else ''}"
                "Check fun, y0, and that the solution stays in the domain of fun."
            )
        case Status.STEP_NOT_FINITE:
            return (
                f"The step from {at} gives NaN or infinity {smaller}. {cure}"
                "If the solution blows up or leaves the domain of fun there, end t_span earlier."
            )
        case Status.ENTROPY_NOT_FINITE if not stepper.accepted and not stepper.h:
            return "The entropy of y0 is NaN or infinity. Check eta and y0."
        case Status.ENTROPY_NOT_FINITE:
            return (
                f"The entropy is NaN or infinity after the step from {at} {smaller}. {cure}"
                "Check that the solution stays in the domain of eta."
            )
        case Status.NO_GAMMA:
            found = f"{at} {smaller}{_found(stepper, adaptive)}"
            return f"Relaxation finds no usable gamma at {found}. {cure}{_advice(problem)}"
    if not adaptive:
        return f"dt is below the spacing of floating-point numbers at {at}. Increase dt."
    return (
        f"The step size fell below the spacing of floating-point numbers at {at}. If the "
        "solution is singular there, end t_span earlier; otherwise increase rtol, atol or max_step."
    )


def _found(stepper: Stepper, adaptive: bool) -> str:
    return "" if adaptive or math.isnan(stepper.gamma) else f" (the root is {stepper.gamma:.3g})"


def _advice(problem: Problem) -> str:
    relaxation = problem.relaxation
    assert relaxation is not None
    checks = ["the gradient is that of eta"] * (
        not relaxation.is_energy and not problem.kernel.loop
    )
    checks += ["the problem conserves it, as conserve=True claims"] * relaxation.conserve
    checks += ["it is not linear along the solution"] * (not relaxation.is_energy)
    name = "energy" if relaxation.is_energy else "entropy"
    advice = (
        f"Check of the {name} that {', and that '.join(checks)}; or set" if checks else "Or set"
    )
    return f"{advice} relax=None."
