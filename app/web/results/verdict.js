// The study's verdict, in its own words, with the warnings of the whole. One is accepted where it stands.

import { button, element, fold } from "../dom.js";
import { draft, rebuilt } from "../draft.js";
import { boxOf } from "../study/request.js";
import { warningList } from "./warnings.js";

const LONGEST_REASON = 1000;

/** With no reason, the acceptance is withdrawn. */
function accept(code, reason) {
  const others = draft.accepted.filter((each) => each.code !== code);
  draft.accepted = reason ? [...others, { code, reason }] : others;
  rebuilt();
}

function acceptance({ code, accepted }, acceptable) {
  if (accepted) {
    const withdraw = button("Withdraw", () => accept(code), { class: "link" });
    return element("p", element("strong", "Accepted: "), accepted, " ", withdraw);
  }
  if (!acceptable.includes(code)) return null;
  const box = element("input", {
    "aria-label": "Reason for accepting it",
    placeholder: "Your reason, printed in the report",
    required: true,
    pattern: ".*\\S.*",
    maxlength: LONGEST_REASON,
  });
  const onsubmit = (event) => {
    event.preventDefault();
    accept(code, box.value.trim());
  };
  return fold(
    `accept-${code}`,
    "Accept with a reason",
    element("form.accept", { onsubmit }, box, element("button", "Accept")),
  );
}

export const verdictView = ({ answer: { verdict, warnings } }) =>
  element(
    "div",
    { id: "verdict", "data-outcome": verdict.outcome },
    element(`p.verdict.${verdict.outcome}`, element("strong", verdict.headline), element("span", verdict.reason)),
    warningList("verdict", warnings, boxOf, (warning) => acceptance(warning, verdict.acceptable)),
  );
