"""Claims on the columns that name things in a log: the machine, the order, the kind of work."""

import re
from collections.abc import Iterator

from ...keywords import classify
from ..vocabulary import words
from .agreement import groups, quoted_in
from .columns import Column
from .evidence import Cast, Claim, Clue, claim, when

_TAG = r"[\w./ -]{0,30}[^\W\d_][ ._-]?\d{1,6}[A-Za-z]?(\W\w{1,8})?|[A-Z]{1,4}-?\d{2,6} [-–] .+"
_MACHINES = "mobile flow fixed"
_MOST_CATEGORIES = 30


def _is_a_label(column: Column) -> bool:
    return (column.shape == "text" or column.is_whole) and not column.about("calendar_part")


def _spoken_for(column: Column) -> bool:
    """The header is about something else than a machine's name."""
    return column.about("type reason status aside cost time order down failure labour estimate")


def holds_tags(column: Column) -> bool:
    return column.shape == "text" and column.share(_TAG) > 0.8


def holds_machines(column: Column) -> bool:
    if column.shape != "text" or column.values_about(_MACHINES) <= 0.6:
        return False
    is_work = column.work_share > 0.2
    return column.wordiness < (4 if is_work else 6)


def _is_a_class(column: Column, cast: Cast) -> bool:
    """ "Truck" beside "RD11": it names kinds of machine, and each tag belongs to one kind."""
    if column.shape != "text" or column.values_about("mobile") <= 0.6:
        return False
    return any(
        groups(cast.table, [tags, column]).max() == groups(cast.table, [tags]).max()
        for tags in cast.table.of("text", "number")
        if tags.distinct > column.distinct and tags.about("asset")
        if tags.is_whole or holds_tags(tags)
    )


def _asset_clues(column: Column, cast: Cast, recurs: bool) -> list[Clue]:
    """`recurs` is false for a table with one row for each machine."""
    is_text, is_known = column.shape == "text", not column.is_unknown
    named = max(
        column.names("asset"),
        column.names("machine", 0.97),
        column.names("segment", 0.6),
        column.is_just("place", 0.5 * is_text),
        column.names("id", 0.55 * (column.repeats > 1 or not recurs)),
        column.names("component name group", 0.45 * is_text),
        when(column.about(f"asset place {_MACHINES}"), 2, "the header names a machine"),
    )
    is_tag, is_machine = holds_tags(column), holds_machines(column)
    is_short = is_text and max(map(len, column.values), default=99) < 20
    is_alone = column.is_unknown and not named.points and cast.table.raw.sheet is None
    is_told = column.as_texts.total() > 0.3
    is_initials = column.share(r"[A-Z]{1,2}") == 1 and column.distinct > 2
    is_many = cast.table.rows > 12
    is_named = column.about("asset place") and not column.about("type")
    is_proved = (
        (is_tag or is_machine) if is_named else is_machine and not column.about("type reason text")
    )
    is_spoken_for = _spoken_for(column) and not (column.is_called("asset machine") or is_proved)
    by_values = 0.3 if column.is_called("asset machine") else 1.4
    return [
        Clue(-1.2),
        named,
        when(is_spoken_for and not (is_tag and column.about("place")), -3.5),
        when(_is_a_class(column, cast), -4),
        when(column.about("place"), -0.8),  # a location holds several machines
        when(column.about("code") and column.about("asset"), 0.3),
        when(column.name in words("fleet"), -0.5),
        when(column.about("name text"), -0.9),
        when(is_known and not (named.points or column.mentions("position")), -1.5),
        when(is_tag, by_values, "the values look like equipment tags"),
        when(is_machine, by_values / (1 + 2 * is_tag), "the values are names of machines"),
        when(
            is_short and is_alone and not is_initials and not is_told, 1.3, "it holds short names"
        ),
        when(
            is_text and quoted_in(column, cast.table.of("text")),
            by_values / 2,
            "the texts quote it",
        ),
        when(is_many and recurs and column.repeats < 1.1, -1 if is_named and is_tag else -2.5),
        when(is_many and not recurs and column.repeats > 1.2, -3),
        when(is_many and column.distinct == 1, -2.2),
        when(column.filled < 0.5, -1),
        when(column.as_labels.total() > 0.5 or (column.is_flag and is_many), -2.5),
        when(column.wordiness > 5 and not is_tag, -2),
    ]


