"""Problems that several test files use."""

import math

import mpmath
import numpy as np

PENDULUM_START = (1.5, 0.0)
#: By Jacobi's elliptic functions of the modulus k = 3/4: 2 k cn(t) and 2 asin(k sn(t)).
with mpmath.workdps(30):
    PENDULUM_AT_1000 = (
        float(1.5 * mpmath.ellipfun("cn", 1000, k=0.75).real),
        float(2 * mpmath.asin(0.75 * mpmath.ellipfun("sn", 1000, k=0.75).real)),
    )
KEPLER_START = (0.4, 0.0, 0.0, 2.0)


def pendulum(t, u):
    return [-math.sin(u[1]), u[0]]


def pendulum_energy(u):
    return u[0] ** 2 / 2 - np.cos(u[1])


def pendulum_gradient(u):
    return [u[0], math.sin(u[1])]


def oscillator(t, u):
    """The paper's nonlinear oscillator. From (1, 0) it is (cos t, sin t)."""
    return np.array([-u[1], u[0]]) / np.hypot(*u)


def forced(t, y):
    """Nonlinear and not autonomous, so that every entry of a tableau matters."""
    return np.array([np.sin(3 * t) * y[1] - y[0] * y[2], y[0] + t * t, np.cos(y[0]) - y[2]])


FORCED_START = np.array([0.7, -0.4, 1.1])


def kepler(t, state):
    x, y, u, v = state
    w = (x * x + y * y) ** -1.5
    return np.array([u, v, -x * w, -y * w])


def kepler_energy(state):
    x, y, u, v = state
    return (u * u + v * v) / 2 - (x * x + y * y) ** -0.5


def kepler_gradient(state):
    x, y, u, v = state
    w = (x * x + y * y) ** -1.5
    return np.array([x * w, y * w, u, v])


def burgers(t, u):
    """The paper's finite volumes on [-1, 1], which conserve mass and energy."""
    right = np.roll(u, -1)
    flux = (u * u + u * right + right * right) / 6
    return (np.roll(flux, 1) - flux) * len(u) / 2
