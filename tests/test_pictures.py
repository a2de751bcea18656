"""The manual, its pictures and the app agree. `python -m tools.retake_pictures` retakes them."""

import json
import re

import pytest

import reliefplan
from tools.made_up_district import MIDDLE_BRIDGE, ROADS_FILE, VILLAGES_FILE
from tools.retake_pictures.manual import (
    PAGES,
    PICTURES,
    ROOT,
    misquotes,
    not_shown,
    pictures_in,
    shown_text,
)


def test_the_manual_shows_the_pictures_that_the_command_takes_and_no_others():
    taken = {
        PICTURES.resolve() / name
        for script in ("scenes.py", "walk_through.py")
        for name in re.findall(
            r'"([\w-]+\.png)"', (ROOT / "tools/retake_pictures" / script).read_text("utf-8")
        )
    }
    shown = {each for page in PAGES for each in pictures_in(page.read_text("utf-8"), page)}
    stored = {each.resolve() for each in (ROOT / "docs").rglob("*.png")}
    assert taken == shown == stored
    assert sum(each.stat().st_size for each in stored) < 1_500_000


def test_the_manual_quotes_what_its_pictures_show():
    assert misquotes() == []


def test_a_stale_figure_or_quotation_is_found():
    passage = 'In [all](step-9.md), 5,106 people walk 3.3 km, and "6 centres\nmeet" 51%, "or so".'
    shown = "6 centres meet 51.1% of 15,106, at 3.3 km"
    assert not_shown(passage, shown) == ["5,106", "51%", "or so"]


@pytest.mark.filterwarnings("ignore:.*is a total")
def test_the_walk_throughs_files_still_give_the_pictured_plan(tmp_path):
    valley = reliefplan.load(VILLAGES_FILE).with_settings(
        aim="sized", registered=True, ration_days=7, stock_tonnes=60, max_centres=6
    )
    bridge = tmp_path / "bridge.geojson"
    bridge.write_text(json.dumps({"type": "Point", "coordinates": MIDDLE_BRIDGE.tolist()}), "utf-8")
    valley = reliefplan.route(valley, ROADS_FILE, closures=bridge)
    plan = reliefplan.plan_for_budget(valley)
    flows = reliefplan.evaluate(valley, plan.open, stocks=plan.stocks, register=plan.register)
    briefing = shown_text(PICTURES / "briefing.png")
    assert len(plan.open) == 6 and plan.status == "proven"
    assert f"Mean walk {reliefplan.measure(flows).mean_walk_km:.1f} km" in briefing
    for site, people in zip(valley.area.sites, flows.arrivals, strict=True):
        if site.id in plan.open:
            assert f"{site.name} {people:,.0f} " in briefing
