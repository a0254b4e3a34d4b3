"""XML as a walk over its elements. No entity is expanded, and no outside file is loaded."""

import re
from xml.parsers import expat

from cliquecolor.formats.builder import MAX_NESTING, Builder, too_deep
from cliquecolor.formats.text.document import Document

_OWN_ENTITY = re.compile(rb"&(?!#|(?:amp|lt|gt|quot|apos);)\w+;")


class GraphWalker:
    """The base of a reader for XML in which the root holds one `graph`. Namespaces are ignored."""

    root: str

    def __init__(self, document: Document) -> None:
        self.document = document
        self.builder = Builder(document)
        self.path: list[str] = []  # the open elements
        self._graphs = 0
        self._data = document.data.lstrip()  # a declaration must come first
        self._skipped = document.line_at(len(document.data) - len(self._data)) - 1
        self._parser = expat.ParserCreate("utf-8")  # whatever it declares, the text is decoded by now

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        """Called at the start of an element, before it joins `path`."""

    def text(self, text: str) -> None:
        """Called for the text within an element."""

    def require(self, tag: str, attributes: dict[str, str], name: str) -> str:
        if name not in attributes:
            raise self.document.error(f"this <{tag}> has no {name}", self.line)
        return attributes[name]

    def add_node(self, attributes: dict[str, str]) -> None:
        self.builder.declare(self.require("node", attributes, "id"), self.line)

    def add_edge(self, attributes: dict[str, str], directed: bool) -> None:
        self.builder.edge(
            self.require("edge", attributes, "source"), self.require("edge", attributes, "target")
        )
        self.builder.arcs += directed

    def walk(self) -> None:
        parser = self._parser
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._doctype
        parser.StartElementHandler = self._start
        parser.EndElementHandler = lambda _: self.path.pop()
        parser.CharacterDataHandler = self.text
        try:
            parser.Parse(self._data, True)
        except expat.ExpatError as error:
            cause = f"the XML is damaged or cut short: {expat.ErrorString(error.code)}"
            raise self.document.error(cause, error.lineno + self._skipped) from None
        if not self._graphs:
            raise self.document.error("there is no <graph>", self.line)

    def _doctype(self, name: str, system: str | None, public: str | None, has_definitions: bool) -> None:
        # After a DOCTYPE the parser would drop an unknown entity from a name without a word.
        if has_definitions or _OWN_ENTITY.search(self._data):
            raise self.document.error("XML that defines or uses entities of its own is not read", self.line)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].lower()
        if not self.path and tag != self.root:
            raise self.document.error(f"expected <{self.root}>, not <{name[:40]}>", self.line)
        if tag == "graph" and len(self.path) == 1:
            self._graphs += 1
            if self._graphs > 1:
                raise self.document.error("a second <graph>; a file must hold one graph", self.line)
        if self.path:
            self.enter(tag, attributes)
        self.path.append(tag)
        if len(self.path) > MAX_NESTING:
            raise too_deep(self.document, self.line)
