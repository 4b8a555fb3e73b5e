"""Everything that a PDF draws, as hashes that two files can be compared by."""

import io
from collections.abc import Iterator
from hashlib import sha256
from typing import Any

from pypdf import PdfReader
from pypdf.generic import ArrayObject, DictionaryObject, IndirectObject, StreamObject

from ..dossier.legibility import Box

# In points. dossier.css and stamp.html have the same, as 58 by 17 mm.
SIGNATURE_BOX = 58 / 25.4 * 72, 17 / 25.4 * 72
# How a stream is packed, and where a page hangs, make no difference to the eye. Annotations are looked at apart.
_IGNORED = {"/Length", "/Length1", "/Filter", "/DecodeParms", "/Parent", "/Annots", "/P"}
_ACTIVE = {
    "/OpenAction": "an action on opening",
    "/AA": "automatic actions",
    "/OCProperties": "layers that a viewer can hide",
    "/Collection": "a portfolio, which a viewer shows in place of the pages",
}


class Drawing:
    def __init__(self, pdf: bytes) -> None:
        self._reader = PdfReader(io.BytesIO(pdf))
        self._hashes: dict[int, bytes] = {}

    def page_hashes(self) -> list[bytes]:
        return [self._hash(page) for page in self._reader.pages]

    def fonts(self) -> set[str]:
        """Without the tag of the subset."""
        fonts = (font for page in self._reader.pages for font in _at(page, "/Resources", "/Font").values())
        return {str(font.get_object().get("/BaseFont")).rpartition("+")[2] for font in fonts}

    def stamps(self) -> list[Box]:
        """The areas of the first page that signatures cover."""
        return [box for annotation, box in _annotations(self._reader.pages[0]) if _is_signature(annotation)]

    def has_boxes_for(self, stamps: list[Box]) -> bool:
        """Whether each stamp is invisible, or lies in one of the boxes that the cover leaves for them."""
        anchors = [each for name, each in self._reader.named_destinations.items() if name.startswith("sign-")]
        width, height = SIGNATURE_BOX

        def fits(stamp: Box, anchor: Any) -> bool:
            x, y = float(anchor.left), float(anchor.top)
            return x - 1 <= stamp[0] and stamp[2] <= x + width + 1 and y - height - 1 <= stamp[1] and stamp[3] <= y + 1

        visible = (stamp for stamp in stamps if stamp[0] < stamp[2] and stamp[1] < stamp[3])
        return all(any(fits(stamp, anchor) for anchor in anchors) for stamp in visible)

    def additions(self) -> Iterator[str]:
        """What could change the look of the pages, and is not drawn by them."""
        root = self._reader.root_object
        yield from (f"The file has {words}." for name, words in _ACTIVE.items() if name in root)
        if "/JavaScript" in _at(root, "/Names") or "/XFA" in _at(root, "/AcroForm"):
            yield "The file has a script or an XFA form."
        for number, page in enumerate(self._reader.pages, 1):
            for annotation, (left, bottom, right, top) in _annotations(page):
                is_link = annotation.get("/Subtype") == "/Link" and not {"/AP", "/BS", "/Border", "/AA"} & _drawn(
                    annotation
                )
                is_stamp = _is_signature(annotation) and (number == 1 or left == right or bottom == top)
                if not (is_link or is_stamp) or "/AA" in page:
                    yield f"Page {number} has something laid over it ({annotation.get('/Subtype')!s:.30})."

    def _hash(self, item: Any, is_font: bool = False) -> bytes:
        if isinstance(item, IndirectObject):
            if item.idnum not in self._hashes:
                self._hashes[item.idnum] = b"itself"  # Resources refer back to the forms that use them.
                self._hashes[item.idnum] = self._hash(item.get_object(), is_font)
            return self._hashes[item.idnum]
        parts = [repr(item).encode()]
        if isinstance(item, ArrayObject):
            parts = [self._hash(each) for each in item]
        elif isinstance(item, DictionaryObject):
            names = sorted(name for name in item if name not in _IGNORED)
            parts = [name.encode() + self._hash(item.raw_get(name), name.startswith("/FontFile")) for name in names]
            if isinstance(item, StreamObject):
                parts += _font_tables(item.get_data()) if is_font else [item.get_data()]
        return sha256(b"".join(sha256(part).digest() for part in parts)).digest()


def _font_tables(font: bytes) -> list[bytes]:
    """Without the one that holds the time at which the subset was made."""
    from fontTools.ttLib import sfnt

    reader = sfnt.SFNTReader(io.BytesIO(font))
    return [tag.encode() + reader[tag] for tag in sorted(reader.keys()) if tag != "head"]


def _at(item: Any, *names: str) -> Any:
    for name in names:
        item = item.get(name, DictionaryObject()).get_object()
    return item


def _annotations(page: Any) -> Iterator[tuple[Any, Box]]:
    for each in _at(page, "/Annots"):
        annotation = each.get_object()
        x, y, other_x, other_y = map(float, annotation["/Rect"])
        yield annotation, (min(x, other_x), min(y, other_y), max(x, other_x), max(y, other_y))


def _is_signature(annotation: Any) -> bool:
    kind = annotation.get("/FT") or _at(annotation, "/Parent").get("/FT")
    return bool(annotation.get("/Subtype") == "/Widget" and kind == "/Sig" and not {"/A", "/AA"} & set(annotation))


def _drawn(link: Any) -> set[str]:
    """A link's keys, less a border of no width."""
    return {name for name in link if not (name == "/BS" and _at(link, "/BS").get("/W") == 0)}
