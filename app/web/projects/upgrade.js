// Brings a draft that an earlier release saved into today's form. Nothing that was entered changes its meaning.

import { isBlank } from "../inputs/entries.js";

export const READ_BY_0_1_0 = "read_by_release_0_1_0";

const oldReading = (name) => ({
  code: READ_BY_0_1_0,
  severity: "caution",
  message: `${name} was read by release 0.1.0, which could misread a heading or a cell without saying so. Read it again.`,
});

/** Format 1 is release 0.1.0's. `ran` names the slow results that were on show. */
function fromFormat1({ ran = [], climate = {}, design = {}, analysis = {}, imports = [], ...rest }) {
  const { movement, ...slab } = design;
  const hadPlate = ran.includes("analysis");
  const hasPlacedLoads = !isBlank([analysis["loads.points"], analysis["loads.lines"]]);
  const warned = ({ name, reading }) => reading && { ...reading, warnings: [...reading.warnings, oldReading(name)] };
  return {
    ...rest,
    format: 2,
    // An empty choice meant the only default that there was.
    climate: { ...climate, edition: climate.edition || "pti-1996" },
    design: {
      ...slab,
      // A site with scenarios is now always designed for their envelope.
      ...(movement === "seasonal" && { movement }),
      ...((hadPlate || hasPlacedLoads) && { verify_by_plate: true }),
    },
    analysis,
    imports: imports.map((record) => ({ ...record, reading: warned(record) })),
    ran: ran.map((name) => (name === "analysis" ? "whole" : name)),
  };
}

/** Format 2 is release 0.2.0's. Its slab keeps the plate check and the sizes that it had, not those of new work. */
const fromFormat2 = (saved) => ({ design: {}, ...saved, format: 3 });

export function upgradeDraft(saved) {
  if (saved.format === 1) return upgradeDraft(fromFormat1(saved));
  return saved.format === 2 ? fromFormat2(saved) : saved;
}
