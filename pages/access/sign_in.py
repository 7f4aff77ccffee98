"""Who is at this browser, and the page that asks."""

from datetime import UTC, datetime
from importlib.util import find_spec
from typing import TYPE_CHECKING, Literal

import streamlit as st

from core.common.findings import Finding, InputError
from core.store.access import SIGN_IN_LASTS, Hosting, Request, is_current, why_reachable
from pages.access import browser, server, settings
from pages.widgets.session import notify, take_notices
from pages.widgets.text import as_typed, show_findings, show_text

if TYPE_CHECKING:
    from core.store.password import PasswordGate

# A visitor works privately and stores nothing. A stranger has yet to sign in.
Role = Literal["editor", "visitor", "stranger"]

_TICKET = "wearline_ticket"


def role(hosting: Hosting | None = None) -> Role:
    """Worked out afresh on each run, so that a sign-in which has ended takes effect at once."""
    hosting = hosting or settings.hosting()
    if not hosting.has_sign_in:
        return "visitor" if _why_reachable(hosting) else "editor"
    if hosting.providers and _has_account() and hosting.allows(st.user.to_dict()):
        return "editor"
    return "editor" if hosting.password and _ticket() and _gate().admits(_ticket()) else "stranger"


def missing_setting() -> str:
    """For a visitor: why nothing can be saved, and the setting that would allow it."""
    reason = _why_reachable(settings.hosting())
    return (
        f"Saved studies and links are switched off, because others may reach this server "
        f"({reason}) and it has no sign-in. To switch them on, whoever runs it must set "
        "WEARLINE_PASSWORD, or OIDC with WEARLINE_ALLOWED_USERS."
    )


def show_sign_in(hosting: Hosting) -> None:
    with st.container(horizontal_alignment="center"), st.container(width=400):
        st.title("Sign in", anchor=False)
        show_findings(take_notices())
        if hosting.password:
            with st.form("sign-in", clear_on_submit=True, border=False):
                st.text_input(
                    "Password", type="password", key="password", autocomplete="current-password"
                )
                st.form_submit_button("Sign in", type="primary", on_click=_check_password)
        if hosting.providers:
            _show_providers(hosting)
    remember_ticket(hosting)


def remember_ticket(hosting: Hosting) -> None:
    if hosting.password:
        browser.keep_cookie(_TICKET, st.session_state.get(_TICKET), SIGN_IN_LASTS)


def show_sign_out(hosting: Hosting) -> None:
    if hosting.has_sign_in:
        st.button("Sign out", type="tertiary", icon=":material/logout:", on_click=_sign_out)


def _has_account() -> bool:
    return bool(st.user.get("is_logged_in")) and is_current(st.user.to_dict(), datetime.now(UTC))


def _show_providers(hosting: Hosting) -> None:
    if _has_account():
        who = st.user.get("email") or "This account"
        show_text(f"{who} is not an editor here. Ask for it to be added to WEARLINE_ALLOWED_USERS.")
        st.button("Use another account", on_click=st.logout)
        return
    if not find_spec("authlib"):
        show_text('Signing in with a work account needs its extra: pip install ".[oidc]".')
        return
    if st.user.get("is_logged_in"):
        hours = SIGN_IN_LASTS.total_seconds() / 3600
        show_text(f"Your sign-in has ended: it lasts {hours:g} hours. Your saved work is kept.")
    for provider in hosting.providers:
        label = f"Sign in with {as_typed(provider) if provider else 'your work account'}"
        if st.button(label, type="primary"):
            st.login(provider)


def _why_reachable(hosting: Hosting) -> str | None:
    request = Request(
        listen_address=st.get_option("server.address"),
        listen_port=st.get_option("server.port"),
        base_path=st.get_option("server.baseUrlPath"),
        headers=st.context.headers.to_dict(),
    )
    return why_reachable(hosting, request)


def _gate() -> "PasswordGate":
    from core.store.password import PasswordGate

    return PasswordGate(server.database(), settings.hosting().password)


def _ticket() -> str:
    return st.session_state.get(_TICKET, browser.cookie(_TICKET))


def _check_password() -> None:
    try:
        st.session_state[_TICKET] = _gate().sign_in(st.session_state["password"])
    except InputError as error:
        notify(Finding("error", str(error)))


def _sign_out() -> None:
    if ticket := _ticket():
        try:
            _gate().sign_out(ticket)
        except InputError as error:
            notify(Finding("error", str(error)))
            return
    st.session_state.clear()
    st.session_state[_TICKET] = ""
    if st.user.get("is_logged_in"):
        st.logout()
