"""What a planner does in a tab."""

from dataclasses import replace

from reliefplan.model import PinnedPlan
from reliefplan.ui import state
from reliefplan.ui.pages.data import open_drafts
from reliefplan.ui.pages.data.editor import edited
from tests.readers.files import CLEAN

SECRET = "Hidden-Camp"


def upload(tab, name="camps.csv", text=CLEAN, slot="villages"):
    with tab:
        open_drafts.take(slot, name, text.replace("Kër Amadú", SECRET).encode())


def use(tab):
    with tab:
        draft = open_drafts.shown_draft()
        if draft.is_next_round:  # these lists share their places, but are meant as separate areas
            open_drafts.set_next_round(draft, False)
        open_drafts.use(draft, open_drafts.proposed(draft.attempt().reading.area)[0])


def with_own_area(tab, name="camps.csv"):
    upload(tab, name)
    use(tab)
    return tab


def retype(tab, people, row=0):
    changes = {"edited_rows": {row: {"population": people}}, "added_rows": [], "deleted_rows": []}
    with tab:
        draft = open_drafts.shown_draft()
        draft.edit("villages", edited(draft.editable("villages"), changes))


def people_on_data_page(tab):
    tab.look()
    return [each.population for each in open_drafts.shown_draft().attempt().reading.area.villages]


def change(tab, **settings):
    with tab:
        state.change(**settings)


def pin(tab, name):
    with tab:
        work = state.workspace()
        plan = PinnedPlan(name, [work.scenario.area.sites[0].id])
        work.scenario = replace(work.scenario, pinned=[*work.scenario.pinned, plan])


def pins(tab):
    return [plan.name for plan in tab.look().scenario.pinned]


def own_names(tab):
    tab.look()
    return sorted(name for key, (name, _) in tab.kept.names().items() if key.startswith("own"))
