"""The `rdec` command."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from .paper import EXPERIMENTS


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

    with _refusing(OSError):
        out.mkdir(parents=True, exist_ok=True)
        demo.demo(out / "pendulum.png", click.echo)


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
    with _refusing(CaseError, KernelError, OSError, MemoryError):
        if (out / "case.toml").resolve() == case.resolve():
            raise CaseError(f"the results would replace {case} itself; choose another folder")
        solution = solve(read_case(case), out, overwrite=overwrite, progress=sys.stderr.isatty())
    for key, value in solution.summary.items():
        if key not in ("success", "message", "unbalanced_steps", "variables") and value is not None:
            click.echo(f"{key:15} {value:.6g}" if isinstance(value, float) else f"{key:15} {value}")
    click.echo(f"{solution.message} The results are in {out}", err=not solution.success)
    raise SystemExit(0 if solution.success else 1)


@main.command()
@click.argument("experiments", nargs=-1, type=click.Choice(list(EXPERIMENTS)))
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default="paper-results",
    show_default=True,
    metavar="DIR",
    help="The folder for index.html, the figures and their data.",
)
@click.option("--overwrite", is_flag=True, help="Replace an earlier report in that folder.")
def paper(experiments: tuple[str, ...], out: Path, overwrite: bool) -> None:
    """Reproduce the paper's experiments: all, or those named."""
    from .kernels.compiler import KernelError
    from .paper.report import reproduce
    from .progress import named_steps

    names = [name for name in EXPERIMENTS if name in (experiments or EXPERIMENTS)]
    with _refusing(KernelError, OSError):
        if (out / "index.html").exists() and not overwrite:
            raise FileExistsError(
                f"{out} already holds index.html; choose another folder, or give --overwrite"
            )
        results = reproduce(named_steps(names), out)
    for name, findings in results.items():
        agreeing = sum(claim.agrees for claim in findings.claims)
        click.echo(f"{name:18} {agreeing} of {len(findings.claims)} claims agree")
    click.echo(f"The report is {out / 'index.html'}")


@contextmanager
def _refusing(*kinds: type[Exception]) -> Iterator[None]:
    """End the command with status 2 and the error's message, but no traceback."""
    try:
        yield
    except kinds as error:
        click.echo(f"Error: {str(error) or type(error).__name__}", err=True)
        raise SystemExit(2) from None
