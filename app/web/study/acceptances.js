// An acceptance counts only while the warning finds what it found when the engineer read it.

import { draft, redrawInputs } from "../draft.js";

const pickFinding = ({ finding, message = "", details = [] } = {}) => ({ finding: finding ?? message, details });

/** With no reason, the acceptance is withdrawn. One that lapses stays, and counts again if the edit is undone. */
export function accept(warning, reason) {
  const others = draft.accepted.filter(({ code }) => code !== warning.code);
  draft.accepted = reason ? [...others, { code: warning.code, reason, ...pickFinding(warning) }] : others;
  redrawInputs();
}

/** An acceptance that came with a subdivision's lot has no finding. It is for that lot as it was opened. */
export function tieAcceptances({ warnings }) {
  for (const each of draft.accepted.filter(({ finding }) => typeof finding !== "string"))
    Object.assign(each, pickFinding(warnings.find(({ code }) => code === each.code)));
}

export const findEarlierReason = (code) => draft.accepted.find((each) => each.code === code)?.reason;
