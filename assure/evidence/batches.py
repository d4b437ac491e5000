"""Splits a batch of records into groups that can each be added at once."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from assure.evidence.names import Mask
from assure.evidence.readers.records import Batch, CodedColumn

RowNumbers = NDArray[np.intp] | slice


def alike(batch: Batch, is_idle: Mask) -> Iterator[tuple[int, RowNumbers]]:
    """The rows that did not fail, in groups of one version and class that all ran or all did not, with their first."""
    columns = [labels for labels in (batch.versions, batch.classes) if labels and len(labels.values) > 1]
    if not (columns or is_idle.any() or batch.failures.any()):
        yield 0, slice(None)
        return
    rows = np.flatnonzero(batch.failures == 0)
    if not len(rows):
        return
    keys = _keys(is_idle, columns)[rows]
    order = keys.argsort(kind="stable")
    for group in np.split(rows[order], np.flatnonzero(np.diff(keys[order])) + 1):
        yield int(group[0]), group


def _keys(is_idle: Mask, columns: list[CodedColumn]) -> NDArray[np.integer]:
    keys, kinds = is_idle.astype(np.intp), 2
    for labels in columns:
        keys += kinds * labels.codes
        kinds *= len(labels.values)
    # numpy sorts integers of one or two bytes in linear time.
    return keys.astype(np.min_scalar_type(kinds))
