"""The built-in examples: raw tables in data/, read by the same code as an upload."""

import functools
import tomllib
from dataclasses import dataclass
from pathlib import Path

from ..logs.source import SourceFile
from .settings import Settings
from .study import Study

_DATA = Path(__file__).parents[2] / "data"
LANDING_EXAMPLE = "larkspur"  # the simulated mine, which feeds every page
WHOLE_STUDIES = (
    LANDING_EXAMPLE,
    "coal_log",
    "rollers",
    "belts",
    "mill",
    "coal_plant",
    "coal_silos",
)
# The two papers on belts analyse the same lives, so they share an example.
PUBLISHED_STUDIES = {
    "belts": "Belt reliability and cost",
    "rollers": "Bulldozer rollers",
    "coal_plant": "Coal handling plant",
    "mill": "SAG mill liners",
}


@dataclass(frozen=True)
class Example:
    title: str
    study: Study


def example_names() -> list[str]:
    return sorted(recipe.stem for recipe in (_DATA / "examples").glob("*.toml"))


@functools.cache
def load_example(name: str) -> Example:
    """Load data/examples/<name>.toml, which has `title`, `credit`, `files` and `[settings]`."""
    recipe = tomllib.loads((_DATA / "examples" / f"{name}.toml").read_text(encoding="utf-8"))
    files = tuple(
        SourceFile(Path(file).name, (_DATA / file).read_bytes()) for file in recipe["files"]
    )
    settings = Settings.from_dict(recipe.get("settings", {}))
    return Example(recipe["title"], Study(files, settings, example=recipe["credit"]))
