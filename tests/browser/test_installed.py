"""CI runs this file against a wheel installed outside the checkout."""

import json
import subprocess

import psutil
from playwright.sync_api import expect

from benchmarks.app_server import app_command, running_app
from tests.browser.driving import expect_centres, go_to, lead


def test_the_command_finds_its_data_and_templates_from_any_folder(tmp_path):
    def run(*arguments):
        return subprocess.run(
            [*app_command(), *arguments], cwd=tmp_path, capture_output=True, check=True
        )

    assert json.loads(run("plan", "koul", "--budget", "500000", "--json").stdout)["cost"] == 493_860
    run("export", "koul", "--budget", "500000", "--out", "plan.html", "--language", "fr")
    assert "Plan de distribution" in (tmp_path / "plan.html").read_text(encoding="utf-8")


def test_a_fresh_server_takes_a_deep_link_and_listens_on_loopback_only(new_page):
    with running_app() as app:
        page = new_page(base_url=app.url)
        page.goto("/method?lang=fr")
        expect(page.locator(".katex")).to_have_count(5)
        go_to(page, "Explorer")
        expect(lead(page)).to_contain_text("493 860")
        expect_centres(page, 9)
        server = psutil.Process(app.pid)
        sockets = [each for p in (server, *server.children()) for each in p.net_connections()]
        listening = {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN}
        assert listening and listening <= {"127.0.0.1", "::1"}
