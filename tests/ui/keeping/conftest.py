import pytest
import streamlit as st

from reliefplan.ui import state
from reliefplan.ui.keeping import cookie
from reliefplan.ui.keeping.keeper import keeper
from reliefplan.ui.shell import links


class Address(dict):
    def to_dict(self):
        return dict(self)

    def from_dict(self, values):
        self.clear()
        self.update(values)


class Tab:
    """A browser tab without its page. What is done inside `with tab:` is one run of the shell."""

    def __init__(self, monkeypatch, browser, address):
        self._monkeypatch, self._browser, self._session = monkeypatch, browser, {}
        self.address = Address(address)
        with self:
            links.restore()

    def __enter__(self):
        self._monkeypatch.setattr(st, "session_state", self._session)
        self._monkeypatch.setattr(st, "query_params", self.address)
        self._monkeypatch.setattr(cookie, "browser_key", lambda: self._browser)
        self.kept = keeper()
        return self.kept

    def __exit__(self, *_error):
        self.kept.sync()
        links.publish()

    def look(self):
        with self:
            pass
        return state.workspace()

    def reloaded(self):
        return Tab(self._monkeypatch, self._browser, self.address)


@pytest.fixture
def new_tab(monkeypatch, tmp_path):
    monkeypatch.setenv("RELIEFPLAN_KEEP", "1")
    monkeypatch.setenv("RELIEFPLAN_DATA", str(tmp_path))
    return lambda browser="a", **address: Tab(monkeypatch, browser, address)
