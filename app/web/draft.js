// Everything that the user has entered. It is plain JSON, and a saved project holds it as it is.

export const FORMAT = 3;

export const blankBoring = (name) => ({ name, layers: [{}] });

export const blankDraft = (units) => ({
  format: FORMAT,
  units,
  madeUp: false,
  /** The way in: from "borings", or from the values `reported` in a geotechnical "report". */
  start: "borings",
  climate: { edition: "pti-2008" },
  borings: [blankBoring("B-1")],
  imports: [],
  site: {},
  seasonal: {},
  reported: {},
  design: { verify_by_plate: true, round_millimetres: true },
  /** The critical warnings that the engineer has accepted, as {code, reason, finding, details}. */
  accepted: [],
  comparison: {},
  analysis: {},
  project: {},
  firm: {},
});

export let draft = blankDraft("us");

const events = new EventTarget();
export const on = (name, listener) => events.addEventListener(name, listener);
export const announce = (name) => events.dispatchEvent(new Event(name));

/** A box has changed. */
export const announceEdit = () => announce("edit");

/** The draft has changed other than through a box, so the boxes must be drawn again. */
export function redrawInputs(next = draft) {
  draft = next;
  announce("rebuild");
}
