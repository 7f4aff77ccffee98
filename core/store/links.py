"""Share links: a frozen snapshot, or a study's editions, behind a token that cannot be guessed."""

import re
import secrets
import zlib
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Literal

import sqlalchemy as sql

from .database import Database, erase, plain_line
from .schema import editions, links

# 160 bits, in hex: mail programs drop a "-" or "_" from the end of an address.
_TOKEN_BYTES = 20
_TOKEN = re.compile("[0-9a-f]{40}")


@dataclass(frozen=True)
class Link:
    token: str
    study_id: str | None
    title: str
    created_at: datetime
    expires_at: datetime | None
    state: Literal["live", "expired", "revoked"]
    editions: int = 0  # none for a frozen link


class Links:
    """A wrong, expired or revoked token all get the same answer: nothing."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def create(
        self,
        snapshot: str,
        title: str,
        study_id: str | None = None,
        lifetime: timedelta | None = None,
    ) -> Link:
        with self._database.writing() as connection:
            return insert_link(
                connection, snapshot, title, study_id, self._database.now(), lifetime
            )

    def entries(self) -> list[Link]:
        """Every link, the newest first."""
        with self._database.reading() as connection:
            return self.read_entries(connection)

    def read_entries(self, connection: sql.Connection) -> list[Link]:
        state = sql.case(
            (self._live(), "live"), (links.c.revoked_at.is_(None), "expired"), else_="revoked"
        )
        query = sql.select(
            links.c.token,
            links.c.study_id,
            links.c.title,
            links.c.created_at,
            links.c.expires_at,
            state,
            sql.select(sql.func.count()).where(editions.c.token == links.c.token).scalar_subquery(),
        )
        return [Link(*row) for row in connection.execute(query.order_by(links.c.created_at.desc()))]

    def is_live(self, token: str) -> bool:
        return bool(self._read(sql.select(links.c.token), token))

    def editions(self, token: str) -> dict[int, datetime]:
        """When each was published, the latest first. Empty for a frozen link."""
        query = sql.select(editions.c.number, editions.c.published_at).join(links)
        return dict(self._read(query.order_by(editions.c.number.desc()), token))

    def snapshot(self, token: str, number: int | None = None) -> str | None:
        """A frozen link's; or the edition with that `number`, or else the latest."""
        packed = sql.func.coalesce(editions.c.snapshot, links.c.snapshot, type_=sql.LargeBinary)
        query = sql.select(packed).select_from(links.outerjoin(editions))
        query = query if number is None else query.where(editions.c.number == number)
        rows = self._read(query.order_by(editions.c.number.desc()).limit(1), token)
        return zlib.decompress(rows[0][0]).decode() if rows else None

    def revoke(self, token: str) -> None:
        with self._database.writing() as connection:
            erase(connection, editions.delete().where(editions.c.token == token))
            erase(
                connection,
                links.update()
                .where(links.c.token == token, links.c.revoked_at.is_(None))
                .values(revoked_at=self._database.now(), snapshot=None),
            )

    def _live(self) -> sql.ColumnElement[bool]:
        unexpired = links.c.expires_at.is_(None) | (links.c.expires_at > self._database.now())
        return links.c.revoked_at.is_(None) & unexpired

    def _read(self, query: sql.Select[Any], token: str) -> list[Any]:
        if not _TOKEN.fullmatch(token):
            return []
        with self._database.reading() as connection:
            rows = connection.execute(query.where(links.c.token == token, self._live()))
            return [tuple(row) for row in rows]


def insert_link(
    connection: sql.Connection,
    snapshot: str | None,
    title: str,
    study_id: str | None,
    now: datetime,
    lifetime: timedelta | None,
) -> Link:
    expires_at = None if lifetime is None else now + lifetime
    link = Link(
        secrets.token_hex(_TOKEN_BYTES), study_id, plain_line(title), now, expires_at, "live"
    )
    row = {key: value for key, value in vars(link).items() if key in links.c}
    packed = None if snapshot is None else zlib.compress(snapshot.encode())
    connection.execute(links.insert(), row | {"snapshot": packed})
    return link
