"""Conversions between units that measure the same thing."""

HOURS = {
    "s": 1 / 3600,
    "min": 1 / 60,
    "h": 1.0,
    "d": 24.0,
    "wk": 168.0,
    "mo": 730.0,
    "y": 8760.0,
}

# Hours and days are apart: a day on the calendar is seldom 24 hours of running.
_FAMILIES = {
    "h": {unit: HOURS[unit] for unit in ("s", "min", "h")},
    "d": {unit: HOURS[unit] / 24 for unit in ("d", "wk", "mo", "y")},
    "t": {"t": 1.0, "kt": 1e3, "Mt": 1e6},
    "km": {"km": 1.0, "mi": 1.609344},
}


def base_unit(unit: str) -> tuple[str, float]:
    """The unit that lives in `unit` can be pooled in, and the factor that takes them there."""
    for base, factors in _FAMILIES.items():
        if unit in factors:
            return base, factors[unit]
    return unit, 1.0
