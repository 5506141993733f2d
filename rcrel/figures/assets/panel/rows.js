// The kinds of row. Each builds its element once, and returns the function that brings it up to date.
export function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// A row's line: its label, a place for the controls beside it, and help that a tap opens.
export function labelled(element, tag = "span") {
  const line = add(element, "div", { className: "rc-line" });
  const label = add(line, tag, { className: "rc-label" });
  const help = add(element, "p", { className: "rc-help", hidden: true });
  element.beside = add(line, "span", { className: "rc-beside" });
  label.onclick = () => {
    help.hidden = !help.hidden || !help.textContent;
  };
  const describe = (row, control) => {
    if (label.source !== row.html) label.innerHTML = label.source = row.html;
    label.title = help.textContent = row.help ?? "";
    control?.setAttribute("aria-label", row.label);
    control?.setAttribute("aria-description", row.help ?? "");
  };
  return { line, describe };
}

// A box that keeps what is being typed through a redraw. `take` returns false to refuse the text.
export function typingBox(line, take) {
  const box = add(line, "input", { type: "text", autocomplete: "off", spellcheck: false });
  const finish = () => {
    if (!box.typing) return;
    box.typing = false;
    if (take(box.value) === false) box.typing = true;
  };
  box.show = (text) => {
    box.held = text;
    if (!box.typing && box.value !== text) box.value = text;
  };
  box.oninput = () => {
    box.typing = true;
  };
  box.onblur = finish;
  box.onkeydown = ({ key }) => {
    if (key === "Enter") finish();
    if (key === "Escape") {
      box.typing = false;
      box.show(box.held);
      box.onrevert?.();
    }
  };
  return box;
}

export const ROWS = {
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
