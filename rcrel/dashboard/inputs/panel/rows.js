// The kinds of row. Each builds its element once, and returns the function that brings it up to date.
import { add, labelled, typingBox } from "./controls.js";
import { slider } from "./slider.js";

export const ROWS = {
  slider,

  heading(element) {
    const { describe } = labelled(element, "h2");
    return (row) => describe(row);
  },

  strip(element) {
    element.beside = add(element, "span", { className: "rc-beside" });
    return () => {};
  },

  select(element, panel) {
    const { line, describe } = labelled(element);
    const list = add(line, "select", { onchange: () => panel.commit({ [element.row.name]: list.value }) });
    return (row, value) => {
      const known = row.options.some(([option]) => option === value);
      const options = known ? row.options : [[value, row.empty], ...row.options];
      if (list.source !== JSON.stringify(options)) {
        list.source = JSON.stringify(options);
        list.replaceChildren(...options.map(([option, words]) => new Option(words, option)));
        list.options[0].hidden = !known;
      }
      if (list.value !== value) list.value = value;
      list.title = list.selectedOptions[0].text;
      describe(row, list);
    };
  },

  toggle(element, panel) {
    const label = add(element, "label", { className: "rc-line" });
    const box = add(label, "input", { type: "checkbox" });
    const words = add(label, "span");
    box.onchange = () => panel.commit({ [element.row.name]: box.checked });
    return (row, value) => {
      box.checked = value;
      if (words.source !== row.html) words.innerHTML = words.source = row.html;
      label.title = row.help;
      box.setAttribute("aria-description", row.help);
    };
  },

  text(element, panel) {
    const { line, describe } = labelled(element);
    const box = typingBox(line, (text) => panel.commit({ [element.row.name]: text }));
    return (row, value) => {
      box.maxLength = row.longest;
      box.show(value);
      describe(row, box);
    };
  },

  remark(element) {
    return (row) => {
      if (element.textContent === row.label) return;
      element.textContent = row.label;
      element.role = row.fault ? "alert" : "note";
    };
  },

  button(element, panel) {
    const button = add(element, "button", { onclick: () => panel.commit({ [element.row.name]: true }) });
    return (row) => Object.assign(button, { textContent: row.label, title: row.help });
  },
};
