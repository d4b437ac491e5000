"""The words in a table's outcome column, and the refusal of those with no known meaning."""

import re

from assure.common.errors import InputError
from assure.common.text import folded, one_line, quoted
from assure.evidence.readers.records import FAIL, PASS, SKIP, Outcome, Settings
from assure.evidence.readers.source import Source
from assure.evidence.readers.status_words import squeezed
from assure.evidence.readers.tables.rows import SeveralValues

_MOST_LISTED = 30
_NUMBER = re.compile(r"[0-9]+(\.0+)?")
_TRUTH_VALUES = {"0", "1", "true", "false"}
_SIGNS_OF_FAILURE = re.compile(r"f|ng|ko|bad|nogo|n\.?i\.?o\.?|reject(ed)?|[✗✘✖✕×❌]\W?|fail(ed|ure)?\W.*")


def is_sign_of_failure(cell: str) -> bool:
    """Whether a cell looks like a failure, such as NG or ✗, even if the campaign gives that word no meaning."""
    return bool(_SIGNS_OF_FAILURE.fullmatch(squeezed(cell)))


class OutcomeMeanings(dict[str, Outcome | None]):
    """Maps a word, as it is typed, to its outcome, or to None if it has no known meaning."""

    def __init__(self, settings: Settings) -> None:
        self.words = settings.outcomes.meanings

    def __missing__(self, word: str) -> Outcome | None:
        if isinstance(word, SeveralValues):
            return self._of_several(word)
        meaning = self.words.get(folded(word))
        outcome = Outcome(meaning) if meaning else None
        # Any column's cells may be looked up, and they need not all be kept.
        if len(self) < 10_000:
            self[word] = outcome
        return outcome

    def _of_several(self, cell: SeveralValues) -> Outcome | None:
        """One failure decides. Otherwise each value needs a meaning, and all must be passes to make a pass."""
        outcomes = {self[word] for word in cell.values}
        return next((outcome for outcome in (FAIL, None, SKIP) if outcome in outcomes), PASS)

    def unknown_word_in(self, cell: str) -> str:
        """Return the value for which a cell has no known meaning."""
        words = cell.values if isinstance(cell, SeveralValues) else ()
        return next((word for word in words if self[word] is None), cell).strip()


class UnknownWords:
    """Gathers the unknown outcome words of a whole file, so that one message lists them all."""

    def __init__(self, source: Source) -> None:
        self.source, self.heading, self.line = source, "", 0
        self.words: dict[str, str] = {}

    def add(self, word: str, heading: str, line: int) -> None:
        if not self.words:
            self.heading, self.line = one_line(heading, 60), line
        self.words.setdefault(folded(word), word)
        if len(self.words) > _MOST_LISTED:
            raise self._refusal()

    def raise_any(self) -> None:
        if self.words:
            raise self._refusal()

    def _refusal(self) -> InputError:
        first, *others = map(quoted, list(self.words.values())[:_MOST_LISTED])
        cause = f"row {self.line} has the unknown outcome {first}"
        if others:
            cause += f", and later rows have {', '.join(others)}"
        if len(self.words) > _MOST_LISTED:
            cause += " and more"
        return self.source.error(self.line, f"{cause}. {self._remedy()}")

    def _remedy(self) -> str:
        """Return advice that suggests no meaning for any word, because the user would follow a wrong suggestion."""
        meanings = "in the campaign: `outcomes: {pass: [...], fail: [...], skip: [...]}`."
        as_counts = (
            f"If the column gives each row's number of failures, set `columns: {{failures: {self.heading}}}` "
            "in place of an outcome."
        )
        are_numbers = all(map(_NUMBER.fullmatch, self.words))
        if self.words.keys() <= _TRUTH_VALUES:
            remedy = f"Such a value may mean either pass or failure. Say which {meanings}"
            return f"{remedy} {as_counts}" if are_numbers else remedy
        if are_numbers:
            return f"{as_counts} If they are codes, say what each means {meanings}"
        return f"Say what each word means {meanings}"
