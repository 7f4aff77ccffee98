from concurrent.futures import ThreadPoolExecutor

import pytest

from core.store.password import PasswordGate, SignInError

PASSWORD = "drobilica-ključ"


def refusal(database, guess):
    """Each guess comes through a new gate, as from a new session."""
    with pytest.raises(SignInError) as raised:
        PasswordGate(database, PASSWORD).sign_in(guess)
    return str(raised.value)


def test_a_ticket_ends_with_time_signing_out_or_a_new_password(database, clock):
    gate = PasswordGate(database, PASSWORD)
    ticket, other = gate.sign_in(PASSWORD), gate.sign_in(PASSWORD)
    assert gate.admits(ticket)
    assert not any(map(gate.admits, ["", PASSWORD, ticket[:-1]]))
    assert not PasswordGate(database, "changed").admits(ticket)
    gate.sign_out(other)
    assert (gate.admits(ticket), gate.admits(other)) == (True, False)
    clock.advance(hours=12)
    assert not gate.admits(ticket)


def test_wrong_guesses_are_slowed_across_sessions(database, clock):
    assert [refusal(database, guess) for guess in ("", "x")] == ["That password is wrong."] * 2
    for wait in (2, 4, 8, 16, 32, 60, 60):
        assert refusal(database, PASSWORD[:-1]) == "That password is wrong."
        # The right password gets the same words, or the wait would hide nothing.
        assert refusal(database, PASSWORD) == refusal(database, "x")
        assert refusal(database, "x").endswith(f"in {wait} s.")
        clock.advance(seconds=wait)
    assert PasswordGate(database, PASSWORD).sign_in(PASSWORD)


def test_guesses_made_at_once_are_all_counted(database):
    with ThreadPoolExecutor(10) as pool:
        answers = list(pool.map(refusal, [database] * 10, "0123456789"))
    assert answers.count("That password is wrong.") == 3


def test_old_mistakes_are_forgotten(database, clock):
    for _ in range(2):
        assert {refusal(database, "x") for _ in range(3)} == {"That password is wrong."}
        clock.advance(minutes=16)
