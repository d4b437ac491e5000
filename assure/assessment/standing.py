"""The verdict and the doubt, once a fixed plan has had its say."""

from assure.assessment.study import Study
from assure.models import verdict
from assure.models.fixed_plan import Progress
from assure.models.verdict import Verdict

# A plan under way is given up only on failures this unlikely, so that it keeps its stated risk of false rejection.
HOPELESS = 1e-6


def verdict_before_blockers(study: Study) -> Verdict:
    model, trials = study.decider, study.trials
    if study.progress is Progress.FAILED:
        return "rejected"
    if study.progress is Progress.UNDER_WAY and study.fixed_plan:
        return "rejected" if model.chance_at_the_bound(trials) < HOPELESS else "insufficient"
    return verdict.verdict(model, trials)


def doubt_for_dossier(study: Study) -> float:
    """Under a fixed plan, the doubt for as many failures as it allows, so that a lucky run lends no confidence."""
    model, trials, plan = study.decider, study.trials, study.fixed_plan
    if not plan or plan.failures is None:
        return model.doubt(trials)
    if trials.failures <= plan.failures:
        return model.doubt(trials.with_failures(plan.failures))
    as_planned = trials.with_size(plan.size).with_failures(plan.failures)
    return max(model.doubt(trials), model.doubt(as_planned))
