"""How the method would have done on the user's own record."""

import pandas as pd

from ....charts.replacement.back_test import back_test_chart
from ....common.findings import Finding
from ....common.formatting import counted, day_text, listed, number, percent
from ....study.replacement.back_test import EARLIER, MOST_PARTS, BackTest, back_tests
from ....study.study import Study
from ...section import Chart, Column, Insight, KeyFigure, Section, Table
from .wording import PAGE

_METHOD = (
    f"Each part's life is fitted on the first {percent(EARLIER)} of its record alone, with the "
    "parts then in service as suspensions, and without its like parts. From their ages then, "
    "the failures of the rest of the record are simulated over the lives that the fit allows. The "
    "use of each position, and the planned changes, are taken as they happened.",
    f"It needs the dates of every life, and covers the {MOST_PARTS} parts with most failures. One "
    "check can pass by luck: a wide range shows only that the earlier record said little.",
)


def back_test_section(study: Study) -> Section | None:
    if not (found := back_tests(study)):
        return None
    picked = study.settings.replacement.part
    shown = next((each for each in found if each.component == picked), found[0])
    level, missed = percent(study.settings.life.confidence), [t for t in found if t.is_missed]
    held = sum(each.low <= each.happened <= each.high for each in found)
    headline = (
        f"The record up to {day_text(shown.cut)} predicts {number(shown.predicted)} later failures "
        f"of {shown.component}, or from {shown.low:,} to {shown.high:,}. There were "
        f"{shown.happened:,}."
    )
    if len(found) > 1:
        headline += f" Of {len(found)} parts checked, {held} fell within their {level} range."
    names = listed((each.component for each in missed), 3)
    doubt = f"Earlier lives did not foretell the later failures of {names}, so advice may be off."
    columns = (
        Column("component", "Part", "text"),
        Column("cut", "Fitted up to", "date"),
        Column("earlier_failures", "Failures by then", "count"),
        Column("predicted", "Predicted after"),
        Column("low", f"{level} from", "count"),
        Column("high", f"{level} to", "count"),
        Column("happened", "Happened", "count"),
    )
    return Section(
        key="back_test",
        page=PAGE,
        title="Back-test",
        headline=headline,
        figures=(
            KeyFigure(
                "Failures predicted",
                number(shown.predicted),
                f"{level} range {shown.low:,} to {shown.high:,}",
            ),
            KeyFigure(
                "Failures that happened", f"{shown.happened:,}", f"after {day_text(shown.cut)}"
            ),
            KeyFigure("Fitted on", counted(shown.earlier_failures, "failure"), "up to that day"),
        ),
        charts=(
            Chart(
                "Predicted and happened",
                lambda: back_test_chart(found),
                f"Lines are {level} ranges.",
            ),
        ),
        tables=(Table("back_test", "Each part", lambda: pd.DataFrame(map(vars, found)), columns),),
        findings=tuple(map(_missed, missed)),
        method=_METHOD,
        insights=(Insight(doubt, 0.75, doubt=True),) if missed else (),
    )


def _missed(test: BackTest) -> Finding:
    way = "more" if test.happened > test.high else "less"
    message = (
        f"{test.component} failed {way} often after {day_text(test.cut)} than its earlier lives "
        "foretold. The advice rests on all its lives: look for a change in duty or supply, or "
        "narrow the dates on the Data page."
    )
    return Finding("warning", message, component=test.component)
