// The script of a chart that was exported as a page: it lays the results out, and plays their frames.
import { drawChart } from "./chart.js";
import { showFrame, togglePlay } from "./frames.js";

export function openPlayer({ frames, start, order }) {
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
  for (const root of main.querySelector(".rc-abreast").children) drawChart(root, JSON.parse(charts[root.dataset.slot]));
  if (frames.length === 1) return;
  const [button, slider] = main.querySelector(".rc-play").children;
  const show = (step) => {
    slider.value = step;
    showFrame(frames[step]);
    main.nextElementSibling.innerHTML = main.querySelector(".rc-chart").chart.context;
  };
  button.onclick = () => togglePlay(button, slider.valueAsNumber, frames.length, show);
  slider.oninput = () => {
    if (button.run) togglePlay(button);
    show(slider.valueAsNumber);
  };
}
