// The slab that the service has sized, as the plan draws it.

import { tasks } from "../study/tasks.js";

/** That of the verdict, or else the equations' while the plate is still to come. Undefined if there is neither. */
export function sizedSlab() {
  const answer = tasks.whole.answer ?? tasks.provisional.answer;
  if (!answer?.design) return undefined;
  const { slab, layout, verification } = answer.design;
  const { ribs, tendons } = verification?.plan ?? layout;
  const sectionUnits = answer.units === "si" ? 1000 : 12;
  return {
    isProvisional: !tasks.whole.answer,
    ribs_long: slab.ribs_long,
    ribs_short: slab.ribs_short,
    ribs: ribs.map(({ start, end, width }) => ({ start, end, halfWidth: width / sectionUnits / 2 })),
    infill: layout.infill ?? [],
    tendons,
  };
}
