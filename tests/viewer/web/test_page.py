"""The page itself, in headless Chromium."""

import json
import re
from contextlib import closing

import pytest

from saras.missions.results import RunSpec
from saras.viewer.replay import export_replay, serve_replay
from saras.viewer.web.address import Address

MARKUP = "</script><b id=bold>&amp;"
RAISES = """
@action
def complain(words: Input[str]):
    yield words
    raise ValueError(words)
"""
PIXELS_OF_A_COLOUR = """([canvas, name]) => {
  const hex = getComputedStyle(document.body).getPropertyValue(`--${name}`);
  const wanted = hex.match(/\\w\\w/g).map((pair) => parseInt(pair, 16));
  const target = document.querySelector(canvas);
  const { data } = target.getContext("2d").getImageData(0, 0, target.width, target.height);
  const matches = (at) => wanted.every((value, channel) => data[at + channel] === value);
  return data.filter((_, at) => at % 4 === 0 && matches(at)).length > 20;
}"""


def wait_for_colour(page, canvas, name):
    """The page's security policy forbids Playwright's own way of waiting for a function."""
    for _ in range(300):
        if page.evaluate(PIXELS_OF_A_COLOUR, [canvas, name]):
            return
        page.wait_for_timeout(100)
    pytest.fail(f"nothing in {canvas} has the colour of '{name}'")


def scrub_to(page, time):
    timeline = page.locator("#timeline")
    box, end = timeline.bounding_box(), float(timeline.get_attribute("aria-valuemax"))
    page.mouse.click(box["x"] + box["width"] * time / end, box["y"] + 10)


def open_export(page, recorded):
    exported = recorded.path.with_suffix(".html")
    export_replay(recorded.path, exported)
    page.goto(exported.as_uri())


def test_watching_a_rescue_and_stopping_at_a_breakpoint(page, expect, live):
    run = live(RunSpec("rescue", "next_door", camera="geometric"))
    page.goto(run.server.url)
    expect(page.locator("#situation")).to_have_text("Paused")
    page.fill("#search", "follow_tow")
    expect(page.locator("#node h3")).to_have_text("follow_tow")
    page.click("#breakpoint")
    expect(page.locator(".node.breakpoint")).to_have_text("follow_tow")
    page.click("#play")

    expect(page.locator("#situation")).to_have_text("Paused at a breakpoint")
    expect(page.locator(".node.leaf.running")).to_have_text("follow_tow")
    expect(page.locator("#node mark")).to_contain_text("follow_tow:")
    expect(page.locator("#node dl")).to_contain_text("$plan")
    expect(page.locator("#blackboard")).to_contain_text("berth")
    expect(page.locator(".stay").last).to_have_text("returning_home_together")
    for name in ("covered", "occupied", "robot", "tracked", "running"):
        wait_for_colour(page, "#world", name)
    then = run.run.now()
    page.click("#step")
    expect(page.locator("#clock")).to_have_text(f"{then + 0.1:.1f} s")

    page.reload()  # a late browser has the whole state
    expect(page.locator(".node.breakpoint.running")).to_have_text("follow_tow")
    page.click(".node.breakpoint", button="right")
    page.keyboard.press("Space")
    expect(page.locator("#situation")).to_contain_text("successful_rescue")
    assert run.result().success


def test_scrubbing_a_replay(page, expect, recorded_rescue):
    found = [time for time, tags in recorded_rescue.said("/seeker/detections") if tags["points"]]
    stay = list(recorded_rescue.state("/seeker/states").values())[-1]
    with closing(serve_replay(recorded_rescue.path, Address())) as server:
        page.goto(server.url)
        expect(page.locator("#situation")).to_contain_text("successful_rescue")
    expect(page.locator(".node.running")).to_have_count(0)
    time = [time for time in found if stay["start"] < time < stay["end"]][-1]
    scrub_to(page, time)
    expect(page.locator("#clock")).to_have_text(f"{time:.1f} s")
    expect(page.locator(".node.state.running .name")).to_have_text(stay["name"])
    expect(page.locator("#camera figcaption")).to_have_text(re.compile(r"Camera: tags? \d"))
    wait_for_colour(page, "#camera canvas", "success")
    page.keyboard.press("ArrowLeft")
    expect(page.locator("#clock")).to_have_text(f"{time - 0.1:.1f} s")
    page.select_option("#speed", "10")
    page.click("#play")
    expect(page.locator("#situation")).to_contain_text("successful_rescue")


