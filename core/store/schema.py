"""The tables. Any change here needs a new `VERSION`, an upgrade step and a new fixture."""

from datetime import UTC, datetime

from sqlalchemy import (
    Column,
    DateTime,
    Dialect,
    ForeignKey,
    Integer,
    LargeBinary,
    MetaData,
    String,
    Table,
    Text,
    TypeDecorator,
)

VERSION = 2


class Moment(TypeDecorator[datetime]):
    """A time held in UTC without a zone, which both databases store and compare alike."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


metadata = MetaData()

format_version = Table("wearline_format", metadata, Column("version", Integer, nullable=False))

studies = Table(
    "wearline_studies",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("name", Text, nullable=False),  # "" until someone names it
    Column("revision", Integer, nullable=False),
    Column("settings", Text, nullable=False),  # TOML, as in a settings file
    Column("example_edits", Text, nullable=False),  # JSON: {example: [[path, value], ...]}
    Column("saved_at", Moment, nullable=False),
)

study_files = Table(
    "wearline_study_files",
    metadata,
    Column("study_id", ForeignKey(studies.c.id), primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("digest", String(64), nullable=False),
)

# A file's bytes, held once however many studies use them.
chunks = Table(
    "wearline_chunks",
    metadata,
    Column("digest", String(64), primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("data", LargeBinary, nullable=False),
)

links = Table(
    "wearline_links",
    metadata,
    Column("token", String(64), primary_key=True),
    Column("study_id", String(32)),  # no foreign key: a link outlives its study
    Column("title", Text, nullable=False),
    Column("created_at", Moment, nullable=False),
    Column("expires_at", Moment),
    Column("revoked_at", Moment),
    Column("snapshot", LargeBinary),  # compressed JSON; erased on revoking; none if it has editions
)

# Of the links that follow a study. They are erased on revoking.
editions = Table(
    "wearline_editions",
    metadata,
    Column("token", ForeignKey(links.c.token), primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("published_at", Moment, nullable=False),
    Column("contents", Text, nullable=False),  # JSON: its title, its pages and whether it is raw
    Column("digest", Text, nullable=False),  # JSON: what the next edition is compared with
    Column("snapshot", LargeBinary, nullable=False),
)

sign_ins = Table(
    "wearline_sign_ins",
    metadata,
    Column("fingerprint", String(64), primary_key=True),
    Column("expires_at", Moment, nullable=False),
)

# At most one row: the present run of wrong passwords.
wrong_guesses = Table(
    "wearline_wrong_guesses",
    metadata,
    Column("guesses", Integer, nullable=False),
    Column("last_at", Moment, nullable=False),
)
