"""The objects in .rds and .RData files, as `rdata` parses them. Nothing in them is evaluated."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..errors import InputError, one_of
from . import archives
from .source import DataFile

SIGNATURE = re.compile(rb"RD[XAB][23]\r?\n[XAB]\r?\n|X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0")
_DEEPEST_LIST = 2
Node = Any
"""One of rdata's `RObject`s."""


def data_frames(file: DataFile) -> dict[str, Node]:
    from rdata import parser

    content = archives.inflated(file.name, file.content)
    if not SIGNATURE.match(content) and not re.match(rb"A\r?\n", content):
        raise ValueError
    # R puts off turning numbers into text. They stay numbers here, so that NA stays missing.
    forms = dict(parser.DEFAULT_ALTREP_MAP)
    forms[b"deferred_string"] = lambda state: (state.value[0].info, state.value[0].value)
    try:
        root = parser.parse_data(content, altrep_constructor_dict=forms).object
    except NotImplementedError as error:
        if "RObjectType" not in str(error):
            raise
        raise InputError(
            f"{file.name} holds a kind of R object that cannot be read, such as raw bytes. In R, "
            "save the table alone, with saveRDS."
        ) from None
    is_workspace = content.startswith(b"RD")
    objects = pairs_of(root) if is_workspace else {"data": root}
    frames = dict(found for name, node in objects.items() for found in _frames(name, node))
    if not frames:
        raise InputError(f"{file.name} holds no data frame. In R, save the table as one.")
    return {_bytewise_name(name): node for name, node in frames.items()}


def chosen_among(frames: dict[str, Node], wanted: str | None) -> str:
    chosen = wanted or max(frames, key=lambda x: ("$" not in x, row_count(frames[x])))
    one_of(chosen, frames, "The table")
    return chosen


def kind_of(node: Node) -> str:
    return str(node.info.type.name)


def _target(node: Node) -> Node:
    return node.referenced_object if kind_of(node) == "REF" else node


def pairs_of(node: Node) -> dict[str, Node]:
    """A chain of named objects: a workspace, or an object's attributes."""
    found = {}
    while node is not None and kind_of(node) == "LIST":
        found[_target(node.tag).value.value.decode("latin-1")] = _target(node.value[0])
        node = node.value[1]
    return found


def _bytewise_name(name: str) -> str:
    return name.encode("latin-1").decode("utf-8", "replace")


def words_of(node: Node, attribute: str) -> list[str]:
    """An attribute's texts, byte for byte."""
    found = pairs_of(node.attributes).get(attribute)
    if found is None or kind_of(found) != "STR":
        return []
    return [(one.value or b"").decode("latin-1") for one in found.value]


def _frames(name: str, node: Node, depth: int = 0) -> Iterator[tuple[str, Node]]:
    if kind_of(node) != "VEC":
        return
    if "data.frame" in words_of(node, "class"):
        yield name, node
    elif depth < _DEEPEST_LIST:
        names = dict(enumerate(words_of(node, "names")))
        for place, part in enumerate(node.value):
            yield from _frames(f"{name}${names.get(place) or place + 1}", part, depth + 1)


def row_count(frame: Node) -> int:
    """R writes the row names 1 to n as NA and n, or -n."""
    names = pairs_of(frame.attributes)["row.names"].value
    return abs(int(names[1])) if len(names) == 2 and names[0] is np.ma.masked else len(names)
