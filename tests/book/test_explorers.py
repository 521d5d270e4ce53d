import hashlib
import itertools
import json
import math
import re
import time

import pytest
from playwright.sync_api import expect

from tests.book.browsing import PHONE, SITE, for_pages

with_explorers = for_pages(lambda page: "\nexplore(" in page.text)
by_keyboard_and_touch = pytest.mark.parametrize(
    ("device", "use"),
    [({}, lambda part: part.press("Enter")), (PHONE, lambda part: part.tap())],
    ids=["keyboard", "phone"],
)


def changes_figure(explorer, action):
    """Do something to a control, and check that a different picture is shown."""
    image = explorer.locator("img")

    def shown():
        name = "/".join(image.get_attribute("src").split("/")[-3:])
        return hashlib.sha256((SITE / "book" / name).read_bytes()).digest()

    address, before = image.get_attribute("src"), shown()
    action()
    expect(image).not_to_have_attribute("src", re.compile(f"/{re.escape(address.split('/')[-1])}$"))
    assert image.evaluate("i => i.decode().then(() => i.naturalWidth)") > 0
    assert shown() != before


@with_explorers
def test_every_step_changes_the_figure_and_every_control_answers_to_keys(visit, source):
    tab = visit(source.name, typeset=False)
    explorers = tab.page.locator(".explorer").all()
    assert len(explorers) == source.text.count("\nexplore(")
    assert len([url for url in tab.requests if "_frames" in url]) == len(explorers)

    for explorer in explorers:
        declared = json.loads(explorer.get_attribute("data-explorer"))
        sizes = [len(control["texts"]) for control in declared["controls"]]
        starts = [control["start"] for control in declared["controls"]]
        folder = SITE / "book" / explorer.get_attribute("data-folder")
        assert len(list(folder.iterdir())) == math.prod(sizes) * max(declared["samples"], 1)

        for i, control in enumerate(declared["controls"]):
            settings = ([*starts[:i], stop, *starts[i + 1 :], 0] for stop in range(sizes[i]))
            frames = [(folder / f"{'-'.join(map(str, s))}.webp").read_bytes() for s in settings]
            assert all(one != other for one, other in itertools.pairwise(frames))

            widget = explorer.get_by_label(control["label"], exact=True)
            up, down = (
                ("ArrowRight", "ArrowLeft") if control["slider"] else ("ArrowDown", "ArrowUp")
            )
            for key in (down, up) if starts[i] else (up, down):
                changes_figure(explorer, lambda widget=widget, key=key: widget.press(key))
        if declared["samples"]:
            button = explorer.get_by_role("button", name="New sample")
            changes_figure(explorer, lambda button=button: button.press("Enter"))
    # The theme turns the page on an arrow key, unless a control has the focus.
    assert tab.page.url.endswith(f"{source.name}.html")
    assert (tab.outside, tab.errors) == ([], [])


@for_pages(lambda page: page.number in (2, 21))  # With a menu, and with the longest label.
def test_sliders_answer_to_touch(visit, source):
    for explorer in visit(source.name, typeset=False, **PHONE).page.locator(".explorer").all():
        for slider in explorer.get_by_role("slider").all():
            box = slider.bounding_box()
            x = box["width"] - 3 if slider.input_value() == "0" else 3
            changes_figure(explorer, lambda s=slider, x=x: s.tap(position={"x": x, "y": 15}))


def test_print_shows_a_still_with_its_settings(visit):
    page = visit("book/index").page
    page.get_by_role("slider").press("End")
    page.emulate_media(media="print")
    expect(page.locator(".explorer img")).to_be_visible()
    expect(page.locator(".explorer-controls")).to_be_hidden()
    expect(page.get_by_text("Shown for Worst days = 400, sample 1 of 3.")).to_be_visible()


def test_a_frame_that_does_not_load_is_reported(visit):
    page = visit("book/index").page
    page.route("**/_frames/**", lambda route: route.abort())
    page.get_by_role("button", name="Play").press("Enter")
    expect(page.locator(".explorer-problem")).to_contain_text("did not load")
    expect(page.get_by_role("button", name="Play")).to_be_visible()


def stops(page):
    return json.loads(page.locator(".explorer").get_attribute("data-explorer"))["controls"][0]


@by_keyboard_and_touch
def test_play_shows_each_stop_in_turn_and_can_be_paused(visit, device, use):
    page = visit("book/index", **device).page
    page.clock.install()
    page.clock.pause_at(time.time() + 600)
    button, caption = page.locator(".explorer-play"), page.locator(".explorer-settings")
    texts = stops(page)["texts"]
    expect(button).to_have_text("Play")
    use(button)
    expect(caption).to_contain_text(f"= {texts[0]},")
    use(button)
    page.clock.run_for(5000)
    expect(page.get_by_role("slider")).to_have_value("0")
    use(button)
    for text in texts[1:]:
        expect(caption).to_contain_text(f"= {text},")
        expect(button).to_have_text("Play" if text == texts[-1] else "Pause")
        page.clock.run_for(1000)
    expect(caption).to_contain_text(f"= {texts[-1]},")


def test_under_reduced_motion_nothing_moves_by_itself(visit):
    page = visit("book/index", reduced_motion="reduce").page
    page.clock.install()
    step = page.get_by_role("button", name="Step")
    changes_figure(page.locator(".explorer"), lambda: step.press("Space"))
    page.clock.run_for(5000)
    expect(page.get_by_role("slider")).to_have_value(str(stops(page)["start"] + 1))


@by_keyboard_and_touch
def test_a_link_leads_to_the_same_picture(visit, device, use):
    tab = visit("book/02-max-stable-laws", **device)
    explorer = tab.page.locator(".explorer").last
    for control in explorer.locator("input, select").all():
        changes_figure(explorer, lambda control=control: control.press("End"))
    picture = explorer.locator("img").evaluate("i => i.src")
    use(explorer.get_by_role("link", name="Link"))
    expect(explorer.get_by_role("status")).to_contain_text("file://")

    tab.open(explorer.get_by_role("status").text_content().partition(": ")[2])
    expect(explorer.locator("img")).to_have_attribute("src", picture)
    expect(explorer.locator(".explorer-controls")).to_be_in_viewport(ratio=1)
    expect(explorer.locator("img")).to_be_in_viewport(ratio=1)
    expect(explorer.get_by_role("alert")).to_have_text("")
    assert tab.errors == []


def test_a_link_can_be_typed_and_what_it_cannot_give_is_said_as_text(visit):
    tab = visit("book/index")
    figure = tab.page.locator("figure:has(.explorer)").get_attribute("id")
    name, address = f"{figure}.{stops(tab.page)['name']}", tab.page.url
    caption, problem = tab.page.locator(".explorer-settings"), tab.page.locator(".explorer-problem")
    tab.open(f"{address}?{name}=400.0&{figure}.rng=2")
    expect(caption).to_have_text("Shown for Worst days = 400, sample 2 of 3.")
    tab.open(f"{address}?{name}=<b>7</b>&{figure}.other=1")
    expect(problem).to_contain_text("asks for Worst days = <b>7</b>, which this page does not have")
    expect(problem).to_contain_text("“other”, but this figure has no such control. Shown for")
