"""What the tests ask of any run."""


def finished(solution):
    """Return the solution if its run succeeded. One that stops at once keeps any invariant."""
    assert solution.success, solution.message
    return solution
