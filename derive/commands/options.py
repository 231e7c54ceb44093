"""The options that the commands share. This module must stay quick to import."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ..errors import InputError

if TYPE_CHECKING:
    from ..reading.arranging.building import Reading
    from ..schemes.dec import Scheme

Command = TypeVar("Command", bound=Callable[..., Any])

NODES_HELP = "equispaced (default), lobatto, legendre, radau, chebyshev, or a list like 0,1/4,1."
VARIANT_HELP = (
    "bDeC (the paper's; default), bDeCu, bDeCdu, classical, implicit, imex or collocation."
)
METHOD_HELP = "A classical method: ssprk22, ssprk33 or rk44."
TOLERANCE_HELP = "How far the entries of FILE may be off.  [default: fitted to its decimals]"

plot_option = click.option(
    "--plot",
    type=click.Path(dir_okay=False, path_type=Path),
    is_flag=False,
    flag_value="plot.png",
    metavar="[PICTURE]",
    help="Also draw a .png, .pdf or .svg file; plot.png if none is named.",
)
output_option = click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Write to this file.",
)


def _all(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def apply(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


scheme_options = _all(
    click.argument("file", required=False, type=click.Path(path_type=Path)),
    click.option("--order", type=int, metavar="P", help="The order, up to 64."),
    click.option("--nodes", metavar="NODES", help=NODES_HELP),
    click.option(
        "--subintervals", type=int, metavar="M", help="For M + 1 nodes.  [default: from P]"
    ),
    click.option("--iterations", type=int, metavar="K", help="The number of sweeps.  [default: P]"),
    click.option("--variant", metavar="NAME", help=VARIANT_HELP),
    click.option("--method", metavar="NAME", help=METHOD_HELP),
    click.option("--tolerance", type=float, help=TOLERANCE_HELP),
)


def format_options(*formats: str) -> Callable[[Command], Command]:
    """Return the options that say how and where a command writes."""
    return _all(
        click.option(
            "--format",
            type=click.Choice(formats, case_sensitive=False),
            help="[default: from the name of the output file, or text]",
        ),
        click.option(
            "--digits",
            type=click.IntRange(1, 1000),
            metavar="N",
            help="Decimals in place of exact values.",
        ),
        click.option("--standalone", is_flag=True, help="Write LaTeX as a whole document."),
        output_option,
    )


def chosen_scheme(**given: Any) -> "Scheme":
    """Return the scheme that `scheme_options` describe, and print the notes on its file."""
    scheme, reading = scheme_and_reading(**given)
    for note in reading.notes if reading else ():
        click.echo(f"Note: {note}", err=True)
    return scheme


def scheme_and_reading(
    file: Path | None, method: str | None, tolerance: float | None, order: int | None, **dec: Any
) -> "tuple[Scheme, Reading | None]":
    """Return the scheme that `scheme_options` describe, and how its file was read."""
    from ..reading.files import read_file
    from ..schemes.dec import dec as derive_dec
    from ..schemes.methods import method as named_method

    given = {name: value for name, value in dec.items() if value is not None}
    if file and method:
        raise InputError("give a FILE or --method, not both")
    if (file or method) and given:
        raise InputError(f"--{next(iter(given))} describes a DeC scheme, not a FILE or a --method")
    if tolerance is not None and not file:
        raise InputError("--tolerance applies to a FILE only; derived schemes are exact")
    if file:
        reading = read_file(file, tolerance)
        return reading.scheme, reading
    if method:
        return named_method(method), None
    if order is None and not given:
        raise InputError("choose a scheme: --order P, --method NAME, or a tableau FILE")
    return derive_dec(order, **given), None
