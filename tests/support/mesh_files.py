"""Writes a mesh in each format, from the formats' specifications.

A writer takes points, blocks of cells, and lines by the number of their group, which is "side" and
that number where the format has names. Nodes are numbered with gaps where the format allows it.
"""

import base64
import struct
import zlib

import h5py
import meshio
import numpy as np

GMSH = {2: 1, 3: 2, 4: 3}
VTK = {2: 3, 3: 5, 4: 9}


def lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def tagged(blocks, groups):
    """Return each cell as its nodes and its group, the lines first."""
    cells = [(row, tag) for tag, block in groups.items() for row in block.tolist()]
    return cells + [(row, 0) for block in blocks for row in block.tolist()]


def label(k):
    return 3 * k + 7


def names(groups):
    rows = lines((1, tag, f'"side{tag}"') for tag in groups)
    return f"$PhysicalNames\n{len(groups)}\n{rows}$EndPhysicalNames\n"


def gmsh_2(points, blocks, groups, extra=""):
    nodes = lines((label(k), *x, 0) for k, x in enumerate(points.tolist()))
    cells = tagged(blocks, groups)
    rows = lines(
        (k + 1, GMSH[len(x)], 2, tag, 1, *map(label, x)) for k, (x, tag) in enumerate(cells)
    )
    return (
        f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Comments\n$Nodes 1\n$EndComments\n{names(groups)}"
        f"$Nodes\n{len(points)}\n{nodes}$EndNodes\n$Elements\n{len(cells)}\n{rows}$EndElements\n{extra}"
    )


def gmsh_2_big_endian(points, blocks, groups):
    cells = tagged(blocks, groups)
    return b"".join(
        [
            b"$MeshFormat\n2.2 1 8\n\0\0\0\1\n$EndMeshFormat\n" + names(groups).encode(),
            b"$Nodes\n%d\n" % len(points),
            *(struct.pack(">i3d", label(k), *x, 0) for k, x in enumerate(points)),
            b"\n$EndNodes\n$Elements\n%d\n" % len(cells),
            *(
                struct.pack(f">{5 + len(x)}i", GMSH[len(x)], 1, 1, k + 1, tag, *map(label, x))
                for k, (x, tag) in enumerate(cells)
            ),
            b"\n$EndElements\n",
        ]
    )


def gmsh_4_parametric(points, blocks, groups):
    n, box = len(points), [0] * 6
    entities = [(0, len(groups), 1, 0), *((k, *box, 1, k, 0) for k in groups), (1, *box, 0, 0)]
    nodes = [(1, n, 7, label(n - 1)), (2, 1, 1, n), map(label, range(n))]
    nodes += [(*x, 0, 0.5, 0.5) for x in points.tolist()]
    parts = [(1, k, x) for k, x in groups.items()] + [(2, 1, x) for x in blocks]
    elements = [(len(parts), sum(len(x) for *_, x in parts), 1, 1)]
    for dimension, entity, block in parts:
        elements += [(dimension, entity, GMSH[block.shape[1]], len(block))]
        elements += [(1, *row) for row in label(block).tolist()]
    sections = {"Entities": entities, "Nodes": nodes, "Elements": elements}
    body = "".join(f"${name}\n{lines(rows)}$End{name}\n" for name, rows in sections.items())
    return f"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n{names(groups)}{body}"


def vtu(points, blocks, groups, packed=False):
    """Each block is a piece of its own, with all points."""
    appended = []

    def array(name, values, kind):
        data = np.array(values, np.dtype(kind.lower()).newbyteorder(">")).tobytes()
        head = f'<DataArray type="{kind}" Name="{name}" '
        if not packed:
            coded = base64.b64encode(struct.pack(">Q", len(data)) + data).decode()
            return f'{head}format="binary">\n {coded}\n</DataArray>'
        offset, block = sum(map(len, appended)), zlib.compress(data)
        appended.append(struct.pack(">4Q", 1, len(data), len(data), len(block)) + block)
        return f'{head}format="appended" offset="{offset}"/>'

    def piece(cells):
        rows, tags = zip(*cells, strict=True)
        return (
            f'<Piece NumberOfPoints="{len(points)}" NumberOfCells="{len(rows)}"><Points>'
            f"{array('', np.pad(points, [(0, 0), (0, 1)]), 'Float64')}</Points><Cells>"
            f"{array('connectivity', np.concatenate(rows), 'Int64')}"
            f"{array('offsets', np.cumsum([len(x) for x in rows]), 'Int32')}"
            f"{array('types', [{2: 68, 3: 69, 4: 7}[len(x)] for x in rows], 'UInt8')}</Cells>"
            f"<CellData>{array('region', tags, 'Int32')}</CellData></Piece>"
        )

    pieces = [piece(tagged([block], {})) for block in blocks] + [piece(tagged([], groups))]
    compressor = ' compressor="vtkZLibDataCompressor"' * packed
    text = (
        f'<VTKFile type="UnstructuredGrid" byte_order="BigEndian" header_type="UInt64"{compressor}>'
        f"<UnstructuredGrid>{''.join(pieces)}</UnstructuredGrid>"
    )
    tail = b'<AppendedData encoding="raw">\n _' + b"".join(appended) + b"\n</AppendedData>"
    return text.encode() + tail * packed + b"</VTKFile>"


