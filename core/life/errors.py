"""The answer "these lives fix no estimate"."""

from ..common.findings import InputError


class NoFiniteEstimateError(InputError):
    """The lives are valid, but the model has no best fit to them. The message says why."""
