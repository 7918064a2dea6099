// Talks to the service. Routes are relative, so the page works behind a path prefix.

const KEY_ITEM = "claymound.key";
const MOST_TRIES = 3;

export const access = {
  get key() {
    return sessionStorage.getItem(KEY_ITEM) ?? "";
  },
  set key(key) {
    sessionStorage.setItem(KEY_ITEM, key);
  },
  onRefused: () => {},
};

/** A refusal, with the service's `errors: [{field, message, choices}]` and `candidates`. Status 0: no answer came. */
export class Problem extends Error {
  constructor(status, message, errors = [{ field: "", message }], candidates = []) {
    super(message);
    Object.assign(this, { status, errors, candidates });
  }
}

export function pause(milliseconds, signal) {
  return new Promise((resolve, reject) => {
    setTimeout(resolve, milliseconds);
    signal?.addEventListener("abort", () => reject(signal.reason), { once: true });
  });
}

/** The response to a request that succeeded. A busy service is asked again when it says. */
export async function send(route, { json, body, method, headers = {}, signal } = {}) {
  const request = { method: method ?? (json || body ? "POST" : "GET"), headers: { ...headers }, body, signal };
  if (json) [request.body, request.headers["Content-Type"]] = [JSON.stringify(json), "application/json"];
  if (access.key) request.headers.Authorization = `Bearer ${access.key}`;
  for (let tries = 1; ; tries++) {
    const response = await fetch(`v1/${route}`, request).catch(() => {
      signal?.throwIfAborted();
      throw new Problem(0, "The service did not answer. What you entered is still here.");
    });
    if (response.ok) return response;
    const wait = Number(response.headers.get("Retry-After"));
    if (!wait || tries === MOST_TRIES) throw await readProblem(response);
    await pause(1000 * wait, signal);
  }
}

async function readProblem(response) {
  const body = await response.json().catch(() => ({}));
  const problem = new Problem(
    response.status,
    body.detail ?? `The service answered ${response.status}.`,
    body.errors,
    body.candidates,
  );
  if (response.status === 401) access.onRefused(problem);
  return problem;
}

export const ask = async (route, options) => (await send(route, options)).json();

/** Every item of a paged list. */
export async function listAll(route) {
  const items = [];
  for (let after = ""; after !== null; ) {
    const page = await ask(`${route}?limit=500${after && `&after=${after}`}`);
    items.push(...page.items);
    after = page.next;
  }
  return items;
}

// crypto.randomUUID exists only under HTTPS and on localhost.
export const randomId = () => crypto.getRandomValues(new BigUint64Array(2)).join("-");
