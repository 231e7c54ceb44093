"""The schemes that the options of `compare` select."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path

from ..errors import InputError, TooCostly
from ..schemes.dec import MAX_ORDER, Scheme, dec
from ..schemes.methods import method
from .options import chosen_scheme


def selected(
    files: Sequence[Path],
    order: Sequence[str],
    nodes: Sequence[str],
    variant: Sequence[str],
    methods: Sequence[str],
) -> list[Scheme]:
    """Return a DeC scheme for each combination of the options, then the methods and files."""
    if not order and (nodes or variant or not (files or methods)):
        raise InputError("choose schemes: --order 2..8, --method NAME, or tableau FILEs")
    orders = [p for item in _items(order) for p in _orders(item)]
    families = [x for n in nodes for x in ([n] if re.search(r"\d", n) else _items([n]))]
    combinations = product(_items(variant) or ["bDeC"], families or ["equispaced"], orders)
    schemes: list[Scheme] = [dec(p, family, variant=name) for name, family, p in combinations]
    schemes += map(method, _items(methods))
    for path in files:
        read = chosen_scheme(file=path, method=None, tolerance=None, order=None)
        schemes.append(read if read.name else replace(read.tableau, name=path.stem))
    return schemes


def _items(options: Sequence[str]) -> list[str]:
    items = (item.strip() for option in options for item in option.split(","))
    return list(dict.fromkeys(filter(None, items)))


def _orders(text: str) -> range:
    match = re.fullmatch(r"(\d{1,9})(?:\s*(?:\.\.|-)\s*(\d{1,9}))?", text)
    orders = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
    if not orders:
        raise InputError(f"--order takes a number or a rising range like 2..12, not {text!r}")
    if orders[-1] > MAX_ORDER:
        raise TooCostly(f"order is {orders[-1]}; the limit is {MAX_ORDER}")
    return orders