def asset_claims(cast: Cast, recurs: bool = True) -> Iterator[Claim]:
    columns = [c for c in cast.free("text", "number") if _is_a_label(c)]
    named = sorted((c for c in columns if c.is_called("asset")), key=lambda c: -c.means("asset"))
    for column in columns:
        clues = _asset_clues(column, cast, recurs)
        yield claim("asset", column, *clues)
        # Orders raised against a location have no equipment number, so the location stands in.
        if named[1:] and column is named[0] and not column.cells.filled.all():
            yield claim("asset", named[:2], *clues, Clue(1.5, "the second fills its blanks"))


def order_claims(cast: Cast) -> Iterator[Claim]:
    for column in cast.free("text", "number"):
        is_numbered = column.about("order") and (column.about("code") or column.repeats < 1.2)
        is_other = column.about("type text status cost time estimate count") and not (
            column.is_called("order") or column.about("code")
        )
        if _is_a_label(column):
            yield claim(
                "order",
                column,
                max(
                    column.names("order"),
                    column.is_just("id", 0.2),
                    when(is_numbered, 2.5, "the header says so"),
                ),
                when(is_other or column.about("type"), -4),
                when(column.share(r".*\d.*") < 0.5, -3),
                when(cast.table.rows > 12 and column.repeats > 6, -3.5),
                when(column.shape == "number" and column.median < 100 and column.repeats > 2, -3),
            )


def _tells_states(column: Column) -> bool:
    classes = column.as_labels
    running = classes["running"] + classes["operation"] * (column.about("status") > 0)
    return running > 0 and classes.total() > 0.5


def _status_words(column: Column) -> float:
    known = words("done") | words("cancelled") | words("waiting")
    said = [bool(known & {value, *value.split()}) for value in column.values]
    return sum(said) / max(len(said), 1)


def _says_done(column: Column) -> bool:
    return column.distinct > 1 and any(words("done") & set(v.split()) for v in column.values)


def status_claims(cast: Cast) -> Iterator[Claim]:
    """The status of an order, the state of a machine, or a flag that goes down and up again."""
    texts = [c for c in cast.free("text") if c.distinct <= 200 and c.wordiness < 7]
    of_orders = [
        column
        for column in texts
        if _status_words(column)
        > (0.3 if column.about("status") or column.mentions("status end") else 0.7)
        and (column.about("status") or column.mentions("status end") or _says_done(column))
        and not _tells_states(column)
    ]
    yield claim("status", of_orders, Clue(5.5, "it says whether each order was done"))
    up, down = words("up"), words("down")
    is_moment = cast.has("start") and not cast.has("end", "end_time")
    for column in texts:
        is_named = column.about("status") or column.mentions("status")
        switches = bool(column.values & up) and column.values <= up | down
        if _tells_states(column) or (switches and is_moment and column.distinct > 1):
            yield claim(
                "status",
                column,
                Clue(2, "it says when the machine was running"),
                when(is_named, 7, "the header says so"),
                when(is_moment and column.mentions("action"), 4),
                when(column.about("type reason text"), -1.5),
            )
    start = cast.get("start")
    # On a list of work orders, the flag is the asset's state on the day of the export.
    if (
        start
        and is_moment
        and (start.mentions("changed") or not cast.table.called("order", "number", "text"))
    ):
        for column in cast.free("text", "number"):
            yield claim("status", column, column.names("asset_up up_flag", 2 * column.is_flag))


def _category_clues(column: Column, has_causes: bool, is_foreign: bool) -> list[Clue]:
    classes = column.as_labels
    known = classes.total()
    telling = known - classes["equipment"]
    is_of_machines = column.about("asset") and not column.is_called("category")
    is_code = column.name in words("code") or (
        column.is_unknown and not (has_causes or column.about("aside"))
    )
    is_bare = is_code and column.shape == "text" and column.share(r"\w{1,6}") == 1
    is_many = len(column.cells) > 12
    return [
        Clue(-1),
        max(
            column.names("category"),
            when(column.about("type"), 2.4, "the header names a type"),
            when(is_bare and is_many and column.distinct > 1, 1.2, "it holds a few short codes"),
            when(is_foreign and is_code and column.sorts_rows(8), 1.1, "it holds a few labels"),
        ),
        when(column.about("order maintenance down") and column.about("type"), 0.4),
        Clue(3 * telling + classes["equipment"], "its values are kinds of work"),
        when(len(classes.keys() - {"equipment"}) > 1, 1),
        when(
            is_of_machines
            or (column.about("aside status cost count") and not (telling > 0.5 or known > 0.8)),
            -3,
        ),
        when(column.about("reason") and not column.is_called("category"), -2),
        when(column.values_about(_MACHINES) > 0.6, -2.5),
        when(column.distinct > _MOST_CATEGORIES or column.wordiness > 4.5, -3.5),
        when(is_many and column.distinct == 1, -1.5),
        when(column.filled < 0.5, -1.5),
        when(column.is_flag and column.shape == "text" and is_many, -3),
    ]


