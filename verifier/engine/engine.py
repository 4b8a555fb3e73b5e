"""From a case file to its record."""

from collections.abc import Iterable, Mapping
from functools import cached_property, partial
from pathlib import Path

from attrs import evolve

from ..calculation.sheet import Pad
from ..errors import InputError, PluginError, VerifierError, describe
from ..input.case import Case, CaseFile, read_case
from ..input.document import Document
from ..input.files import Files
from ..input.library import Shelf
from ..input.model import gather
from ..input.names import plain_name
from ..plugin.criterion import Criterion
from ..plugin.registry import Register, Registry
from ..policy import declared
from ..policy.check import Check
from ..policy.loading import DEFAULT, FROM_FILE, LoadedPolicy, Policies
from ..policy.model import Policy
from ..policy.queries import stem_of
from ..record.model import Record, Software
from ..values import frozen
from .assembly import ASSEMBLY, assemble, refuse_what_belongs_to_members
from .errata import ERRATA
from .evaluation import PLUGIN_FAILURES, Evaluation
from .recording import facts_of, judged, record_of


@frozen
class Assessment:
    """A judged case. Its record has no charts, hashes or digest until `Engine.complete` adds them.

    `imposed` is the policy that was put in place of the case's own, if any. An assembly has `members`.
    """

    record: Record
    document: Document
    files: Files
    imposed: LoadedPolicy | None
    evaluation: Evaluation | None = None
    members: tuple["Assessment", ...] = ()


