"""A slow laptop's page reports old values, which must not undo what was typed."""

import re
import time

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.browser.driving import lead, press, settle, shows, type_into, unfold


class SlowLink:
    """Holds back the server's answers from the moment that a change is sent."""

    def __init__(self, page):
        self.page, self.held, self.change = page, None, None
        page.route_web_socket("**/stream", self._connect)

    def _connect(self, link):
        self.link, self.server = link, link.connect_to_server()
        link.on_message(self._up)
        self.server.on_message(self._down)

    def _up(self, message):
        self.last_request = message
        if self.held is None and self.change and self.change in message:
            self.held = []
        self.server.send(message)

    def _down(self, message):
        (self.link.send if self.held is None else self.held.append)(message)

    def wait_for_answer(self, text):
        deadline = time.monotonic() + 100
        while not any(text.encode() in message for message in self.held or []):
            assert time.monotonic() < deadline
            self.page.wait_for_timeout(20)

    def type(self, label, value, answer):
        self.change = str(value).encode()
        type_into(self.page, label, value)
        self.wait_for_answer(answer)

    def poll(self):
        """Ask for progress as the browser does, with the values that it last sent."""
        answers = map(ForwardMsg.FromString, self.held)
        (fragment, *_) = [each.auto_rerun for each in answers if each.HasField("auto_rerun")]
        request = BackMsg.FromString(self.last_request)
        request.rerun_script.fragment_id = fragment.fragment_id
        self.server.send(request.SerializeToString())

    def catch_up(self):
        held, self.held, self.change = self.held, None, None
        for message in held:
            self.link.send(message)


def test_a_slider_that_has_been_replaced_does_not_undo_the_budget(page):
    link = SlowLink(page)
    page.goto("/?area=mbayene&budget=20000")
    expect(lead(page)).to_contain_text("of your 20,000")
    unfold(page, "More settings")
    link.type("Cost per unit of supply", 10.25, "budget-slider")  # which gets another range
    link.type("Budget", 25_000, "25,000")
    link.catch_up()
    expect(lead(page)).to_contain_text("of your 25,000")


def test_a_long_solve_takes_a_new_budget_despite_a_late_poll_and_can_be_cancelled(page):
    link = SlowLink(page)
    page.goto("/?area=koul-all&method=search&time_limit=500")
    shows(page, "Improving this first answer")
    expect(lead(page)).to_contain_text("of your 500,000")
    link.type("Budget", 540_000, "of your 540,000")
    link.poll()
    link.catch_up()
    expect(lead(page)).to_contain_text(re.compile("of your 540,000.*at most .* from the best"))
    page.get_by_role("button", name="Cancel").click()
    shows(page, "Stopped early")
    expect(lead(page)).to_contain_text("of your 540,000")


def test_controls_that_load_after_a_second_run_show_the_settings_and_keep_them(page):
    late, address = [], ""
    controls = re.compile(r"/(Selectbox|Slider|NumberInput|TextInput|Radio|Multiselect)\.[^/]+js$")
    page.route(controls, lambda route: route.continue_() if address else late.append(route))
    settings = "max_centres=3&max_centre_capacity=9000&behaviour=nearest&exclude=8"
    page.goto(f"/?area=mbayene&budget=30000&{settings}")
    expect(lead(page)).to_contain_text("of your 30,000")
    press(page, "Previous")
    expect(lead(page)).not_to_contain_text("of your 30,000")
    settle(page)
    address = page.url
    assert late
    while late:
        late.pop().continue_()
    expect(page.get_by_role("combobox", name="Area")).to_have_value(re.compile("^Mbayene"))
    expect(page.get_by_label("Largest centre (units)", exact=True)).to_have_value("9,000")
    unfold(page, "More limits")
    expect(page.get_by_label("Most centres", exact=True)).to_have_value("3")
    type_into(page, "Budget", 31_000)
    expect(lead(page)).to_contain_text("of your 31,000")
    expect(page).to_have_url(re.sub(r"budget=\d+", "budget=31000", address))
