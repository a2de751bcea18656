"""From a planner's file to the printed figures. `tests/six_clusters.py` works out the tonnes."""

from playwright.sync_api import expect

from tests.browser.driving import lead, open_tab, press, settle, shows, type_into, upload
from tests.six_clusters import LIST


def printed_briefing(page, paper):
    """Download the briefing, and return its parts as they are laid out for print."""
    open_tab(page, "Keep and export")
    with page.expect_download() as download:
        press(page, "Briefing to print")
    paper.set_content(download.value.path().read_text(encoding="utf-8"))
    paper.emulate_media(media="print")
    return [" ".join(each.split()) for each in paper.locator("section").all_inner_texts()]


def test_sixty_tonnes_for_six_sites_and_then_a_budget(page):
    page.goto("/data")
    upload(page, {"name": "clusters.csv", "mimeType": "text/csv", "buffer": LIST.encode()})
    press(page, "Use these villages")
    shows(page, "It takes 399.6 t")
    type_into(page, "Stock on hand (t)", "60 t")
    shows(page, "of your 60 t")
    type_into(page, "Most centres", 6)
    expect(lead(page)).to_contain_text("With 59.9 t of your 60 t, 6 centres meet 15%")

    paper = page.context.new_page()
    first, second, *centres = printed_briefing(page, paper)
    assert "60 t feeds all 24,000 people for 4 days, or 3,603 for 30." in first
    assert "Fara 8,000 19.9" in first and "Total 24,000 59.9" in first
    assert "Total 43,200 (864) 6,450 (129) 5,400 (216) 2,684 (122) 1,621 540 59,895 12" in second
    assert (
        "Cereal 1.8 kg 9 kg 288 × 50 kg 14,400" in centres[-1]
        and "Days of distribution 4" in centres[-1]
    )
    assert len(centres) == 6 and "cost" not in (first + second).lower()
    assert paper.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") == 8

    page.bring_to_front()
    type_into(page, "Stock on hand (t)", "")
    shows(page, "It takes 399.6 t")
    type_into(page, "Most centres", "")
    settle(page)
    type_into(page, "Budget", "250,000 USD")
    page.get_by_text("A person's month", exact=True).click()
    type_into(page, "Cost of a person's month (USD)", "14")
    shows(page, "of your 250,000 USD")
    type_into(page, "Cost of opening a centre (USD)", "1500")
    # Six sites leave 241,000 USD, which buy 17,214 rations of 12 kg of cereal: 4,131 packs.
    answer = "For 249,996 USD of your 250,000 USD, 6 centres meet 71.7% of the need for 30 days."
    expect(lead(page)).to_contain_text(answer)

    sidebar = page.get_by_test_id("stSidebarContent")
    assert sidebar.evaluate("all => all.scrollHeight <= all.clientHeight")

    first, second, *centres = printed_briefing(page, paper)
    assert answer in first and "Total 24,000 286.52 249,996" in first
    assert "Total 206,550 (4,131) 30,950 (619) 25,800 (1,032) 12,892 (586) 7,746 2,582" in second
    assert "Cereal 8.6 kg 43 kg 1,377 × 50 kg 68,850" in centres[-1]
