"""The numerical experiments of the paper, and a report that compares them with it."""

#: The module of each experiment, in the paper's order. Each has a function `run`.
EXPERIMENTS = {
    "oscillator": "oscillator",
    "damped-oscillator": "damped",
    "pendulum": "pendulum",
    "burgers-fv": "finite_volumes",
    "transport": "transport",
    "rotation": "rotation",
    "burgers-2d": "shock",
}
