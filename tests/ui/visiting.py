"""The app without a browser, through Streamlit's test harness."""

import re
from concurrent.futures import wait
from html import unescape
from importlib.resources import files

from streamlit.testing.v1 import AppTest

from reliefplan.storage.bundled import APP_FOLDER
from reliefplan.ui.state import OWN, Visit, Workspace

SECTIONS = {
    "explore": ["tables", "fairness", "own", "downloads"],
    "compare": ["budget", "curves", "pinned"],
    "sensitivity": ["experiments", "stress"],
    "method": ["idea", "frank-wolfe"],
    "data": [None],
}
VIEWS = [(page, section) for page, sections in SECTIONS.items() for section in sections]


def start(own=None, **query):
    app = AppTest.from_file(
        str(files("reliefplan") / "ui" / "shell" / "every_page.py"), default_timeout=300
    )
    app.query_params.update(query)
    if own is not None:
        workspaces = {OWN: Workspace(own, tiles=False)}
        app.session_state["visit"] = Visit(query.get("lang", "en"), OWN, workspaces)
        app.session_state["has-begun"] = True
    return app.run()


def view(app, page, section=None, patient=True):
    """Show one section of a page, with its background work done if `patient`."""
    app.switch_page(str(APP_FOLDER / "pages" / f"{page}.py"))
    app.session_state["remembered"] = {f"{page}-section": section}
    for language in "en", "fr":
        if (tabs := f"{page}-section-{language}") in app.session_state:
            del app.session_state[tabs]
    app.run()
    while patient and "cancel-" in str([button.key for button in app.button]):
        wait([job.future for job in jobs(app).values()])
        app.run()
    assert not app.exception
    assert "fault of its own" not in text(app)
    return app


def jobs(app):
    return {name: slot.job for name, slot in app.session_state["jobs"].items()}


def text(app):
    bodies = (element.proto.body for element in app.get("html"))
    visible = " ".join(body for body in bodies if not body.startswith(("<script", "<style")))
    return unescape(re.sub(r"<[^>]+>", " ", visible))
