"""Abaqus input files. Sets of line elements, surfaces and sets of nodes name the boundaries."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from ...arrays import Floats, Indices
from ...checks import CaseError
from .contents import LINE, QUADRILATERAL, TRIANGLE, Contents, Numbering, in_space, unread_type
from .numbers import Rows, as_text, name_of, numbers

_LINES = re.compile(r"T[23]D[23]\w*|B[23][1-3]\w*|R(?:2D|B[23]D)2|DC1D[23]")
_FACES = re.compile(r"(?:CPS|CPEG?|CG?AX|DCAX|[DA]C2D|EMC2D|M3D|R3D|SFM3D|STRI|D?S)(\d)\w*")
_GENERATORS = ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "SYSTEM", "PARAMETER")
_MAX_INCLUDES = 100


@dataclass
class _Part:
    """All numbers are the file's. The model outside any part is one too."""

    nodes: list[Floats] = field(default_factory=list)
    #: The number of corners, and rows of an element's number and its nodes.
    elements: list[tuple[int, Floats]] = field(default_factory=list)
    sets: dict[tuple[str, str], list[Floats]] = field(default_factory=lambda: defaultdict(list))
    #: The name, some elements, and which of their sides, counted from 0. -1 is all that are free.
    surfaces: list[tuple[str, Floats, int]] = field(default_factory=list)
    shift: Floats = field(default_factory=lambda: np.zeros(3))

    def members(self, kind: str, words: list[str]) -> Floats:
        """Return the numbers that some numbers and names of sets stand for."""
        known = {name.upper(): x for (each, name), x in self.sets.items() if each == kind}
        if unknown := [x for x in words if not x.isdigit() and x.upper() not in known]:
            raise CaseError(f"it refers to the set {unknown[0]:.40}, which it does not have")
        named = [block for x in words if not x.isdigit() for block in known[x.upper()]]
        return np.concatenate([[float(x) for x in words if x.isdigit()], *named])


def read_abaqus(data: bytes, included: Callable[[str], bytes]) -> Contents:
    """Return the contents of an .inp file, given a way to read the files that it includes."""
    parts: dict[str, _Part] = {}
    instances = {"": _Part()}
    part = instances[""]
    for keyword, options, body in _keywords(data, included):
        name = options.get("NAME", "")
        if keyword in _GENERATORS and (keyword != "SYSTEM" or body.strip()):
            raise CaseError(f"it has *{keyword}, which is not followed; write out the mesh")
        if keyword == "PART":
            part = parts[name.upper()] = _Part()
        elif keyword == "INSTANCE":
            part = instances[name.upper()] = _instance(parts[options["PART"].upper()], body)
        elif keyword in ("ENDPART", "ENDINSTANCE"):
            part = instances[""]
        elif keyword == "SURFACE":
            _add_surface(part, instances, name, options.get("TYPE", "ELEMENT").upper(), body)
        elif keyword in ("NODE", "ELEMENT", "NSET", "ELSET"):
            _add(
                instances[options["INSTANCE"].upper()] if "INSTANCE" in options else part,
                keyword,
                options,
                body,
            )
    contents = Contents(np.empty((0, 3)))
    for each in [*instances.values(), *(parts.values() if len(instances) == 1 else ())]:
        if each.elements:
            contents.extend(_contents(each))
    return contents


def _keywords(
    data: bytes, included: Callable[[str], bytes]
) -> Iterator[tuple[str, dict[str, str], bytes]]:
    text = b"\n" + as_text(data)
    for _ in range(_MAX_INCLUDES):
        text = re.sub(rb"\n[ \t]*\*\*.*", b"", text)
        if not (match := re.search(rb"(?i)\n[ \t]*\*include\s*,\s*input\s*=(.*)", text)):
            break
        inserted = as_text(included(name_of(match[1]))).rstrip()
        text = text[: match.start()] + b"\n" + inserted + text[match.end() :]
    else:
        raise CaseError(f"it includes more than {_MAX_INCLUDES} files, the limit")
    _, *parts = re.split(rb"\n[ \t]*\*((?:.*,[ \t]*\n(?=[ \t]*[A-Za-z]\w*[ \t]*=))*.*)", text)
    for line, body in zip(parts[::2], parts[1::2], strict=True):
        keyword, *items = (item.partition(b"=") for item in line.split(b","))
        options = {name_of(key).upper(): name_of(value) for key, _, value in items}
        body = as_text(included(options["INPUT"])) if "INPUT" in options else body
        yield name_of(keyword[0]).upper().replace(" ", ""), options, body


