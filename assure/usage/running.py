"""Runs demands from a case's profile against a harness, until the case says to stop."""

import json
import os
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from typing_extensions import TypedDict

from assure.assessment.obstacles import obstacle
from assure.assessment.plan import shortfall_of_plan
from assure.assessment.study import Study, chain_of
from assure.case.loading import CaseFile
from assure.common import rounding
from assure.common.errors import InputError
from assure.common.numbers import MOST_DEMANDS
from assure.common.streams import Progress
from assure.evidence.counting import gather
from assure.evidence.ledger import Evidence
from assure.evidence.readers.runlog import Header
from assure.evidence.runs import failure_paths
from assure.evidence.tally import Run
from assure.models.verdict import Verdict, verdict
from assure.usage.harness import Harness, Reply
from assure.usage.logbook import Logbook, open_logbook
from assure.usage.sampling import Sampler, Shard
from assure.usage.stopping import Stop, fixed_plan, next_stop

REFRESH_SECONDS = 0.2
CAPPED = "it reached --max"


class RunResult(TypedDict):
    """What `assure run --json` prints. `demands` and `failures` are the log's; the verdict adds the case's others."""

    demands: int
    failures: int
    resumed_after: int
    other_demands: int
    stopped_because: str
    # None for a shard, which sees only its share.
    verdict: Verdict | None
    confidence: float | None
    fixed_plan: int | None
    saved: int | None


@dataclass(frozen=True)
class Request:
    seed: int
    log: Path
    shard: Shard
    most: int | None


def run(
    source: CaseFile, request: Request, harness: Harness, tell: Callable[[str], None], progress: Progress | None
) -> RunResult:
    case, document = source.case, source.document
    if not source.profile:
        raise document.error(("profile",), "missing: the demands are drawn from it. Name a profile file.")
    if case.requirement.continuous:
        raise document.error(("requirement", "per"), "a run counts demands, not exposure. State a bound per demand.")
    if request.shard.count > 1 and case.decide_with != "classical":
        cause = f"--shard needs a plan of fixed size, but the {case.decide_with} model stops on the outcomes so far."
        raise document.error(("decide_with",), f"{cause} Leave out --shard, or decide with classical.")
    header = Header(request.seed, source.profile.profile.digest, case.system.version, str(request.shard))
    with open_logbook(request.log, header) as book:
        evidence = gather(source, progress, may_be_absent=True)
        others = _other_evidence(source, evidence, request.seed)
        _reconcile(book.run, evidence, source, request, tell)
        for warning in shortfall_of_plan(others):
            tell(warning)
        sampler = Sampler(chain_of(source.profile.profile), request.seed)
        try:
            return _Runner(others, request, book, tell).run(sampler, harness, progress)
        finally:
            harness.stop()


def _other_evidence(source: CaseFile, evidence: Evidence, seed: int) -> Study:
    """Leaving out every log of this seed gives each shard the same plan, however far the others have come."""
    case, logs = source.case, [log for log in evidence.runs if log.seed == seed]
    size = evidence.size - sum(len(log.ids) for log in logs)
    failures = evidence.ledger["failures"] - sum(len(log.failed) for log in logs)
    others = Study(case, size, failures, paths=failure_paths([log for log in evidence.runs if log.seed != seed]))
    if verdict(others.decider, others.trials) == "unattainable":
        raise source.document.error(("requirement",), f"unattainable, so nothing was run. {obstacle(others)}")
    if case.decide_with == "classical" and others.failures and not case.stopping.demands:
        raise source.document.error(
            ("campaigns",),
            "a failure is counted already, and testing on until the classical figure passes would overstate it. "
            "Repair the software and change its version, or state the size fixed beforehand in `stopping.demands`.",
        )
    return others


