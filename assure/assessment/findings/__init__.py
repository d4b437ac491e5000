"""What a reviewer should know. Each module holds the rules of one topic, and a rule's name is its code."""

from assure.assessment.findings import argument, claim, document, evidence, oracle, periods, priors, stopping
from assure.assessment.findings.remark import Context, Rule, code_of, gravest_first
from assure.assessment.results import Finding

RULES: list[Rule] = [
    *claim.RULES,
    *stopping.RULES,
    *periods.RULES,
    *evidence.RULES,
    *priors.RULES,
    *oracle.RULES,
    *argument.RULES,
    *document.RULES,
]


def findings(context: Context) -> list[Finding]:
    return gravest_first((code_of(rule), remark) for rule in RULES for remark in rule(context))
