# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False, binding=False
"""Relaxation of a step: the larger root of H(X + gamma d) - H(U) + gamma P = 0.

H is the total entropy. X is U and d the increment, or in the variant of the paper's appendix
X = U + B and d = -C, where the increment is B - C and only C comes from the residuals.

The equation is of second order in d, and its errors are not. So where the state changes little, as
in a shear layer or near a steady state, gamma is ill-conditioned. The step then stays plain, and
the entropy is set right along the cells' viscosity, on which it depends to first order.
"""

from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, NAN, fabs, isfinite, isnan, sqrt
from numpy cimport import_array

from rdec.generated.rd_loops cimport Kernels
from rdec.generated.roots cimport larger_root
from rdec.runtime.rd.stepping.base.common cimport Rates

import_array()

include "line_search.pxi"

cdef double NEAR = 0.09  # a gamma within this of 1 is well-conditioned, and costs a tenth more steps at most


cdef bint is_usable(double gamma) noexcept:
    """Return whether the run can go on."""
    return SMALLEST_GAMMA <= gamma <= LARGEST_GAMMA


cdef bint is_plausible(double gamma) noexcept:
    """Return whether the step is within the reach of the scheme's accuracy."""
    return 0.5 <= gamma <= 2


cdef class Relaxation(OnDomain):
    """Finishes each step, relaxed or not, and keeps account of mass and entropy."""

    def __init__(self, operators, time, Capturing capturing, bint is_stable):
        """Unless the step `is_stable`, a poor gamma is a symptom, which the viscosity must not hide."""
        self.kind, self.capturing = time.relaxation, capturing
        self.may_correct = self.kind == "auto" or (self.kind == "balance" and is_stable)
        self.plain, self.other = [LineSearch(operators, time.norm == "lumped") for _ in range(2)]

    cpdef tuple totals(self, ndarray U):
        """Return the integral of each component of a state, and its entropy."""
        cdef LineSearch line = self.plain.along(U, U, U, 0)
        return line.masses(), line.totals(0.0)[1]

    cdef Outcome finish(self, PlainStep step, double crossings, bint last_try, ndarray out):
        """Put the new state into `out`.

        A wave crosses the domain `crossings` times in the step. On the `last_try`, a gamma that
        is not plausible gives way to 1.
        """
        cdef Rates lost = step.rates
        cdef bint holds = self.kind == "auto" and step.is_smooth
        cdef LineSearch plain = self.plain.along(step.U, step.U, step.increment, 0)
        cdef Outcome outcome
        self.out = out
        if self.kind == "none":
            return self.moved(plain, 1.0, True)
        # Implicit friction takes away more than the rates tell.
        if step.is_braked and plain.excess(lost.outflow if self.capturing.has_edges else lost.loss) <= 0:
            return self.moved(plain, 1.0, True)
        if self.kind == "conserve":
            outcome = self.moved(plain, best_root(plain, -lost.work, INFINITY), True)
            if is_usable(outcome.gamma) and not self.admits(outcome, False):
                return self.corrected(-lost.work) or self.moved(plain, 1.0, False)
            return outcome
        if self.may_correct:
            outcome = self.near_one(lost.outflow if holds else lost.loss)
            if outcome is not None:
                return outcome
        cdef LineSearch line = self.appendix_line(step) if self.kind == "appendix" else plain
        cdef double gamma = best_root(line, lost.loss, INFINITY)
        cdef bint is_noise = not fabs(gamma - 1) < 0.1 and line.relative_change() < crossings / 2
        if not is_noise and (is_plausible(gamma) or not last_try):
            outcome = self.moved(line, gamma, not holds)
            if not is_plausible(gamma) or self.admits(outcome, line is not plain):
                return outcome
        return self.moved(plain, 1.0, False)

    cdef Outcome near_one(self, double P):
        """Lose P by a well-conditioned gamma, or else by the viscosity. Return None if neither can."""
        cdef double gamma = best_root(self.plain, P, NEAR)
        if fabs(gamma - 1) < NEAR:
            outcome = self.moved(self.plain, gamma, True)
            if self.admits(outcome, False):
                return outcome
        return self.corrected(P)

    cdef Outcome corrected(self, double P):
        cdef Kernels kernels = self.kernels
        cdef LineSearch plain = self.plain
        X, d, load = self.vectors()
        kernels.shift(plain.X, 1.0, plain.d, X)
        kernels.fill(0.0, load)
        # A positive viscosity keeps all bounds by itself, but for a depth over a bed.
        cdef double reach = LARGEST_VISCOSITY * (1 if plain.excess(P) <= 0 else -self.reference.has_water)
        kernels.add_viscosity(X, reach, self.capturing.bounds.low, self.capturing.bounds.high, load)
        kernels.correct(self.summed(load), True, d)
        cdef double viscosity = self.other.along(plain.U, X, d, plain.rise()).level(P)
        if isnan(viscosity):
            return None
        outcome = self.moved(self.other, viscosity, True)
        outcome.gamma = 1.0
        return outcome

    cdef bint admits(self, Outcome outcome, bint is_shifted):
        """Return whether the new state keeps the bounds, as any between U and the step does."""
        return (outcome.gamma <= 1 and not is_shifted) or self.capturing.admits(self.plain.U, self.out)

    cdef Outcome moved(self, LineSearch line, double gamma, bint balanced):
        """Make a state of the line the new one."""
        cdef Outcome outcome = Outcome()
        self.kernels.shift(line.X, gamma, line.d, self.out)
        outcome.gamma, outcome.balanced = gamma, balanced
        outcome.mass, outcome.entropy = line.totals(gamma)
        return outcome

    cdef LineSearch appendix_line(self, PlainStep step):
        """Return the line from X = U + B along d = -C = -D^-1 dt sum_r b_r Phi_r."""
        cdef ndarray U = step.U
        X, d, B = self.vectors()
        self.kernels.combine(step.weights.shape[0], step.weights, step.residuals, B)
        self.kernels.correct(self.summed(B), True, d)
        self.kernels.shift(step.increment, -1.0, d, B)
        self.kernels.shift(U, 1.0, B, X)
        cdef double offset = self.other.along(U, U, B, 0).rise()
        return self.other.along(U, X, d, offset)

    cdef list vectors(self):
        self.scratch = self.scratch or [self.operators.vector() for _ in range(3)]
        return self.scratch


cdef double best_root(LineSearch line, double P, double reach):
    """Return the root; or 1 if that is as good a root, and the other is far from it."""
    cdef double gamma = line.root(P, reach)
    return gamma if fabs(gamma - 1) < 1e-3 or line.excess(P) else 1.0
