"""The `derive` command. Heavy imports wait until a command runs, to keep `--help` quick."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from .commands import options
from .commands.display import progress_display
from .commands.output import chosen_format, picture_format, terminal_width, write
from .errors import InputError

_REPORTS = ("text", "latex", "json")
_EXPORTS = (*_REPORTS, "csv", "python", "c", "fortran", "julia")


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(2)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="rdec")
def main() -> None:
    """Derive, prove and export Deferred Correction and Runge-Kutta schemes, exactly.

    A scheme is a DeC (--order 4 --nodes lobatto), a classical method (--method rk44), or a
    FILE with a tableau: text, CSV, JSON, LaTeX, source code, .mat, .npz or .xlsx.

    The exit status is 0, 1 if verify proves less than --order, and 2 for bad input.
    """


def _export(
    content: str,
    format: str | None,
    digits: int | None,
    standalone: bool,
    output: Path | None,
    **scheme: Any,
) -> None:
    from .writing.export import export

    format = chosen_format(format, output, standalone)
    with progress_display():
        chosen = options.chosen_scheme(**scheme)
        settings = {"digits": digits, "standalone": standalone, **terminal_width(output)}
        text = export(chosen, format, content=content, **settings)  # type: ignore[arg-type]
    write(text, output)


@main.command()
@options.scheme_options
@options.format_options(*_EXPORTS)
def weights(**given: Any) -> None:
    """Print the nodes beta and the weights theta."""
    _export("weights", **given)


@main.command()
@options.scheme_options
@options.format_options(*_EXPORTS)
@click.option("--embedded", is_flag=True, help="With the stages and weights of the error estimate.")
@click.option("--dense", is_flag=True, help="With the stages and polynomials of dense output.")
def tableau(embedded: bool, dense: bool, **given: Any) -> None:
    """Print the Butcher tableau."""
    if embedded and dense:
        raise InputError("give --embedded or --dense, not both: their further stages differ")
    _export("embedded" if embedded else "dense" if dense else "tableau", **given)


@main.command("shu-osher")
@options.scheme_options
@options.format_options(*_EXPORTS)
@click.option("--optimal", is_flag=True, help="The form that shows the SSP coefficient.")
def shu_osher(optimal: bool, **given: Any) -> None:
    """Print the Shu-Osher matrices alpha and beta."""
    _export("optimal-shu-osher" if optimal else "shu-osher", **given)


@main.command()
@options.scheme_options
@options.format_options(*_REPORTS)
def verify(
    format: str | None, digits: int | None, standalone: bool, output: Path | None, **given: Any
) -> None:
    """Prove the order, and show the first condition that fails."""
    from .analysis import verification
    from .writing.reports import Style, verification_report

    style = Style(chosen_format(format, output, standalone), digits, standalone)
    with progress_display():
        scheme, reading = options.scheme_and_reading(**given)
        result = verification.verify(scheme)
    if reading:
        result = replace(result, notes=reading.notes + result.notes)
    write(verification_report(scheme, result, style, reading.summary if reading else None), output)
    if result.order < (given["order"] or 0):
        click.echo(f"The proved order is {result.order}, not {given['order']}.", err=True)
        raise SystemExit(1)


@main.command()
@options.scheme_options
@options.format_options(*_REPORTS)
@options.plot_option
def analyze(
    format: str | None,
    digits: int | None,
    standalone: bool,
    output: Path | None,
    plot: Path | None,
    **given: Any,
) -> None:
    """Print stability, SSP coefficient, error norm and cost."""
    from .analysis import properties
    from .writing.reports import Style, analysis_report

    style = Style(chosen_format(format, output, standalone), digits, standalone)
    kind = plot and picture_format(plot)
    with progress_display():
        scheme = options.chosen_scheme(**given)
        result = properties.analyze(scheme)
    write(analysis_report(scheme, result, style), output)
    if kind:
        from .writing.plots import stability_plot

        name = scheme.name + ", explicit part" * bool(scheme.tableau.partner)
        write(stability_plot(name, result, kind), plot)


@main.command()
@click.argument("files", nargs=-1, type=click.Path(path_type=Path))
@click.option("--order", multiple=True, metavar="ORDERS", help="Such as 4, 2..12 or 4,6,8.")
@click.option("--nodes", multiple=True, metavar="NODES", help=options.NODES_HELP)
@click.option("--variant", multiple=True, metavar="NAMES", help=options.VARIANT_HELP)
@click.option("--method", "methods", multiple=True, metavar="NAMES", help=options.METHOD_HELP)
@options.format_options(*_REPORTS, "csv")
@options.plot_option
def compare(
    format: str | None,
    digits: int | None,
    standalone: bool,
    output: Path | None,
    plot: Path | None,
    **given: Any,
) -> None:
    """Put schemes side by side.

    Each option takes several values, repeated or with commas: --nodes equispaced,lobatto.
    """
    from .analysis import properties
    from .commands.selection import selected
    from .progress import tracked
    from .writing.comparison import Entry, comparison_report
    from .writing.reports import Style

    style = Style(chosen_format(format, output, standalone), digits, standalone)
    kind = plot and picture_format(plot)
    with progress_display():
        schemes = tracked(selected(**given), "Comparing", exclusive=True)
        entries = [Entry(scheme, properties.analyze(scheme)) for scheme in schemes]
    write(comparison_report(entries, style), output)
    if kind:
        from .writing.plots import comparison_plot

        write(comparison_plot(entries, kind), plot)


@main.command()
@options.scheme_options
@options.output_option
def emit(output: Path | None, **given: Any) -> None:
    """Print the Cython source of a scheme's stage kernel."""
    from .codegen.ode.stages import stage_module

    write(stage_module(options.chosen_scheme(**given)), output)
