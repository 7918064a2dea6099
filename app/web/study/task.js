// One calculation, which is only ever shown for the request that the draft makes now.
//
// A new request drops the answer and cancels the old request at once, so no reply can come late or out of order.

import { ask, Problem, pause } from "../api.js";
import { announce } from "../draft.js";
import { payload } from "../files/contents.js";

// In milliseconds after the last edit. Work that is cancelled costs the service a process, so the plate waits longer.
const [TYPING_PAUSE, PLATE_PAUSE] = [300, 1200];
let lastKeystroke = -Infinity;

export const noteKeystroke = () => (lastKeystroke = performance.now());

/** A provisional slab is done sooner than it could be cancelled, so an outdated one is only ignored. */
const calculate = (job, signal) =>
  job.isProvisional ? ask(job.kind, payload(job)) : ask(`${job.kind}?explain=true`, { ...payload(job), signal });

export class Task {
  /** empty (nothing to do), held (it cannot be done yet), ready (to be started by the user), running, done or failed. */
  state = "empty";
  errors = [];
  /** Counts the changes, so that a view knows when to draw. */
  version = 0;
  #key;
  #startedKey;
  #startNext = false;
  #life = new AbortController();

  constructor(name, work = calculate) {
    Object.assign(this, { name, work });
  }

  /** Aborted as soon as the present state ends. */
  get signal() {
    return this.#life.signal;
  }

  #enter(state, { note, errors = [], answer, status, candidates } = {}) {
    this.#life.abort();
    this.#life = new AbortController();
    Object.assign(this, { state, note, errors, answer, status, candidates, version: this.version + 1 });
  }

  /** Drops the answer, and says why there is none. */
  hold(note, { state = "held", errors = [] } = {}) {
    const key = JSON.stringify([note, state, errors]);
    if (key === this.#key) return;
    [this.#key, this.job] = [key, undefined];
    this.#enter(state, { note, errors });
  }

  /**
   * `job` is {kind, request, locate, manual, …}. `locate` turns a field of the request into its path in the draft.
   * A `manual` job is too heavy to run at every keystroke.
   */
  want(job) {
    const key = JSON.stringify(job);
    if (key === this.#key) return;
    [this.#key, this.job] = [key, job];
    if (!job.manual || this.#startNext || key === this.#startedKey) this.#run();
    else this.#enter("ready");
  }

  /** Has the next manual job run unasked, as when the units change. */
  startNext(wanted = true) {
    this.#startNext = wanted;
  }

  start() {
    this.#run();
    announce("progress");
  }

  stop() {
    this.#startedKey = undefined;
    this.#enter("ready");
    announce("progress");
  }

  async #run() {
    [this.#startedKey, this.#startNext] = [this.#key, false];
    this.#enter("running");
    const { job, signal } = this;
    try {
      const lull = job.request?.design?.verify_by_plate ? PLATE_PAUSE : TYPING_PAUSE;
      await pause(lastKeystroke + lull - performance.now(), signal);
      const answer = await this.work(job, signal);
      signal.throwIfAborted();
      this.#enter("done", { answer });
    } catch (error) {
      if (signal.aborted) return;
      const { errors, status, candidates } =
        error instanceof Problem ? error : new Problem(0, `No usable answer came: ${error.message}`);
      this.#enter("failed", {
        status,
        candidates,
        errors: errors.map((each) => ({ ...each, field: job.locate(each.field) })),
      });
    }
    announce("progress");
  }
}
