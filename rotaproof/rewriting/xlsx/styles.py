"""Marks changed cells with a heavy border.

A fill would not do, because a cell's colour may stand for its shift code.
"""

from xml.dom.minidom import Element

from rotaproof.rewriting.xlsx.xml_parts import add_child, children, parsed

_COLOUR = "FFC218B0"  # as the reports outline a change


class MarkedStyles:
    """A workbook's styles, to which a marked copy of a style is added when it is first needed."""

    def __init__(self, xml: bytes | None) -> None:
        self._document = parsed(xml or b"<none/>")
        found = (self._document.getElementsByTagNameNS("*", name) for name in ("borders", "cellXfs"))
        self._borders, self._formats = (next(iter(each), None) for each in found)
        self._marked: dict[int, int] = {}

    def marked(self, style: int) -> int:
        """Return the number of a style that is this one with the mark.

        If there is no such style to copy, return `style`.
        """
        if self._borders is None or self._formats is None:
            return style
        formats = children(self._formats, "xf")
        if style >= len(formats):
            return style
        if not self._marked:
            border = add_child(self._borders, "border")
            for side in ("left", "right", "top", "bottom"):
                add_child(add_child(border, side, style="thick"), "color", rgb=_COLOUR)
            self._borders.setAttribute("count", str(len(children(self._borders, "border"))))
        if style not in self._marked:
            twin = formats[style].cloneNode(True)
            assert isinstance(twin, Element)
            twin.setAttribute("borderId", str(int(self._borders.getAttribute("count")) - 1))
            twin.setAttribute("applyBorder", "1")
            self._formats.appendChild(twin)
            self._formats.setAttribute("count", str(len(formats) + 1))
            self._marked[style] = len(formats)
        return self._marked[style]

    def to_bytes(self) -> bytes:
        """Return the XML of the styles as bytes, with the marked ones added."""
        return self._document.toxml("UTF-8", standalone=True)
