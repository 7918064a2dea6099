const inOrder = (_, value) =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** JSON that does not depend on the order of keys, which a database need not keep. */
export const toCanonicalJson = (value) => JSON.stringify(value, inOrder);

// The same borings are asked about at every keystroke, and hashing a large file's is slow.
const recent = new Map();
const MOST_REMEMBERED = 50;

/** A short name for a JSON value (64-bit FNV-1a), to tell whether it has changed. It guards no secret. */
export function fingerprint(value) {
  const text = toCanonicalJson(value);
  if (recent.has(text)) return recent.get(text);
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  if (recent.size >= MOST_REMEMBERED) recent.clear();
  return recent.set(text, hash.toString(16)).get(text);
}
