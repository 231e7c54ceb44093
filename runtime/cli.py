"""The `rdec` command."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from .paper import EXPERIMENTS


class _ParallelCommand(click.Command):
    """Of several ranks, only the first says that the command line is wrong."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except click.UsageError:
            from .rd.parallel.launch import launched

            if launched().rank > 0:
                ctx.exit(0)
            raise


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


@main.command(cls=_ParallelCommand)
@click.argument("case", type=click.Path(path_type=Path))
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="The folder for the results.  [default: the case's name, then -results]",
)
@click.option("--overwrite", is_flag=True, help="Replace earlier results in that folder.")
@click.option("--resume", is_flag=True, help="Go on from the checkpoint in that folder.")
@click.option(
    "--threads",
    type=int,
    default=1,
    show_default=True,
    metavar="N",
    help="The most threads for each process.",
)
def run(case: Path, out: Path | None, overwrite: bool, resume: bool, threads: int) -> None:
    """Solve the conservation law of a CASE file. Under mpiexec, the ranks share its mesh.

    The exit status is 0, 1 if the run breaks down or is interrupted, and 2 for bad input or a
    folder that cannot be written.
    """
    from .kernels.compiler import KernelError
    from .rd import Case, CaseError
    from .rd.case.file import read_for_run
    from .rd.parallel.launch import world
    from .rd.run import Options, run

    folder = out or Path(f"{case.stem}-results")

    def load() -> Case:
        if (folder / "case.toml").resolve() == case.resolve() and not resume:
            raise CaseError(f"the results would replace {case} itself; choose another folder")
        return read_for_run(case, comm.size if comm else 1)

    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
    with _refusing(CaseError):  # ranks that MPI has not joined must each speak for themselves
        comm = world()
    is_silent = comm is not None and comm.rank > 0
    with _refusing(CaseError, KernelError, OSError, MemoryError, silent=is_silent):
        options = Options(folder, overwrite, resume, sys.stderr.isatty(), threads, click.echo)
        if comm and len(set(comm.allgather((case, folder, resume)))) > 1:
            raise CaseError("the ranks were given different cases, folders or options")
        solution, _ = run(load, options, comm)
    if is_silent:
        return
    for key, value in solution.summary.items():
        if (
            key not in ("success", "message", "unbalanced_steps", "repeated_steps", "variables")
            and value is not None
        ):
            click.echo(f"{key:15} {value:.6g}" if isinstance(value, float) else f"{key:15} {value}")
    click.echo(f"{solution.message} The results are in {folder}", err=not solution.success)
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
        agree, close, _ = findings.counts
        line = f"{name:18} {agree} of {len(findings.claims)} claims agree"
        click.echo(line + f", {close} close" * bool(close))
    click.echo(f"The report is {out / 'index.html'}")


@contextmanager
def _refusing(*kinds: type[Exception], silent: bool = False) -> Iterator[None]:
    """End the command with status 2 and the error's message, but no traceback.

    A silent rank leaves both to the first, which mpiexec might otherwise kill before it speaks.
    """
    try:
        yield
    except kinds as error:
        if not silent:
            click.echo(f"Error: {str(error) or type(error).__name__}", err=True)
        raise SystemExit(0 if silent else 2) from None