def medit(points, blocks, groups):
    text = f"# a mesh\nMeshVersionFormatted 1\nDimension\n2\nVertices {len(points)}\n"
    text += lines((*x, 0) for x in points.tolist()) + "Corners\n1\n1\nRequiredEdges 0\n"
    for size, keyword in (2, "Edges"), (3, "Triangles"), (4, "Quadrilaterals"):
        rows = [(*np.add(x, 1), tag) for x, tag in tagged(blocks, groups) if len(x) == size]
        text += f"{keyword}\n{len(rows)}\n{lines(rows)}"
    return text + "End\n"


def su2(points, blocks, groups):
    cells = [(VTK[len(x)], *x, k) for k, (x, _) in enumerate(tagged(blocks, {}))]
    text = f"% a mesh\nNDIME= 2\nNELEM= {len(cells)}\n{lines(cells)}NPOIN= {len(points)}\n"
    text += lines((*x, k) for k, x in enumerate(points.tolist())) + f"NMARK= {len(groups)}\n"
    for tag, block in groups.items():
        text += f"MARKER_TAG= side{tag}\nMARKER_ELEMS= {len(block)}\n" + lines(
            (3, *x) for x in block
        )
    return text


def abaqus(points, blocks, groups):
    """A part, moved into place. Odd groups are sets of lines, and even ones are surfaces."""

    def commas(rows):
        return lines(rows).replace(" ", ", ")

    text = "*Heading\n** a mesh\n*Part, name=P\n*Node\n"
    text += commas((label(k), x - 1, y) for k, (x, y) in enumerate(points.tolist()))
    cells, sides = [x for x, _ in tagged(blocks, {})], {}
    for k, cell in enumerate(cells, 1):
        text += f"*Element, type=CPS{len(cell)}\n" + commas([(k, *map(label, cell))])
        sides |= {
            frozenset((x, cell[(j + 1) % len(cell)])): f"I.{k}, S{j + 1}\n"
            for j, x in enumerate(cell)
        }
    surfaces = ""
    for tag, block in groups.items():
        if tag % 2:
            text += f"*ELEMENT, TYPE=T2D2, ELSET=side{tag}\n"
            text += commas((1000 * tag + k, *x) for k, x in enumerate(label(block)))
        else:
            surfaces += f"*Surface, type=ELEMENT, name=side{tag}\n"
            surfaces += "".join(sides[frozenset(x)] for x in block.tolist())
    return (
        f"{text}*End Part\n*Assembly, name=A\n*Instance, name=I, part=P\n1., 0., 0.\n"
        f"*End Instance\n{surfaces}*End Assembly\n*Material, name=M\n*Elastic\n1., 0.3\n"
    )


def string(block):
    return label(np.r_[block[:, 0], block[-1, 1]]).tolist()


def adcirc(points, blocks, groups):
    """The first group is open, and the others are land."""
    cells = [(k + 1, len(x), *map(label, x)) for k, (x, _) in enumerate(tagged(blocks, {}))]
    text = f"3 bays\n{len(cells)} {len(points)} ! NE, NP\n"
    text += lines((label(k), *x, 5.0) for k, x in enumerate(points.tolist())) + lines(cells)
    first, *others = map(string, groups.values())
    for kind, strings in ("open", [first]), ("land", others):
        text += f"{len(strings)} = Number of {kind} boundaries\n{sum(map(len, strings))} in all\n"
        for k, nodes in enumerate(strings, 1):
            text += f"{len(nodes)} 0 = nodes of boundary {k}\n" + lines([x] for x in nodes)
    return text


