// From the server's description of a chart to the figure that Plotly draws.

// The figure for one size. `ranges` replaces those of its axes, and `scale` multiplies all that is measured in pixels.
export function figureOf(chart, { ink, width, height, scale = 1, grey = false, ranges = {} }) {
  const { data, layout, ends } = coloured({ ...chart.figure, ends: chart.ends ?? [] }, "", ink, grey);
  for (const [axis, range] of Object.entries(ranges))
    if (layout[axis]) Object.assign(layout[axis], { range, autorange: false });
  Object.assign(layout, { width: width / scale, height: (height ?? layout.height * scale) / scale });
  if (ends.length) labelEnds(layout, ends);
  labelPeaks(layout);
  if (scale !== 1) scaleAll({ data, layout }, scale);
  return { data, layout };
}

// A copy with the page's text colour for "ink". In `grey`, every solid colour is that too, and every tint is grey.
function coloured(part, key, ink, grey) {
  if (Array.isArray(part)) return part.map((each) => coloured(each, key, ink, grey));
  if (part && typeof part === "object")
    return Object.fromEntries(Object.entries(part).map(([name, each]) => [name, coloured(each, name, ink, grey)]));
  if (typeof part !== "string") return part;
  if (!key.includes("color")) return grey ? part.replace(/<span style="color:#\w{6}">/g, "<span>") : part;
  if (part === "ink" || (grey && part.startsWith("#"))) return ink;
  return grey ? part.replace(/^rgba\((?!0,0,0).*,/, "rgba(150,150,150,") : part;
}

function scaleAll(part, scale) {
  for (const [key, value] of Object.entries(part)) {
    if (value && typeof value === "object") scaleAll(value, scale);
    else if (typeof value === "number" && /^(size|width|height|[lrtb]|a[xy]|[xy]shift|standoff)$/.test(key))
      part[key] *= scale;
  }
}

// Labels beside the right edge, each as near its curve's end as its neighbours allow.
function labelEnds(layout, ends) {
  const [low, high] = layout.yaxis.range;
  const room = layout.height - layout.margin.t - layout.margin.b;
  const lines = (text) => text.split("<br>");
  const heightOf = (end, text) => lines(text).length * end.size * 1.3 + (lines(text).length > 1 ? 9 : 2);
  const inWords = layout.width >= 470 && ends.reduce((sum, end) => sum + heightOf(end, end.text), 0) < room;
  const labels = ends
    .map((end) => {
      const text = inWords ? end.text : end.short;
      const y = Math.min(Math.max(end.y, low), high);
      return { text, y, size: end.size, at: (room * (high - y)) / (high - low), height: heightOf(end, text) };
    })
    .sort((a, b) => a.at - b.at);
  const stacks = [];
  for (const label of labels) {
    let stack = { labels: [label] };
    for (;;) {
      stack.height = stack.labels.reduce((sum, each) => sum + each.height, 0);
      const middle = stack.labels.reduce((sum, each) => sum + each.at, 0) / stack.labels.length;
      stack.top = Math.max(0, Math.min(middle - stack.height / 2, room + 12 - stack.height));
      const above = stacks.at(-1);
      if (!above || above.top + above.height <= stack.top) break;
      stack = { labels: [...stacks.pop().labels, ...stack.labels] };
    }
    stacks.push(stack);
  }
  const leader = {
    xref: "paper",
    x: 1,
    xanchor: "left",
    align: "left",
    ax: 12,
    arrowhead: 0,
    arrowwidth: 1,
    arrowcolor: "#8a8a8a",
  };
  for (let { labels, top } of stacks)
    for (const { text, y, size, at, height } of labels) {
      const bordercolor = text.includes("<br>") ? "rgba(138,138,138,0.5)" : "rgba(0,0,0,0)";
      layout.annotations.push({ ...leader, bordercolor, text, y, ay: top + height / 2 - at, font: { size } });
      top += height;
    }
  layout.margin.r = layout.width >= 470 ? 146 : 96; // the same whatever the labels, so that the axes hold still
}

// The histograms' names sit on their peaks, inside the plot and clear of each other.
function labelPeaks(layout) {
  const [first, second] = (layout.annotations ?? []).filter((note) => note.name === "peak").sort((a, b) => a.x - b.x);
  if (!first) return;
  const [[left, right], { margin }] = [layout.xaxis.range, layout];
  const wide = (104 * (right - left)) / (layout.width - margin.l - margin.r);
  const crowding = Math.max(0, wide - (second.x - first.x));
  first.x = Math.min(Math.max(first.x - crowding / 2, left + wide / 2), right - 1.5 * wide);
  second.x = Math.min(Math.max(second.x, first.x + wide), right - wide / 2);
}
