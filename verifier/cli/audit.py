"""`verifier audit`."""

import json
import shlex
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import click

from ..errors import VerifierError
from ..plugin.loading import DISTRIBUTION
from ..plugin.registry import Registry
from ..record.plain import to_data
from ..signoff import answers
from ..signoff.archive import Archive
from ..signoff.audit import QUESTIONS, Audit, audit, trust_roots
from ..signoff.replay import imposed_policy
from ..signoff.signatures import ROLES
from ..writing import safe_name, write_files
from . import options, terminal
from .discovery import find_files
from .formats import csv_row
from .progress import ProgressBar
from .status import FAILED, INCONCLUSIVE, PASSED, REFUSED, complain, worst

_STATUS = {"sound": PASSED, "unsound": FAILED, "outdated": FAILED, "inconclusive": INCONCLUSIVE}
_FIELDS = ("id", "revision", "title", "verdict", "digest")
_COLUMNS = ("file", "result", *_FIELDS, "governing", "factor", *ROLES, *QUESTIONS, "findings", "errata", "factor_today")


@click.command("audit")
@options.paths
@click.option(
    "--trust",
    multiple=True,
    metavar="CA.pem",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A certificate to trust, for signers or timestamps. May be repeated. Nothing else is trusted.",
)
@click.option("--require-approved", is_flag=True, help="Fail anything short of three signatures.")
@click.option(
    "--format", "output_format", type=click.Choice(["text", "csv", "json"], case_sensitive=False), default="text"
)
@click.option(
    "--extract", metavar="DIR", type=click.Path(file_okay=False, path_type=Path), help="Restore the inputs here."
)
@options.plugins
def command(
    paths: tuple[Path, ...],
    trust: tuple[Path, ...],
    require_approved: bool,
    output_format: str,
    extract: Path | None,
    plugins: tuple[Path, ...],
) -> None:
    """Check archived dossiers, given as PDFs or folders.

    Exit status: 0 sound, 1 altered, different or outdated, 3 cannot conclude.
    """
    roots, pdfs, statuses = trust_roots(trust), list(find_files(paths, ".pdf")), set()
    with redirect_stdout(sys.stderr):
        loaded = list(Registry.load(plugins).plugins.values())
    sys.stdout.write(csv_row(_COLUMNS) if output_format == "csv" else "")
    with ProgressBar(len(pdfs)) as bar:
        for number, path in enumerate(pdfs, 1):
            result, problem = None, ""
            try:
                with redirect_stdout(sys.stderr):
                    result = audit(path, roots, loaded, require_approved)
                bar.hide()
                if extract and result.archive:
                    _extract(result.archive, extract / f"{number}-{safe_name(path.stem)}" if len(pdfs) > 1 else extract)
            except VerifierError as error:
                bar.hide()
                complain(f"{path}: {(problem := str(error))}")
            statuses.add(REFUSED if problem or not result else _STATUS[result.result])
            sys.stdout.write(_output(path, result, problem, output_format))
            bar.advance()
    sys.exit(worst(statuses))


def _extract(archive: Archive, folder: Path) -> None:
    places = archive.restored(folder)
    write_files({places[name]: content for name, content in archive.inputs.items()}, replace=False)
    words = ["verifier", "check", *map(str, list(places.values())[:1])]
    if policy := imposed_policy(archive.record):
        words += "--policy", str(places.get(Path(policy).as_posix(), policy) if isinstance(policy, Path) else policy)
    complain(f"Restored {len(places)} files. To run them: {shlex.join(words)}")
    for each in archive.record.software:
        if each.distribution != DISTRIBUTION and each.sha256:
            how = f"Install {each.distribution} {each.version}" if each.distribution else f"Add --plugin {each.name}.py"
            complain(f"It ran with the plugin {each.name}, which a dossier does not hold. {how}.")
    for file in archive.misplaced():
        complain(f"The case names {file.path} by a path outside this folder. Point it to {places.get(file.path)}.")


def _output(path: Path, result: Audit | None, problem: str, output_format: str) -> str:
    if output_format == "text":
        return _as_text(path, result) if result else ""
    row = _register_row(path, result) if result else {"file": str(path), "result": "refused", "findings": [problem]}
    if output_format == "json":
        return json.dumps(to_data(row), allow_nan=False) + "\n"
    return csv_row((row | {"findings": " ".join(row["findings"])}).get(column) for column in _COLUMNS)


def _register_row(path: Path, result: Audit) -> dict[str, Any]:
    row: dict[str, Any] = dict.fromkeys(_COLUMNS) | {"file": str(path), "result": result.result}
    if result.archive:
        record = result.archive.record
        row |= {name: getattr(record, name) for name in _FIELDS}
        row |= {"governing": record.governing.criterion, "factor": record.governing.factor} if record.governing else {}
    row |= {each.role: f"{each.person.name}, {answers.when(each)}" for each in result.signatures if each.role in ROLES}
    if replay := result.replay:
        governing = replay.today.governing if replay.today else None
        row |= {"errata": " ".join(each.id for each in replay.errata), "factor_today": governing and governing.factor}
    row |= {question: _word(question, result) for question in QUESTIONS}
    return row | {"findings": [line for answer in result.answers.values() for line in answer.lines]}


def _word(question: str, result: Audit) -> str:
    state = result.answers[question].state
    return "unsigned" if (question, state) == ("signatures", "yes") and not result.signatures else state


def _as_text(path: Path, result: Audit) -> str:
    screen, record = terminal.Screen.detect(), result.archive.record if result.archive else None
    unsigned = ", unsigned" if record and not result.signatures else ""
    items: list[Any] = [terminal.status_text(result.result, f"{path}: {result.result.upper()}{unsigned}")]
    if record:
        revision = f" rev. {record.revision}" if record.revision else ""
        items.append(terminal.text(f"{record.id}{revision}: {record.title}. Verdict: {record.verdict}"))
    for question, answer in result.answers.items():
        items.append(terminal.status_text(answer.state, f"  {question.capitalize()}: {_word(question, result)}"))
        items += (terminal.text(f"    {line}") for line in answer.lines)
    return screen.draw(*items, "")
