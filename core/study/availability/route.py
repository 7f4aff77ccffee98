"""The order of the segments, and the stockpiles and shared crews among them.

What is wrong is listed and not raised, so that a faulty layout can still be drawn.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ...common.findings import Finding, Question
from ...common.formatting import listed
from ..settings.plant import PlantSettings


@dataclass(frozen=True)
class Stockpile:
    name: str
    after: str  # the key of the segment that feeds it
    tonnes: float


@dataclass(frozen=True)
class Crew:
    name: str
    size: int
    segments: tuple[str, ...]


@dataclass(frozen=True)
class Route:
    """`doubt` says how the order was guessed. Only stockpiles make the order matter."""

    order: tuple[str, ...]
    stockpiles: tuple[Stockpile, ...]
    crews: tuple[Crew, ...]
    problems: tuple[str, ...]
    doubt: Finding | None


@dataclass
class _Names:
    """Finds a segment by its code or its name, and notes those that it cannot."""

    segments: Mapping[str, str]
    problems: list[str] = field(default_factory=list)

    def find(self, name: str, who: str) -> str | None:
        if name in self.segments:
            return name
        for key, own in self.segments.items():
            if name.casefold() in (key.casefold(), own.casefold(), f"{key} {own}".casefold()):
                return key
        self.problems.append(
            f"{who} “{name}”, but the layout has no such segment. "
            f"It has {listed(self.segments, 8)}."
        )
        return None


def natural(name: str) -> list[tuple[int, str]]:
    """A sort key that puts CV2 before CV10."""
    return [(int(n[:18] or -1), text) for n, text in re.findall(r"([0-9]*)([^0-9]*)", name)]


def plan_route(
    segments: Mapping[str, str],
    unplaced: Sequence[str],
    in_table: Sequence[Stockpile],
    settings: PlantSettings,
) -> Route:
    """`segments` maps codes to names, in order. `unplaced` are those that no table puts there."""
    names = _Names(segments)
    follows = {
        key: own.after for key in segments if (own := settings.segments.get(key)) and own.after
    }
    typed = {name: own.after for name, own in settings.stockpiles.items()}
    stores = {each.name: each.after for each in in_table} | typed
    if loop := _loop(follows, stores, segments):
        names.problems.append(
            f"The layout has a loop: {' follows '.join(f'“{name}”' for name in loop)}. "
            "Change what one of them follows."
        )
        return Route(tuple(segments), (), _crews(names, settings), tuple(names.problems), None)
    stockpiles = _stockpiles(names, in_table, settings)
    behind: dict[str, str] = {}
    for key, name in follows.items():
        ahead = names.find(name if name in segments else stores.get(name, name), f"{key} follows")
        if ahead in behind:
            names.problems.append(
                f"{behind[ahead]} and {key} both follow {ahead}, but the plant is one line. Put "
                "one behind the other, or make them two tracks of one segment."
            )
        elif ahead:
            behind[ahead] = key
    heads = [key for key in segments if key not in behind.values()]
    if len(segments) == len(unplaced) == 2:  # a stockpile stands between them
        heads.sort(key=lambda key: all(each.after != key for each in stockpiles))
    order: list[str] = []
    for key in heads:
        order.append(key)
        while order[-1] in behind:
            order.append(behind[order[-1]])
    is_guess = len(heads) > 1 and len(segments) > 2 and bool(set(heads) & set(unplaced))
    doubt = _doubt(order, settings) if stockpiles and is_guess else None
    crews = _crews(names, settings)
    return Route(tuple(order), stockpiles, crews, tuple(names.problems), doubt)


def _loop(
    follows: Mapping[str, str], stores: Mapping[str, str], segments: Mapping[str, str]
) -> list[str]:
    """The names round a loop, with the first one again at the end."""

    def node(name: str) -> tuple[bool, str]:
        key = _Names(segments).find(name, "") if name in segments or name not in stores else None
        return (key is None, key or name)

    links = {(False, key): node(name) for key, name in follows.items()}
    links |= {(True, key): node(name) for key, name in stores.items()}
    for start in links:
        path = [start]
        while path[-1] in links and len(path) <= len(links):
            path.append(links[path[-1]])
            if path[-1] == start:
                return [name for _, name in path]
    return []


def _stockpiles(
    names: _Names, in_table: Sequence[Stockpile], settings: PlantSettings
) -> tuple[Stockpile, ...]:
    typed: dict[str, Stockpile] = {}
    for name, own in settings.stockpiles.items():
        if not (key := names.find(own.after, f"The stockpile “{name}” is fed by")):
            continue
        if key in typed:
            names.problems.append(
                f"The stockpiles “{typed[key].name}” and “{name}” both follow {key}. Enter them "
                "as one, with the sum of their tonnes."
            )
        typed[key] = Stockpile(name, key, own.tonnes)
    kept = {each.after: each for each in in_table if each.name not in settings.stockpiles}
    return tuple((kept | typed).values())


def _crews(names: _Names, settings: PlantSettings) -> tuple[Crew, ...]:
    crews, served = [], dict[str, str]()
    for name, own in settings.crews.items():
        found = (names.find(each, f"The crew “{name}” serves") for each in own.segments)
        keys = tuple(dict.fromkeys(filter(None, found) if own.segments else names.segments))
        if twice := [key for key in keys if key in served]:
            names.problems.append(
                f"Both “{served[twice[0]]}” and “{name}” serve {listed(twice, 3)}. Name the "
                "segments of each, or make them one pool of crews."
            )
        served |= dict.fromkeys(keys, name)
        crews.append(Crew(name, own.size, keys))
    return tuple(crews)


def _doubt(order: Sequence[str], settings: PlantSettings) -> Finding:
    shown = " → ".join(order)
    fix = "say in the Layout view what each segment follows"
    is_numbered = len({re.sub(r"\d+", "", key) for key in order}) == 1
    if settings.order or is_numbered or set(order) <= set(settings.segments):
        return Finding("info", f"Material is taken to flow {shown}. If it does not, {fix}.")
    return Question(
        "warning",
        f"Does material flow {shown}? What a stockpile gains hangs on it. If not, {fix}.",
        setting=("plant", "order"),
        options=(("as_shown", "Yes, in this order"),),
    )
