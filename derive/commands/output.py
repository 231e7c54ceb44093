"""Where a command's result goes, and in which format."""

import os
import shutil
import sys
from pathlib import Path

import click

from ..errors import InputError

_SUFFIXES = {
    ".tex": "latex",
    ".json": "json",
    ".csv": "csv",
    ".py": "python",
    ".c": "c",
    ".h": "c",
    ".f90": "fortran",
    ".jl": "julia",
}


def chosen_format(format: str | None, output: Path | None, standalone: bool) -> str:
    """Return the format asked for, or the one that the other options imply."""
    command = click.get_current_context().command
    [offered] = (p.type.choices for p in command.params if isinstance(p.type, click.Choice))
    implied = _SUFFIXES.get(output.suffix.lower()) if output else None
    chosen = format or implied or ("latex" if standalone else "text")
    if chosen not in offered:
        raise InputError(f"{command.name} does not write {chosen}; it has {', '.join(offered)}")
    if standalone and chosen != "latex":
        raise InputError("--standalone applies to --format latex only")
    return chosen


def picture_format(path: Path) -> str:
    """Return the format that a picture's name asks for."""
    if path.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(f"--plot needs a name that ends in .png, .pdf or .svg, not {path.name!r}")
    return path.suffix[1:].lower()


def terminal_width(output: Path | None) -> dict[str, int]:
    """Return the `width` for an export, if it is going to a terminal."""
    on_screen = output is None and sys.stdout.isatty()
    return {"width": shutil.get_terminal_size().columns} if on_screen else {}


def write(content: str | bytes, path: Path | None) -> None:
    """Print the content, or put it in a file whole or not at all."""
    if path is None or str(path) == "-":
        click.echo(content, nl=False)
        return
    _refuse_to_overwrite_input(path)
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a device or a pipe
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _replace(path: Path, data: bytes) -> None:
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_bytes(data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _refuse_to_overwrite_input(path: Path) -> None:
    given = click.get_current_context().params
    for source in (given.get("file"), *given.get("files", ())):
        if source and path.exists() and path.samefile(source):
            raise InputError(f"{path} is the input file; write to another")
