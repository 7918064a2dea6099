// An acceptance counts only while the warning finds what it found when the engineer read it.

import { draft, rebuilt } from "../draft.js";

/** They stay in the draft, so that one counts again when an edit is undone. */
const lapsed = new WeakSet();

const findingOf = (warning) =>
  warning ? [warning.finding ?? warning.message, ...warning.details, ...warning.places].join("\n") : "";

/** With no reason, the acceptance is withdrawn. */
export function accept(warning, reason) {
  const others = draft.accepted.filter(({ code }) => code !== warning.code);
  draft.accepted = reason ? [...others, { code: warning.code, reason, finding: findingOf(warning) }] : others;
  rebuilt();
}

/** Comes before an answer is shown, so that one which rests on a lapsed acceptance is asked for again instead. */
export function reviewAcceptances({ warnings }) {
  for (const each of draft.accepted) {
    const finding = findingOf(warnings.find(({ code }) => code === each.code));
    // One that came with a subdivision's lot is for that lot as it was opened.
    each.finding ??= finding;
    if (finding && finding === each.finding) lapsed.delete(each);
    else lapsed.add(each);
  }
}

export const listAcceptances = () =>
  draft.accepted.filter((each) => !lapsed.has(each)).map(({ code, reason }) => ({ code, reason }));

export const findEarlierReason = (code) => draft.accepted.find((each) => each.code === code)?.reason;
