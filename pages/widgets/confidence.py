"""The confidence level, asked for in the same words on every page."""

from pages.widgets import setting


def confidence_input(path: str = "life.confidence", most: float = 99.9) -> None:
    setting.number(
        path,
        "Confidence (%)",
        scale=100,
        min_value=50,
        max_value=most,
        help="How often the intervals and bands hold the true value. They are two-sided.",
    )
