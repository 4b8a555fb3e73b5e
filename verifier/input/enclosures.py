"""Figures and attachments: files that go into the dossier, and that no calculation reads."""

from typing import ClassVar

from ..errors import InputError
from ..values import frozen
from .entry import Entry
from .files import InputFile, Role
from .keys import key
from .model import structure


@frozen
class AttachedFile:
    takes = "path"
    role: ClassVar[Role] = "attachment"

    file: InputFile

    @classmethod
    def from_entry(cls, entry: Entry) -> "AttachedFile":
        try:
            file = entry.reading.files.open(structure(entry, str), cls.role, entry.reading.file)
            if not file.content:
                raise InputError.at("", f"{file.path.name} is empty", "Save it again.")
            cls.check(file)
        except InputError as error:
            raise error.under(entry.key) from None
        return cls(file)

    @staticmethod
    def check(file: InputFile) -> None:
        """An attachment can be any file. It is embedded, and never opened."""


@frozen
class PictureFile(AttachedFile):
    role = "figure"

    @staticmethod
    def check(file: InputFile) -> None:
        from ..data.pictures import require_picture

        require_picture(file.content)


@frozen
class FigureTable:
    file: PictureFile = key("A PNG, JPEG or SVG, relative to the case")
    caption: str = key("What it shows")


@frozen
class AttachmentTable:
    file: AttachedFile = key("Any file, relative to the case. It is embedded in the PDF")
    description: str = key("What it is")
