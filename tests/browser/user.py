"""The page, as the tests use it."""

import json
import re
import unicodedata
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path

from playwright.sync_api import expect
from pypdf import PdfReader

EXAMPLES = Path(__file__).parents[2] / "examples"
LAYERS = json.loads((EXAMPLES / "san-antonio.json").read_text())["site"]["layers"]
SITE = {"location": {"place": "Dallas, TX"}, "layers": LAYERS}
HOUSE = {"slab": {"length": 60, "width": 40}, "loads": {"perimeter": 1040}}
HOUSE |= {"allowable_bearing": 2500, "superstructure": "brick_veneer"}
# What "Load example" enters, less the plate check.
EXAMPLE = {"edition": "pti-2008", "site": SITE, "design": HOUSE}
REPORTED = {"center_lift": {"e_m": 8, "y_m": 1.1}, "edge_lift": {"e_m": 4.5, "y_m": 0.8}}
PATIENCE = 60_000
_DROP = """([name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""
# The page draws its boxes again once it has read a file, and a test must not go on until then.
WATCH_FILE_READS = """{
    const read = Blob.prototype.arrayBuffer;
    Blob.prototype.arrayBuffer = function () {
        const reading = read.call(this);
        window.filesRead = Promise.allSettled([window.filesRead, reading]).then(() => {});
        return reading;
    };
}"""
_PASTE = """(box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    box.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def squeezed(text):
    """Without what typesetting changes: line breaks, hyphens, and the mark of a subscript."""
    return re.sub(r"[\s_\u00ad\u200b-]", "", unicodedata.normalize("NFKC", text).replace("’", "'").replace("−", "-"))


def pages_of(download):
    return [squeezed(page.extract_text()) for page in PdfReader(download.path()).pages]


def value_at(answer, path):
    for key in path.split("."):
        answer = answer[int(key) if key.isdecimal() else key]
    return answer


class User:
    def __init__(self, page):
        self.page = page

    def without_figures(self, url):
        """Opens the page. Drawing takes most of the service's time, so no figure counts as in view."""
        self.page.add_init_script("IntersectionObserver.prototype.observe = () => {}")
        self.page.goto(url)
        return self

    def start_afresh(self):
        self.page.unroute_all()
        self.page.keyboard.press("Escape")
        self.page.click("#new")
        if self.page.locator("dialog").count():
            self.press("Discard my changes")
        self.page.evaluate("document.querySelector('#units [value=us]').click()")

    def box(self, path):
        return self.page.locator(f'[id="{path}"]')

    def fill(self, values):
        for path, value in values.items():
            self.unfold(path).fill(str(value))

    def unfold(self, path):
        self.run_on_box(path, "box => box.closest('details')?.setAttribute('open', '')")
        return self.box(path)

    def run_on_box(self, path, script, argument=None):
        """Finds the box and runs the script in one step. Between two, the page could put a new box in its place."""
        self.box(path).wait_for(state="attached")
        return self.box(path).evaluate_all(f"([box], argument) => ({script})(box, argument)", argument)

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()
        self.wait_for_files()

    def wait_for_files(self):
        self.page.evaluate("window.filesRead")

    def switch_to(self, units):
        self.page.get_by_role("radio", name=units, exact=True).click()

    def result(self, section):
        return self.page.locator(f"#{section} .result")

    def wait_for(self, section, state="done"):
        expect(self.result(section)).to_have_attribute("data-state", state)

    def number(self, section, field):
        return self.result(section).locator(f'[data-field="{field}"]').first

    def error_at(self, path):
        expect(self.box(path)).to_have_attribute("aria-invalid", "true")
        return self.box(self.box(path).get_attribute("aria-describedby")).inner_text()

    def read_file(self, name, content):
        self.page.set_input_files("#lab-file", {"name": name, "mimeType": "text/csv", "buffer": content.encode()})
        self.wait_for_files()

    def drop(self, path):
        self.page.evaluate(_DROP, [path.name, list(path.read_bytes())])
        self.wait_for_files()

    def paste(self, path, text):
        self.run_on_box(path, _PASTE, text)

    def open_fold(self, title):
        self.page.locator("summary", has_text=title).first.click()

    def enter_a_report(self):
        self.page.get_by_role("radio", name="I have a geotechnical report").check()
        self.fill({f"reported.{mode}.{name}": lift[name] for mode, lift in REPORTED.items() for name in lift})

    def save(self):
        """Returns the project's id."""
        self.press("Save")
        return self.saved_id()

    def saved_id(self):
        expect(self.page.locator("#saved")).to_have_text("Saved")
        return re.search(r"project=([\w-]+)", self.page.url)[1]

    def download(self, name):
        with self.page.expect_download() as started:
            self.press(name)
        return started.value

    def summary_text(self):
        return "".join(pages_of(self.download("Summary as PDF")))

    def sent(self):
        """Returns the request that the verdict rests on, once there is one."""
        self.wait_for("design")
        # With no real click, so that the keyboard and the scrolling stay where they are.
        with self.page.expect_download() as started:
            self.page.get_by_label("Request as JSON").dispatch_event("click")
        return json.loads(started.value.path().read_text())

    def laid_ribs(self):
        self.wait_for("design")
        script = "import('./static/study/tasks.js').then(({tasks}) => tasks.whole.answer.design.layout.ribs)"
        return self.page.evaluate(script)

    def ribs(self, direction):
        """Returns the lines of the ribs on show."""
        return sorted({rib["position"] for rib in self.laid_ribs() if rib["direction"] == direction})

    def pixel(self, point):
        """Returns where a point of the plan is in the window."""
        self.box("plan-svg").scroll_into_view_if_needed()
        x, y = self.page.evaluate("at => import('./static/plan/view.js').then(({toScreen}) => toScreen(at))", point)
        sheet = self.box("plan-svg").bounding_box()
        return sheet["x"] + x, sheet["y"] + y

    def click_at(self, point):
        self.page.mouse.click(*self.pixel(list(point)))

    def drag(self, start, end):
        mouse = self.page.mouse
        mouse.move(*self.pixel(list(start)))
        target = self.pixel(list(end))
        mouse.down()
        mouse.move(*target, steps=3)
        mouse.up()

    @contextmanager
    def holding_the_plate(self):
        """Keeps back each request for the plate check, and yields those kept."""
        held = []

        def hold(route):
            held.append(route) if '"verify_by_plate":true' in route.request.post_data else route.fallback()

        self.page.route("**/v1/study*", hold)
        yield held
        self.page.unroute("**/v1/study*")

    def boxes(self):
        script = "all => all.map(box => [box.id, box.type == 'checkbox' ? box.checked : box.value])"
        return dict(self.page.locator("main :is(input, select, textarea)[id]").evaluate_all(script))

    def numbers(self, section):
        self.wait_for(section)
        script = "all => all.map(number => [number.dataset.field, number.textContent])"
        return dict(self.result(section).locator("[data-field]").evaluate_all(script))

    def assert_shows(self, section, answer):
        """Every number of a section is the answer's, to the last digit shown."""
        shown = self.numbers(section)
        assert len(shown) >= 4
        for field, text in shown.items():
            value = value_at(answer, field)
            if isinstance(value, str):
                assert text == value
                continue
            digits = text.replace(",", "").replace("−", "-")
            shown_as = Decimal(digits).as_tuple()
            # A whole number is shown to three figures.
            last_place = 10.0 ** (shown_as.exponent or max(len(shown_as.digits) - 3, 0))
            assert abs(float(digits) - value) <= 0.5001 * last_place, (field, text, value)

    def assert_verdict(self, study):
        """The verdict and the warnings are the study's, word for word. Only the critical ones are in sight."""
        verdict, page = study["verdict"], self.page
        expect(page.locator("#verdict .verdict")).to_have_text(verdict["headline"] + verdict["reason"])
        expect(page.locator("#verdict")).to_have_attribute("data-outcome", verdict["outcome"])
        expect(page.locator("#to-verdict")).to_have_text(verdict["headline"])
        script = "all => all.map(each => [each.textContent, each.checkVisibility()])"
        shown = [(squeezed(text), seen) for text, seen in page.locator("#verdict .message").evaluate_all(script)]
        assert shown == [(squeezed(each["message"]), each["severity"] == "critical") for each in study["warnings"]]
        green = page.locator(":is(.verdict, .outcome).passes")
        assert green.count() == (2 if verdict["outcome"] == "passes" else 0)

    def assert_page_and_pdf_say(self, answer):
        """`answer` is the API's. Returns the summary."""
        self.assert_verdict(answer)
        self.assert_shows("design", answer)
        report = self.download("Summary as PDF")
        pages = pages_of(report)
        assert len(pages) <= 4
        for words in (answer["verdict"]["headline"], answer["verdict"]["reason"]):
            assert squeezed(words) in pages[0]
        for warning in answer["warnings"]:
            assert warning["severity"] != "critical" or squeezed(warning["finding"]) in "".join(pages)
        return report
