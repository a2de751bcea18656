import zipfile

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
from tests.readers.rows.test_rows import DTM

MESSY = FIXTURES / "messy"
LISTS = FIXTURES / "lists"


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
    type_into(page, "Budget", 77_000)
    expect(lead(page)).to_contain_text("77,000")
    answer = lead(page).inner_text()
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


def test_edits_survive_another_page_and_a_failed_upload(page):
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


def test_questions_are_answered_with_controls(page):
    upload(open_data_page(page), MESSY / "projected.csv")
    shows(page, "projected metres")
    expect(page.get_by_test_id("stMain")).not_to_contain_text("--crs")
    zone = page.get_by_label("UTM zone or EPSG code").first
    zone.fill("28N")
    zone.press("Enter")
    shows(page, "km from Dakar")

    heading = "*[x](y)* <b>"
    odd = CLEAN.replace("population,latitude,longitude", f"{heading},longitude,latitude")
    upload(page, typed_file("odd.csv", odd))
    shows(page, f"“{heading}”")
    choose(page, "People", heading)
    shows(page, "With latitude and longitude swapped")
    press(page, "Swap latitude and longitude")
    expect(lead(page)).to_contain_text("km from Dakar")

    unfold(page, "separate sites")
    upload(page, typed_file("schools.csv", "name,capacity,lat,lon\nCEM,900,14.82,-16.9\n"), "sites")
    expect(lead(page)).to_contain_text("1 candidate site")


def test_a_national_list_is_narrowed_to_a_round_and_a_district(page):
    upload(open_data_page(page), typed_file("dtm.csv", DTM))
    shows(page, "once for each round")
    choose(page, "Round", "8 (6 rows, 2,980 people)")
    shows(page, "1 row cannot be used, with 500 people")
    settle(page)
    choose(page, "LGA", "Bama (3 rows, 2,090 people)")
    expect(lead(page)).to_contain_text("dtm (8, Bama): 2 villages with 2,050 people")
    shows(page, "row 6 (Sabongi, 40 people)")

    upload(page, LISTS / "two_counts.csv")
    shows(page, "“Host individuals” adds up to 300")
    choose(page, "People", "IDP individuals")
    expect(lead(page)).to_contain_text("2,050 people, and 3")
    settle(page)
    choose(page, "People", "Host individuals")
    expect(lead(page)).to_contain_text("2,350 people")


def test_loose_shapefile_parts_and_sites_without_capacities(page, tmp_path):
    with zipfile.ZipFile(LISTS / "shapefile.zip") as archive:
        parts = [archive.extract(name, tmp_path) for name in archive.namelist() if "." in name]
    upload(open_data_page(page), parts)
    expect(lead(page)).to_contain_text("places: 3 villages with 2,350 people")
    expect(page.get_by_test_id("stMain")).not_to_contain_text("Choose villages by")

    upload(page, LISTS / "places.gpx")
    shows(page, "no known column of people")
    press(page, "These are candidate sites")
    shows(page, "3 sites have no capacity")
    capacity = page.get_by_label("Capacity of sites that give none").first
    capacity.fill("500")
    capacity.press("Enter")
    expect(page.get_by_test_id("stMain")).not_to_contain_text("have no capacity")
