// Laboratory files: each is read by the service, and the borings chosen from it become borings of the draft.

import { ask } from "../api.js";
import { choose, undoable } from "../dialogs.js";
import { byId } from "../dom.js";
import { blankBoring, draft, redrawInputs } from "../draft.js";
import { entriesFrom, isBlank, read } from "../inputs/entries.js";
import { IMPORT_OPTIONS, LAYER } from "../inputs/soil-fields.js";
import { fingerprint } from "../projects/fingerprint.js";
import { Task } from "../study/task.js";
import { contents, keepFileCopy, loadContent } from "./contents.js";

// A file with more borings than this is seldom one lot, so the user is asked which of them count.
const MOST_TAKEN_UNASKED = 12;
// The reading is saved with the project, whose size is limited.
const MOST_ROWS_KEPT = 200;

// A study reads its file again at every edit, so one over this many bytes is sent only if the verdict needs it.
const LARGE_FILE = 2 ** 19;

/** The release that answered the last study. */
let release;
const readers = new Map();
const lastAnswers = new Map();

async function readFile({ id, request }, signal) {
  const asText = ([name, value]) => [name, typeof value === "object" ? JSON.stringify(value) : value];
  const query = String(new URLSearchParams(Object.entries(request).map(asText)));
  if (lastAnswers.get(id)?.query !== query) {
    lastAnswers.set(id, { query, answer: await ask(`lab/import?${query}`, { body: loadContent(id), signal }) });
  }
  return lastAnswers.get(id).answer;
}

export function getFileReader({ id }) {
  if (!readers.has(id)) readers.set(id, new Task("import", readFile));
  return readers.get(id);
}

export const listFileBorings = ({ id }) => draft.borings.filter((boring) => boring.from === id);

export const isEdited = (record) =>
  Boolean(record.reading) && fingerprint(listFileBorings(record)) !== record.reading.gave;

/** The units stay those of the first reading: they decide what a depth with no unit means. */
function buildImportRequest(record, at, errors = []) {
  const { units, mapping, corrections } = record;
  const options = read(IMPORT_OPTIONS, record.options, `imports.${at}`, units, errors);
  return { units, mapping: { ...mapping }, ...(corrections && { corrections: { ...corrections } }), ...options };
}

/** Whether the draft's borings come from the file as it is now to be read. */
export function isRead(record, at) {
  const errors = [];
  return fingerprint(buildImportRequest(record, at, errors)) === record.reading?.asked && !errors.length;
}

export const awaitsChoice = (record) => record.reading?.borings > MOST_TAKEN_UNASKED && !record.chosen;

/** Why the soil must wait for a file; empty if it need not. */
export function whatFilesNeed() {
  if (!draft.imports.every(isRead)) return "This needs each laboratory file to be read, or removed.";
  return draft.imports.some(awaitsChoice) ? "Choose which of the file's borings are on this site." : "";
}

export function noteRelease({ versions }) {
  release = versions.claymound;
}

/** Another release's reader may have given other layers than today's would. */
export const isFromOtherRelease = ({ reading }) => !reading.release || reading.release !== (release ?? reading.release);

/** The file to send in place of its layers, as the command does. Only then can a doubt's other readings be tried. */
export function fileToSend() {
  const [record, ...others] = draft.imports;
  if (!record?.reading || others.length || !contents.has(record.id)) return undefined;
  const isAsRead = listFileBorings(record).length === draft.borings.length && !isEdited(record);
  const isNeeded = record.reading.warnings.some(({ severity }) => severity === "critical");
  const isWorthIt = isNeeded || loadContent(record.id).size <= LARGE_FILE;
  return isAsRead && isWorthIt && !isFromOtherRelease(record) ? record : undefined;
}

/** The `lab` of a study's request, less the file's content. */
export function labOptions(record) {
  const names = record.reading.profiles.map(({ borehole }) => borehole);
  // Choosing every tested boring still leaves out those that have only a log.
  const borings = record.chosen || names.length < record.reading.borings ? names : undefined;
  return { name: record.name, ...buildImportRequest(record, 0), borings };
}

/** The `imports` of a study's request, through which the warnings of files that are not sent reach the verdict. */
export const earlierImports = () =>
  draft.imports.map((record) => {
    const { warnings, borings, profiles, doubts = [], counts } = record.reading;
    // The study clears a warning whose doubts cannot matter, so it gets all of them with their places, or none.
    const areWhole = doubts.length === counts?.doubts && doubts.every((doubt) => "borehole" in doubt);
    const file = { name: record.name, units: record.units, edited: isEdited(record) };
    const unused_borings = Math.max((borings ?? profiles.length) - listFileBorings(record).length, 0);
    return { ...file, unused_borings, warnings, doubts: areWhole ? doubts : [] };
  });

