"""The Data page's panel: operating time, filters, doubtful rows and the settings file."""

from functools import cache
from zoneinfo import available_timezones

import streamlit as st

from core.common.findings import Finding, InputError
from core.study import Study
from core.study.settings import Settings
from pages.widgets import setting
from pages.widgets.download import download_button
from pages.widgets.section import open_fold, show_folded
from pages.widgets.session import notify, own_study, set_own_study

_FILTERS = ("records.from_date", "records.to_date", "records.assets")


def show_record_controls(study: Study) -> None:
    setting.day(
        "records.closing_date",
        "Records close on",
        help="Parts still in service are aged to this day, and later rows are left out. "
        "If empty, it is the last date in the records.",
    )
    setting.number(
        "records.hours_per_day",
        "Operating hours per day",
        min_value=0.1,
        max_value=24,
        placeholder="Not set",
        help="Turns days into operating hours. If empty, a yearly utilisation table does that, "
        "or lives stay in calendar days.",
    )
    st.session_state.setdefault("fold:data:filters", _is_filtered(study))
    show_folded("Filters", "data:filters", lambda: _filters(study), ":material/filter_alt:")
    show_folded("Cleaning rules", "data:rules", lambda: _cleaning_rules(study), ":material/rule:")


def _is_filtered(study: Study) -> bool:
    return any(study.settings.get(path) for path in _FILTERS)


def _filters(study: Study) -> None:
    setting.day("records.from_date", "From", help="Stops that began, and parts fitted, from.")
    setting.day("records.to_date", "To", help="Parts fitted on this day become suspensions.")
    assets = dict.fromkeys((*study.records.assets, *study.settings.records.assets))
    setting.several("records.assets", "Assets", list(assets), placeholder="All")
    if _is_filtered(study):
        setting.button("Clear filters", dict.fromkeys(_FILTERS))


def _cleaning_rules(study: Study) -> None:
    setting.choice(
        "records.duplicates",
        "Identical rows",
        {"auto": "Once, if surely one job", "drop": "Always count once", "keep": "Keep all"},
        help="Rows are surely one job when they also share an order number or a time of day. "
        "Rows that two exports share always count once.",
    )
    setting.choice(
        "records.downtime_from",
        "If times and duration disagree",
        {
            "auto": "Judge by the table",
            "times": "Use the times",
            "duration": "Use the duration",
        },
        help="Judging uses the times where most rows agree with them, and else the duration.",
    )
    setting.toggle(
        "records.less_downtime",
        "Take logged downtime off lives",
        help="Needs a log of stops that names the same assets as the dated lives.",
    )
    zones = dict.fromkeys((*_time_zones(), study.settings.reading.time_zone or "UTC"))
    setting.choice(
        "reading.time_zone",
        "Time zone of the records",
        list(zones),
        placeholder="As written",
        help="With it, a stop across a change to or from summer time has its true length.",
    )


@cache
def _time_zones() -> list[str]:
    return sorted(name for name in available_timezones() if "/" in name and name[:4] != "Etc/")


def show_settings_file(study: Study) -> None:
    if not (fold := open_fold("Settings file", "data:settings", ":material/settings:")):
        return
    with fold:
        download_button(
            "Download settings",
            study.settings.to_toml,
            "wearline_settings.toml",
            "application/toml",
            help="Every correction, rule and parameter, for next month or for wearline report.",
        )
        key = f"settings_file:{st.session_state.setdefault('settings_files', 0)}"
        st.file_uploader(
            "Load settings",
            type="toml",
            max_upload_size=5,
            key=key,
            on_change=_load_settings,
            args=(key,),
            help="Replaces all settings of your own study.",
        )


def _load_settings(key: str) -> None:
    if (upload := st.session_state[key]) is None:
        return
    st.session_state["settings_files"] += 1
    try:
        settings = Settings.from_toml(upload.getvalue().decode())
    except UnicodeDecodeError:
        notify(Finding("error", f"{upload.name} is not UTF-8 text. Save it as UTF-8."))
    except InputError as error:
        notify(Finding("error", f"{upload.name}: {error}"))
    else:
        set_own_study(own_study().with_settings(settings))
        notify(Finding("info", f"The settings of {upload.name} now apply to your own files."))
