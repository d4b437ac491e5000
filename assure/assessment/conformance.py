"""A profile's figures, and how the logged demands compare with it."""

from collections import Counter, defaultdict

from assure.assessment.results import Conformance, LengthRow, ProfileResult, SurvivalRow
from assure.assessment.study import Study, chain_of
from assure.case.loading import ProfileFile
from assure.evidence.tally import Usage
from assure.models.profile.chain import Chain
from assure.models.profile.goodness_of_fit import goodness_of_fit
from assure.models.trials import Trials

MOST_ROWS = 8
MOST_LISTED = 100


def profile_result(file: ProfileFile, usage: Usage, study: Study) -> ProfileResult:
    chain = chain_of(file.profile)
    return ProfileResult(
        path=file.name,
        size=len(file.document.content),
        sha256=file.document.sha256,
        digest=file.profile.digest,
        expected_length=chain.expected_length,
        event_shares=chain.event_shares(),
        conformance=_conformance(chain, usage, study) if usage.lengths else None,
    )


def _conformance(chain: Chain, usage: Usage, study: Study) -> Conformance:
    expected: dict[str | None, dict[str, float]] = {None: chain.first_events()}
    expected.update(chain.next_events().items())
    seen: defaultdict[str | None, Counter[str]] = defaultdict(Counter, {None: usage.starts})
    for (event, following), count in usage.steps.items():
        seen[event][following] = count
    lengths = {length: float(chance) for length, chance in chain.lengths.items()}
    fit = goodness_of_fit(
        [(usage.lengths, lengths), *((counts, expected.get(event, {})) for event, counts in seen.items())]
    )
    unexercised = [[event, after] for event, row in expected.items() for after in row if not seen[event][after]]
    bands = _bands(sorted(usage.lengths))
    timed = all(failed_at for _, failed_at in usage.failures)
    return Conformance(
        demands=usage.lengths.total(),
        statistic=fit.statistic,
        degrees_of_freedom=fit.degrees_of_freedom,
        p_value=fit.p_value,
        impossible=fit.impossible,
        unexercised=unexercised[:MOST_LISTED],
        unexercised_total=len(unexercised),
        by_length=[_length_row(band, usage, study) for band in bands],
        survival=[_survival_row(band[-1], usage, study) for band in bands] if timed else [],
    )


def _bands(lengths: list[int]) -> list[list[int]]:
    width = -(-len(lengths) // MOST_ROWS)
    return [lengths[start : start + width] for start in range(0, len(lengths), width)]


def _length_row(band: list[int], usage: Usage, study: Study) -> LengthRow:
    demands = sum(usage.lengths[length] for length in band)
    failures = sum(count for (length, _), count in usage.failures.items() if length in band)
    trials = Trials(demands, failures)
    return LengthRow(
        shortest=band[0],
        longest=band[-1],
        demands=demands,
        failures=failures,
        rate=trials.likeliest,
        bound=study.classical.bound(trials),
    )


def _survival_row(events: int, usage: Usage, study: Study) -> SurvivalRow:
    """Length is drawn apart from the events, so the demands that long are a fair sample of such openings."""
    demands = sum(count for length, count in usage.lengths.items() if length >= events)
    failures = sum(count for (length, at), count in usage.failures.items() if at and at <= events <= length)
    trials = Trials(demands, failures)
    bound = study.classical.bound(trials)
    return SurvivalRow(
        events=events, demands=demands, failures=failures, survival=1 - trials.likeliest, at_least=1 - (bound or 1)
    )
