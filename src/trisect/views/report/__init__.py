"""One self-contained page, for the people who must agree."""

from trisect.views.report.page import Report, report

__all__ = ["Report", "report"]