def _instance(part: _Part, body: bytes) -> _Part:
    placement = numbers(body)
    if len(placement) > 3 and placement[-1] % 360:
        raise CaseError("an instance is rotated, which is not followed; write it without parts")
    sets = defaultdict(list, {key: list(blocks) for key, blocks in part.sets.items()})
    shift = in_space(placement[None, :3])[0]
    return _Part(list(part.nodes), list(part.elements), sets, list(part.surfaces), shift)


def _add(part: _Part, keyword: str, options: dict[str, str], body: bytes) -> None:
    kind = "NSET" if keyword in ("NODE", "NSET") else "ELSET"
    if keyword == "NODE":
        if options.get("SYSTEM", "R").upper() != "R":
            raise CaseError("its nodes are not in rectangular coordinates")
        rows = Rows(re.sub(rb",(?=[ \t]*,)", b",0", body))
        table = np.zeros((len(rows), 4))
        for k in range(4):  # coordinates that are left out are 0
            table[rows.lengths > k, k] = rows.columns(k, 1, rows.lengths > k)[:, 0]
        part.nodes.append(table)
        members = table[:, 0]
    elif keyword == "ELEMENT":
        name = options["TYPE"].upper()
        face = _FACES.fullmatch(name)
        if not (face or _LINES.fullmatch(name)):
            raise unread_type(name[:40])
        size = int(face[1]) if face else 3 if re.match(r"\w+D3|B[23]2", name) else 2
        table = numbers(body).reshape(-1, 1 + size)
        # The middle node of a line stands between its ends.
        corners = (TRIANGLE if size in (3, 6) else QUADRILATERAL) if face else LINE
        part.elements.append((corners, table if face else table[:, [0, 1, -1]]))
        members = table[:, 0]
    elif "GENERATE" in options:
        ranges = [[*map(int, numbers(line)), 1][:3] for line in body.split(b"\n") if line.strip()]
        known = part.nodes if kind == "NSET" else [table for _, table in part.elements]
        every = np.concatenate([table[:, 0] for table in known])
        members = every[
            np.any(
                [(a <= every) & (every <= b) & ((every - a) % n == 0) for a, b, n in ranges], axis=0
            )
        ]
    elif kind == "NSET" and "ELSET" in options:
        chosen = part.members("ELSET", [options["ELSET"]])
        members = np.concatenate(
            [x[np.isin(x[:, 0], chosen), 1:].ravel() for _, x in part.elements]
        )
    else:
        members = part.members(kind, list(filter(None, map(name_of, re.split(rb"[,\n]", body)))))
    if kind in options:
        part.sets[kind, options[kind]].append(members)


def _add_surface(
    part: _Part, instances: dict[str, _Part], name: str, kind: str, body: bytes
) -> None:
    for line in filter(bytes.strip, body.split(b"\n")) if kind in ("ELEMENT", "NODE") else ():
        target, side, *_ = *map(name_of, line.split(b",")), ""
        prefix, _, member = target.rpartition(".")
        owner = instances.get(prefix.upper(), part) if prefix else part
        sort = "NSET" if kind == "NODE" else "ELSET"
        # A set of the assembly is kept with the instances that it has members in.
        holders = [
            x
            for x in instances.values()
            if any((k, n.upper()) == (sort, member.upper()) for k, n in x.sets)
        ]
        for each in holders if owner is instances[""] and holders else [owner]:
            members = each.members(sort, [member])
            if kind == "NODE":
                each.sets["NSET", name].append(members)
            else:
                each.surfaces.append(
                    (name, members, int(side[1]) - 1 if re.fullmatch("[SsEe][1-4]", side) else -1)
                )


def _contents(part: _Part) -> Contents:
    table = np.concatenate([np.empty((0, 4)), *part.nodes])
    contents, places = Contents(table[:, 1:] + part.shift), Numbering(table[:, 0])
    for corners, rows in part.elements:
        nodes = places(rows[:, 1:])
        contents.add(corners, nodes)
        lines = [
            (name, np.concatenate(x), 0) for (kind, name), x in part.sets.items() if kind == "ELSET"
        ]
        for name, members, side in part.surfaces + lines * (corners == LINE):
            chosen: Indices = nodes[np.isin(rows[:, 0], members)]
            if len(chosen) and side < 0 and corners > LINE:
                contents.node_sets[name].append(chosen.ravel())
            elif len(chosen):
                ends = [0, 1] if corners == LINE else [side % corners, (side + 1) % corners]
                contents.groups[name].append(chosen[:, ends])
    for (kind, name), blocks in part.sets.items():
        if kind == "NSET":
            contents.node_sets[name].append(places(np.concatenate(blocks)))
    return contents
