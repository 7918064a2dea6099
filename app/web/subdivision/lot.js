// Opens one lot of a subdivision on the page for one house.

import { ask } from "../api.js";
import { complain, tell } from "../dialogs.js";
import { blankDraft } from "../draft.js";
import { entriesFrom, read, valueAt } from "../inputs/entries.js";
import { listFields } from "../inputs/field.js";
import { ANALYSIS, DESIGN, FIRM, ON_PLAN, PLACED_LOADS, PROJECT } from "../inputs/slab-fields.js";
import { BORING_NAME, CLIMATE, LAYERS, SITE } from "../inputs/soil-fields.js";

const listPaths = (value, path) =>
  typeof value === "object" || value === undefined
    ? Object.entries(value ?? {}).flatMap(([key, inner]) => listPaths(inner, path ? `${path}.${key}` : key))
    : [path];

/** A study's request as a draft, and the names of its values that the page has no box for. */
function draftFrom({ units, edition, project, firm, accepted, imports, fill, site, design }) {
  const lost = new Set();

  function enter(fields, values) {
    const entries = entriesFrom(fields, values, units);
    for (const { key, sends } of fields.filter(({ kind, sends }) => kind === "choice" && sends))
      entries[key] = Object.keys(sends).find((option) => sends[option] === valueAt(values, key));
    const kept = read(fields, entries, "", units, []);
    for (const path of listPaths(values))
      if (valueAt(kept, path) === undefined) lost.add(path.replace(/\.\d+/g, "").replaceAll(/[._]/g, " "));
    return entries;
  }

  const { location: { zip, ...location } = {}, thornthwaite_index, layers, borings, ...options } = site;
  const { plate, soil, verify_by_plate, loads: { points, lines, ...loads } = {}, ...house } = design;
  const slab = { ...house.slab, post_tensioned: house.slab.post_tensioned === false ? false : undefined };
  for (const key of Object.keys(slab)) if (key.includes("_positions_")) delete slab[key];
  const blank = blankDraft(units);
  const draft = {
    ...blank,
    accepted,
    project: enter(listFields(PROJECT), project),
    firm: enter(listFields(FIRM), firm ?? {}),
    climate: { edition, ...enter(listFields(CLIMATE), { place: zip, ...location, thornthwaite_index }) },
    borings: (borings ?? [{ name: "B-1", layers }]).map((boring) => enter([BORING_NAME, LAYERS], boring)),
    site: enter(listFields(SITE), { ...options, fill }),
    design: { ...enter(listFields([...DESIGN, ...ON_PLAN]), { ...house, slab, loads, soil }), verify_by_plate },
    analysis: enter(listFields([...ANALYSIS, ...PLACED_LOADS]), { ...plate, loads: { points, lines } }),
  };
  if (imports?.some(({ warnings }) => warnings.length)) lost.add("the warnings of its files");
  return { draft, lost: [...lost] };
}

/** `begin` puts a draft on the page. */
export async function openLot(query, begin) {
  const [id, number] = [query.get("subdivision"), query.get("lot")].map(encodeURIComponent);
  try {
    const { draft, lost } = draftFrom(await ask(`subdivisions/${id}/lots/${number}`));
    begin(draft);
    const said = "This is a copy of the lot, with its ribs and tendons spaced afresh. The subdivision does not change.";
    if (lost.length) complain(`${said} The page has no box for these, so they are left out: ${lost.join(", ")}.`);
    else tell(said);
  } catch (error) {
    complain(`The lot was not opened. ${error.message}`);
  }
}
