"""The Trade-offs page, as a meeting uses it."""

import re

import pytest
from playwright.sync_api import expect

from tests.fronts import random_designs
from tests.servers import wait_for
from wwtp_dash.catalog import example

pytestmark = pytest.mark.browser

NAME = "<b>x</b> =1+1 Murça 污水"
COUNT = 30


def drag(page, element, *corners):
    """Drag through points given as shares of an element's width and height, from its top left."""
    element.scroll_into_view_if_needed()
    box = element.bounding_box()
    first, *rest = [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in corners]
    page.mouse.move(*first)
    page.mouse.down()
    for corner in rest:
        page.mouse.move(*corner, steps=2)
    page.mouse.up()


def expect_in_every_view(page, indices):
    expect(page.locator("#tradeoffs-count")).to_have_text(f"{len(indices)} of {COUNT} designs")
    page.wait_for_function(
        """expected => {
          const rows = [];
          dash_ag_grid.getApi("tradeoffs-table").forEachNodeAfterFilter((row) => rows.push(row.data.index));
          const charts = [...document.querySelectorAll(".tradeoffs-projection .js-plotly-plot")];
          const dots = charts.map(({ data }) => [...data[1].customdata, ...data[2].customdata].map(([index]) => index));
          if (String(rows) !== String(expected)) return false;
          return dots.every((dot) => dot.length && dot.every((i) => rows.includes(i)));
        }""",
        arg=indices,
    )


def test_a_meeting_narrows_down_bargains_and_keeps_its_shortlist_through_a_reload(page, server):
    study = example("municipal")
    designs = random_designs(study, COUNT)
    saved = server.store.create_study(study)
    run = server.store.add_run(saved.id, "optimize", {}, designs)
    page.goto(f"/tradeoffs?study={saved.id}&run={run.id}")
    sentence, charts = page.locator(".tradeoffs-sentence"), page.locator(".tradeoffs-projection")
    expect(sentence).to_contain_text("more than the cheapest, the pollution load falls")
    for first_screen in (sentence, *charts.all()):
        expect(first_screen).to_be_in_viewport(ratio=1)

    # A lasso round the left half of the first chart is a limit on cost, which the test can work out.
    charts.first.hover()
    charts.first.get_by_role("button", name="Lasso Select").click()
    middle = charts.first.locator(".js-plotly-plot").evaluate("({layout: {xaxis: {range: [a, b]}}}) => (a + b) / 2")
    drag(page, charts.first.locator(".nsewdrag"), (0.01, 0.01), (0.5, 0.01), (0.5, 0.99), (0.03, 0.97))
    top = charts.first.locator(".js-plotly-plot").evaluate("plot => plot.layout.yaxis.range[1]")
    lassoed = [i for i, design in enumerate(designs) if design["TC"] < middle * 1e6 and design["QI"] < top]
    expect_in_every_view(page, lassoed)
    page.get_by_role("button", name="Lasso on cost and pollution load").click()
    expect(page.locator("#tradeoffs-count")).to_have_text(f"{COUNT} designs")

    # A brush on the cost axis, the budget field and the table's filter are one and the same range.
    page.get_by_role("tab", name="Limits").click()
    drag(page, page.locator(".axis-brush .background").first, (0.5, 0.4), (0.5, 0.999))
    budget = page.get_by_label("Budget")
    expect(budget).not_to_have_value("")
    brushed = [i for i, design in enumerate(designs) if design["TC"] <= float(budget.input_value()) * 1e6]
    expect_in_every_view(page, brushed)
    page.locator('[col-id="h"] .ag-header-cell-filter-button').click()
    page.locator(".ag-filter input").first.fill("4,5")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Settler depth", exact=True)).to_have_value("4.5")
    budget.fill("a lot")
    budget.press("Enter")
    expect(page.get_by_text("Enter a number")).to_be_visible()
    budget.fill("10,5")
    budget.press("Enter")
    passing = [i for i in brushed if designs[i]["TC"] <= 10.5e6 and designs[i]["h"] <= 4.5]
    expect_in_every_view(page, passing)

    cheapest = min(passing, key=lambda i: designs[i]["TC"])
    page.locator(f'[row-id="design-{cheapest}"] [col-id="QI"]').click()
    expect(page.locator(f'[row-id="design-{cheapest}"] .pick-letter')).to_have_text("A")
    expect(charts.locator(".textpoint, .annotation-text").filter(has_text=re.compile(r"^A\b"))).to_have_count(3)
    expect(page.locator("#tradeoffs-parallel .annotation-text").last).to_have_text("A")
    page.locator("#tradeoffs-parallel .annotation-text").last.hover(force=True)  # The letter sits on its line.
    expect(page.locator(".tradeoffs-tip")).to_contain_text(f"Reactor volume: {designs[cheapest]['Va']:,.0f} m³")
    page.get_by_role("tab", name="Shortlist").click()
    page.get_by_role("textbox", name="Name of A").fill(NAME)
    page.get_by_role("textbox", name="Note on A").fill("Fits the site")
    page.get_by_role("button", name="Recommend A").click()
    expect(page.get_by_role("button", name="Recommend A")).to_have_attribute("aria-pressed", "true")
    wait_for(lambda: all(pick.name and pick.note for pick in server.store.picks(saved.id)), "the name and note", 60)
    page.get_by_role("button", name="Remove A").click()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_role("textbox", name="Name of A")).to_have_value(NAME)

    page.get_by_role("tab", name="Choose").click()
    page.get_by_text("Bargain", exact=True).click()
    expect(sentence).to_contain_text("joint satisfaction")
    page.locator("summary", has_text="Treasury").click()
    page.get_by_label("Total cost, at most").first.fill("1")
    page.keyboard.press("Enter")
    expect(sentence).to_contain_text("No design meets the red line of Treasury (cost at most 1 M€)")

    page.reload()
    expect(sentence).to_contain_text("red line of Treasury")
    page.get_by_role("tab", name="Limits").click()
    expect(budget).to_have_value("10.5")
    expect(page.locator(".ag-row .pick-letter")).to_have_text("A")
    expect_in_every_view(page, passing)
    [pick] = server.store.picks(saved.id)
    assert (pick.index, pick.name, pick.note, pick.recommended) == (cheapest, NAME, "Fits the site", True)
