// Draws the plots of the interactive report, and its explorer of designs.
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const axis = { gridcolor: colour("wash"), linecolor: colour("rule"), automargin: true, zeroline: false, separatethousands: true, exponentformat: "none" };
const font = { family: getComputedStyle(document.body).fontFamily, color: colour("plain") };
const template = { layout: { font, xaxis: axis, yaxis: axis, hoverlabel: { align: "left" } } };

function draw(target, data, layout) {
  const save = (format) => ({
    name: `Save as ${format.toUpperCase()}`,
    icon: format === "png" ? Plotly.Icons.camera : Plotly.Icons.disk,
    click: () => Plotly.downloadImage(target, { format, filename: target.dataset.name, scale: format === "png" ? 3 : 1 }),
  });
  const modeBarButtons = [["zoom2d", "pan2d", "resetScale2d"], [save("png"), save("svg")]];
  const config = { responsive: true, displaylogo: false, showSendToCloud: false, modeBarButtons };
  return Plotly.react(target, data, { ...layout, template }, config);
}

function numberText(value) {
  if (value === null) return "–";
  const digits = Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { minimumSignificantDigits: 3, maximumSignificantDigits: 3 };
  return value.toLocaleString("en-GB", digits);
}

function explore(section) {
  const { labels, designs, picks } = JSON.parse(section.querySelector("script").textContent);
  const selects = [...section.querySelectorAll("select")];
  const cloud = section.querySelector(".cloud");
  let clicked = [];

  function list() {
    const listed = [...picks, ...clicked];
    const table = section.querySelector("table");
    table.replaceChildren();
    const head = table.createTHead().insertRow();
    for (const text of ["Quantity", ...listed.map((one) => one.label)]) {
      head.appendChild(document.createElement("th")).textContent = text;
    }
    const body = table.createTBody();
    labels.forEach((label, column) => {
      const row = body.insertRow();
      for (const text of [label, ...listed.map((one) => numberText(one.values[column]))]) row.insertCell().textContent = text;
    });
  }

  function plot() {
    const [x, y, z] = selects.map((select) => select.selectedIndex);
    const column = (index) => designs.map((values) => values[index]);
    const title = (index) => ({ text: plain(labels[index]), standoff: 10 });
    const brief = (values) => [x, y, z].map((index) => `${plain(labels[index])}: ${numberText(values[index])}`).join("<br>");
    const colorbar = { title: { ...title(z), side: "right" }, exponentformat: "none", thickness: 12, outlinewidth: 0 };
    const marker = { color: column(z), colorscale: "Viridis", size: 7, colorbar };
    const all = { mode: "markers", x: column(x), y: column(y), marker, hovertext: designs.map(brief), hoverinfo: "text" };
    const marked = [...picks, ...clicked].map((one) => ({
      mode: "markers+text",
      x: [one.values[x]],
      y: [one.values[y]],
      text: [one.letter],
      textfont: { color: "white", weight: 700 },
      marker: { color: one.colour, size: 21, line: { color: "white", width: 1.5 } },
      hovertext: `${plain(one.label)}<br>${brief(one.values)}`,
      hoverinfo: "text",
    }));
    const axes = { xaxis: { title: title(x) }, yaxis: { title: title(y) }, uirevision: `${x} ${y}` };
    return draw(cloud, [all, ...marked], { ...axes, showlegend: false, hovermode: "closest", margin: { t: 24 } });
  }

  for (const select of selects) select.addEventListener("change", plot);
  list();
  plot().then(() =>
    cloud.on("plotly_click", ({ points: [point] }) => {
      if (point.curveNumber !== 0) return;
      clicked = [{ letter: "★", label: "★ Clicked design", colour: colour("plain"), values: designs[point.pointIndex] }];
      list();
      plot();
    }),
  );
}

for (const target of document.querySelectorAll(".plot")) {
  const { data, layout } = JSON.parse(target.nextElementSibling.textContent);
  draw(target, data, layout);
}
document.querySelectorAll("#explorer").forEach(explore);
