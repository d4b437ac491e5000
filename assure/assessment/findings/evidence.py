"""Findings about the evidence, and what of it counted."""

from assure.assessment.findings.remark import Context, Remark, Remarks, Rule, some
from assure.common.rounding import counted, up
from assure.common.text import listed

MISMATCH_LEVEL = 0.001


def known_fault(c: Context) -> Remarks:
    for entry in c.campaigns:
        if not entry["known_faults"]:
            continue
        if not entry["counted"]["failures"]:
            effect = "left uncounted on the case's word that none can arise in service."
            remedy = "Review that justification."
        elif c.study.claim.bound:
            effect, remedy = "which counts against the claim.", "Repair it, or justify why it cannot arise in service."
        else:
            effect, remedy = "so the system is not fault-free.", "Repair it."
        found = counted(entry["known_faults"], "failure")
        yield Remark(f"The directed campaign {entry['id']} found {found} in the assessed version, {effect}", remedy)


def profile_mismatch(c: Context) -> Remarks:
    fit = c.results["profile"] and c.results["profile"]["conformance"]
    if fit and fit["p_value"] < MISMATCH_LEVEL:
        cause = f"chi-square test, p ≤ {up(max(fit['p_value'], 1e-12), 2)}"
        if fit["impossible"]:
            cause = f"{counted(fit['impossible'], 'observation')} that it rules out"
        yield Remark(
            f"The logged demands do not follow the profile ({cause}), so they may say little about service.",
            "Draw them from it.",
        )


def log_gap(c: Context) -> Remarks:
    for gap in c.gathered.gaps:
        yield Remark(
            f"The run logs of seed {gap.seed} have a gap: {counted(gap.missing, 'id')} missing, "
            f"the first being {gap.first}. A missing demand may have failed.",
            "Add any missing shard, finish any that was interrupted, and restore any log that was edited.",
            "blocker",
        )


def header_mismatch(c: Context) -> Remarks:
    if places := [place for entry in c.campaigns for place in entry["header_mismatches"]]:
        yield Remark(
            f"A header disagrees with its records: {some(places)}. The records were counted.",
            "Check that none is missing.",
        )


def repeated_tests(c: Context) -> Remarks:
    for entry in c.campaigns:
        if size := entry["repeats"]["size"]:
            yield Remark(
                f"In campaign {entry['id']}, {counted(size, 'record')} went uncounted, "
                "because a test name counts once.",
                "If each repeat is a fresh draw from the profile, set `repeats: independent`.",
            )
    if shared := c.gathered.shared_names:
        yield Remark(
            f"Test names recur across campaigns ({counted(shared, 'time')}), and are counted in each.",
            "If they are the same tests run again, merge the campaigns.",
        )


def version_not_stated(c: Context) -> Remarks:
    if names := [entry["id"] for entry in c.campaigns if not entry["version_stated"]]:
        yield Remark(
            f"No version is stated for campaign {listed(names)}, so its evidence would outlive a repair unnoticed.",
            f'Add `version: "{c.study.case.system.version}"` if that is what was tested.',
        )


def excluded_campaign(c: Context) -> Remarks:
    assessed = c.study.case.system.version
    for entry in c.campaigns:
        history = [(other["version"], other["size"], other["failures"]) for other in entry["other_versions"]]
        if entry["status"] == "other-version":
            history = [(entry["version"], entry["run"]["size"], entry["run"]["failures"])]
        for version, size, failures in history:
            yield Remark(
                f"Campaign {entry['id']} ran {c.amount(size)} with {counted(failures, 'failure')} "
                f"on version {version}, not {assessed}. That is history: only tests of {assessed} count.",
                level="note",
            )
        if entry["status"] == "directed":
            yield Remark(
                f"Campaign {entry['id']} is directed, so its passes do not count. "
                "Only tests drawn from the profile do.",
                level="note",
            )


RULES: list[Rule] = [
    known_fault,
    profile_mismatch,
    log_gap,
    header_mismatch,
    repeated_tests,
    version_not_stated,
    excluded_campaign,
]
