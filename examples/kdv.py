"""A soliton of the Korteweg-de Vries equation u_t + 6 u u_x + u_xxx = 0, by IMEX DeC.

The third derivative is stiff, and diagonal in Fourier space. Relaxation holds the energy, so that
the soliton keeps its height and speed, and the error grows linearly and not quadratically.
"""

import numpy as np
from matplotlib.figure import Figure
from numpy.fft import irfft, rfft, rfftfreq

from rdec.runtime import Energy, solve_ivp

PERIOD, POINTS = 80, 256
x = np.linspace(-PERIOD / 2, PERIOD / 2, POINTS, endpoint=False)
ik = 2j * np.pi * rfftfreq(POINTS, PERIOD / POINTS)
ik[-1] = 0
#: By Parseval's theorem, each mode counts for its conjugate too.
energy = Energy(weights=np.r_[1, [2] * (POINTS // 2 - 1), 1], conserve=True)


def soliton(t: float) -> np.ndarray:
    """Return the exact solution."""
    return 0.5 / np.cosh(((x - t + PERIOD / 2) % PERIOD - PERIOD / 2) / 2) ** 2


def kdv(t: float, modes: np.ndarray) -> np.ndarray:
    """Return the slope, in the split form that conserves the energy."""
    u, u_x = irfft(modes), irfft(ik * modes)
    return -2 * (ik * rfft(u * u) + rfft(u * u_x)) - ik**3 * modes


def run(end: float, dt: float, relax: Energy | None) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the times, the largest error at each, and the last state."""
    sol = solve_ivp(kdv, (0, end), rfft(soliton(0)), "imex", jac=-(ik**3), dt=dt, relax=relax)
    u = irfft(sol.y.T)
    return sol.t, abs(u - [soliton(t) for t in sol.t]).max(axis=1), u[-1]


if __name__ == "__main__":
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    left, right = figure.subplots(1, 2)
    for label, relax in ("Plain", None), ("Relaxed", energy):
        t, error, u = run(2000, 0.2, relax)
        left.plot(x, u, label=label)
        right.loglog(t[50:], error[50:])
    left.plot(x, soliton(2000), "k:", label="Exact")
    left.set(xlabel="x", ylabel="u at t = 2000", xlim=(-15, 15))
    left.legend()
    right.set(xlabel="t", ylabel="Largest error")
    figure.savefig("kdv.png", dpi=110)
