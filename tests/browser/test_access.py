"""Who sees what on a hosted server: by password, through nginx, and by OIDC."""

import os
import re
import shutil
import subprocess
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from core.store.access import SIGN_IN_LASTS
from pages.widgets.shell import SCRIPTS
from tests.browser.driver import ROOT, Server, free_port, go_to, new_tab, settle, upload, visit
from tests.browser.oidc_provider import CLIENT_ID, Provider
from tests.browser.sharing import LIVES, PASSWORD, create_link, figures, press, screen, sign_in


def shows_only_the_sign_in(tab):
    expect(tab.locator("h1")).to_have_text(["Sign in"])
    return not re.sub("Skip to main content|Sign in|Password|visibility| ", "", screen(tab))


@contextmanager
def nginx(folder, port, server):
    """nginx on loopback, with the very block that the hosting guide gives."""
    program = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if program is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("nginx is not installed")
    guide = (ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
    location = re.search("```nginx(.*?)```", guide, re.DOTALL)[1]
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    (folder / "nginx.conf").write_text(f"""
        daemon off; master_process off; pid nginx.pid; events {{}}
        {"user root;" if os.geteuid() == 0 else ""}
        http {{
            access_log off;
            {" ".join(f"{kind}_temp_path {kind};" for kind in kinds)}
            server {{ listen 127.0.0.1:{port}; {location.replace("8501", str(server.port))} }}
        }}""")
    with subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as proxy:
        try:
            while not (folder / "nginx.pid").exists():
                assert proxy.poll() is None
            yield
        finally:
            proxy.terminate()


@pytest.mark.parametrize("path", [*SCRIPTS, "router"])
def test_a_cold_deep_link_shows_nothing_but_the_sign_in(tab, tmp_path, path):
    with Server(tmp_path, {"WEARLINE_PASSWORD": PASSWORD}) as server:
        visit(tab, f"{server.url}/{path}")
        if path in SCRIPTS and path != "overview":
            assert shows_only_the_sign_in(tab), screen(tab)
        expect(tab.locator("h1")).to_have_text(["Sign in"])
        expect(tab.locator(".st-key-controls, [data-testid=stSidebarNav]")).to_have_count(0)


def test_behind_nginx_on_a_sub_path_with_a_password(browser, tab, tmp_path):
    port = free_port()
    public = f"http://127.0.0.1:{port}/wearline"
    env = {"WEARLINE_PASSWORD": PASSWORD, "WEARLINE_PUBLIC_URL": public}
    with Server(tmp_path, env, base_path="/wearline") as server, nginx(tmp_path, port, server):
        visit(tab, f"{public}/life")
        sign_in(tab, "wrong")
        assert "That password is wrong." in screen(tab)
        sign_in(tab)
        expect(tab.locator("h1")).to_have_text(["Part life"])
        upload(tab, LIVES)
        go_to(tab, "Overview")
        overview, study_address = figures(tab), tab.url

        server.stop()
        server.start()
        visit(tab, f"{public}/share")  # still signed in, and on the same study
        link = create_link(tab)
        assert re.fullmatch(rf"{public}/\?share=[0-9a-f]{{40}}", link)
        with tab.expect_download() as download:
            press(tab, "Excel workbook")
        assert download.value.failure() is None

        manager = new_tab(browser)
        visit(manager, link)
        assert figures(manager) == overview
        visit(manager, study_address)
        assert shows_only_the_sign_in(manager)

        manager.context.add_cookies(tab.context.cookies())
        press(tab, "Sign out")
        expect(tab.locator("h1")).to_have_text(["Sign in"])
        visit(manager, study_address)  # the ticket has ended on the server too
        assert shows_only_the_sign_in(manager)
        manager.context.close()


def test_through_a_proxy_with_no_sign_in_a_visitor_works_privately(browser, tab, tmp_path):
    with Server(tmp_path) as own:
        visit(tab, own.url)
        upload(tab, LIVES)
        owners_study = tab.url.split("?")[1]
        tab.goto("about:blank")

    port = free_port()
    public = f"http://127.0.0.1:{port}/wearline"
    with Server(tmp_path, base_path="/wearline") as server, nginx(tmp_path, port, server):
        visit(tab, f"{public}/share?{owners_study}")
        assert "WEARLINE_PASSWORD" in screen(tab)
        assert not re.search(f"{LIVES.name}|Create link|Study name", screen(tab))
        upload(tab, LIVES.with_name("mill_liners.csv"))

        other = new_tab(browser)
        visit(other, tab.url)
        assert "mill_liners.csv" not in screen(other)
        other.context.close()
    assert not any(b"mill_liners" in file.read_bytes() for file in tmp_path.glob("wearline.db*"))


def test_the_main_file_that_the_guide_names_for_community_cloud(browser, tab, tmp_path):
    guide = (ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
    script = re.search(r"`(\S+)` as the main file", guide)[1]
    secrets = tmp_path / "secrets.toml"
    secrets.write_text(f'WEARLINE_PASSWORD = "{PASSWORD}"')
    # As under the `streamlit` command, the working folder is not on the import path.
    with Server(
        tmp_path, {"PYTHONSAFEPATH": "1"}, [f"--secrets.files={secrets}"], script
    ) as server:
        visit(tab, f"{server.url}/share")
        assert shows_only_the_sign_in(tab), screen(tab)
        sign_in(tab)
        link = create_link(tab)
        manager = new_tab(browser)
        visit(manager, link)
        tab.get_by_test_id("stSidebarNav").get_by_role("link", name="Overview").click()
        press(tab, "Try it with an example")
        settle(tab)
        assert figures(manager) == figures(tab)
        manager.context.close()


@contextmanager
def oidc_server(folder):
    secrets = folder / "secrets.toml"
    server = Server(folder, options=[f"--secrets.files={secrets}"])
    with Provider() as provider:
        secrets.write_text(f"""
            WEARLINE_ALLOWED_USERS = "editor@mine.example"
            [auth]
            redirect_uri = "{server.url}/oauth2callback"
            cookie_secret = "only for this test, and long enough"
            client_id = "{CLIENT_ID}"
            client_secret = "unused"
            server_metadata_url = "{provider.url}/.well-known/openid-configuration"
        """)
        with server:
            yield server, provider


def test_oidc_admits_only_those_on_the_list(tab, tmp_path):
    with oidc_server(tmp_path) as (server, provider):
        provider.email = "other@mine.example"
        visit(tab, server.url)
        press(tab, "Sign in with your work account")
        tab.get_by_text("other@mine.example is not an editor here").wait_for()
        expect(tab.get_by_test_id("stSidebarNav")).to_have_count(0)

        provider.email = "editor@mine.example"
        press(tab, "Use another account")
        tab.wait_for_timeout(2000)
        settle(tab)
        press(tab, "Sign in with your work account")
        expect(tab.locator("h1")).to_have_text(["Wearline"])
        press(tab, "Sign out")
        expect(tab.locator("h1")).to_have_text(["Sign in"])


def test_an_oidc_sign_in_ends_in_an_open_tab_and_the_provider_is_asked_again(tab, tmp_path):
    with oidc_server(tmp_path) as (server, provider):
        provider.email = "editor@mine.example"
        visit(tab, server.url)
        press(tab, "Sign in with your work account")
        expect(tab.locator("h1")).to_have_text(["Wearline"])
        upload(tab, LIVES)
        press(tab, "Sign out")
        expect(tab.locator("h1")).to_have_text(["Sign in"])
        tab.wait_for_timeout(2000)

        seconds_left = 20
        provider.age_seconds = int(SIGN_IN_LASTS.total_seconds()) - seconds_left
        press(tab, "Sign in with your work account")
        expect(tab.locator("h1")).to_have_text(["Overview"])
        tab.wait_for_timeout(1000 * seconds_left)
        tab.get_by_test_id("stSidebarNav").get_by_role("link", name="Share").click()
        tab.get_by_text("Your sign-in has ended: it lasts 12 hours").wait_for()
        visit(tab, f"{server.url}/share")  # Streamlit's cookie is still there
        expect(tab.locator("h1")).to_have_text(["Sign in"])

        provider.age_seconds = 0
        press(tab, "Sign in with your work account")
        expect(tab.get_by_test_id("stSidebar")).to_contain_text("Saved: Roller lives")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (
            b'\nWEARLINE_PASSWORD = "mine\\pass-2024"',
            "secrets.toml, line 2: this is not valid TOML",
        ),
        (
            'WEARLINE_PASSWORD = "x"'.encode("utf-16"),
            "secrets.toml, line 1: save the file as UTF-8",
        ),
        (None, "secrets.toml: secrets.files names this, but it does not exist"),
    ],
    ids=["backslash", "utf-16", "absent"],
)
def test_a_server_with_an_unreadable_setting_does_not_start(tmp_path, content, said):
    secrets = tmp_path / "secrets.toml"
    if content:
        secrets.write_bytes(content)
    server = Server(tmp_path, options=[f"--secrets.files={secrets}"])
    with pytest.raises(RuntimeError, match=said) as raised, server:
        pass
    assert server.process.returncode == 1
    assert not re.search("Traceback|pass-2024", str(raised.value))


@pytest.mark.parametrize("script", ["app.py", "pages/server/cloud.py"])
def test_a_setting_that_is_spoilt_while_serving_closes_every_page(tab, tmp_path, script):
    secrets, sound = tmp_path / "secrets.toml", f'WEARLINE_PASSWORD = "{PASSWORD}"'
    secrets.write_text(sound)
    with Server(tmp_path, options=[f"--secrets.files={secrets}"], script=script) as server:
        visit(tab, f"{server.url}/share")
        sign_in(tab)
        link = create_link(tab)
        for content, said in (
            ('WEARLINE_PASSWORD = "mine\\pass-2024"', "secrets.toml, line 1"),
            ("# emptied", "was set and is now gone"),
        ):
            secrets.write_text(content)
            for address in (server.url, link):
                tab.goto(address)
                tab.get_by_text(said).wait_for()
                expect(tab.locator("h1")).to_have_text(["Wearline is not serving"])
                expect(tab.locator(".st-key-controls, [data-testid=stSidebarNav]")).to_have_count(0)
        secrets.write_text(sound)
        tab.goto(server.url)
        expect(tab.locator("h1")).to_have_text(["Wearline"])
