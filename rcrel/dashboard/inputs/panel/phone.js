// With the panel along the bottom of a phone, a drag first brings a chart into the space above it.
export function revealChart(root) {
  const sheet = root.closest('[data-testid="stSidebar"]')?.getBoundingClientRect();
  const main = document.querySelector('[data-testid="stMain"]');
  if (!sheet?.top || !main) return;
  const cards = main.querySelector(".rc-cards")?.offsetHeight ?? 0;
  const plots = [...main.querySelectorAll(".js-plotly-plot")].map((plot) => plot.getBoundingClientRect());
  const inSight = ({ top, bottom, height }) =>
    Math.min(bottom, sheet.top) - Math.max(top, cards) > 0.8 * Math.min(height, sheet.top - cards);
  if (plots.length && !plots.some(inSight)) main.scrollTop += plots[0].top - cards - 8;
}
