// The kinds of field. A field's key is its dotted path in the request, and its name in saved projects: never rename one.

/** `blank` is what an empty box means: the service's default in US units, or a word. */
export const number = (key, label, quantity, blank) => ({ kind: "number", key, label, quantity, blank });
/** A size whose default in SI is a round number of millimetres, where the slab asks for those. */
export const size = (key, label, quantity, blank, millimetres) => ({
  ...number(key, label, quantity, blank),
  millimetres,
});
export const series = (key, label, quantity, blank) => ({ kind: "series", key, label, quantity, blank });
export const text = (key, label, blank) => ({ kind: "text", key, label, blank });
export const lines = (key, label) => ({ kind: "lines", key, label });
export const flag = (key, label, sends = true) => ({ kind: "flag", key, label, sends });

/** `options` are [value, label] pairs. With no `blank`, one of them is always chosen. */
export const choice = (key, label, blank, options) => ({ kind: "choice", key, label, blank, options });
export const yesOrNo = (key, label, blank, yes, no) => ({
  ...choice(key, label, blank, Object.entries({ yes, no })),
  sends: { yes: true, no: false },
});
export const choices = (key, label, blank, options) => ({ kind: "choices", key, label, blank, options });

export const rows = (key, label, noun, columns, pairs = false) => ({ kind: "rows", key, label, noun, columns, pairs });

/** Fields under one heading. A folded group is off the newcomer's path. */
export const group = (title, fields, note) => ({ title, fields, note });
export const folded = (title, fields, note) => ({ title, fields, note, folded: true });

export const listFields = (groups) => groups.flatMap((each) => each.fields);
