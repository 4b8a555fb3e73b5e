"""An honest dossier, changed below the level of its pages and sealed again."""

import io
import struct

import pytest
from helpers import cli, write
from pypdf import PdfWriter
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, FloatObject, NameObject, TextStringObject

from verifier.dossier import revisions, seal


@pytest.fixture(scope="module")
def honest(office, tmp_path_factory):
    folder = tmp_path_factory.mktemp("crafted")
    files = [{"file": write(folder / f"{name}.txt", f"Heat {name}").name, "description": name} for name in "ab"]
    cli("report", write(folder / "case.toml", office.case | {"attachment": files}), "-o", folder / "out")
    return next((folder / "out").glob("*.pdf")).read_bytes()


def table(**entries):
    return DictionaryObject({NameObject(f"/{name}"): value for name, value in entries.items()})


def stream(writer, data):
    made = DecodedStreamObject()
    made.set_data(data)
    return writer._add_object(made)


def annotate(writer, **entries):
    annotation = table(Rect=ArrayObject(map(FloatObject, (0, 0, 0, 0))), **entries)
    writer.pages[0][NameObject("/Annots")] = ArrayObject([writer._add_object(annotation)])


def embedded(writer, name):
    names = writer.root_object["/Names"]["/EmbeddedFiles"]["/Names"]
    return next(each.get_object() for each in names[1::2] if each.get_object()["/UF"] == name)


def script_in_a_link(writer):
    annotate(writer, Subtype=NameObject("/Link"), A=table(S=NameObject("/JavaScript"), JS=TextStringObject("1")))


def stamp_of_no_signature(writer):
    annotate(writer, Subtype=NameObject("/Widget"), FT=NameObject("/Sig"), AP=table(N=stream(writer, b"0 0 9 9 re f")))


def contents_twice(writer):
    writer.pages[0][NameObject("/Contentz")] = stream(writer, b"0 0 99 99 re f")


def font_table_twice(writer):
    font = next(iter(writer.pages[0]["/Resources"]["/Font"].values())).get_object()
    file = font["/DescendantFonts"][0].get_object()["/FontDescriptor"]["/FontFile2"]
    data = file.get_data()
    count = struct.unpack(">H", data[4:6])[0]
    entries = [struct.unpack(">4sLLL", data[12 + 16 * at : 28 + 16 * at]) for at in range(count)]
    listed = (struct.pack(">4sLLL", tag, check, start + 16, size) for tag, check, start, size in (entries[0], *entries))
    file.set_data(data[:4] + struct.pack(">H", count + 1) + data[6:12] + b"".join(listed) + data[12 + 16 * count :])


def certificates_swapped(writer):
    one, other = embedded(writer, "a.txt"), embedded(writer, "b.txt")
    one[NameObject("/EF")], other[NameObject("/EF")] = other["/EF"], one["/EF"]


def certificate_for_the_viewer(writer):
    embedded(writer, "a.txt")["/EF"][NameObject("/UF")] = stream(writer, b"Another heat")


def extra_attachment(writer):
    names = writer.root_object["/Names"]["/EmbeddedFiles"]["/Names"]
    extra = table(UF=TextStringObject("z.txt"), EF=table(F=stream(writer, b"Another heat")))
    names += [TextStringObject("z"), writer._add_object(extra)]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (id, ": SOUND"),
        (script_in_a_link, "laid over it (/Link)"),
        (stamp_of_no_signature, "laid over it (/Widget)"),
        (contents_twice, "Multiple definitions"),
        (font_table_twice, "two tables of one name"),
        (certificates_swapped, "holds another file of the case"),
        (certificate_for_the_viewer, "can be read in two ways"),
        (extra_attachment, "not one that the record lists"),
    ],
)
def test_what_a_viewer_would_show_otherwise_is_unsound(honest, tmp_path, change, words):
    writer, output = PdfWriter(clone_from=io.BytesIO(honest)), io.BytesIO()
    writer.pdf_header = "%PDF-1.7"
    change(writer)
    writer.write(output)
    (tmp_path / "d.pdf").write_bytes(seal.sealed(output.getvalue().replace(b"/Contentz", b"/Contents")))
    result = cli("audit", tmp_path / "d.pdf")
    assert (result.status, words in " ".join(result.out.split())) == (0 if change is id else 1, True)


def test_an_invisible_character_makes_no_other_revision():
    assert revisions._plain("B\u200b") == revisions._plain("b") != revisions._plain("C")
