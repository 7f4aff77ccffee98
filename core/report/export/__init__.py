"""Reports for people outside the dashboard: an edition of a report, as HTML or as a workbook."""

from .edition import Edition, publish
from .html import to_html
from .xlsx import to_xlsx

__all__ = ["Edition", "publish", "to_html", "to_xlsx"]
