"""The number in a key figure's text. Old snapshots hold only the text, so it is read back."""

import re
from dataclasses import dataclass
from decimal import Decimal

_CURRENCY = r"(?:[A-Z]{0,2}\$|[£€¥₹])"
_NUMBER = re.compile(
    rf"(?P<lead>(?:p )?[<>=] ?)?(?P<sign>[-−+])?(?P<currency>{_CURRENCY})?"
    r"(?P<digits>(?:0|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d*)(?:\.(?P<decimals>\d+))?(?P<power>e[-+]\d+)?)"
    r"(?P<percent>%)?(?P<rest>×|\s.*)?"
)
_DATE = re.compile(r"\d+ [A-Z][a-z]{2} \d{4}")


@dataclass(frozen=True)
class FigureValue:
    """`pattern` is Excel's format for the digits that were shown. A range has a `high` too."""

    number: float
    unit: str
    pattern: str
    high: float | None = None


def figure_value(text: str, currency: str = "") -> FigureValue | None:
    """None where the figure is a name, a date or a dash."""
    low, _, high = text.partition(" to ")
    first, last = _single(low, currency), _single(high, currency)
    if first and last and first.unit in ("", last.unit):
        return FigureValue(first.number, last.unit, first.pattern, last.number)
    return _single(text, currency)


def _single(text: str, currency: str) -> FigureValue | None:
    found = _NUMBER.fullmatch(text)
    if found is None or _DATE.match(text):
        return None
    rest = (found["rest"] or "").strip()
    # `quantity` and `money` bind a unit with a no-break space; "3 North" is a name.
    if (found["rest"] or "").startswith(" ") and rest[:1].isupper() and rest != currency:
        return None
    number = Decimal(found["digits"].replace(",", "")) / (100 if found["percent"] else 1)
    pattern = "0" if found["percent"] or found["power"] else "#,##0"
    if found["decimals"]:
        pattern += "." + "0" * len(found["decimals"])
    pattern += "E+00" if found["power"] else found["percent"] or ""
    lead = found["lead"] or ""
    if bound := lead.strip("p ="):
        pattern = f'"{bound}"{pattern}'
    elif found["sign"] == "+":
        pattern = f"+{pattern};-{pattern}"
    units = (found["currency"], found["percent"], rest, "p-value" * lead.startswith("p"))
    sign = -1 if found["sign"] in ("-", "−") else 1
    return FigureValue(sign * float(number), " ".join(filter(None, units)), pattern)
