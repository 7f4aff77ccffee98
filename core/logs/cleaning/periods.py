"""The month or year in the name of a sheet or a file."""

import re

import pandas as pd

from ..reading.vocabulary import months, plain

_PERIOD = re.compile(r"(?<!\d)(?P<year>(?:19|20)\d\d)(?:[-_. ]?(?:0[1-9]|1[0-2]))?(?!\d)")
_WORD = re.compile(r"(?P<word>[^\W\d_]+)(?:[-_ ']?\d\d(?!\d))?")


def without_period(name: str, frame: pd.DataFrame) -> str:
    """Only a period that most of the table's dates are in is taken off: CV 2001 is a conveyor."""
    dates = frame.select_dtypes("datetime")
    if dates.empty:
        return name
    when = dates.iloc[:, 0].dropna().dt

    def year(found: re.Match[str]) -> str:
        return "" if (when.year == int(found["year"])).mean() > 0.5 else found[0]

    def month(found: re.Match[str]) -> str:
        number = months().get(plain(found["word"]))
        return "" if number and (when.month == number).mean() > 0.5 else found[0]

    return _WORD.sub(month, _PERIOD.sub(year, name)).strip(" _-.,")
