"""What can go wrong with stored things. Every message is written for the user."""

from ..common.findings import InputError


class StoreError(InputError):
    """The database cannot be used, or does not hold what was asked for."""


class MissingStudyError(StoreError):
    def __init__(self) -> None:
        super().__init__("This study no longer exists: it was deleted.")


class ConflictError(StoreError):
    def __init__(self) -> None:
        super().__init__("This study was changed in another tab, or by someone else.")


def refuse_newer(what: str, version: int, supported: int) -> None:
    if version > supported:
        raise StoreError(
            f"{what} has format version {version}, and this release of Wearline reads up to "
            f"version {supported}. Update Wearline to open it."
        )
