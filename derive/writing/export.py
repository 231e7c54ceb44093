"""A scheme's coefficients in any of the formats."""

from ..errors import InputError, unknown
from ..schemes.arrays import SchemeLike, as_scheme
from .json_format import dumps, to_document
from .latex import sheet_latex
from .printing import check_digits
from .sheets import CONTENTS, sheet
from .source_code import LANGUAGES, sheet_source
from .text import DEFAULT_WIDTH, sheet_csv, sheet_text

FORMATS = ("text", "latex", "json", "csv", *LANGUAGES)


def export(
    scheme: SchemeLike,
    format: str = "text",
    *,
    content: str = "tableau",
    digits: int | None = None,
    standalone: bool = False,
    width: int = DEFAULT_WIDTH,
) -> str:
    """Return the coefficients of a scheme as text.

    Args:
        scheme: A DeC scheme, a tableau, a nodepy method or a pair (A, b).
        format: "text", "latex", "json", "csv", "python", "c", "fortran" or "julia".
        content: "tableau", "weights", "embedded", "dense", "shu-osher" or "optimal-shu-osher".
        digits: Write correctly rounded decimals of so many digits, and not exact values.
            Source code always has the nearest doubles, and so has CSV without this.
        standalone: Make LaTeX a whole document.
        width: The number of characters at which aligned text is cut into panels.
    """
    if format not in FORMATS:
        raise unknown("format", format, FORMATS)
    if content not in CONTENTS:
        raise unknown("content", content, CONTENTS)
    check_digits(digits)
    if digits and format in LANGUAGES:
        raise InputError(f"digits do not apply to {format}: source code has the nearest doubles")
    source = sheet(as_scheme(scheme), content)
    match format:
        case "text":
            return sheet_text(source, digits, width)
        case "latex":
            return sheet_latex(source, digits, standalone)
        case "json":
            return dumps(to_document(source, digits))
        case "csv":
            return sheet_csv(source, digits)
    return sheet_source(source, format)