export async function addLabFiles(files) {
  const replacing = draft.borings.some(({ layers }) => !isBlank(layers))
    ? await choose("There are layers already", "Should the file's borings replace them, or join them?", {
        replace: "Replace them",
        join: "Join them",
      })
    : "replace";
  if (!replacing) return;
  const records = await Promise.all(files.map(keepFileCopy));
  undoable(`Added ${files.map(({ name }) => name).join(", ")}.`, () => {
    if (replacing === "replace") Object.assign(draft, { borings: [], imports: [], madeUp: false });
    draft.start = "borings";
    draft.imports.push(...records.map((record) => ({ ...record, units: draft.units, options: {}, mapping: {} })));
  });
  byId("layers").scrollIntoView();
}

export function removeFile(record) {
  undoable(`${record.name} and its borings were removed.`, () => {
    draft.imports = draft.imports.filter((other) => other !== record);
    draft.borings = draft.borings.filter(({ from }) => from !== record.id);
    if (!draft.borings.length) draft.borings.push(blankBoring("B-1"));
  });
}

/** What the page shows of an import's answer, for the borings that are used. */
function summariseReading(answer, profiles) {
  const { format, columns, pairing_rule, warnings, samples, doubts, left_out, unused } = answer;
  const names = new Set(profiles.map(({ borehole }) => borehole));
  const ours = unused.filter(({ sample }) => names.has(samples[sample].borehole));
  return {
    ...{ format, columns, pairing_rule, warnings },
    borings: answer.profiles.length,
    counts: { doubts: doubts.length, left_out: left_out.length, unused: ours.length },
    doubts: doubts.slice(0, MOST_ROWS_KEPT),
    left_out: left_out.slice(0, MOST_ROWS_KEPT),
    unused: ours.slice(0, MOST_ROWS_KEPT),
    samples: samples.map(({ borehole, top, notes }) => (names.has(borehole) ? { borehole, top, notes } : null)),
    profiles: profiles.map(({ borehole, pairings }) => ({ borehole, pairings })),
  };
}

/** Puts a reading into the draft, in place of the borings that the file gave before, except for those in `spared`. */
function take(record, answer, spared = []) {
  const isChosen = ({ borehole }) => record.chosen?.includes(borehole) ?? answer.profiles.length <= MOST_TAKEN_UNASKED;
  const profiles = answer.profiles.filter(isChosen);
  const borings = profiles.map(({ borehole, layers }) => ({
    name: borehole,
    from: record.id,
    layers: layers.map((layer) => entriesFrom(LAYER, layer, answer.units)),
  }));
  const first = draft.borings.findIndex(({ from }) => from === record.id);
  draft.borings = draft.borings.filter(({ from }) => from !== record.id);
  const placed = borings.map((boring) => spared.find(({ name }) => name === boring.name) ?? boring);
  draft.borings.splice(first < 0 ? draft.borings.length : first, 0, ...placed);
  const asked = fingerprint(buildImportRequest(record, draft.imports.indexOf(record)));
  record.reading = {
    asked,
    release: answer.versions.claymound,
    gave: fingerprint(borings),
    ...summariseReading(answer, profiles),
  };
}

export const takeOverEdits = (record) =>
  undoable(`Your edits to the layers of ${record.name} were replaced.`, () =>
    take(record, getFileReader(record).answer),
  );

/** The whole answer, which the draft does not keep. */
export const fetchWholeReading = (record) => readFile({ id: record.id, request: buildImportRequest(record) });

/** Edits to a boring that stays are kept. */
export const useBorings = (record, answer, names) =>
  undoable(`The borings of ${record.name} were chosen.`, () => {
    record.chosen = names;
    take(record, answer, listFileBorings(record));
  });

export function readAgain(record) {
  record.reading.asked = "";
  redrawInputs();
}

/** Reads each file whose options have changed. True if that has just changed the draft's borings. */
export function planImports() {
  let taken = false;
  for (const [at, record] of draft.imports.entries()) {
    const [reader, errors] = [getFileReader(record), []];
    const request = buildImportRequest(record, at, errors);
    if (errors.length) reader.hold("", { errors });
    else if (isRead(record, at)) reader.hold("", { state: "empty" });
    else reader.want({ id: record.id, at, request, locate: (field) => `imports.${at}.${field}` });
    if (reader.state !== "done" || isEdited(record)) continue;
    take(record, reader.answer);
    taken = true;
  }
  return taken;
}

export const importErrors = () => draft.imports.flatMap((record) => getFileReader(record).errors);

/** Sets one key of the record's `mapping` or `corrections`, or with no `value` forgets it. */
export function setReadingOption(record, option, key, value) {
  const others = Object.entries(record[option] ?? {}).filter(([known]) => known !== key);
  record[option] = Object.fromEntries(value === undefined ? others : [...others, [key, value]]);
  redrawInputs();
}
