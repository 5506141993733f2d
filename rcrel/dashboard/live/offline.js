// A chart as one HTML file that needs no server. Where the page has a Play button, the file holds all its live results
// and every frame.
import { ask, live } from "./live.js";

export async function offlinePage(root) {
  const head = await (await fetch("_rcrel/offline-head.html")).text();
  const { view } = live;
  const play = view?.element.isConnected && view.play;
  const first = play && (await ask({ step: play.start }));
  let frames = [{ charts: { chart: JSON.stringify(root.chart) } }];
  let start = 0;
  if (first?.charts?.[root.dataset.slot]) {
    const asked = await Promise.all(Array.from({ length: play.count }, (_, step) => ask({ step })));
    frames = asked.filter(Boolean);
    start = frames.indexOf(asked[play.start]);
  }
  const order = ["chart", ...Array.from(document.querySelectorAll(".rc-chart"), (chart) => chart.dataset.slot)];
  const main = document.createElement("main");
  main.dataset.results = JSON.stringify({ frames, start, order });
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>${root.chart.name}</title>${head}
<body class="rc-offline">${main.outerHTML}<p>${root.chart.context}</p>
<script type="module">
import { openPlayer } from "charts/player.js";
openPlayer(JSON.parse(document.querySelector("main").dataset.results));
</script></html>`;
}
