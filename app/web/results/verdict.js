// The study's verdict, in its own words, with the warnings of the whole. One is accepted where it stands.

import { button, element, fold } from "../dom.js";
import { accept, findEarlierReason } from "../study/acceptances.js";
import { findBoxPath } from "../study/request.js";
import { warningList } from "./warnings.js";

const LONGEST_REASON = 1000;

function acceptance(warning, acceptable) {
  const { code, accepted } = warning;
  if (accepted) {
    const withdraw = button("Withdraw", () => accept(warning), { class: "link" });
    return element("p", element("strong", "Accepted: "), accepted, " ", withdraw);
  }
  if (!acceptable.includes(code)) return null;
  const earlier = findEarlierReason(code);
  const box = element("input", {
    value: earlier,
    "aria-label": "Reason for accepting it",
    placeholder: "Your reason, printed in the report",
    required: true,
    pattern: ".*\\S.*",
    maxlength: LONGEST_REASON,
  });
  const onsubmit = (event) => {
    event.preventDefault();
    accept(warning, box.value.trim());
  };
  return fold(
    `accept-${code}`,
    earlier ? "This has changed since you accepted it. Accept it again" : "Accept with a reason",
    element("form.accept", { onsubmit }, box, element("button", "Accept")),
  );
}

export const verdictView = ({ answer: { verdict, warnings } }) =>
  element(
    "div",
    { id: "verdict", "data-outcome": verdict.outcome },
    element(`p.verdict.${verdict.outcome}`, element("strong", verdict.headline), element("span", verdict.reason)),
    warningList("verdict", warnings, findBoxPath, (warning) => acceptance(warning, verdict.acceptable)),
  );
