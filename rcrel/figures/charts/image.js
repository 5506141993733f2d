// On white: an SVG's text, or a PNG's bytes.
export async function imageOf({ data, layout }, options) {
  const font = { ...layout.font, family: "Arial, Helvetica, sans-serif" }; // the page's web font stays behind
  const white = { ...layout, font, paper_bgcolor: "#fff", plot_bgcolor: "#fff" };
  const url = await Plotly.toImage({ data, layout: white }, options);
  const body = url.slice(url.indexOf(",") + 1);
  return options.format === "png" ? Uint8Array.from(atob(body), (c) => c.charCodeAt(0)) : decodeURIComponent(body);
}
