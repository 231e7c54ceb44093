"""The built-in equations, described as a case would describe its own."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from inspect import signature

from ..errors import InputError, unknown
from .descriptions import Description


def euler(dimension: int, gamma: float = 1.4) -> Description:
    """An ideal gas. The entropy is the physical one, with the sign that makes it convex."""
    if not gamma > 1:
        raise InputError(f"[equation] gamma must be above 1, not {gamma:g}")
    speeds = "uv"[:dimension]
    momentum = [f"rho_{a}" for a in speeds]
    kinetic = " + ".join(f"rho_{a}^2" for a in speeds)
    entropy = "-rho*(log(p) - gamma*log(rho))/(gamma - 1)"
    return Description(
        variables=["rho", *momentum, "E"],
        parameters={"gamma": gamma},
        primitive={a: f"rho_{a}/rho" for a in speeds}
        | {"p": f"(gamma - 1)*(E - ({kinetic})/(2*rho))"},
        flux=[
            [f"rho_{a}", *(f"rho_{b}*{a}" + " + p" * (a == b) for b in speeds), f"(E + p)*{a}"]
            for a in speeds
        ],
        entropy=entropy,
        entropy_flux=[f"{entropy}*{a}" for a in speeds],
        sound_speed="sqrt(gamma*p/rho)",
        positive=["rho", "p"],
        momentum=momentum,
    )


def shallow_water(dimension: int, gravity: float = 9.81) -> Description:
    """Water of depth h. The entropy is the energy. The terms of a bed are in the kernels."""
    if not gravity > 0:
        raise InputError(f"[equation] gravity must be positive, not {gravity:g}")
    speeds = "uv"[:dimension]
    momentum = [f"h{a}" for a in speeds]
    kinetic = " + ".join(f"h{a}*{a}/2" for a in speeds)
    return Description(
        variables=["h", *momentum],
        parameters={"gravity": gravity},
        primitive={a: f"h{a}/h" for a in speeds},
        flux=[
            [f"h{a}", *(f"h{b}*{a}" + " + gravity*h^2/2" * (a == b) for b in speeds)]
            for a in speeds
        ],
        entropy=f"{kinetic} + gravity*h^2/2",
        entropy_flux=[f"({kinetic} + gravity*h^2)*{a}" for a in speeds],
        sound_speed="sqrt(gravity*h)",
        positive=["h"],
        momentum=momentum,
        is_water=True,
    )


EQUATIONS: dict[str, Callable[..., Description]] = {"euler": euler, "shallow_water": shallow_water}


def built_in(
    name: str, dimension: int, parameters: Mapping[str, float], used: Collection[str] = ()
) -> Description:
    """Return one of the `EQUATIONS`. It takes further parameters if they are `used`."""
    if name not in EQUATIONS:
        raise unknown("[equation] name", name, EQUATIONS)
    known = list(signature(EQUATIONS[name]).parameters)[1:]
    for key in parameters:
        if key not in (*known, *used):
            raise unknown(f"parameter of {name}", key, known)
    found = EQUATIONS[name](dimension, **{k: x for k, x in parameters.items() if k in known})
    return replace(found, parameters={**parameters, **found.parameters})
