"""Tables with a column for each month or each machine, rewritten with a row for each."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa

from ..grids.grid import Cells
from ..grids.tables import RawTable
from ..vocabulary import concepts, months, plain, split_unit
from .date_parts import month_of

UNNAMED_FIGURE = "Figure"
_FIGURES = {"time", "cost", "down", "failure", "total", "production"}
_MEASURES = {"time", "cost", "count", "derived", "operating", "idle"}
_MOST_MEASURES = 20


def stack_wide(table: RawTable, file_name: str) -> RawTable:
    figures = [h for h, shape in table.shapes.items() if shape in ("number", "clock", "blank")]
    others = table.columns.keys() - figures
    name = _named_by_title(table, file_name)
    if len(wide := [header for header in figures if _is_month(header)]) > 1:
        kept = [h for h, shape in table.shapes.items() if shape == "text" or "asset" in concepts(h)]
        if measure := next((h for h in kept if _names_measures(table.columns[h])), None):
            # What follows the measure, as its unit or a remark, does not name the machine.
            place = kept.index(measure)
            return _by_measure(table, wide, kept[:place] or kept[1:2], measure)
        if len(wide) > 2:
            return _stacked(table, wide, kept, "Month", name)
    wide = [header for header in figures if not concepts(header) & _FIGURES]
    if len(others) == 1 and len(wide) > 2 and sum(map(_is_machine, wide)) > len(wide) / 2:
        (when,) = others
        is_period = all(map(_is_month, table.columns[when].sample))
        is_period |= table.shapes[when] == "date" and name != UNNAMED_FIGURE
        if is_period and all(h in wide or "total" in concepts(h) for h in figures):
            return _stacked(table, wide, [when], "Machine", name)
    wide = [header for header in figures if "cumulative" in concepts(header)]
    if _are_histories(wide) and not others and len(figures) - len(wide) < 2:
        unit = split_unit(wide[0])[1]
        return _stacked(table, wide, [], "Machine", f"Cumulative ({unit.name if unit else 'age'})")
    return table


def _stacked(table: RawTable, wide: list[str], kept: list[str], across: str, name: str) -> RawTable:
    """The `wide` headers become the cells of `across`. With no label `kept`, blanks are padding."""
    cells = [table.columns[header] for header in wide]
    native = None if cells[0].native is None else np.concatenate([c.native for c in cells])
    figures = Cells(pa.concat_arrays([c.text for c in cells]), native)
    used = np.flatnonzero(figures.filled | bool(kept))
    at = np.tile(np.arange(len(table.rows)), len(wide))[used]
    columns = {header: Cells(table.columns[header].text.take(at)) for header in kept}
    columns[across] = Cells(pa.array(np.repeat(wide, len(table.rows))[used]))
    columns[name] = figures.take(used)
    return table.rewritten(columns=columns, rows=table.rows[at], headings=None)


def _names_measures(cells: Cells) -> bool:
    """Whether each row says which figure it holds: "Operating hours", "Number of breakdowns"."""
    names = cells.distinct()[0]
    if not 1 < len(names) <= _MOST_MEASURES or cells.filled.mean() < 0.8:
        return False
    said = [concepts(name) for name in names]
    return sum(bool(one & _MEASURES) for one in said) > len(names) / 2 and not any(
        map(_is_machine, (name for name in names if re.search(r"\d", name)))
    )


def _by_measure(table: RawTable, wide: list[str], kept: list[str], measure: str) -> RawTable:
    """A row for each machine and month, and a column for each measure.

    A machine's rows end where its labels change or a measure comes again. It may be named once.
    """
    spelt, codes = table.columns[measure].distinct()
    alike = pd.factorize(pd.Series([re.sub(r"[^\w%]", "", name).lower() for name in spelt]))[0]
    names, codes = [spelt[n] for n in np.unique(alike, return_index=True)[1]], alike[codes]
    labels = pd.DataFrame({h: table.columns[h].text.to_pylist() for h in kept}, range(len(codes)))
    labels = labels.mask(labels.eq("").all(axis=1), axis=0).ffill().fillna("")
    again = labels.assign(**{measure: codes}).groupby([*kept, measure]).cumcount()
    block = labels.assign(**{measure: again}).groupby([*kept, measure], sort=False).ngroup()
    first = np.unique(block, return_index=True)[1]
    columns = {h: Cells(pa.array(np.tile(labels[h].iloc[first], len(wide)))) for h in kept}
    columns["Month"] = Cells(pa.array(np.repeat(wide, len(first))))
    for code, name in enumerate(names):
        at = np.full(len(first), -1)
        at[block[codes == code]] = np.flatnonzero(codes == code)
        rows, cells = pa.array(at, mask=at < 0), [table.columns[header] for header in wide]
        text = pa.concat_arrays([c.text.take(rows).fill_null("") for c in cells])
        native = [c.native[at] & (at >= 0) for c in cells if c.native is not None]
        columns[name or "No measure"] = Cells(text, np.concatenate(native) if native else None)
    rows_used = table.rows[np.tile(first, len(wide))]
    return table.rewritten(columns=columns, rows=rows_used, headings=None)


def _named_by_title(table: RawTable, file_name: str) -> str:
    titles = (table.title, table.sheet or "", file_name.rpartition(".")[0])
    name = next((t for t in titles if concepts(t) & {"down", "cost", "failure"}), UNNAMED_FIGURE)
    return re.sub(r"(?i)\s(by|per|pro|por|je|nach)\s[^(\[]*", " ", name).strip()[:80]


def _is_month(header: str) -> bool:
    return plain(header) in months() or bool(month_of(header))


def _is_machine(header: str) -> bool:
    """ "Truck 21" or "CV-101", but not "Shift 1"."""
    about = concepts(header)
    is_tag = re.fullmatch(r"[A-Z]{1,4}[ _-]?\d+[A-Z]?", header)
    return bool(is_tag or about & {"mobile", "flow", "fixed"})


def _are_histories(headers: list[str]) -> bool:
    """Running totals whose headers differ only in a number or a letter, which is the machine's."""
    return len(headers) > 1 and len({re.sub(r"\d+|\b\w\b", "", plain(h)) for h in headers}) == 1
