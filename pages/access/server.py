"""This server's database, which is loaded only when first needed."""

from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

import streamlit as st

from core.common.formatting import day_text
from pages.access.settings import hosting

if TYPE_CHECKING:
    from core.store.database import Database
    from core.store.following import Following
    from core.store.links import Links
    from core.store.studies import Studies


def database() -> "Database":
    return _connect(hosting().database)


def studies() -> "Studies":
    from core.store.studies import Studies

    return Studies(database())


def links() -> "Links":
    from core.store.links import Links

    return Links(database())


def following() -> "Following":
    from core.store.following import Following

    return Following(database())


def local_time(moment: datetime) -> str:
    """A time in UTC, as the clock beside the browser would show it."""
    moment -= timedelta(minutes=st.context.timezone_offset or 0)
    return f"{day_text(moment)}, {moment:%H:%M}"


@st.cache_resource(show_spinner=False, max_entries=1, on_release=lambda old: old.close())
def _connect(place: str | Path) -> "Database":
    from core.store.database import Database

    return Database(place)
