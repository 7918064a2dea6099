// The example. Its laboratory values are made up.

import { blankDraft } from "./draft.js";
import { entriesFrom } from "./inputs/entries.js";
import { listFields } from "./inputs/field.js";
import { DESIGN } from "./inputs/slab-fields.js";
import { LAYER } from "./inputs/soil-fields.js";

const layer = (name, thickness, liquid_limit, plastic_limit, percent_passing_200, percent_finer_2um, swell_percent) =>
  entriesFrom(
    LAYER,
    { name, thickness, liquid_limit, plastic_limit, percent_passing_200, percent_finer_2um, swell_percent },
    "us",
  );

const HOUSE = {
  slab: { length: 60, width: 40 },
  loads: { perimeter: 1040 },
  allowable_bearing: 2500,
  superstructure: "brick_veneer",
};

export const exampleDraft = (units) => ({
  ...blankDraft(units),
  madeUp: true,
  project: { name: "Example: a house in Dallas" },
  climate: { ...blankDraft(units).climate, place: "Dallas, TX" },
  borings: [
    {
      name: "B-1",
      layers: [layer("Dark brown fat clay", 4, 66, 25, 92, 48, 3), layer("Tan lean clay", 8, 47, 21, 85, 36, 1.5)],
    },
  ],
  design: { ...blankDraft(units).design, ...entriesFrom(listFields(DESIGN), HOUSE, "us") },
});
