// Streamlit calls this on every rerun, for each panel. It takes a script as text, which can import nothing beside it.
export default function (component) {
  window.rcrelPanel ??= import(new URL("_rcrel/dashboard/inputs/panel/panel.js", location.href).href);
  window.rcrelPanel.then(
    ({ mountPanel }) => mountPanel(component),
    () => component.parentElement.replaceChildren("The inputs did not load. Reload the page."),
  );
}
