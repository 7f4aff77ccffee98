import io

import openpyxl
import pytest

from core.logs.reading import ReadingSettings, read_file
from core.logs.source import SourceFile


@pytest.fixture
def read(caplog):
    """Read text or bytes. A crash that `read_file` turned into a refusal fails the test."""

    def run(content, name="log.csv", **settings):
        data = content.encode() if isinstance(content, str) else content
        reading = read_file(SourceFile(name, data), ReadingSettings(**settings))
        assert not [record for record in caplog.records if record.exc_info]
        return reading

    return run


@pytest.fixture
def table(read):
    """The one table of a file that reads with no question."""

    def run(content, **settings):
        reading = read(content, **settings)
        assert not [f.message for f in reading.findings if f.level in ("error", "question")]
        (only,) = reading.tables
        return only

    return run


@pytest.fixture
def xlsx():
    def build(merge=(), hidden=(), **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            sheet.sheet_state = "hidden" if name in hidden else "visible"
            for row in rows:
                sheet.append(row)
            for cells in merge:
                sheet.merge_cells(cells)
        buffer = io.BytesIO()
        book.save(buffer)
        return buffer.getvalue()

    return build
