"""The `wearline` command."""

import argparse
import codecs
import json
import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .common.findings import Finding, InputError

if TYPE_CHECKING:
    from .study import Study

__all__ = ["main"]

_APP = Path(__file__).parents[1] / "app.py"
_FORMATS = ("html", "xlsx", "json")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    if arguments[:1] == ["serve"]:
        return _serve(arguments[1:])
    options = _parser().parse_args(arguments)
    try:
        if options.command == "update":
            print(_update(options.study, options.files, options.publish))
        else:
            _report(options.files, options.settings, options.format, options.output, options.raw)
    except InputError as error:
        print(f"wearline: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain again as it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="wearline", description="Part life, availability and cost from maintenance logs."
    )
    commands = parser.add_subparsers(required=True, dest="command")
    commands.add_parser("serve", help="open the dashboard; takes Streamlit's options")
    report = commands.add_parser("report", help="run every analysis that the files can feed")
    report.add_argument("files", nargs="+", type=Path, metavar="FILE", help="logs, or a study file")
    report.add_argument(
        "--settings", type=Path, metavar="FILE.toml", help="its values win over a study file's"
    )
    report.add_argument("--format", choices=_FORMATS, help="default: as OUT ends, or else json")
    report.add_argument(
        "-o", "--output", type=Path, metavar="OUT", help="default: standard output, or report.xlsx"
    )
    report.add_argument(
        "--raw",
        action="store_true",
        help="keep names and free text; in HTML and Excel, log rows too",
    )
    update = commands.add_parser("update", help="add new exports to a saved study")
    update.add_argument("study", metavar="STUDY", help="its name or id")
    update.add_argument("files", nargs="+", type=Path, metavar="FILE", help="the new exports")
    update.add_argument(
        "--publish", action="store_true", help="send a new edition to the link that follows it"
    )
    return parser


def _update(name: str, paths: Sequence[Path], publish: bool) -> str:
    from .store.scheduled import run_update
    from .study import SourceFile

    return run_update(name, [SourceFile(path.name, _read(path)) for path in paths], publish)


def _serve(streamlit_options: Sequence[str]) -> int:
    import subprocess

    # -P: a script in the user's folder must not be imported in place of a library of its name.
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(_APP), *streamlit_options]
    if os.name == "posix":
        # Become the server, so that a service manager's signals reach it.
        os.execv(sys.executable, command)
    return subprocess.call(command)


def _report(
    paths: Sequence[Path], settings: Path | None, form: str | None, output: Path | None, raw: bool
) -> None:
    form = form or _format_of(output)
    study = _open_study(paths)
    if settings:
        study = _with_settings_file(study, settings)
    for finding in study.findings:
        if finding.level in ("error", "question"):
            raise InputError(finding.message + _key_to_set(finding))
    content = _render(study, form, raw)
    if output is None and form != "xlsx":
        sys.stdout.buffer.write(content + b"\n")
        sys.stdout.flush()
        return
    output = output or Path("report.xlsx")
    if any(output.resolve() == path.resolve() for path in (*paths, settings) if path):
        raise InputError(f"{output} is one of the input files. Name another output with -o.")
    try:
        output.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {output}: {error.strerror}.") from None


def _key_to_set(finding: Finding) -> str:
    """The dashboard has a button for it; here it takes a line in the settings file."""
    if not finding.setting:
        return ""
    key = ".".join(
        p if re.fullmatch(r"[\w-]+", p, re.ASCII) else json.dumps(p, ensure_ascii=False)
        for p in finding.setting
    )
    values = " or ".join(f'"{value}"' for value, _ in finding.options)
    text = f" Set {key} to {values}" if values else f" The setting is {key}"
    if finding.setting[-1] in ("date_order", "decimal_mark"):
        text += f", or reading.{finding.setting[-1]} for every table"
    return f"{text}."


def _format_of(output: Path | None) -> str:
    suffix = output.suffix.lower().removeprefix(".") if output else ""
    if suffix in ("pdf", "csv", "xls", "ods", "docx"):
        raise InputError(
            f"Cannot write {output} as {suffix}. End its name in .html, .xlsx or .json."
        )
    return {"htm": "html", "html": "html", "xlsx": "xlsx"}.get(suffix, "json")


def _open_study(paths: Sequence[Path]) -> "Study":
    from .store.study_file import is_study_file, load_study
    from .study import SourceFile, Study

    study, study_file = Study(), None
    for path in paths:
        data = _read(path)
        if not is_study_file(data):
            study = study.with_files([SourceFile(path.name, data)])
            continue
        if study_file:
            raise InputError(
                f"{study_file} and {path} are both study files, each with its own settings. "
                "Give one of them."
            )
        try:
            study_file, saved = path, load_study(data)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        study = saved.with_files(study.files)
    return study


def _with_settings_file(study: "Study", path: Path) -> "Study":
    data = _read(path)
    # Windows PowerShell writes UTF-16. Any other guess could garble a part's name unseen.
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        given = study.settings.from_toml(data.decode("utf-16" if is_utf16 else "utf-8"))
        return study.with_settings(dict(_leaves(given.to_dict())))
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it again as UTF-8.") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _leaves(table: Mapping[str, Any], *parents: str) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Each value with its path, so that setting one part's price keeps the other parts'."""
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _leaves(value, *parents, key)
        else:
            yield (*parents, key), value


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def _unknown_parts(study: "Study") -> Iterator[Finding]:
    """The dashboard picks parts from a list; a settings file can misspell one."""
    from .study.life.all_parts import part_fits

    for group in ("life", "replacement"):
        for name in study.settings.get((group, "parts")):
            if name not in part_fits(study):
                message = (
                    f"The settings under {group}.parts name “{name}”, which is not a part in "
                    "these files, so they were not used. Check its spelling."
                )
                yield Finding("warning", message, component=name, setting=(group, "parts"))


def _render(study: "Study", form: str, raw: bool) -> bytes:
    from .report.catalog import build_report
    from .report.export import publish, to_html, to_xlsx
    from .report.export.privacy import screened, with_answers_restored
    from .report.json_view import to_json

    study = with_answers_restored(study)
    report = build_report(study)
    report = replace(report, findings=(*report.findings, *_unknown_parts(study)))
    if form == "json":
        return to_json(report if raw else screened(report, study)).encode()
    published = publish(report, study, raw=raw)
    return to_html(published).encode() if form == "html" else to_xlsx(published)


if __name__ == "__main__":
    sys.exit(main())
