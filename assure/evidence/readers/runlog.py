"""The log that `assure run` writes: a header line, then one line for each demand, interruption or harness error."""

import json
import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from itertools import chain, pairwise
from pathlib import Path
from typing import Any

from assure.common import strict_json
from assure.common.numbers import MOST_DEMANDS
from assure.evidence.readers.records import FAIL, PASS, WORDS
from assure.evidence.readers.source import Source

MARK = '"assure_log"'
START = b"{" + MARK.encode()
LOG_VERSION = 1
_LONGEST_HEADER = 1 << 16
_TORN_FAILURE = re.compile(r'\{"id": ([0-9]{1,18}), "outcome": "f')


@dataclass(frozen=True)
class Header:
    seed: int
    profile: str
    version: str
    shard: str

    def line(self) -> str:
        return _line({"assure_log": LOG_VERSION, **asdict(self)})


@dataclass(slots=True)
class Demand:
    number: int
    passed: bool
    details: dict[str, Any]

    @property
    def rule(self) -> str | None:
        """For a failure, the stopping rule that was in force."""
        rule = self.details.get("rule")
        return rule if isinstance(rule, str) and not self.passed else None

    def line(self) -> str:
        """The id and the outcome come first, so that a line torn by a power cut still shows them."""
        return _line({"id": self.number, "outcome": "pass" if self.passed else "fail", **self.details})


@dataclass(frozen=True)
class Interrupted:
    demand: int
    waited: float

    def line(self) -> str:
        return _line({"interrupted": self.demand, "waited": self.waited})


@dataclass(frozen=True)
class HarnessExit:
    status: int
    after_demand: int

    def line(self) -> str:
        return _line({"harness_status": self.status, "after": self.after_demand})


Entry = Header | Demand | Interrupted | HarnessExit


def _line(fields: dict[str, Any]) -> str:
    return json.dumps(fields) + "\n"


def recognises(source: Source) -> bool:
    return starts_a_log(source.start)


def starts_a_log(start: bytes) -> bool:
    # Zero bytes are dropped so that a log saved again as UTF-16 is known too.
    text = start[:_LONGEST_HEADER].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return text.startswith(b"{") and MARK.encode() in re.split(b"[\r\n]", text, maxsplit=1)[0]


def is_only_begun(path: Path) -> bool:
    """Whether a file holds no more than a part of a header, as when a run has just made it."""
    try:
        with path.open("rb") as file:
            start = file.read(_LONGEST_HEADER)
    except OSError:
        return False
    return START.startswith(start) or (start.startswith(START) and b"\n" not in start and b"}" not in start)


def failure_in_torn_line(text: str) -> Demand | None:
    shown = _TORN_FAILURE.match(text)
    return Demand(int(shown[1]), False, {"reason": "its record was cut off"}) if shown else None


def entries(source: Source, *, whole_for: str | None = None, may_be_torn: bool = False) -> Iterator[tuple[int, Entry]]:
    """Yield the entries of a run log, with their lines. Logs joined end to end have several headers.

    A torn last line is refused, unless `may_be_torn` or the log is of another version than `whole_for`, whose run
    can no longer be resumed. It then gives only a failure that it shows.
    """
    header: Header | None = None
    for (line, text), (next_line, _) in pairwise(chain(source.lines(), [(0, "")])):
        fields = _parse(text)
        if fields is None:
            is_torn = not next_line and not text.rstrip().endswith("}")
            if not (is_torn and header and (may_be_torn or whole_for not in (None, header.version))):
                raise source.error(
                    line,
                    "this line is cut off, nested too deeply or not one plain JSON object. "
                    "If the run was interrupted, repeat its command to mend it.",
                )
            if failure := failure_in_torn_line(text):
                yield line, failure
        elif "assure_log" in fields or not header:
            header = _header(source, line, fields)
            yield line, header
        else:
            yield line, _entry(source, line, fields)


def _parse(text: str) -> dict[str, Any] | None:
    try:
        fields = strict_json.DECODER.decode(text.strip().lstrip("\ufeff"))
    except (ValueError, RecursionError):
        return None
    return fields if isinstance(fields, dict) else None


def _header(source: Source, line: int, fields: dict[str, Any]) -> Header:
    values: list[Any] = [fields.get(key) for key in ("seed", "profile", "version", "shard")]
    if fields.get("assure_log") != LOG_VERSION or list(map(type, values)) != [int, str, str, str]:
        raise source.error(
            line, f"not the header of a run log of version {LOG_VERSION}. Name another file, or upgrade assure."
        )
    return Header(*values)


def _is_id(value: object) -> bool:
    return type(value) is int and 0 <= value <= MOST_DEMANDS


def _entry(source: Source, line: int, fields: dict[str, Any]) -> Entry:
    outcome = WORDS.get(str(fields.get("outcome")))
    if _is_id(fields.get("id")) and outcome in (PASS, FAIL):
        return Demand(fields["id"], outcome is PASS, fields)
    if fields.keys() == {"interrupted", "waited"} and _is_id(fields["interrupted"]):
        waited = fields["waited"]
        if type(waited) in (int, float) and 0 <= waited <= MOST_DEMANDS:
            return Interrupted(fields["interrupted"], waited)
    if fields.keys() == {"harness_status", "after"} and _is_id(fields["after"]):
        status = fields["harness_status"]
        if type(status) is int and _is_id(abs(status)):
            return HarnessExit(status, fields["after"])
    raise source.error(line, "a run log's record needs an id and the outcome pass or fail. Restore the log.")
