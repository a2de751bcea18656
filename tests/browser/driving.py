"""What a planner does on a page, and what they see."""

from playwright.sync_api import expect


def lead(page):
    return page.locator(".rp-lead").first


def the_map(page, index=0):
    return page.locator("iframe").nth(index).content_frame


def arrows(page):
    return (
        the_map(page).locator("path.trip").evaluate_all("all => all.map(a => a.getAttribute('d'))")
    )


def expect_centres(page, count, index=0):
    expect(the_map(page, index).locator("path.centre")).to_have_count(count)


def settle(page):
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def type_into(page, label, value):
    field = page.get_by_label(label, exact=True)
    field.fill(str(value))
    field.press("Enter")


def unfold(page, title):
    """Open a fold, and wait until it stands still, or the next click may hit what moves past."""
    settle(page)
    summary = page.locator("summary", has_text=title)
    summary.click()
    expect(summary.locator("..")).to_have_attribute("open", "")
    page.wait_for_function(
        """() => [...document.querySelectorAll("details")].every(
            (fold) => !fold.style.height && !fold.getAnimations().length
        )"""
    )


def open_tab(page, name):
    settle(page)
    page.get_by_role("tab", name=name).click()


def go_to(page, name):
    settle(page)
    page.get_by_role("link", name=name, exact=True).click()


def choose(page, label, option):
    field = page.get_by_role("combobox", name=label)
    field.click()
    field.fill(option)
    page.get_by_role("option", name=option, exact=True).click()


def shows(page, text):
    expect(page.get_by_test_id("stMain")).to_contain_text(text)


def middle_of(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def point_at(page, locator):
    """Plotly covers its points with a layer of its own, so aim the mouse by position."""
    x, y = middle_of(locator)
    page.mouse.move(x - 1, y)
    page.mouse.move(x, y)
    expect(page.locator(".hovertext")).to_be_visible()


def click_on_the_move(page, locator):
    """Click as a hurried planner does, before Plotly has seen the mouse arrive."""
    x, y = middle_of(locator)
    page.mouse.move(x + 60, y + 40)
    page.mouse.click(x, y)


def click_on_the_map(page, latitude, longitude):
    settle(page)
    drawn = the_map(page).locator(".leaflet-container")
    spot = drawn.evaluate("(_, at) => window.map.latLngToContainerPoint(at)", [latitude, longitude])
    drawn.click(position=spot)


def choose_aim(page, name):
    settle(page)
    page.locator(".st-key-aim").get_by_text(name, exact=True).click()


def choose_language(page, name):
    settle(page)
    page.get_by_test_id("stSidebar").get_by_text(name, exact=True).click()


def upload(page, file, box="villages"):
    """The boxes are not drawn in their order on the page, so each goes by its name."""
    settle(page)
    page.locator(f"[class*=st-key-upload-{box}-] input[type=file]").set_input_files(file)


def press(page, name):
    settle(page)
    page.get_by_role("button", name=name).first.click()
