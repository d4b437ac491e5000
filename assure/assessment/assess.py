"""From a loaded case to its results."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import cast

from assure.assessment.conformance import profile_result
from assure.assessment.findings import Context, findings
from assure.assessment.results import Finding, ModelResult, Results
from assure.assessment.sensitivity import sensitivity
from assure.assessment.study import MODELS, Study
from assure.assessment.wording import Wording
from assure.case.loading import CaseFile
from assure.case.schema import Case, ModelName
from assure.common.errors import AccuracyError
from assure.common.numbers import to_json
from assure.common.rounding import counted, stated
from assure.common.streams import Progress, sha256sum_listing
from assure.evidence.counting import gather
from assure.evidence.ledger import Evidence, FileEntry
from assure.evidence.runs import failure_paths
from assure.models.verdict import Verdict, verdict


@dataclass(frozen=True)
class Assessment:
    """A case with its results. `results` is the content of results.json."""

    source: CaseFile
    study: Study
    results: Results

    @property
    def case(self) -> Case:
        return self.source.case

    @property
    def verdict(self) -> Verdict:
        return self.results["verdict"]

    @property
    def models(self) -> dict[ModelName, ModelResult]:
        return self.results["models"]

    @property
    def findings(self) -> list[Finding]:
        return self.results["findings"]

    @property
    def wording(self) -> Wording:
        return Wording(self.study, self.results)

    def to_json(self) -> str:
        return json.dumps(self.results, indent=2, allow_nan=False) + "\n"

    @property
    def inputs(self) -> dict[str, str]:
        """The SHA-256 of every file that was read, by its path from the case's folder."""
        entries: list[FileEntry] = [file for entry in self.results["evidence"]["campaigns"] for file in entry["files"]]
        entries += [*self.results["references"].values(), *filter(None, [self.results["profile"]])]
        hashes = {entry["path"]: entry["sha256"] for entry in entries}
        hashes[self.source.document.path.name] = self.source.document.sha256
        return dict(sorted(hashes.items()))

    @property
    def input_paths(self) -> list[Path]:
        return [self.source.project.path(name) for name in self.inputs]

    @property
    def digest(self) -> str:
        """The SHA-256 of what sha256sum prints for the inputs."""
        return hashlib.sha256(sha256sum_listing(self.inputs)).hexdigest()


def assess(source: CaseFile, progress: Progress | None = None) -> Assessment:
    evidence = gather(source, progress)
    try:
        failures, paths = evidence.ledger["failures"], failure_paths(evidence.runs)
        study = Study(source.case, evidence.size, failures, evidence.failures_at, paths)
        if contradiction := _against_stopping_rule(study):
            key, message = contradiction
            raise source.document.error(("stopping", key), message)
        results = _results(source, study, evidence)
    except AccuracyError as error:
        raise source.document.error((), str(error)) from None
    results["findings"] = findings(Context(study, results, evidence))
    return Assessment(source, study, results)


def _results(source: CaseFile, study: Study, evidence: Evidence) -> Results:
    case = source.case
    return Results(
        assure=1,
        id=case.id,
        verdict=verdict(study.decider, study.trials),
        decided_by=case.decide_with,
        system={"name": case.system.name, "version": case.system.version},
        **study.premises(),
        evidence=evidence.ledger,
        models={name: _model_result(study, name) for name in MODELS},
        sensitivity=sensitivity(study),
        findings=[],
        profile=profile_result(source.profile, evidence.usage, study) if source.profile else None,
        references=evidence.references,
    )


def _model_result(study: Study, name: ModelName) -> ModelResult:
    if name not in study.models:
        return ModelResult(applies=False, reason=study.why_not(name))
    return cast(ModelResult, {"applies": True, **study.models[name].figures(study.trials)})


def _against_stopping_rule(study: Study) -> tuple[str, str] | None:
    """The key at fault and why, if inverse sampling could not have produced this evidence."""
    stop_at, last = study.case.stopping.failures, study.case.stopping.last_failure_at
    held, least = f"the evidence holds {counted(study.failures, 'failure')}", study.trials.least_size
    if stop_at is None:
        return None
    if study.failures > stop_at:
        return "failures", f"the rule stops at failure {stop_at}, but {held}. Correct it, or decide with another model."
    if last is None:
        if study.failures == stop_at and not study.failures_at:
            return "last_failure_at", f"missing: failure {stop_at} has come. State where in the testing it fell."
    elif study.failures < stop_at:
        return "last_failure_at", f"failure {stop_at} has not come: {held}. Remove this."
    elif not least <= to_json(last) <= study.size:
        return "last_failure_at", f"must lie between {least} and the {stated(study.size)} counted. Correct it."
    elif study.failures_at and study.failures_at[-1] != last:
        return "last_failure_at", f"the run log puts that failure at {stated(study.failures_at[-1])}. Remove this."
    return None
