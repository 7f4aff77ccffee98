from datetime import timedelta

import pytest

from core.store.links import Links
from core.store.studies import Studies


@pytest.fixture
def links(database):
    return Links(database)


def test_each_link_opens_its_own_snapshot(links):
    first, second = links.create("β = 2", "March"), links.create("β = 3", "March")
    assert len(bytes.fromhex(first.token)) * 8 >= 128
    assert (links.snapshot(first.token), links.snapshot(second.token)) == ("β = 2", "β = 3")


def test_wrong_expired_and_revoked_links_get_the_same_answer(links, clock):
    expiring = links.create("a", "Expiring", lifetime=timedelta(days=7))
    clock.advance(days=1)
    revoked = links.create("b", "Revoked")
    clock.advance(days=5, hours=23)
    kept = links.create("c", "Kept")
    assert links.is_live(expiring.token)
    assert links.is_live(revoked.token)

    clock.advance(hours=1)
    links.revoke(revoked.token)

    for token in (expiring.token, revoked.token, "0" * 40, kept.token[:-1], "", "%", "\0"):
        assert links.snapshot(token) is None
        assert not links.is_live(token)
    assert links.entries()[0] == kept
    assert [link.state for link in links.entries()] == ["live", "revoked", "expired"]


def test_a_link_outlives_its_study(links, database, study_of):
    studies = Studies(database)
    entry = studies.create(study_of())
    link = links.create("frozen", "March", entry.id)
    studies.delete(entry.id)
    assert links.snapshot(link.token) == "frozen"
