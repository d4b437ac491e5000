"""What a report must show, and what else it may honestly hold."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

VERDICTS = ("supported", "insufficient", "unattainable", "rejected")


@dataclass(frozen=True)
class Confidence:
    achieved: float | None
    required: float | None


@dataclass(frozen=True)
class Expected:
    verdict: str
    confidence: Confidence
    digest: str
    # How many of the report's verdicts and digests, from the first, are its own. None if they all are.
    own_statements: int | None
    # Those of a dossier's cases.
    case_confidences: list[Confidence]
    # The case files, and the text in the results, such as failed tests' names and files' digests.
    authored: str

    def is_authored(self, words: str) -> bool:
        return _bare(words) in self.authored


def expected_from(results: dict[str, Any], digest: str, sources: list[str]) -> Expected:
    """Raises ValueError if the results, which may come from a package, lack what is needed."""
    try:
        texts = [
            value for key, value in _values_in(results) if isinstance(value, str) and key not in ("verdict", "standing")
        ]
        own_statements: int | None
        if "cases" in results:
            confidence = _checked(results["confidence"], results["required_confidence"])
            case_confidences = [_confidence_of_case(case) for case in results["cases"].values()]
            # A dossier gives its own verdict and digest first. Those of its cases and goals follow.
            own_statements = 1
        else:
            confidence, case_confidences, own_statements = _confidence_of_case(results), [], None
        return Expected(
            verdict=VERDICTS[VERDICTS.index(results["verdict"])],
            confidence=confidence,
            digest=digest,
            own_statements=own_statements,
            case_confidences=case_confidences,
            authored=_bare(" ".join([*sources, *texts])),
        )
    except (LookupError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError(error) from None


def _confidence_of_case(results: dict[str, Any]) -> Confidence:
    return _checked(results["models"][results["decided_by"]]["confidence"], results["requirement"]["confidence"])


def _checked(achieved: float | None, required: float | None) -> Confidence:
    pair = achieved, required
    if not all(each is None or 0 <= each <= 1 for each in pair):
        raise ValueError("a confidence is not a probability")
    return Confidence(*(None if each is None else float(each) for each in pair))


def _values_in(value: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """Each plain value with its key. The findings are left out, because another release's are not checked."""
    if isinstance(value, dict):
        for name in value.keys() - {"findings"}:
            yield from _values_in(value[name], name)
    elif isinstance(value, list):
        for item in value:
            yield from _values_in(item, key)
    else:
        yield key, value


def _bare(text: str) -> str:
    """Without the punctuation that Markdown and YAML add or take away."""
    return re.sub(r"[\W_]+", " ", f" {text} ")
