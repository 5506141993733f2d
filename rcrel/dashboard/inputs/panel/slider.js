// A number: a native slider across the whole row, and its exact value to type over.
import { add, labelled, typingBox } from "./controls.js";

const STEPPING_KEYS = /^(Arrow|Page|Home$|End$)/;
export const rounded = (number, digits) => Number(number.toPrecision(digits));
const written = (number) => (Math.abs(number) < 1e8 ? String(number) : number.toExponential().replace("+", ""));
const stored = (shown, { size }) => (size === 1 ? shown : rounded(shown * size, 12));

// The number typed, or why it cannot be used. Null for anything else, which the server reads.
function readNumber(text, row) {
  const typed = text.trim().replace("−", "-");
  if (/^-?[1-9]\d{0,2},\d{3}$/.test(typed)) {
    if (row.size !== 1) return null; // in US units a comma marks thousands
    return `${typed} can be read two ways: write ${typed.replace(",", "")} or ${typed.replace(",", ".")}.`;
  }
  const number = /^[-+]?[\d.,]+(e[-+]?\d+)?$/i.test(typed) ? Number(typed.replace(",", ".")) : NaN;
  if (!(Math.abs(number) < 1e100)) return null;
  if (row.limits && (number < row.limits[0] || number > row.limits[1])) {
    return `${row.label} is ${typed}: give a value from ${row.limits.join(" to ")}.`;
  }
  return number;
}

export function slider(element, panel) {
  const { line, describe } = labelled(element);
  const box = typingBox(line, (text) => {
    const { row } = element;
    if (text === "" && box.held === "") return complain("");
    const number = readNumber(text, row);
    if (typeof number === "string") return refuse(number);
    complain("");
    if (number === null) {
      sent = text;
      return panel.commit({ [`${row.name}/typed`]: text });
    }
    // The box shows a rounded value, which must not replace the exact one.
    const value = text === box.held ? panel.value(row.name) : stored(number, row);
    panel.grasp(row.name);
    panel.move(value);
    panel.release(row.name);
  });
  const unit = add(line, "span", { className: "rc-unit" });
  const track = Object.assign(document.createElement("input"), { type: "range" });
  const complaint = add(element, "p", { className: "rc-complaint", role: "alert" });
  line.after(track);
  let keyDown = false;
  let described;
  let sent = null; // text that stays in the box until the server has read it

  function refuse(words) {
    return complain(`${words} Esc brings back ${box.held || "the empty box"}.`);
  }

  function takeAnswer({ name, refused }) {
    if (sent === null || panel.ownValue(`${name}/typed`) !== undefined) return;
    if (refused?.[0] === sent && box.value === sent) box.typing = !refuse(refused[1]);
    sent = null;
  }

  function complain(words) {
    complaint.textContent = words;
    box.ariaInvalid = Boolean(words);
    return !words;
  }

  Object.assign(box, { onfocus: () => box.select(), onrevert: () => complain("") });
  track.onpointerdown = ({ button }) => {
    if (button !== 0) return;
    box.blur();
    panel.grasp(element.row.name);
    // After the track's own last events, wherever the pointer has got to.
    addEventListener("pointerup", () => setTimeout(() => panel.release(element.row.name)), { once: true });
  };
  track.onpointercancel = () => panel.release(element.row.name);
  track.onkeydown = ({ key }) => {
    keyDown ||= STEPPING_KEYS.test(key);
  };
  track.oninput = () => {
    const value = stored(track.valueAsNumber, element.row);
    box.typing = false;
    sent = null;
    if (complaint.textContent) complain("");
    panel.grasp(element.row.name);
    panel.move(value);
  };
  // A held key repeats, and is one drag.
  track.onchange = () => keyDown || panel.release(element.row.name);
  track.onkeyup = track.onblur = () => {
    if (keyDown) panel.release(element.row.name);
    keyDown = false;
  };

  return (row, value) => {
    const shown = value / row.size;
    const inHand = panel.hand?.name === row.name;
    if (!inHand) Object.assign(track, { min: row.min, max: row.max, step: row.step, value: shown });
    if (row !== described) {
      // Rewriting these at every move of a drag would restyle the whole panel.
      described = row;
      describe(row, track);
      box.ariaLabel = `${row.label}, exact value`;
      box.inputMode = row.letters ? "text" : "decimal";
      unit.textContent = row.unit;
      element.classList.toggle("rc-marked", Boolean(row.marked));
    }
    const blank = row.unset && panel.ownValue(row.name) === undefined;
    const text = written(rounded(shown, 5));
    if (!inHand) box.placeholder = row.hint ?? text;
    takeAnswer(row);
    if (sent === null) box.show(blank ? "" : text);
    element.classList.toggle("rc-unset", blank);
    track.ariaValueText = blank ? "not given" : `${box.held} ${row.unit}`.trim();
    track.style.setProperty("--share", (shown - track.min) / (track.max - track.min));
    element.classList.toggle("rc-in-hand", inHand);
  };
}
