"""Whether the pages are the record's."""

import re

from ..errors import describe
from ..record import wording
from .answers import Answer
from .archive import Archive
from .lineage import Lineage


def pages(archive: Archive, lineage: Lineage) -> Answer:
    record = archive.record
    try:
        texts = ["".join(text.split()) for text in archive.page_texts()] or [""]
    except Exception as error:  # As for the signatures.
        return Answer("no", (f"The pages cannot be read ({describe(error):.200}).",))
    faults = [
        f"Page {number} does not show this record's digest, as page {number} of {len(texts)}."
        for number, text in enumerate(texts, 1)
        if record.digest not in text or f"page{number}of{len(texts)}" not in text
    ]
    verdict = wording.VERDICTS[record.verdict]
    if not re.search(f"Verdict:{verdict.replace(' ', '')}(Governing|No)", texts[0]):
        faults.append(f"The cover does not show the record's verdict, {verdict}.")
    if (check := record.governing) and f"Factor{wording.factor(check)}Required".replace(" ", "") not in texts[0]:
        faults.append(f"The cover does not show the record's governing factor, {wording.factor(check)}.")
    return Answer.of(faults, "They show this record's digest, verdict and governing factor.")
