// The slab that the service has sized, as the plan draws it.

import { tasks } from "../study/tasks.js";
import { turnAxes } from "./axes.js";
import { rectangle } from "./geometry.js";

/** That of the verdict, or else the equations' while the plate is still to come. Undefined if there is neither. */
export function sizedSlab() {
  const answer = tasks.whole.answer ?? tasks.provisional.answer;
  if (!answer?.design) return undefined;
  const { slab, layout, verification } = answer.design;
  const { ribs, tendons } = verification?.plan ?? layout;
  const sectionUnits = answer.units === "si" ? 1000 : 12;
  const axes = turnAxes(((slab.grid_angle ?? 0) * Math.PI) / 180, layout.outline[0]);
  return {
    axes,
    isProvisional: !tasks.whole.answer,
    ribs_long: slab.ribs_long,
    ribs_short: slab.ribs_short,
    ribs: ribs.map(({ start, end, width }) => ({ start, end, halfWidth: width / sectionUnits / 2 })),
    infill: (layout.infill ?? []).map(({ corners }) => rectangle(...corners.map(axes.on)).map(axes.off)),
    tendons,
  };
}
