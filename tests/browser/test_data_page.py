from playwright.sync_api import expect

from tests.browser.driving import (
    choose,
    go_to,
    lead,
    press,
    settle,
    shows,
    the_map,
    type_into,
    unfold,
    upload,
)
from tests.readers.files import CLEAN, FIXTURES

MESSY = FIXTURES / "messy"


def typed_file(name, text):
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


def open_data_page(page):
    page.goto("/data")
    expect(lead(page)).to_contain_text("Koul")
    return page


def retype(page, row, column, value):
    """The table is drawn on a canvas, so reach a cell with the keyboard."""
    settle(page)
    grid = page.get_by_test_id("stDataFrame").first
    grid.click(position={"x": 60, "y": 52 + 35 * row})
    for step in range(column + 1):
        if step:
            page.keyboard.press("ArrowRight")
        # The grid moves the focus after the selection, and keys sent in between are lost.
        expect(grid.locator(f"td[id='glide-cell-{step + 1}-{row}']")).to_be_focused()
    page.keyboard.press("Enter")
    field = page.locator("#portal textarea")
    field.fill(value)
    field.press("Enter", delay=100)


def test_from_upload_to_map_to_a_saved_scenario_and_back(new_page, tmp_path):
    page = open_data_page(new_page())
    upload(page, MESSY / "french-excel.csv")
    expect(lead(page)).to_contain_text("6 villages with 5,996 people")
    shows(page, "row 10 is a total")
    expect(the_map(page).get_by_text("Mbédiène")).to_be_visible()

    press(page, "Use these villages")
    # The first solve may have to compile the kernels.
    expect(page.get_by_test_id("stMain")).to_contain_text("of the need")
    type_into(page, "Stock on hand (t)", 77)
    expect(lead(page)).to_contain_text("77 t")
    answer = lead(page).text_content()
    expect(the_map(page).locator("path.centre").first).to_be_attached()

    go_to(page, "Data")
    expect(lead(page)).to_contain_text("french-excel")
    with page.expect_download() as saving:
        press(page, "Save the scenario")
    saving.value.save_as(tmp_path / "saved.json")

    other = open_data_page(new_page())
    expect(other.locator("body")).not_to_contain_text("french-excel")
    upload(other, tmp_path / "saved.json")
    shows(other, "saved.json is open")
    press(other, "Explore this area")
    expect(lead(other)).to_have_text(answer)


def test_edits_survive_another_page_and_a_failed_upload_and_the_next_list_is_asked_about(page):
    upload(open_data_page(page), MESSY / "missing-position.csv")
    shows(page, "2 rows cannot be used, with 2,146 people")
    expect(page.get_by_role("button", name="Save the scenario").first).to_be_disabled()
    retype(page, 2, 4, "14,7875")
    shows(page, "“14,7875” is not a latitude and a longitude")
    retype(page, 2, 5, "16°51'45\"W")
    shows(page, "1 row cannot be used, with 96 people")

    go_to(page, "Method")
    expect(page.get_by_test_id("stMain")).not_to_contain_text("cannot be used")
    go_to(page, "Data")
    shows(page, "1 row cannot be used")
    upload(page, typed_file("report.pdf", "%PDF-1.7"))
    shows(page, "report.pdf is damaged")
    expect(lead(page)).to_contain_text("5 villages with 5,900 people")
    press(page, "Go on without this row")
    shows(page, "Centres and villages")

    go_to(page, "Data")
    expect(lead(page)).to_contain_text("missing-position")
    heading = "*[x](y)* <b>"  # which a list of options must not take for Markdown
    upload(page, typed_file("odd.csv", CLEAN.replace("population", heading)))
    shows(page, f"“{heading}”")
    choose(page, "People", heading)
    page.get_by_text("A separate area").click()  # it has the same places as the first list
    expect(lead(page)).to_contain_text("km from Dakar")

    unfold(page, "separate sites")
    upload(page, typed_file("schools.csv", "name,capacity,lat,lon\nCEM,900,14.82,-16.9\n"), "sites")
    expect(lead(page)).to_contain_text("1 candidate site")
