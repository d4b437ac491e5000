"""The log that `assure run` writes: a header line, then one line a demand."""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any, TypeVar

from assure.common import strict_json
from assure.common.numbers import MOST_DEMANDS
from assure.evidence.readers.source import Source
from assure.evidence.tally import WORDS, Outcome, Run, Tally

T = TypeVar("T")
MARK = '"assure_log"'
START = b"{" + MARK.encode()
LOG_VERSION = 1


@dataclass(frozen=True)
class Header:
    seed: int
    profile: str
    version: str
    shard: str

    def line(self) -> str:
        return json.dumps({"assure_log": LOG_VERSION, **asdict(self)}) + "\n"


def record_line(number: int, passed: bool, **details: object) -> str:
    """The id and the outcome come first, so that a line torn by a power cut still shows them."""
    return json.dumps({"id": number, "outcome": "pass" if passed else "fail", **details}) + "\n"


def parse_line(source: Source, line: int, text: str, decoder: json.JSONDecoder, kind: type[T], remedy: str = "") -> T:
    try:
        if isinstance(record := decoder.decode(text.strip().lstrip("\ufeff")), kind):
            return record
    except (ValueError, RecursionError):
        pass
    raise source.error(
        line,
        f"this line is cut off, nested too deeply or not one plain JSON object. {remedy or 'Write one object a line.'}",
    )


def entries(source: Source, lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, Header | dict[str, Any]]]:
    """Headers and records. Logs joined end to end have several headers."""
    started = False
    for line, text in lines:
        entry = parse_line(
            source, line, text, strict_json.DECODER, dict, "If the run was interrupted, repeat its command to mend it."
        )
        if "assure_log" in entry or not started:
            values = [entry.get(key) for key in ("seed", "profile", "version", "shard")]
            if entry.get("assure_log") != LOG_VERSION or list(map(type, values)) != [int, str, str, str]:
                raise source.error(
                    line, f"not the header of a run log of version {LOG_VERSION}. Name another file, or upgrade assure."
                )
            started = True
            yield line, Header(*values)  # type: ignore[arg-type]
            continue
        number, outcome = entry.get("id"), WORDS.get(str(entry.get("outcome")))
        if type(number) is not int or not 0 <= number <= MOST_DEMANDS or outcome not in (Outcome.PASS, Outcome.FAIL):
            raise source.error(line, "a run log's record needs an id and the outcome pass or fail. Restore the log.")
        yield line, {**entry, "outcome": outcome}


def read(source: Source, tally: Tally, lines: Iterator[tuple[int, str]]) -> None:
    if tally.unit:
        raise source.error(1, f"a run log counts demands, but the requirement is per {tally.unit}. Give exposure.")
    for line, entry in entries(source, lines):
        if isinstance(entry, Header):
            version, run = entry.version, Run(source.shown, entry.seed, entry.profile)
            try:
                own = tally.takes(version)
            except ValueError as error:
                raise source.error(line, f"this log {error}") from None
            if own:
                tally.runs.append(run)
        elif own:
            number = entry["id"]
            run.ids.append(number)
            failed = tally.add(entry["outcome"], "", f"seed {run.seed} demand {number}", aliases=(str(number),))
            if failed:
                run.failed.append(number)
            add_usage(tally, entry, failed)
        else:
            tally.add_elsewhere(version, entry["outcome"])


def add_usage(tally: Tally, record: dict[str, Any], failed: bool) -> None:
    events, failed_at = record.get("events"), str(record.get("failed_at"))
    if type(events) is list and set(map(type, events)) == {str}:
        known = failed_at.isdecimal() and len(failed_at) < 10 and 1 <= int(failed_at) <= len(events)
        tally.usage.add(events, failed, int(failed_at) if known else None)