class Engine:
    """Verifies any number of cases with one set of plugins. `policy` replaces each case's own."""

    def __init__(self, registry: Registry, policy: str | Path | None = None) -> None:
        self.registry = registry
        self.policies = Policies(registry)
        self.override = policy
        self.kinds = Register("kind", [(ASSEMBLY.id, ASSEMBLY, "verifier"), *registry.kinds.entries()])
        core = ((each.id, each, "verifier") for each in ERRATA)
        self.errata = Register("erratum", [*core, *registry.errata.entries()])
        self._shelf = Shelf(registry.libraries)
        self._models = {name: kind.model for name, kind in self.kinds.items()}

    def verify(self, path: str | Path) -> Record:
        return self.complete(self.assess(path))

    def assess(self, path: str | Path, files: Files | None = None) -> Assessment:
        files = files or Files()
        return self.assess_document(Document.read(files.open(path, "case")), files)

    def assess_document(self, document: Document, files: Files) -> Assessment:
        imposed = None if self.override is None else self.policies.load(self.override, files, None)
        return self._assess(document, files, imposed)

    def assess_under(self, document: Document, files: Files, record: Record) -> Assessment:
        """A case under the policy that its record holds, for when the policy itself cannot be had."""
        if record.members:
            raise VerifierError("Each member of an assembly has a policy of its own.")
        return self._assess(document, files, LoadedPolicy(record.policy, ()))

    def reassess(self, earlier: Assessment, document: Document) -> Assessment:
        """The same case with other data. Its data files are not read again, and its answers do not lapse."""
        kept = {stem_of(query.id): query.answer for query in earlier.record.queries if query.answer is not None}
        return self._assess(document, earlier.files, earlier.imposed, kept_answers=kept)

    def complete(self, assessment: Assessment) -> Record:
        from ..record import provenance

        return evolve(
            self._charted(assessment), files=provenance.file_entries(assessment.files), software=self.software
        )

    def criteria(self, policy: Policy, facts: Mapping[str, str]) -> list[tuple[Criterion, str]]:
        """Every criterion under a policy, with its supplier, in order of id."""
        found = [(each, supplier) for _, each, supplier in self.registry.criteria.entries()]
        found += ((declared.as_criterion(each, policy, facts), f"policy {each.policy}") for each in policy.criteria)
        return sorted(found, key=lambda pair: pair[0].id) if policy.criteria else found

    @cached_property
    def software(self) -> tuple[Software, ...]:
        from ..record import provenance

        return provenance.software(self.registry.plugins.values())

    def _assess(
        self,
        document: Document,
        files: Files,
        imposed: LoadedPolicy | None,
        is_member: bool = False,
        kept_answers: Mapping[str, str] | None = None,
    ) -> Assessment:
        try:
            case = read_case(document, files, self._models, self.registry.tables)
            if plain_name(case.header.kind) != ASSEMBLY.id:
                return self._assess_component(case, document, files, imposed, kept_answers or {})
            if is_member:
                raise InputError.at(
                    "kind", "an assembly cannot be a member of another", "List its cases there instead."
                )
            return self._assess_assembly(case, document, files, imposed)
        except InputError as error:
            raise document.locate(error) from None

    def _assess_component(
        self,
        case: CaseFile,
        document: Document,
        files: Files,
        imposed: LoadedPolicy | None,
        kept_answers: Mapping[str, str],
    ) -> Assessment:
        own, kind = case.header.policy or DEFAULT, self.kinds[plain_name(case.header.kind)]
        loaded = imposed or self.policies.load(own, files, document.file)
        policy = evolve(loaded.policy, overrides=own) if imposed else loaded.policy
        shelf = Shelf(self.registry.libraries, loaded.libraries) if loaded.libraries else self._shelf

        def evaluate(inputs: object) -> Evaluation:
            evaluation = Evaluation(Pad(kind.title, kind.reference, case.header.units, undone=files.undone))
            if evaluation.prepare(kind, Case(inputs, shelf, case.entries), self.kinds.supplier[kind.id]):
                facts = facts_of(case, evaluation)
                for criterion, supplier in self.criteria(policy, facts):
                    if criterion.kind == kind.id and policy.runs(criterion, facts):
                        evaluation.run(criterion, supplier, case.custom)
            return evaluation

        def reread(inputs: object) -> tuple[Check, ...]:
            return judged(case, policy, evaluate(inputs))

        evaluation = evaluate(case.inputs)
        record = record_of(case, policy, evaluation, self.registry, reread, kept_answers)
        if policy.source.startswith(FROM_FILE) and plain_name(policy.id) in self.policies.named:
            warning = (
                f"The policy is the {policy.source}, and not the registered policy {policy.id!r} whose id it takes."
            )
            record = evolve(record, warnings=(warning, *record.warnings))
        return Assessment(record, document, files, imposed, evaluation)

    def _assess_assembly(
        self, case: CaseFile, document: Document, files: Files, imposed: LoadedPolicy | None
    ) -> Assessment:
        refuse_what_belongs_to_members(case)
        own = case.header.policy
        shared = imposed or (self.policies.load(own, files, document.file) if own else None)

        def member(reference: str) -> Assessment:
            try:
                file = files.open(reference, "case", document.file)
            except InputError as error:
                raise error.under("cases") from None
            return self._assess(Document.read(file), files, shared, is_member=True)

        members = tuple(gather(partial(member, reference) for reference in case.inputs.cases))
        policy = evolve(shared.policy, overrides=(own or "the members' own") if imposed else None) if shared else None
        return Assessment(
            assemble(case, [each.record for each in members], policy), document, files, imposed, None, members
        )

    def _charted(self, assessment: Assessment) -> Record:
        """The record with its charts and digest, and likewise each member's."""
        from ..record import plain, storage

        record = assessment.record
        try:
            charts = tuple(assessment.evaluation.charts()) if assessment.evaluation else ()
        except PLUGIN_FAILURES as error:
            supplier = self.kinds.supplier[record.kind]
            raise PluginError(f"The plugin {supplier} failed to chart {record.id}: {describe(error)}.") from error
        pairs = zip(record.members, assessment.members, strict=True)
        members = tuple(evolve(member, record=self._charted(each)) for member, each in pairs)
        return evolve(record, digest=storage.digest_of(plain.to_data(record)), charts=charts, members=members)


def verify(path: str | Path, *, policy: str | Path | None = None, plugins: Iterable[str | Path] = ()) -> Record:
    """Verify the case at `path` and return its record.

    `policy` replaces the case's own, and `plugins` are Python files to load beside the installed plugins.
    Bad input raises `InputError`; a design that is merely bad is a record whose verdict is `fail`.
    """
    return Engine(Registry.load(plugins), policy).verify(path)
