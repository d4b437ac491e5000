"""`running_totals`: turns meter readings into the rise since each meter's last reading."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assure.common.numbers import to_json
from assure.common.rounding import counted, stated
from assure.common.text import folded, quoted
from assure.evidence.layouts.relay import Relay
from assure.evidence.readers.records import NO_READING, Batch, LeftOut, Record
from assure.evidence.tally import Tally

# The unit of a table that has no column of units.
_THE_ONLY_UNIT = ""
# A leading zero, a gap between a word and its number, and the end of 7.0, which is how some tools write 7.
_NO_PART_OF_A_UNIT = re.compile(r"(?<![0-9.])0+(?=[0-9])|(?<![0-9]) (?=[0-9])|(?<=[0-9])\.0$")
_NO_READINGS = (
    "the campaign has `running_totals`, but reads no column of amounts or of failures in this table. "
    "Name the column that holds the meter readings: `columns: {count: NAME}`."
)


def in_reading_order(names: Sequence[str]) -> list[str]:
    """Sort file names so that their numbers rise: week9 comes before week10."""

    def parts(name: str) -> list[str | int]:
        pieces = re.split("([0-9]+)", name.casefold())
        return [int(piece) if index % 2 else piece for index, piece in enumerate(pieces)]

    return sorted(names, key=parts)


class _Fall(Exception):
    def __init__(self, row: int, was: Fraction, now: Fraction, earlier_place: str) -> None:
        self.row, self.was, self.now, self.earlier_place = row, was, now, earlier_place


@dataclass
class _Meter:
    """The last reading of one quantity on each unit."""

    # Each is (reading, FILE:LINE).
    _last: dict[str, tuple[Fraction, str]] = field(default_factory=dict)

    def rises(
        self, batch: Batch, units: list[str], readings: NDArray[Any], scale: int
    ) -> tuple[NDArray[Any], int, NDArray[np.bool_]]:
        """Return how far each row's reading rose, the scale that divides these rises, and which are first readings.

        A first reading rises from zero. A row without a reading does not rise.
        """
        known = {unit: self._last[unit][0] for unit in set(units) if unit in self._last}
        common_scale = math.lcm(scale, *{reading.denominator for reading in known.values()})
        factor = common_scale // scale
        last = {unit: int(reading * common_scale) for unit, reading in known.items()}
        last_rows: dict[str, int] = {}
        rises, is_first = [0] * len(units), np.zeros(len(units), np.bool_)
        for row, (unit, reading) in enumerate(zip(units, readings.tolist(), strict=True)):
            if reading <= NO_READING:
                continue
            if unit not in last:
                is_first[row], last[unit] = True, 0
            was, now = last[unit], reading * factor
            if now < was:
                earlier = batch.place(last_rows[unit]) if unit in last_rows else self._last[unit][1]
                raise _Fall(row, Fraction(was, common_scale), Fraction(now, common_scale), earlier)
            rises[row], last[unit], last_rows[unit] = now - was, now, row
        for unit, row in last_rows.items():
            self._last[unit] = Fraction(last[unit], common_scale), batch.place(row)
        return np.array(rises, np.int64 if sum(rises) < 1 << 63 else object), common_scale, is_first


@dataclass
class Meters:
    """The meters of a whole case. They run on from one file, and from one campaign, to the next."""

    amount: _Meter = field(default_factory=_Meter)
    failures: _Meter = field(default_factory=_Meter)


class MeterReadings(Relay):
    """Each row counts its rise. A row that is skipped or left out still moves the meter, so its rise counts nowhere."""

    def __init__(self, tally: Tally, meters: Meters) -> None:
        super().__init__(tally)
        self._meters = meters
        self._drops_first_readings = tally.campaign.running_totals == "from-first-row"

    def take(self, record: Record) -> None:
        # A table sends its rows singly only to join the steps of a test, and such rows have no amounts.
        raise self.error(record.place, _NO_READINGS)

    def take_batch(self, batch: Batch) -> None:
        if len(batch):
            self.tally.take_batch(self._rises(batch))

    def leave_out(self, left_out: LeftOut) -> None:
        if left_out.readings:
            rises = self._rises(left_out.readings)
            failed = [rises.record(row) for row in np.flatnonzero(rises.failures).tolist()]
            left_out = replace(left_out, excused_failures=failed)
        self.tally.leave_out(left_out)

    def _rises(self, batch: Batch) -> Batch:
        if batch.sizes is None and not batch.has_failure_readings:
            raise self.error(batch.place(0), _NO_READINGS)
        units = self._units(batch)
        sizes, scale = self._sizes(batch, units)
        failures = self._failures(batch, units)
        if batch.marked_failed is not None:
            if not self.tally.unit:
                sizes = np.maximum(sizes, batch.marked_failed)
            # As in any table, an outcome without a column of failures holds for all the demands of its row.
            is_whole_row = not (self.tally.unit or batch.has_failure_readings)
            failures = np.maximum(failures, batch.marked_failed * (sizes if is_whole_row else 1)).astype(np.int64)
        if not self.tally.unit:
            self._check_failures_fit(batch, failures, sizes)
        return replace(batch, sizes=sizes, scale=scale, failures=failures, skipped=batch.skipped & (failures == 0))

    def _units(self, batch: Batch) -> list[str]:
        if batch.meter is None:
            return [_THE_ONLY_UNIT] * len(batch)
        keys = np.array([_unit_key(name) for name in batch.meter.values], object)[batch.meter.codes]
        is_blank = (keys == _THE_ONLY_UNIT) & (True if batch.sizes is None else batch.sizes > NO_READING)
        if is_blank.any():
            raise self.error(
                batch.place(int(is_blank.argmax())),
                "the unit is empty, so it is not known whose meter this row reads. Fill it in.",
            )
        return list(keys)

    def _sizes(self, batch: Batch, units: list[str]) -> tuple[NDArray[Any], int]:
        if batch.sizes is None:
            return np.ones(len(batch), np.int64), 1
        try:
            rises, scale, is_first = self._meters.amount.rises(batch, units, batch.sizes, batch.scale)
        except _Fall as fall:
            raise self.error(batch.place(fall.row), _about_a_fall(fall, batch, "the running total")) from None
        if self._drops_first_readings:
            rises[is_first] = 0
        return rises, scale

    def _failures(self, batch: Batch, units: list[str]) -> NDArray[np.int64]:
        if not batch.has_failure_readings:
            return np.zeros(len(batch), np.int64)
        try:
            rises, _, is_first = self._meters.failures.rises(batch, units, batch.failures, 1)
        except _Fall as fall:
            raise self.error(batch.place(fall.row), _about_a_fall(fall, batch, "the total of failures")) from None
        if self._drops_first_readings:
            self.tally.reading.dropped_failures += int(rises[is_first].sum())
            rises[is_first] = 0
        return rises

    def _check_failures_fit(self, batch: Batch, failures: NDArray[np.int64], sizes: NDArray[Any]) -> None:
        if (too_many := failures > sizes).any():
            row = int(too_many.argmax())
            raise self.error(
                batch.place(row),
                f"the totals rise by {counted(int(failures[row]), 'failure')} in only "
                f"{counted(int(sizes[row]), 'demand')}. Correct the row. If its demands are not read, "
                "name their column: `columns: {count: NAME}`.",
            )


def _unit_key(name: str) -> str:
    """Return one spelling for a unit, so that P1 and p-01 do not each count from zero."""
    return _NO_PART_OF_A_UNIT.sub("", folded(name))


def _about_a_fall(fall: _Fall, batch: Batch, total: str) -> str:
    whose = f" of unit {quoted(batch.meter.at(fall.row))}" if batch.meter else ""
    remedies = ["Put the rows, the files and the campaigns in the order of time, and list each reading once."]
    if batch.meter:
        remedies.append("If the meter was reset or replaced, give the unit a new name from that row on.")
    else:
        remedies.append(
            "If the rows come from several machines, or the meter was reset, name each meter in a column: "
            "`columns: {unit: NAME}`."
        )
    return (
        f"{total}{whose} falls from {stated(to_json(fall.was))} (at {fall.earlier_place}) to "
        f"{stated(to_json(fall.now))}, and a meter reading can only rise. {' '.join(remedies)}"
    )
