"""The tree of an XML file."""

import re
from xml.etree import ElementTree

from ...checks import CaseError
from .numbers import as_text


def parse_xml(data: bytes) -> ElementTree.Element:
    """Return the root. No entity is expanded, and no other file is opened."""
    text = as_text(data).lstrip()
    if b"<!ENTITY" in text:
        raise CaseError("it defines XML entities, which are not expanded; write them out")
    # The text is in UTF-8 by now, whatever the file declares.
    return ElementTree.fromstring(re.sub(rb"^<\?xml[^>]*>", b"", text))
