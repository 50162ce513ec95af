"""YAML as a tree of text, in which every node knows its place.

The tree is composed here from the parser's events. PyYAML's own composer recurses without bound, and only
events let a limit stop the reading at the moment that it is passed.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml

from stelknop.findings import Finding, Place, StationError
from stelknop.hints import quote
from stelknop.station import limits
from stelknop.station.source import refusal

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_TAB_INDENT = re.compile(r"( *)\t[ \t]*[^\s#]")
# The start of a name such as 's-Heerenhoek or 't Harde, where YAML sees a quote that is never closed.
_APOSTROPHE = re.compile(r"(?m)^[^#\"\n]*?(?:^|[:,\[{-]) *('[st][- ][^\W\d][^',:}\]#\n]*)(?=[,:}\]#]|$)")


@dataclass(slots=True)
class Node:
    place: Place
    anchored: bool = field(default=False, kw_only=True)


@dataclass(slots=True)
class Scalar(Node):
    text: str
    quoted: bool = False
    split: bool = False  # Whether YAML cut this number in two at its decimal comma.


@dataclass(slots=True)
class List(Node):
    items: list[Node]


@dataclass(slots=True)
class Table(Node):
    """A mapping as it was written: it may hold merge keys, or one key twice."""

    pairs: list[tuple[Node, Node]]


def is_blank(node: Node) -> bool:
    return isinstance(node, Scalar) and not node.quoted and not node.text


def is_null(node: Node) -> bool:
    return isinstance(node, Scalar) and not node.quoted and node.text.lower() in ("", "~", "null")


def compose(text: str, file: str) -> Node:
    """The one document of a tidied text."""
    _refuse_tabs(text, file)
    text = text.replace("\t", " ")
    try:
        documents = [node for node in _Composer(text, file).documents() if not is_blank(node)]
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, file) from None
    except (yaml.YAMLError, ValueError) as error:
        message = f"this is not YAML ({str(error).splitlines()[0]}); compare it with `stelknop new`"
        raise refusal(Place(file), "IN3", message) from None
    if not documents:
        raise refusal(Place(file), "IN3", "the file is empty; `stelknop new` writes a station to start from")
    if len(documents) > 1:
        message = "a second YAML document starts here; give each station a file of its own"
        raise refusal(documents[1].place, "IN3", message)
    return documents[0]


def _refuse_tabs(text: str, file: str) -> None:
    if "\t" not in text or text.lstrip().startswith("{"):
        return
    message = "a tab indents this line, which YAML forbids; indent with spaces"
    faults = [
        Finding(Place(file, number, found.end(1) + 1), "error", "IN3", message)
        for number, line in enumerate(text.split("\n"), 1)
        if (found := _TAB_INDENT.match(line))
    ]
    if faults:
        raise StationError(faults)


def _syntax_error(error: yaml.MarkedYAMLError, text: str, file: str) -> StationError:
    context, problem = error.context or "", error.problem or ""
    mark = error.problem_mark
    if found := _APOSTROPHE.search(text):
        at, name = found.start(1), found[1].strip()
        place = Place(file, text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at))
        message = f"YAML takes the apostrophe of {quote(name)} for a quote; put the name in double quotes"
        return refusal(place, "IN3", message)
    if mark and "flow" not in context and (bare := _entry_without_a_dash(text, mark.line)) is not None:
        return refusal(
            Place(file, bare + 1), "IN3", f"this is not YAML ({problem}); put `- ` before this entry"
        )
    if mark and "node content" in problem and (opening := _open_bracket(text, mark.line)):
        message = f"this is not YAML ({problem}); finish this entry, and close the bracket that opens here"
        return refusal(Place(file, *opening), "IN3", message)
    if "nesting" in problem:
        cure = f"a station needs about six levels, and the limit is {limits.NESTING}"
    elif "flow" in context:
        mark = error.context_mark
        cure = "close the bracket that opens here, and put a comma between its entries"
    elif "quoted" in context:
        mark, cure = error.context_mark, "close the quote that opens here, or use single quotes"
    elif "simple key" in context:
        mark, cure = error.context_mark, "write `key: value`, with a space after the colon"
    elif re.search("(?m)^```", text):
        cure = "take out the lines with ```, which belong to Markdown"
    else:
        cure = "check the indentation and the spaces after `-` and `:`, and quote text that holds punctuation"
    last = text.rstrip("\n").count("\n") + 1
    place = Place(file, mark.line + 1, mark.column + 1) if mark and mark.line < last else Place(file, last)
    return refusal(place, "IN3", f"this is not YAML ({problem}); {cure}")


def _open_bracket(text: str, line: int) -> tuple[int, int] | None:
    """Returns the line and column of the bracket of an entry just above that stops after a key."""
    above = "\n".join(text.split("\n")[:line]).rstrip()
    found = re.search(r"\{[^{}\n]*[:,]\Z", above)
    return (above.count("\n") + 1, found.start() - above.rfind("\n")) if found else None


def _entry_without_a_dash(text: str, near: int) -> int | None:
    """Returns the index of this line or the one before, if it starts with a bracket beside a list's entry."""
    lines = [line.lstrip() for line in text.split("\n")]
    for at in range(max(near - 1, 0), min(near + 1, len(lines))):
        beside = (*lines[max(at - 1, 0) : at], *lines[at + 1 : at + 2])
        if lines[at].startswith(("{", "[")) and any(line.startswith("- ") for line in beside):
            return at
    return None


