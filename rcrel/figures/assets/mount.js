// Streamlit calls this on every rerun, for each chart and for a page's live view. Updating a chart in place is faster
// than mounting a new one, and does not flicker.
export default function ({ parentElement, data }) {
  const load = (name) =>
    new Promise((onload, onerror) =>
      document.head.append(Object.assign(document.createElement("script"), { src: `_rcrel/${name}`, onload, onerror })),
    );
  window.rcrelScripts ??= Promise.all(["charts.js", "live.js"].map(load));
  if (data.view) {
    const connect = () => window.rcrelConnect({ ...data.view, element: parentElement });
    window.rcrelScripts.then(connect, () => {}); // without the script, results still come on release
    return;
  }
  window.rcrelPlotly ??= Promise.all([window.rcrelScripts, load("plotly.min.js")]);
  const root = parentElement.querySelector(".rc-chart") ?? parentElement.appendChild(document.createElement("div"));
  root.classList.add("rc-chart");
  root.dataset.slot = data.slot;
  root.style.minHeight = `calc(var(--rc-chart-height, ${JSON.parse(data.chart).figure.layout.height}px) + 26px)`;
  window.rcrelPlotly.then(
    () => {
      const isNew = root.source !== data.chart;
      root.source = data.chart;
      if (isNew && !(root.parts && root.frame)) window.rcrelChart(root, JSON.parse(data.chart));
    },
    () => root.replaceChildren("The chart library did not load. Reload the page."),
  );
  // Streamlit announces no change of theme, so the text colour is watched. Charts that left the page are freed.
  window.rcrelCharts ??= new Set();
  window.rcrelCharts.add(root);
  window.rcrelWatch ??= setInterval(() => {
    for (const chart of window.rcrelCharts) {
      if (!chart.parts) continue;
      if (!chart.isConnected) {
        Plotly.purge(chart.parts.plot);
        window.rcrelCharts.delete(chart);
      } else if (getComputedStyle(chart).color !== chart.ink) chart.redraw();
    }
  }, 500);
}
