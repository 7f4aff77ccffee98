"""What the browser keeps or does for us, which Streamlit has no call for."""

import json
import re
from datetime import timedelta

import streamlit as st

_RERUN_ON_RECONNECTING = """
window.wearlineConnection ??= new MutationObserver(([change]) => {
  if (change.target.dataset.testConnectionState !== "CONNECTED") return;
  for (const type of ["keydown", "keyup"]) {
    document.body.dispatchEvent(new KeyboardEvent(type, {key: "r", keyCode: 82, bubbles: true}));
  }
});
window.wearlineConnection.observe(
  document.querySelector(".stApp"), {attributeFilter: ["data-test-connection-state"]}
);
"""


def rerun_on_reconnecting() -> None:
    """Press Streamlit's rerun key when the connection returns.

    After a restart, Streamlit would start its new session only at the next edit, and lose it.
    """
    run_script("reconnect", _RERUN_ON_RECONNECTING)


def cookie(name: str) -> str:
    """One of our cookies, which all hold hex digits, as it was when this tab connected."""
    value = st.context.cookies.get(name)
    return value if isinstance(value, str) and re.fullmatch("[0-9a-f]{1,64}", value) else ""


def keep_cookie(name: str, value: str | None, lifetime: timedelta) -> None:
    """An empty value removes the cookie, and None leaves it as it is."""
    path = "/" + st.get_option("server.baseUrlPath").strip("/")
    seconds = lifetime.total_seconds() if value else 0
    line = json.dumps(f"{name}={value}; Path={path}; SameSite=Strict; Max-Age={seconds:.0f}")
    secure = "(location.protocol === 'https:' ? '; Secure' : '')"
    run_script(name, "" if value is None else f"document.cookie = {line} + {secure};")


def run_script(name: str, script: str) -> None:
    """Runs again only when `script` changes. Never pass it users' text."""
    # The container is there even with nothing to run, so that the page after it never shifts.
    with st.container(key=f"script-{name}"):
        if script:
            st.html(f"<span></span><script>{script}</script>", unsafe_allow_javascript=True)
