// A chart as one HTML file that needs no server. Where the page has a Play button, the file holds all its live results
// and every frame.
import { rcrelChart } from "./chart.js";
import { rcrelPlay, rcrelShow } from "./frames.js";
import { rcrelAsk, rcrelLive } from "./live.js";

export async function rcrelOffline(root) {
  const names = ["plotly.min.js", "charts.js", "charts.css"];
  const [plotly, charts, sheet] = await Promise.all(names.map(async (name) => (await fetch(`_rcrel/${name}`)).text()));
  const { view } = rcrelLive;
  const play = view?.element.isConnected && view.play;
  const first = play && (await rcrelAsk({ step: play.start }));
  let frames = [{ charts: { chart: JSON.stringify(root.chart) } }];
  let start = 0;
  if (first?.charts?.[root.dataset.slot]) {
    const asked = await Promise.all(Array.from({ length: play.count }, (_, step) => rcrelAsk({ step })));
    frames = asked.filter(Boolean);
    start = frames.indexOf(asked[play.start]);
  }
  const script = (source) => `<script>${source.replaceAll(/<\/script/gi, "<\\/script")}</${"script"}>`;
  const order = ["chart", ...Array.from(document.querySelectorAll(".rc-chart"), (chart) => chart.dataset.slot)];
  const payload = JSON.stringify(frames).replaceAll("<", "\\u003c");
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>${root.chart.name}</title><link rel="icon" href="data:,"><style>${sheet}</style>
<body class="rc-offline"><main></main><p>${root.chart.context}</p>
${script(plotly)}${script(charts)}${script(`(${rcrelOpen})(${payload}, ${start}, ${JSON.stringify(order)})`)}</html>`;
}

// Runs in the exported page, which gets it as source text.
function rcrelOpen(frames, start, order) {
  const main = document.querySelector("main");
  const { html = {}, charts } = frames[start];
  const slot = (name) => `<div class="rc-slot" data-slot="${name}"><div>${html[name]}</div></div>`;
  const [above, below] = [Object.keys(html).slice(0, 2), Object.keys(html).slice(2)]; // as on a limit state's page
  const player = `<div class="rc-play"><button type="button">Play</button>
    <input type="range" max="${frames.length - 1}" value="${start}" aria-label="The input's value">
    <output>${frames[start].readout}</output></div>`;
  const roots = order.filter((name) => name in charts).map((name) => `<div data-slot="${name}"></div>`);
  main.innerHTML = `${above.map(slot).join("")}<div class="rc-abreast">${roots.join("")}</div>
    ${frames.length > 1 ? player : ""}${below.map(slot).join("")}`;
  for (const root of main.querySelector(".rc-abreast").children)
    rcrelChart(root, JSON.parse(charts[root.dataset.slot]));
  if (frames.length === 1) return;
  const [button, slider] = main.querySelector(".rc-play").children;
  const show = (step) => {
    slider.value = step;
    rcrelShow(frames[step]);
    main.nextElementSibling.innerHTML = main.querySelector(".rc-chart").chart.context;
  };
  button.onclick = () => rcrelPlay(button, slider.valueAsNumber, frames.length, show);
  slider.oninput = () => {
    if (button.run) rcrelPlay(button);
    show(slider.valueAsNumber);
  };
}
