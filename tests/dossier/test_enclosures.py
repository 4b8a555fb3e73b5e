"""Figures and attachments."""

import base64
import io
import re

import pytest
from helpers import bar, cli, refusal, run, write
from PIL import Image

SVG = '<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink" width="9" height="9">{}</svg>'
REPEATS = '<g id="g0"><rect/></g>' + "".join(
    f'<g id="g{n + 1}">' + f'<use href="#g{n}"/>' * 10 + "</g>" for n in range(7)
)


def picture(mode, size, kind):
    Image.new(mode, size).save(content := io.BytesIO(), kind)
    return content.getvalue()


def case(folder, content):
    (folder / "figure").write_bytes(content if isinstance(content, bytes) else content.encode())
    return bar(figure=[{"file": "figure", "caption": "<b>The part</b>"}])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (SVG.format("<script>alert(1)</script>"), "holds a <script>"),
        (SVG.format('<rect onload="alert(1)"/>'), "holds a script"),
        (SVG.format("<foreignObject/>"), "foreignobject"),
        (SVG.format('<image x:href="other.png"/>'), "refers outside"),
        (SVG.format('<image href="data:image/svg+xml;base64,AAAA"/>'), "refers outside"),
        (SVG.format('<rect style="fill: url(other.svg#a)"/>'), "refers outside"),
        (SVG.format('<style>@import "other.css";</style>'), "refer outside"),
        ('<!DOCTYPE svg [<!ENTITY a "b">]>' + SVG.format(""), "declares entities"),
        (SVG.format(REPEATS), "too intricate"),
        (SVG.format('<g id="a"><use href="#a"/></g>'), "too intricate"),
        ("<html/>", "not an SVG"),
        ("%PDF-1.7", "[[attachment]]"),
        ("", "is empty"),
        (picture("RGB", (99, 99), "PNG")[:60], "not a whole PNG"),
        (picture("1", (6000, 6000), "PNG"), "million pixels"),
        (b"x" * (10 * 2**20 + 1), "larger than 10 MB"),
    ],
    ids=lambda each: each if len(each) < 25 else "",
)
def test_an_unsafe_figure_is_refused_at_its_key(tmp_path, content, words):
    message = refusal(case(tmp_path, content), folder=tmp_path)
    assert words in message
    assert "figure[1].file" in message


def test_another_figure_is_another_digest(tmp_path):
    digests = {run(case(tmp_path, SVG.format(each)), folder=tmp_path, whole=True).digest for each in ("", "<g/>")}
    assert len(digests) == 2


def test_a_figure_is_printed_in_rgb_and_an_attachment_comes_back(tmp_path):
    write(tmp_path / "certificate.txt", "Heat 4711")
    attachment = [{"file": "certificate.txt", "description": "Mill certificate"}]
    path = write(tmp_path / "case.toml", case(tmp_path, picture("CMYK", (40, 30), "JPEG")) | {"attachment": attachment})
    assert cli("report", path, "-o", tmp_path / "out").status == 0
    html = (tmp_path / "out/BAR-1.html").read_text(encoding="utf-8")
    printed = Image.open(io.BytesIO(base64.b64decode(re.search(r'data:image/jpeg;base64,([^"]+)', html)[1])))
    assert (printed.mode, printed.size, "&lt;b&gt;The part" in html) == ("RGB", (40, 30), True)
    assert cli("audit", tmp_path / "out/BAR-1.pdf", "--extract", tmp_path / "back").status == 0
    assert (tmp_path / "back/certificate.txt").read_text() == "Heat 4711"


def test_no_picture_inside_an_svg_asks_to_be_smoothed(tmp_path):
    inner = base64.b64encode(picture("RGB", (9, 9), "PNG")).decode()
    figure = SVG.format(f'<image width="9" height="9" x:href="data:image/png;base64,{inner}"/>')
    cli("report", write(tmp_path / "case.toml", case(tmp_path, figure)), "-o", tmp_path)
    assert re.findall(rb"/Interpolate (\w+)", (tmp_path / "BAR-1.pdf").read_bytes()) == [b"false"]