def label_claims(cast: Cast) -> Iterator[Claim]:
    """The category, the cause and the free text."""
    has_causes = bool(cast.table.called("cause", "text"))
    is_switched = cast.table.called("asset_up up_flag", "text", "number")
    for column in cast.free("text", "number"):
        if not _is_a_label(column):
            continue
        clues = _category_clues(column, has_causes, cast.table.is_foreign)
        yield claim("category", column, *clues, when(_is_a_class(column, cast), -6))
        is_text, told = column.shape == "text", column.as_texts.total()
        is_prose = column.wordiness >= 2
        yield claim(
            "cause",
            column,
            max(
                column.names("cause"),
                column.says("component", 0.05 * is_text),
                when(column.about("reason"), 1.8, "the header names a reason"),
                when(
                    is_text and column.name.endswith("code") and column.about("failure"),
                    1.7,
                    "it names a fault",
                ),
                when(column.name in words("code") and is_switched, 5.5, "it is the reason"),
                when(column.about("down") and column.about("code type"), 1.2, "it is the reason"),
            ),
            when(not is_text, -1.9),
            when(column.mentions("asset") and not column.is_called("cause"), -1.5),
            when(column.about("reason type") and told > 0.5, 0.3, "its values are causes"),
        )
        if is_text:
            # SAP calls the equipment's name "Description" too; the order's text tells of work.
            is_of_machine = column.about("asset") or column.values_about(_MACHINES) > 0.8
            work = column.work_share
            yield claim(
                "description",
                column,
                Clue(-1),
                max(
                    column.says("description", 0.7),
                    when(column.about("text"), 2, "the header says so"),
                ),
                Clue(
                    2.4 * work * (is_prose or column.about("text")), "it tells of work and faults"
                ),
                when(is_of_machine and work < 0.2 and len(column.cells) > 1, -1.7),
                when(column.about("type status") or column.is_called("cause"), -1.5),
                Clue(min(column.distinct, 50) / 100 + column.filled / 2 - 0.5),
            )


def charge_claims(cast: Cast) -> Iterator[Claim]:
    """A second sorting of the rows, which puts some of them down to operations or the weather."""
    for column in cast.free("text", "number"):
        is_flag = column.is_flag and not column.unit
        is_ticked = is_flag and classify([column.header], "labels")[0] in ("delay", "operation")
        yield claim("charged_to", column, when(is_ticked, 2, "it marks the delays"))
    for column in cast.free("text") if cast.has("category") else ():
        classes = column.as_labels
        delays, known = classes["delay"] + classes["operation"], classes.total()
        is_person = column.about("aside") and not column.name.startswith("resp")
        is_charge = 0 < delays < known and known > 0.7 and column.sorts_rows(12) and not is_person
        yield claim("charged_to", column, when(is_charge, 2, "it tells delays from repairs"))


def flag_claims(cast: Cast, is_maximo: bool) -> Iterator[Claim]:
    for column in cast.free("text", "number"):
        values = column.values
        planned = values & words("preventive")
        if values == {"p", "u"} or (planned and values - planned <= words("unplanned")):
            yield claim("preventive", column, Clue(1.5, "it says planned or unplanned"))
        yield claim(
            "plan", column, column.is_just("plan", 1.5 * (0 < column.filled < 1 or column.is_flag))
        )
        if column.about("done cancelled") and (column.is_flag or values & {"yes", "sim", "ja"}):
            role = "cancelled" if column.about("cancelled") else "done"
            yield claim(role, column, Clue(3, "the header says so"))
        is_amount = column.about("time count cost portion") and not column.mentions("breakdown")
        if not column.is_flag or is_amount:
            continue
        yes_or_no = Clue(1, "it holds yes and no")
        if column.means("breakdown") and column.mentions("duration"):
            # "Downtime" says that the asset stood still, which it also does for planned work.
            if column.shape == "text" or is_maximo:
                yield claim("stopped", column, column.says("breakdown", 1.5), yes_or_no)
        elif column.means("breakdown") or re.search(r"break|fail|corre[ct]|unplan", column.name):
            yield claim("breakdown", column, column.says("breakdown"), yes_or_no)
        elif column.means("preventive") or column.about("preventive"):
            yield claim("preventive", column, column.says("preventive"), yes_or_no)