class _Composer:
    def __init__(self, text: str, file: str) -> None:
        self.events: Iterator[Any] = yaml.parse(text, Loader=_LOADER)
        self.file = file
        self.count = 0
        self.deepest = 0
        self.anchors: dict[str, tuple[Node, int, int]] = {}  # each with its count of nodes and its height

    def documents(self) -> Iterator[Node]:
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                yield self.node(event, 1)

    def node(self, event: Any, depth: int) -> Node:
        place = Place(self.file, event.start_mark.line + 1, event.start_mark.column + 1)
        if isinstance(event, yaml.AliasEvent):
            return self.alias(str(event.anchor), place, depth)
        count, deepest, self.deepest = self.count, self.deepest, 0
        self.spend(1, depth, place)
        node: Node
        if isinstance(event, yaml.ScalarEvent):
            node = Scalar(place, event.value, quoted=bool(event.style))
            self.spend(len(event.value) // 100, depth, place)  # or aliases could repeat a long text for free
        elif isinstance(event, yaml.SequenceStartEvent):
            node = List(place, self.children(depth))
        else:
            children = self.children(depth)
            node = Table(place, list(zip(children[::2], children[1::2], strict=True)))
        if event.anchor:
            node.anchored = True
            self.anchors[event.anchor] = (node, self.count - count, self.deepest - depth)
        self.deepest = max(self.deepest, deepest)
        return node

    def children(self, depth: int) -> list[Node]:
        children = []
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            children.append(self.node(event, depth + 1))
        return children

    def alias(self, name: str, place: Place, depth: int) -> Node:
        if name not in self.anchors:
            message = f"no anchor &{name} is complete above this alias; define it first, or quote the text"
            raise refusal(place, "IN3", message)
        node, count, height = self.anchors[name]
        self.spend(count, depth + height, place)
        return node

    def spend(self, count: int, depth: int, place: Place) -> None:
        self.count += count
        self.deepest = max(self.deepest, depth)
        if depth > limits.NESTING:
            message = f"nesting is over the limit of {limits.NESTING} levels; a station needs about six"
            raise refusal(place, "IN2", message)
        if self.count > limits.NODES:
            message = (
                f"with its aliases written out, the file is over the limit of {limits.NODES:,} keys and "
                "values; use fewer aliases"
            )
            raise refusal(place, "IN2", message)
