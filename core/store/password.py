"""Signing in with the shared password.

Wrong guesses are counted in the database, so a new tab, a restart or another replica gives no
fresh start. They are not counted per address, which a client can forge.
"""

import hashlib
import hmac
import math
import secrets
from datetime import timedelta

import sqlalchemy as sql

from ..common.findings import InputError
from .access import SIGN_IN_LASTS
from .database import Database
from .schema import sign_ins, wrong_guesses

_FREE_GUESSES = 3
_LONGEST_WAIT_SECONDS = 60
_FORGOTTEN_AFTER = timedelta(minutes=15)


class SignInError(InputError):
    """The password was wrong, or it is too soon to try again."""


class PasswordGate:
    def __init__(self, database: Database, password: str) -> None:
        self._database = database
        self._key = _digest(password)

    def sign_in(self, guess: str) -> str:
        """Return a ticket for the browser to keep. During a wait, no guess is looked at."""
        with self._database.writing() as connection:
            now = self._database.now()
            guesses, last_at = connection.execute(sql.select(wrong_guesses)).first() or (0, now)
            if now - last_at > _FORGOTTEN_AFTER:
                guesses = 0
            wait = _wait_after(guesses) - max((now - last_at).total_seconds(), 0)
            if wait > 0:
                raise SignInError(f"Too many wrong passwords. Try again in {math.ceil(wait)} s.")
            connection.execute(wrong_guesses.delete())
            # Digests have one length, so the time taken tells nothing of the password's either.
            if hmac.compare_digest(_digest(guess), self._key):
                ticket = secrets.token_hex(32)
                connection.execute(sign_ins.delete().where(sign_ins.c.expires_at <= now))
                row = {"fingerprint": self._fingerprint(ticket), "expires_at": now + SIGN_IN_LASTS}
                connection.execute(sign_ins.insert(), row)
                return ticket
            connection.execute(wrong_guesses.insert().values(guesses=guesses + 1, last_at=now))
        raise SignInError("That password is wrong.")

    def admits(self, ticket: str) -> bool:
        valid = sql.exists().where(
            sign_ins.c.fingerprint == self._fingerprint(ticket),
            sign_ins.c.expires_at > self._database.now(),
        )
        with self._database.reading() as connection:
            return bool(connection.scalar(sql.select(valid)))

    def sign_out(self, ticket: str) -> None:
        with self._database.writing() as connection:
            fingerprint = self._fingerprint(ticket)
            connection.execute(sign_ins.delete().where(sign_ins.c.fingerprint == fingerprint))

    def _fingerprint(self, ticket: str) -> str:
        # Keyed by the password: changing it signs everyone out, and a backup holds no ticket.
        return hmac.new(self._key, _digest(ticket), "sha256").hexdigest()


def _digest(text: str) -> bytes:
    return hashlib.sha256(text.encode(errors="surrogatepass")).digest()


def _wait_after(guesses: int) -> int:
    if guesses < _FREE_GUESSES:
        return 0
    return min(2 ** (guesses - _FREE_GUESSES + 1), _LONGEST_WAIT_SECONDS)
