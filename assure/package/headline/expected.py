"""What a report must show, and what else it may honestly hold."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

VERDICTS = ("supported", "insufficient", "unattainable", "rejected")


@dataclass(frozen=True)
class Statement:
    """One place where a report gives a verdict, a confidence or a digest."""

    value: str
    # With its label, to tell whether the case's author wrote it.
    words: str
    is_right: bool


@dataclass(frozen=True)
class Confidence:
    achieved: float | None
    required: float | None


@dataclass(frozen=True)
class Expected:
    verdict: str
    confidence: Confidence
    digest: str
    is_dossier: bool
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
        return Expected(
            verdict=VERDICTS[VERDICTS.index(results["verdict"])],
            confidence=_confidence_in(results),
            digest=digest,
            is_dossier="cases" in results,
            case_confidences=[_confidence_in(case) for case in results.get("cases", {}).values()],
            authored=_bare(" ".join([*sources, *texts])),
        )
    except (LookupError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError(error) from None


def _confidence_in(results: dict[str, Any]) -> Confidence:
    if "cases" in results:
        pair = results["confidence"], results["required_confidence"]
    else:
        pair = results["models"][results["decided_by"]]["confidence"], results["requirement"]["confidence"]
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