def test_one_file_tells_why_a_mission_failed(page, expect, mission, record):
    tree = """
    tree:
      sequence:
        - force_success: {child: {wait: {duration: 9, timeout: 1}}}
        - fallback:
            - state: {name: entering, child: {sequence: [{wait: 1}, {fail: the door is shut}]}}
            - finish: {outcome: gave_up, success: false}
    """
    open_export(page, record(mission(tree)))
    expect(page.locator("#why .reason")).to_have_text("the door is shuterrand.yaml:7")
    chain = ["errand", "sequence", "fallback", "entering", "sequence", "fail"]
    expect(page.locator(".crumbs button")).to_have_text(chain)
    expect(page.locator(".node.halted:has(.icon.halted)")).to_have_text("wait")
    expect(page.locator("#world-panel")).to_be_hidden()
    page.keyboard.press("Shift+ArrowLeft")
    expect(page.locator("#clock")).to_have_text("1.0 s")
    expect(page.locator("#why")).to_be_hidden()


def test_an_exception_shows_as_such_and_users_words_stay_text(page, expect, mission, record):
    leaf = {"complain": {"name": MARKUP, "words": "$words"}}
    tree = {"state": {"name": MARKUP, "child": leaf}}
    text = f"name: '{MARKUP}'\nparams: {{words: '{MARKUP}'}}\ntree: {json.dumps(tree)}"
    open_export(page, record(mission(text, RAISES)))
    expect(page.locator("#why h3")).to_have_text("An exception ended the mission")
    for part in ("h1", ".leaf.error", ".traceback", ".stay", "#blackboard", "#node dl", "mark"):
        expect(page.locator(part)).to_contain_text(MARKUP)
    expect(page.locator("#bold, .node.running")).to_have_count(0)


def test_a_tree_of_a_thousand_nodes_stays_usable(page, expect, mission, live):
    def leaves(group):
        return [{"wait": {"name": f"job_{group}_{n}", "duration": 0.1}} for n in range(24)]

    tree = {"sequence": [{"sequence": leaves(group)} for group in range(40)]}
    run = live(mission(f"tree: {json.dumps(tree)}"))
    page.goto(run.server.url)
    expect(page.locator("#node-count")).to_have_text("1,002 nodes")
    page.click("#unfold")
    page.fill("#search", "job_37_20")
    page.click("#breakpoint")
    page.click("#play")
    expect(page.locator(".leaf.running .name")).to_have_text("job_37_20")
    expect(page.locator(".leaf.running")).to_be_in_viewport()
    assert page.locator(".node").count() < 40  # only what is in view is in the page

    page.mouse.move(400, 400)
    page.mouse.wheel(0, -100_000)
    first = page.get_by_text("job_0_0", exact=True)
    expect(first).to_be_in_viewport()
    page.locator(".fold").nth(1).click()
    expect(first).to_have_count(0)
    expect(page.locator(".fold").nth(1)).to_have_text("+24")
    page.click("#fit")
    expect(page.get_by_text("job_4_0", exact=True)).to_be_in_viewport()


def test_choosing_whose_tree_to_watch_needs_no_token(page, expect, live):
    run = live(RunSpec("rescue_team", camera="geometric"))
    page.goto(run.server.address.url)
    expect(page.locator("#play")).to_be_disabled()
    run.command("step")
    last = run.run.members[-1].name
    page.select_option("#members select", last)
    expect(page.locator("#whereabouts")).to_contain_text(f"{last} at")
    expect(page.locator(".leaf.running").first).to_be_visible()
