"""Makes a sound mesh of a file's contents: named, joined, checked and perhaps periodic."""

import numpy as np

from ...arrays import Indices, place
from ...checks import CaseError
from ..conformity import check_conforming
from ..mesh import Mesh
from ..outline import Outline, outline
from ..periodic import by_links, by_names, stated_pairs, wrap
from ..seams import seams, with_images
from .cells import plain_mesh
from .contents import Contents

#: True for the file's own pairs, and None where the user has not said.
Periodic = bool | list[tuple[str, str]] | None


def completed(contents: Contents, periodic: Periodic) -> Mesh:
    """Return the mesh, and add to the remarks and warnings of the contents."""
    mesh = plain_mesh(contents)
    _attach_lines(mesh)
    edge = outline(mesh)
    one, other = seams(edge)
    links, sets = contents.links, {x: np.concatenate(y) for x, y in contents.node_sets.items()}
    if len(one):
        images = edge.images(one, other)
        contents.warnings.append(
            f"{(images != np.arange(len(images))).sum():,} doubled nodes were joined, as at "
            f"{place(edge.places[one[0]].mean(axis=0))}. If a slit is meant there, give it a name"
        )
        edge, links = outline(with_images(mesh, images)), [images[pairs] for pairs in links]
        sets = {name: images[nodes] for name, nodes in sets.items()}
    slits = check_conforming(edge)
    edge.mesh._slits = [
        x for x, y in edge.mesh.boundaries.items() if len(slits) and edge.among(y)[slits].any()
    ]
    for name, nodes in sets.items():
        if (facets := edge.ends[np.isin(edge.ends, nodes).all(axis=1)]).size:
            edge.mesh.boundaries.setdefault(name, facets[:, : mesh.dimension])
    return _periodic(edge, links, periodic, contents)


def _attach_lines(mesh: Mesh) -> None:
    """Move named facets onto the cells' own vertices, if the file gives them others."""
    from scipy.spatial import KDTree

    is_used = np.zeros(len(mesh.points), bool)
    is_used[mesh.cells] = True
    loose = [name for name, facets in mesh.boundaries.items() if not is_used[facets].all()]
    if not loose or mesh.dimension == 1:
        return
    edge = outline(mesh)
    tree = KDTree(edge.places.mean(axis=1))
    for name in loose:
        facets = mesh.boundaries[name]
        distances, nearest = tree.query(mesh.points[facets].mean(axis=1))
        is_moved = (distances <= edge.slack[nearest]) & ~is_used[facets].all(axis=1)
        facets[is_moved] = edge.ends[nearest[is_moved]]


def _periodic(edge: Outline, links: list[Indices], periodic: Periodic, contents: Contents) -> Mesh:
    pairs = stated_pairs(edge.mesh.boundaries)
    if periodic is None and (pairs or any(np.isin(x, edge.ends).any() for x in links)):
        contents.warnings.append(
            "the file states periodic boundaries, which are not used. "
            "Set periodic = true beside the file's name, or false to say that this is meant"
        )
    if not periodic:
        return edge.mesh
    pairs = pairs if periodic is True else periodic
    joints = [by_names(edge, *pair) for pair in pairs]
    if periodic is True:
        joints = joints or by_links(edge, links)
    if not joints:
        raise CaseError(
            "periodic is true, but the file pairs no boundaries; name them, as in "
            'periodic = [["left", "right"]]'
        )
    shifts = dict.fromkeys(place(np.round(x, 9) + 0.0) for *_, x in joints)
    contents.remarks.add(f"periodic by the shift{'s' * (len(shifts) > 1)} {', '.join(shifts)}")
    return wrap(edge, joints)
