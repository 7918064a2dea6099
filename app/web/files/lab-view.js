// Shows how each laboratory file was read.

import { button, byId, element, fill, fold, formatCount, note, progress, refill, table } from "../dom.js";
import { draft } from "../draft.js";
import { isBlank } from "../inputs/entries.js";
import { errorList } from "../inputs/errors.js";
import { line } from "../inputs/forms.js";
import { IMPORT_OPTIONS } from "../inputs/soil-fields.js";
import { READ_BY_0_1_0 } from "../projects/upgrade.js";
import { plain } from "../results/rounding.js";
import { warningList } from "../results/warnings.js";
import { convert, FEET } from "../units.js";
import {
  awaitsChoice,
  getFileReader,
  isEdited,
  isFromOtherRelease,
  isRead,
  listFileBorings,
  readAgain,
  removeFile,
  takeOverEdits,
} from "./lab.js";
import { chooseBorings } from "./lab-chooser.js";
import { columnTable, findLabel, ownColumns } from "./lab-columns.js";
import { correctionList, doubtList, offer } from "./lab-doubts.js";

const list = (fields) => fields.map(findLabel).join(", ");
const depthIn = (units, value) => `${plain(convert(value, FEET, units, draft.units), 4)} ${FEET[draft.units]}`;

function pairingTable({ reading, units }) {
  const sample = (at) => depthIn(units, reading.samples[at].top);
  const remarks = (pairing) =>
    [
      ...pairing.borrowed.map(({ fields, sample: at }) => `${list(fields)} from the sample at ${sample(at)}.`),
      pairing.assumed.length && `Assumed: ${list(pairing.assumed)}.`,
      pairing.missing.length && `Not tested: ${list(pairing.missing)}.`,
      ...pairing.notes,
      ...(reading.samples[pairing.sample]?.notes ?? []),
    ].filter(Boolean);
  const rows = reading.profiles.flatMap(({ borehole, pairings }) =>
    pairings.length
      ? pairings.map((pairing) => [
          borehole,
          `${depthIn(units, pairing.top)} to ${depthIn(units, pairing.bottom)}`,
          pairing.sample === null ? "Untested" : sample(pairing.sample),
          remarks(pairing).join(" ") || "All from its own sample.",
        ])
      : [[borehole, "", "", "No sample makes a layer."]],
  );
  return [note(reading.pairing_rule), table("", ["Boring", "Layer", "Sample at", "Values"], rows)];
}

function findings(record, path) {
  const { columns, left_out: leftOut, unused = [], samples, counts = { left_out: leftOut.length } } = record.reading;
  const leftOutRow = ({ table, line, column, reason }) => [
    `${table} ${line}`.trim(),
    column ?? "The whole row",
    reason,
  ];
  const unusedRow = ({ sample, fields, reason }) => [
    samples[sample].borehole,
    depthIn(record.units, samples[sample].top),
    list(fields),
    reason,
  ];
  const listing = (name, title, headings, rows) =>
    rows.length > 0 &&
    fold(`${path}-${name}`, `${title}: ${counts[name]}`, () => [
      table("", headings, rows),
      counts[name] > rows.length && note(`These are the first ${rows.length}.`),
    ]);
  const read = columns.filter(({ field }) => field).length;
  return [
    doubtList(record, path),
    fold(`${path}-columns`, `Columns: ${read} of ${columns.length} read`, () => columnTable(record)),
    listing("left_out", "Rows and cells left out", ["Line", "Heading", "Why"], leftOut.map(leftOutRow)),
    listing("unused", "Results that reach no layer", ["Boring", "Sample at", "Values", "Why"], unused.map(unusedRow)),
    fold(`${path}-pairings`, "Where each layer's values come from", () => pairingTable(record)),
  ];
}

function fileView(record, at) {
  const path = `imports.${at}`;
  const options = [
    IMPORT_OPTIONS.map((field) => line(field, record.options, path)),
    element("h3", "Your own columns and cells"),
    correctionList(record),
    ownColumns(record),
  ];
  const overruled = !isBlank([record.options, record.mapping, Object.keys(record.corrections ?? {})]);
  const howToRead = fold(`${path}-options`, "How to read it", options);
  howToRead.classList.toggle("in-use", overruled);
  return element(
    "div.file",
    element(
      "div.buttons",
      element("h3", record.name),
      button("Remove this file", () => removeFile(record)),
    ),
    element("div", { id: `status-${record.id}` }),
    element("div.inputs", howToRead),
    element("div", record.reading && findings(record, path)),
  );
}

function outcome(record, at) {
  const { format, samples, profiles, borings = profiles.length, warnings } = record.reading;
  const isFirst = warnings.some(({ code }) => code === READ_BY_0_1_0);
  const hasOthers = borings > 1 || warnings.some(({ code }) => code === "worse_soil_untested");
  const isOld = isFromOtherRelease(record);
  const reader = isOld ? ` by ${isFirst ? "release 0.1.0" : "an earlier release"}` : "";
  const choose = button("Choose borings", () => chooseBorings(record), { class: awaitsChoice(record) && "primary" });
  return [
    element(
      "div.buttons",
      element(
        "span",
        `Read as ${format.toUpperCase()}${reader}: ${formatCount(samples.length, "sample")} in `,
        `${formatCount(borings, "boring")}, ${listFileBorings(record).length} in use.`,
        isEdited(record) && " You have edited its layers since; what follows describes the file.",
      ),
      isOld && button("Read it again", () => readAgain(record), { class: "primary" }),
      !isFirst && hasOthers && choose,
    ),
    warningList(`imports.${at}`, warnings),
  ];
}

function status(record, at) {
  const reader = getFileReader(record);
  if (reader.errors.length) {
    const choices = reader.errors.flatMap(({ choices = [] }) => choices).map((choice) => offer(record, choice));
    const again = reader.status !== 422 && reader.job && button("Try again", () => reader.start());
    return [errorList(reader.errors), element("div.buttons.offers", choices, again)];
  }
  if (isRead(record, at)) return outcome(record, at);
  if (reader.state !== "done") return progress("Reading the file");
  const replace = button("Replace my edits", () => takeOverEdits(record));
  return element("p.caution", "Reading the file this way would replace your edits to its layers. ", replace);
}

export const drawImports = () => refill(byId("imports"), draft.imports.map(fileView));

export function drawImportStatus() {
  draft.imports.forEach((record, at) => {
    const box = byId(`status-${record.id}`);
    const shown = `${getFileReader(record).version} ${isEdited(record)} ${record.reading && isFromOtherRelease(record)}`;
    if (box.dataset.shown === shown) return;
    fill(box, status(record, at)).dataset.shown = shown;
    // A file that cannot be read is most often mended by naming a column.
    if (getFileReader(record).status === 422) byId(`fold-imports.${at}-options`).parentElement.open = true;
  });
}
