"""How long Trade-offs takes to redraw after a filter change, with 500 designs and with 5,000.

A box is dragged on the first chart in Chromium. The clock runs from the release of the mouse until the count, the
suggestion, the three charts, the parallel coordinates and the table have all changed and been painted.
"""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.harness import report
from tests.browser.conftest import QUIET
from tests.fronts import random_designs
from tests.servers import Server
from wwtp_dash.catalog import example

SIZES = (500, 5000)
ROUNDS = 7

# Arms the clock, and leaves in `window.redrawn` a promise of the seconds taken.
STOPWATCH = """() => {
  const frame = () => new Promise(requestAnimationFrame);
  const released = new Promise((done) => addEventListener("mouseup", () => done(performance.now()), true));
  const plots = [...document.querySelectorAll(".js-plotly-plot")];
  const before = plots.map((plot) => plot.data);
  const rows = () => dash_ag_grid.getApi("tradeoffs-table").getDisplayedRowCount();
  const counted = () => parseInt(document.getElementById("tradeoffs-count").textContent.replace(",", ""));
  const busy = () => plots.some((plot, i) => plot.data === before[i] || plot.classList.contains("dash-graph--pending"));
  window.redrawn = released.then(async (start) => {
    while (busy() || rows() !== counted()) {
      if (performance.now() - start > 30000) throw Error(`No redraw: ${rows()} rows for ${counted()} designs`);
      await frame();
    }
    await frame();
    await frame();
    return (performance.now() - start) / 1000;
  });
}"""


def redraw_time(page: Page, width: float) -> float:
    """Seconds taken after dragging a box over this share of the first chart's width."""
    page.bring_to_front()
    area = page.locator(".nsewdrag").first.bounding_box()
    assert area
    page.mouse.move(area["x"] + 4, area["y"] + 0.1 * area["height"])
    page.mouse.down()
    page.mouse.move(area["x"] + width * area["width"], area["y"] + area["height"] - 4, steps=2)
    page.evaluate(STOPWATCH)
    page.mouse.up()
    return page.evaluate("window.redrawn")


def main() -> bool:
    study = example("municipal")
    designs = random_designs(study, max(SIZES))
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server, sync_playwright() as playwright:
        saved = server.store.create_study(study)
        flags = [f"--disable-{name}" for name in QUIET]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        pages = []
        for size in SIZES:
            run = server.store.add_run(saved.id, "optimize", {}, designs[:size])
            page = browser.new_page(viewport={"width": 1280, "height": 720})
            page.goto(f"{server.url}/tradeoffs?study={saved.id}&run={run.id}")
            for drawn in (".parcoords .y-axis", ".ag-row"):
                page.wait_for_selector(drawn, timeout=120_000)
            redraw_time(page, 0.95)
            pages.append(page)
        # The two sizes take turns, so that a busy moment hits them alike.
        times = [[redraw_time(page, 0.9 - 0.05 * turn) for page in pages] for turn in range(ROUNDS)]
    small, large = (statistics.median(column) for column in zip(*times, strict=True))
    detail = f"medians of {ROUNDS}: {1000 * large:.0f} ms and {1000 * small:.0f} ms; the aim is 200 ms"
    return report("Redraw with 5,000 designs over redraw with 500", large / small, at_most=2, detail=detail)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
