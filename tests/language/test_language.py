import gettext
import json
import re
import string
from datetime import date

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

import reliefplan
from reliefplan.language import (
    at_least,
    ngettext,
    number,
    percent,
    speaking,
    translations,
    typed_number,
)
from reliefplan.language.translations import CATALOGUES
from reliefplan.presentation.text import dates
from tests.examples import awkward_names, bundled
from tests.ui.visiting import VIEWS, start, text, view

WORDLESS = {"CSV", "GeoJSON", "Reliefplan", "English", "Français", "Dakar"}


@pytest.fixture(scope="module")
def french():
    messages = {}
    for path in (CATALOGUES / "fr").glob("*.po"):
        with path.open("rb") as source:
            part = {message.id: message for message in read_po(source) if message.id}
        assert part.keys() & messages.keys() == set(), f"also in {path.name}"
        messages |= part
    return messages


def test_the_catalogue_holds_exactly_the_messages_of_the_source(french):
    in_source = {
        message for _file, _line, message, *_rest in extract_from_dir(CATALOGUES.parents[1])
    }
    assert in_source - french.keys() == set(), "untranslated"
    assert french.keys() - in_source == set(), "no longer used"


def test_every_translation_is_complete_and_keeps_its_values(french):
    def values(message):
        return {name for _text, name, *_rest in string.Formatter().parse(message) if name}

    for message in french.values():
        pairs = (
            zip(message.id, message.string, strict=True)
            if message.pluralizable
            else [(message.id, message.string)]
        )
        for english, translated in pairs:
            assert translated and not message.fuzzy, english
            assert values(translated) == values(english), english


class Hiding(gettext.NullTranslations):
    """Translates every message into its values alone, so that any word left was never marked."""

    def gettext(self, message):
        return "§" + "".join(re.findall(r"\{\w+\}", message)) + str(abs(hash(message)))

    def ngettext(self, singular, plural, count):
        return self.gettext(plural)


@pytest.fixture
def unmarked_words(monkeypatch):
    monkeypatch.setattr(translations, "_translations", lambda _code: Hiding())
    area = awkward_names().area
    with speaking("fr"):
        today = dates.in_full(date.today())  # the names of months come from Babel
    data = " ".join([area.name, today, *(village.name for village in area.villages)])
    allowed = WORDLESS | set(re.findall(r"[^\W\d_]+", data))
    return lambda shown: set(re.findall(r"[^\W\d_]{3,}", shown)) - allowed


def test_no_page_shows_text_that_skips_the_catalogue(unmarked_words):
    app = start(awkward_names(kg_per_unit=1.0), lang="fr")
    for page, section in VIEWS:
        shown = [text(view(app, page, section))]
        for element in app.main:
            shown += _texts_of(element)
        for element in app.sidebar:
            if getattr(element, "key", None) is None or not element.key.startswith("area-"):
                shown += _texts_of(element)
        assert unmarked_words(" ".join(shown)) - {"amp"} == set(), (page, section)


def _texts_of(element):
    proto = getattr(element, "proto", None)
    if element.type == "plotly_chart":
        titles = re.findall(
            r'"(?:text|name)": ?("(?:[^"\\]|\\.)*")', proto.spec.partition('"template"')[0]
        )
        return [json.loads(title) for title in titles]
    fields = (
        "label",
        "help",
        "placeholder",
        *["body"] * (element.type in ("heading", "subheader")),
    )
    options = (getattr(option, "content", option) for option in getattr(proto, "options", ()))
    return [*(getattr(proto, name, "") for name in fields), *options]


def test_the_briefing_shows_no_text_that_skips_the_catalogue(unmarked_words, tmp_path):
    reliefplan.export(awkward_names(kg_per_unit=1), tmp_path / "plan.html", language="fr")
    body = (tmp_path / "plan.html").read_text(encoding="utf-8").partition("<body>")[2]
    assert unmarked_words(re.sub(r"<[^>]+>|&#?\w+;", " ", body)) == set()


def test_numbers_suit_the_language():
    assert (number(1234567.891, 2), percent(0.957)) == ("1,234,567.89", "95.7%")
    with speaking("fr"):
        assert (number(1234567.891, 2), percent(0.957)) == ("1\xa0234\xa0567,89", "95,7\xa0%")


def test_rounding_never_overstates():
    assert (percent(0.99999), percent(1), at_least(6480.001)) == ("99.9%", "100%", "6,480.01")


def test_errors_speak_the_language():
    with (
        speaking("fr"),
        pytest.raises(reliefplan.NoPlanError, match="le moins cher coûte 6\xa0480"),
    ):
        reliefplan.plan_for_budget(bundled("mbayene", budget=1))


@pytest.mark.parametrize(
    ("code", "typed", "value"),
    [
        *(("en", typed, 500_000) for typed in ("500000", "500,000", " 500 000 ", "50,0000")),
        *(("fr", typed, 500_000) for typed in ("500\xa0000", "500.000", "500 000,0")),
        ("en", "1,234.5", 1234.5),
        ("en", "-3", -3),
        ("fr", "0,125", 0.125),
        ("fr", "0.125", 0.125),
        ("fr", "12.5", 12.5),
        *(
            ("en", typed, None)
            for typed in ("500,00", "0,125", "1.2.3", "lots", "", ".", "1e9", "nan")
        ),
    ],
)
def test_a_typed_amount_is_read_or_refused_but_never_guessed(code, typed, value):
    with speaking(code):
        assert typed_number(typed) == value


def test_plurals_follow_the_catalogue_s_own_rule():
    with speaking("fr"):
        said = [ngettext("{count} person", "{count} people", count) for count in (0, 1, 2)]
    assert said == ["0 personne", "1 personne", "2 personnes"]
