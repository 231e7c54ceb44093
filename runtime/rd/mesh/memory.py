"""The check of memory, in the words of a case."""

from ... import memory
from ..checks import CaseError


def check_memory(needed: float, subject: str) -> None:
    """Refuse a mesh or a run that needs at least so many bytes, if there are fewer."""
    memory.check_memory(needed, subject, "use a coarser mesh or a larger machine", CaseError)
