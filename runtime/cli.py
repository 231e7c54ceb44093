"""The `rdec` command."""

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