def _reconcile(own: Run, evidence: Evidence, source: CaseFile, request: Request, tell: Callable[[str], None]) -> None:
    """Take the case's false alarms out of the log's failures, and make sure that the case can count the log."""
    logs, share = [log for log in evidence.runs if log.seed == own.seed], request.shard.ids(MOST_DEMANDS)
    listed = [log for log in logs if os.path.samefile(log.file, own.file)]
    for log in logs:
        if log not in listed and any(number in share for number in log.ids):
            raise InputError(f"{log.file}: holds some of these demands already. Resume it, or use another --seed.")
    for index, entry in enumerate(evidence.ledger["campaigns"]):
        if not listed and any(os.path.samefile(source.project.path(file["path"]), own.file) for file in entry["files"]):
            cause = "is directed, so the passes in this log would not count. Name a log in an operational campaign."
            raise source.document.error(("campaigns", index), cause)
    if listed:
        own.failed = [number for log in listed for number in log.failed]
    else:
        name = Path(os.path.relpath(request.log.resolve(), source.project.folder)).as_posix()
        tell(f"The case does not count this log yet. Add it to a campaign: files: [{name}]")
    if missing := request.shard.reached(own.ids) - len(own.ids):
        tell(f"The log has a gap of {rounding.counted(missing, 'id')}. They are not run again: one may have failed.")


@dataclass(frozen=True)
class _Runner:
    others: Study
    request: Request
    book: Logbook
    tell: Callable[[str], None]

    def study(self) -> Study:
        others, log = self.others, self.book.run
        before = int(others.size)
        places = (before,) * others.failures + tuple(before + number + 1 for number in log.failed)
        return Study(others.case, before + len(log.ids), len(places), places, others.paths + failure_paths([log]))

    def stop(self, ids: range) -> Stop:
        """`ids` are those not yet run."""
        shard, has_failed = self.request.shard, bool(self.book.run.failed)
        if shard.count == 1:
            stop = next_stop(self.study(), has_failed)
        else:
            stop = next_stop(self.others, has_failed)
            stop = stop._replace(after=len(range(ids.start, stop.after, ids.step)))
        return stop if stop.after <= len(ids) else Stop(len(ids), CAPPED)

    def run(self, sampler: Sampler, harness: Harness, progress: Progress | None) -> RunResult:
        log, most = self.book.run, self.request.most
        resumed_after, refresh = len(log.ids), 0.0
        ids = self.request.shard.ids(MOST_DEMANDS if most is None else most)
        ids = ids[self.request.shard.reached(log.ids) :]
        while (stop := self.stop(ids)).after:
            for done, number in enumerate(ids[: stop.after], 1):
                demand = sampler.line(number)
                reply = harness.ask(number, demand)
                if reply.passed and done == stop.after:
                    reply = harness.finish()
                self.book.record(number, json.loads(demand)["events"], reply)
                if not reply.passed:
                    self.tell_failure(number, reply)
                    break
                if progress and time.monotonic() > refresh:
                    progress(self.label(), len(log.ids), len(log.ids) + stop.after - done)
                    refresh = time.monotonic() + REFRESH_SECONDS
            ids = ids[done:]
        harness.finish()
        if harness.exit_status:
            self.tell(f"The harness ended with status {harness.exit_status}. Find out why before you rely on this run.")
        return self.result(resumed_after, stop)

    def tell_failure(self, number: int, reply: Reply) -> None:
        self.tell(f"Demand {number} failed" + (f": {reply.reason}" if reply.reason else "."))
        if reply.mishandled:
            name = f"seed {self.request.seed} demand {number}"
            self.tell(f"  If the harness was at fault and not the software, list `{name}` under false_alarms.")

    def label(self) -> str:
        study = self.study()
        confidence = rounding.confidence(study.decider.confidence(study.trials), study.claim.confidence)
        return f"{confidence} confidence, {rounding.counted(study.failures, 'failure')}"

    def result(self, resumed_after: int, stop: Stop) -> RunResult:
        study, log, whole = self.study(), self.book.run, self.request.shard.count == 1
        fixed, concluded = fixed_plan(study), whole and stop.reason != CAPPED
        return RunResult(
            demands=len(log.ids),
            failures=len(log.failed),
            resumed_after=resumed_after,
            other_demands=int(self.others.size),
            stopped_because=stop.reason,
            verdict=verdict(study.decider, study.trials) if whole else None,
            confidence=study.decider.confidence(study.trials) if whole else None,
            fixed_plan=fixed,
            saved=fixed - int(study.size) if fixed and concluded else None,
        )


def is_success(result: RunResult) -> bool:
    return result["verdict"] == "supported" if result["verdict"] else not result["failures"]
