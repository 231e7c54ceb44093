"""The `rdec` command."""

import sys
from pathlib import Path

import click


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="rdec")
def main() -> None:
    """Run solvers with Deferred Correction and relaxation."""


@main.command()
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default=".",
    metavar="DIR",
    help="The folder for pendulum.png.  [default: the current one]",
)
def demo(out: Path) -> None:
    """Derive a scheme, prove its order, and solve a pendulum with it."""
    from . import demo

    try:
        out.mkdir(parents=True, exist_ok=True)
        demo.demo(out / "pendulum.png", click.echo)
    except OSError as error:
        raise click.BadParameter(
            f"cannot write to {out}: {error.strerror}", param_hint="--out"
        ) from None


@main.command()
@click.argument("case", type=click.Path(path_type=Path))
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="The folder for the results.  [default: the case's name, then -results]",
)
@click.option("--overwrite", is_flag=True, help="Replace earlier results in that folder.")
def run(case: Path, out: Path | None, overwrite: bool) -> None:
    """Solve the conservation law of a CASE file.

    The exit status is 0, 1 if the run breaks down, and 2 for bad input.
    """
    from .kernels.compiler import KernelError
    from .rd import CaseError, read_case, solve

    out = out or Path(f"{case.stem}-results")
    try:
        if (out / "case.toml").resolve() == case.resolve():
            raise CaseError(f"the results would replace {case} itself; choose another folder")
        solution = solve(read_case(case), out, overwrite=overwrite, progress=sys.stderr.isatty())
    except (CaseError, KernelError, OSError, MemoryError) as error:
        click.echo(f"Error: {str(error) or 'out of memory'}", err=True)
        raise SystemExit(2) from None
    for key, value in solution.summary.items():
        if key not in ("success", "message", "unbalanced_steps"):
            click.echo(f"{key:15} {value:.6g}" if isinstance(value, float) else f"{key:15} {value}")
    click.echo(f"{solution.message} The results are in {out}", err=not solution.success)
    raise SystemExit(0 if solution.success else 1)