def sms(points, blocks, groups):
    cells = tagged(blocks, {})
    text = 'MESH2D\nMESHNAME "a mesh"\n'
    text += lines(
        ("E3T" if len(x) == 3 else "E4Q", k + 1, *map(label, x), 1)
        for k, (x, _) in enumerate(cells)
    )
    text += lines(("ND", label(k), *x, -2.5 * k) for k, x in enumerate(points.tolist()))
    for tag, block in groups.items():
        *nodes, last = string(block)
        text += lines([("NS", *nodes[:2]), ("NS", *nodes[2:], -last, tag, f"side{tag}")])
    return text


def through_meshio(write, **options):
    def writer(path, points, blocks, groups):
        kinds = {2: "line", 3: "triangle", 4: "quad"}
        cells = [(kinds[x.shape[1]], x) for x in [np.vstack(list(groups.values())), *blocks]]
        tags = [np.concatenate([np.full(len(x), tag) for tag, x in groups.items()])]
        tags += [np.zeros(len(x), int) for x in blocks]
        mesh = meshio.Mesh(np.pad(points, [(0, 0), (0, 1)]), cells, cell_data={"tag": tags})
        write(path, mesh, **options)

    return writer


def xdmf_with_facets(path, points, blocks, groups):
    """As DOLFINx writes it: the facets are a grid of their own, which includes the points."""
    facets, tags = map(np.array, zip(*tagged([], groups), strict=True))
    mixed = np.concatenate([[len(x) + 1, *x] for x, _ in tagged(blocks, {})])
    with h5py.File(path.with_suffix(".h5"), "w") as file:

        def item(name, values):
            file[name] = values
            shape = " ".join(map(str, values.shape))
            return f'<DataItem Dimensions="{shape}" Format="HDF">{path.stem}.h5:/{name}</DataItem>'

        path.write_text(
            '<!DOCTYPE Xdmf SYSTEM "Xdmf.dtd" []>'
            '<Xdmf xmlns:xi="http://www.w3.org/2001/XInclude"><Domain><Grid>'
            f'<Topology TopologyType="Mixed">{item("cells", mixed)}</Topology>'
            f'<Geometry GeometryType="XY">{item("points", points)}</Geometry></Grid><Grid>'
            '<xi:include xpointer="xpointer(/Xdmf/Domain/Grid/Geometry)"/>'
            f'<Topology TopologyType="PolyLine" NodesPerElement="2">{item("facets", facets)}'
            f'</Topology><Attribute Name="tags" Center="Cell">{item("tags", tags)}</Attribute>'
            "</Grid></Domain></Xdmf>"
        )


def to_file(content_of, **options):
    def writer(path, *mesh):
        content = content_of(*mesh, **options)
        path.write_bytes(content.encode() if isinstance(content, str) else content)

    return writer


NAMES, NUMBERS = ["side1", "side2", "side3", "side4"], ["1", "2", "3", "4"]
#: By a file's name, its writer and what it calls groups 1 to 4.
FORMS = {
    "text2.msh": (to_file(gmsh_2), NAMES),
    "binary2.msh": (to_file(gmsh_2_big_endian), NAMES),
    "parametric4.msh": (to_file(gmsh_4_parametric), NAMES),
    "pieces.vtu": (to_file(vtu), NUMBERS),
    "appended.vtu": (to_file(vtu, packed=True), NUMBERS),
    "lzma.vtu": (through_meshio(meshio.vtu.write, compression="lzma"), NUMBERS),
    "text.vtu": (through_meshio(meshio.vtu.write, binary=False), NUMBERS),
    "text4.vtk": (through_meshio(meshio.vtk.write, fmt_version="4.2", binary=False), NUMBERS),
    "binary5.vtk": (through_meshio(meshio.vtk.write), NUMBERS),
    "text.mesh": (to_file(medit), NUMBERS),
    "binary.meshb": (through_meshio(meshio.medit.write), NUMBERS),
    "a.su2": (to_file(su2), NAMES),
    "a.inp": (to_file(abaqus), NAMES),
    "text.xdmf": (through_meshio(meshio.xdmf.write, data_format="XML"), NUMBERS),
    "facets.xdmf": (xdmf_with_facets, NUMBERS),
    "fort.14": (to_file(adcirc), ["open_1", "land_1", "land_2", "land_3"]),
    "a.2dm": (to_file(sms), NAMES),
}
