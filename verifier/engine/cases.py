"""The cases in one file."""

from ..errors import VerifierError, suggest
from ..input.document import Document
from ..input.files import Files
from ..input.tables.family import Family
from ..values import frozen


@frozen
class Cases:
    """What a case file holds: one case, or a `family` of them."""

    document: Document
    files: Files
    family: Family | None

    @property
    def rows(self) -> list[str | None]:
        return [*self.family.ids] if self.family else [None]

    def case(self, row: str | None = None) -> tuple[Document, Files]:
        """A family's case by its id, or the only one."""
        path = self.document.file.path
        if self.family is None:
            if row is not None:
                raise VerifierError(f"{path} is not a family, so it has no row {row!r}.")
            return self.document, self.files
        if row is None or row not in self.family:
            fault = f"is a family of {len(self.rows)} cases" if row is None else f"has no row with the id {row!r}"
            raise VerifierError(
                f"{path} {fault}. Name one by its id, as the row. {suggest(row or '', self.family.ids)}"
            )
        return self.family.case(row), self.files.fork()
