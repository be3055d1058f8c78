// Ties the plot, the table and the tree together.

const SLIDER_STEPS = 200;

const byId = (id) => document.getElementById(id);
const { graph, totals, trees } = JSON.parse(byId("data").textContent);
const count = totals.length / graph.scenarios.length;
const columns = graph.scenarios.map((_, scenario) =>
  Float64Array.from({ length: count }, (_, point) => totals[point * graph.scenarios.length + scenario]),
);
const plot = new Plot(byId("plot"), graph.scenarios, columns);
const limits = columns.map(() => Infinity);
const markButtons = [...byId("marks").children];
let chosen = graph.marks[2];

// A tree has one character for each six links, counted from "?".
function linksOf(point) {
  const start = point * Math.ceil(graph.links.length / 6);
  return graph.links.filter((_, at) => ((trees.charCodeAt(start + Math.floor(at / 6)) - 63) >> at % 6) & 1);
}

function addRow(body, texts, numeric) {
  const row = body.appendChild(document.createElement("tr"));
  return texts.map((textContent, at) =>
    Object.assign(row.insertCell(), { textContent, className: numeric.includes(at) ? "n" : "" }),
  );
}

const totalCells = graph.scenarios.map((name, scenario) => {
  const [low, high] = plot.ranges[scenario];
  const cells = addRow(byId("totals"), [name, "", `${spelled(low)} to ${spelled(high)}`, ""], [1, 2]);
  const slider = document.createElement("input");
  Object.assign(slider, { type: "range", max: SLIDER_STEPS, value: SLIDER_STEPS, disabled: low === high });
  slider.setAttribute("aria-label", `The most to show in ${name}`);
  const text = document.createElement("small");
  cells[3].append(slider, text);
  slider.oninput = () => {
    const share = slider.value / SLIDER_STEPS;
    limits[scenario] = share < 1 ? low + share * (high - low) : Infinity;
    text.textContent = share < 1 ? spelled(Number(limits[scenario].toPrecision(6))) : "";
  };
  slider.onchange = draw;
  return cells[1];
});

function choose(point) {
  if (point === undefined) return;
  chosen = point;
  const marks = markButtons.map((button, at) => {
    button.setAttribute("aria-pressed", graph.marks[at] === point);
    return [graph.marks[at], getComputedStyle(button.firstChild).color, 6.5 - 1.2 * at];
  });
  plot.mark([[point, plot.colour("--ink"), 8], ...marks]);
  byId("title").textContent = `Point ${point}`;
  totalCells.forEach((cell, scenario) => (cell.textContent = spelled(columns[scenario][point])));
  const links = linksOf(point);
  byId("edges").replaceChildren();
  for (const link of links) addRow(byId("edges"), [link.index, ...link.names], [0]);
  drawTree(byId("drawing"), graph, links);
}

function draw() {
  const isShown = (point) => limits.every((limit, scenario) => columns[scenario][point] <= limit);
  const points = Array.from({ length: count }, (_, point) => point).filter(isShown);
  byId("shown").textContent = `The plot shows ${spelled(points.length)} of ${spelled(count)}.`;
  plot.draw(points);
  choose(chosen);
}

markButtons.forEach((button, at) => (button.onclick = () => choose(graph.marks[at])));
byId("plot").onclick = (event) => choose(plot.nearest(event.offsetX, event.offsetY));
byId("previous").onclick = () => choose(plot.points.findLast((point) => point < chosen));
byId("next").onclick = () => choose(plot.points.find((point) => point > chosen));
matchMedia("(prefers-color-scheme: dark)").onchange = draw;
draw();
new ResizeObserver(() => plot.width !== Math.max(plot.canvas.clientWidth, 200) && draw()).observe(plot.canvas);
