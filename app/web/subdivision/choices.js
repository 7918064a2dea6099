// The ways past a refusal: a drawing's shape, a column to leave out, or an option of a file's reader.

import { button, element, shape } from "../dom.js";

/** What the user has chosen, as `{file, option, key, value, label}`. `file` is "lab", "file" (the sheet) or a plan's name. */
let chosen = [];

/** A choice is about one file, and says nothing of the next. */
export function forgetChoices(isAbout) {
  chosen = chosen.filter(({ file }) => !isAbout(file));
}

/** One file's choices, as its options in the request. */
export function chosenOptions(wanted) {
  const options = {};
  for (const { option, key, value } of chosen.filter(({ file }) => file === wanted))
    options[option] = key ? { ...options[option], [key]: value } : value;
  return options;
}

function choose(choice, then) {
  const isReplaced = (each) => ["file", "option", "key"].every((name) => each[name] === choice[name]);
  chosen = [...chosen.filter((each) => !isReplaced(each)), choice];
  return then();
}

function sketch(outline) {
  const [xs, ys] = [outline.map(([x]) => x), outline.map(([, y]) => -y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return shape(
    "svg",
    { viewBox: [left, top, Math.max(...xs) - left, Math.max(...ys) - top].join(" "), "aria-hidden": "true" },
    shape("polygon", { points: xs.map((x, at) => `${x},${ys[at]}`).join(" ") }),
  );
}

/** A button for each shape of a drawing that could be the slab. `then` runs once one is chosen. */
export function offerShapes(file, candidates, then) {
  const item = ({ id, label, outline }) => {
    const pick = () => choose({ file, option: "candidate", key: null, value: id, label }, then);
    return element("li", button([sketch(outline), label], pick));
  };
  return (
    candidates.length > 0 && [
      element("p", `Choose the slab in ${file}, likeliest first.`),
      element("ul.shapes", candidates.map(item)),
    ]
  );
}

/** A button for each of a refusal's choices, or a box where the user must supply the value. */
export function offerChoices(file, choices, then) {
  const offer = (choice) => {
    if (choice.value !== null) return button(choice.label, () => choose({ ...choice, file }, then));
    const box = element("input", { "aria-label": choice.label, size: 7, required: true });
    const onsubmit = (event) => {
      event.preventDefault();
      choose({ ...choice, file, value: box.value, label: `${choice.label}: ${box.value}` }, then);
    };
    return element("form", { onsubmit }, choice.label, " ", box, " ", element("button", "Set"));
  };
  return choices.length > 0 && element("div.buttons", choices.map(offer));
}

/** Each choice in force, with the means to take it back. */
export function listChoices(findFileName, then) {
  const item = (choice) => {
    const forget = () => {
      chosen = chosen.filter((each) => each !== choice);
      then();
    };
    return element("li", `${findFileName(choice.file)}: ${choice.label} `, button("Forget", forget, { class: "link" }));
  };
  return chosen.length > 0 && element("ul", chosen.map(item));
}
