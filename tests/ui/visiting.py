"""The app without a browser, through Streamlit's test harness.

What a planner does has the same name here as in `tests/browser/driving.py`.
"""

import base64
import functools
import json
import re
from concurrent.futures import wait
from dataclasses import replace
from html import unescape
from importlib.resources import files
from pathlib import Path

from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest

from reliefplan.storage.bundled import APP_FOLDER
from reliefplan.ui.state import OWN, Visit, Workspace

SECTIONS = {
    "explore": ["tables", "field", "fairness", "own", "downloads"],
    "compare": ["budget", "curves", "pinned"],
    "sensitivity": ["experiments", "stress"],
    "method": ["idea", "frank-wolfe"],
    "data": [None],
}
VIEWS = [(page, section) for page, sections in SECTIONS.items() for section in sections]


@functools.cache
def _components():
    """The harness would search every installed package for these, at each visit."""
    manager = BidiComponentManager()
    manager.discover_and_register_components(start_file_watching=False)
    return manager


def start(own=None, **query):
    """Open the app. An `own` scenario with a budget counts as having its price typed too."""
    app = AppTest.from_file(
        str(files("reliefplan") / "ui" / "shell" / "every_page.py"), default_timeout=300
    )
    app._bidi_component_manager = _components()
    app.query_params.update(query)
    if own is not None:
        workspaces = {OWN: Workspace(replace(own, price_given=own.budget is not None), tiles=False)}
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
    return _run(app, patient)


def _run(app, patient=True):
    app.run()
    while patient and "cancel-" in str([button.key for button in app.button]):
        wait([job.future for job in jobs(app).values()])
        app.run()
    assert not app.exception
    assert "fault of its own" not in text(app)
    return app


def jobs(app):
    return {name: slot.job for name, slot in app.session_state["jobs"].items()}


def field(app, label):
    """Return the first control with this label."""
    kinds = "text_input", "number_input", "selectbox", "multiselect", "radio", "slider"
    found = [each for kind in kinds for each in app.get(kind) if each.label == label]
    assert found, f"no control is labelled {label!r}"
    return found[0]


def type_into(app, label, value):
    control = field(app, label)
    control.set_value(str(value) if control.type == "text_input" else value)
    return _run(app)


def choose(app, label, option):
    """Choose an option as it is shown. Where several may be chosen, it is added to them."""
    control = field(app, label)
    assert option in control.options
    # The harness wants the option's key. `widgets.choice` looks labels up in a dictionary.
    (value,) = [key for key, shown in control.format_func.__self__.items() if shown == option]
    control.set_value([*control.value, value] if control.type == "multiselect" else value)
    return _run(app)


def press(app, name):
    found = [button for button in app.button if button.label == name]
    assert found and not found[0].disabled, f"{name!r} cannot be pressed"
    found[0].click()
    return _run(app)


def upload(app, *dropped, box="villages"):
    """Drop files in a box. Each is a path, or a name with its bytes."""
    named = [(each.name, each.read_bytes()) if isinstance(each, Path) else each for each in dropped]
    (uploader,) = [each for each in app.file_uploader if each.key.startswith(f"upload-{box}-")]
    uploader.set_value([(name, data, "application/octet-stream") for name, data in named])
    return _run(app)


def _bodies(part):
    bodies = (element.proto.body for element in part.get("html"))
    return [body for body in bodies if not body.startswith(("<script", "<style"))]


def _words(html):
    return unescape(re.sub(r"<[^>]+>", " ", html))


def text(part):
    """Return the text of the app, or of a part such as `app.main`, without its controls."""
    return _words(" ".join(_bodies(part)))


def text_and_labels(part):
    labels = [getattr(element, "label", "") for element in part]
    return " ".join([text(part), *labels])


def _first(app, style):
    found = [body for body in _bodies(app.main) if style in body.partition(">")[0]]
    assert found, f"the page has no {style}"
    return re.sub(" +", " ", _words(found[0])).strip()


def lead(app):
    return _first(app, "rp-lead")


def warning(app):
    return _first(app, "rp-warning")


def row(app, holding):
    """Return the cells of the first row of a table that holds this text."""
    rows = re.findall(r"<tr>(.*?)</tr>", " ".join(_bodies(app.main)))
    found = [each for each in rows if holding in _words(each)]
    assert found, f"no row holds {holding!r}"
    return [_words(cell).strip() for cell in re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", found[0])]


def traces(app, chart):
    (found,) = [each for each in app.get("plotly_chart") if each.proto.id.endswith(f"-{chart}")]
    return json.loads(found.proto.spec)["data"]


def centres_on_maps(app):
    """Return how many centres each map is given to draw."""
    counts = []
    for each in app.get("component_instance"):
        script = json.loads(each.proto.json_args)["feature_group"]
        drawing = json.loads(base64.b64decode(re.search(r"[\w+/]{100,}=*", script)[0]))
        counts.append(sum(site["open"] for site in drawing["sites"]))
    return counts
