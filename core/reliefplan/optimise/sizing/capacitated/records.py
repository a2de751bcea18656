"""Tables of records, which compiled code reads by name."""

from typing import Any

import numpy as np

_TYPES = {"b": np.bool_, "i": np.int64, "u": np.int64, "f": np.float64}


def table(rows: int, **columns: Any) -> Any:
    """Return a table from its columns, each an array or one value for all rows."""
    fields = [(name, _TYPES[np.asarray(values).dtype.kind]) for name, values in columns.items()]
    records = np.recarray(rows, np.dtype(fields, align=True))
    for name, values in columns.items():
        records[name] = values
    return records
