// The borings as logs side by side: PI against depth, with the active depth, any fill and the groundwater.

import { byId, element, fill, note, shape } from "../dom.js";
import { draft } from "../draft.js";
import { readDraft } from "../study/request.js";
import { tasks } from "../study/tasks.js";
import { FEET } from "../units.js";
import { plain } from "./rounding.js";

// In pixels.
const [LEFT, TOP, HEIGHT, COLUMN, PLOT, WIDTH] = [44, 50, 200, 34, 120, 190];
const MOST_DRAWN = 24;
// A layer is the darker for a greater PI.
const DARKEST_PI = 70;

/** Undefined where the layer has no limits. */
function findPlasticityIndex({ non_plastic, plasticity_index, liquid_limit, plastic_limit }) {
  const index = non_plastic ? 0 : (plasticity_index ?? liquid_limit - plastic_limit);
  return index >= 0 ? index : undefined;
}

/** As logged, before any fill. It stops at a layer whose thickness is not yet typed. */
function listStrata(layers) {
  const strata = [];
  for (const layer of layers) {
    if (!(layer.thickness > 0)) break;
    const top = strata.at(-1)?.bottom ?? 0;
    strata.push({ top, bottom: top + layer.thickness, name: layer.name, index: findPlasticityIndex(layer) });
  }
  return strata;
}

function readLogs() {
  const [{ borings, site }, answer] = [readDraft(), tasks.soil.answer?.site];
  const logs = borings.values.map(({ name = "", layers }, at) => ({
    name,
    strata: listStrata(layers),
    activeDepth: (answer?.borings ? answer.borings[at]?.parameters : answer)?.active_depth,
    fill: site.values.fill?.depth,
    water: site.values.groundwater_depth,
  }));
  return logs.filter(({ strata }) => strata.length);
}

const text = (selector, x, y, words) => shape(`text${selector}`, { x, y }, words);
const rule = (selector, x1, y1, x2, y2) => shape(`line${selector}`, { x1, y1, x2, y2 });

function drawLog({ name, strata, activeDepth, fill: fillDepth, water }, at, down, mostIndex) {
  const across = (index) => COLUMN + 6 + (index / mostIndex) * PLOT;
  const right = across(mostIndex);
  const stratum = ({ top, bottom, name: words, index }) => {
    const box = { y: down(top), width: COLUMN, height: down(bottom) - down(top) };
    const tone = index === undefined ? "#fff" : `hsl(32 45% ${90 - 55 * Math.min(index / DARKEST_PI, 1)}%)`;
    const value = index === undefined ? "untested" : index ? plain(index, 3) : "NP";
    const isNearRight = index > 0.75 * mostIndex;
    return [
      shape("rect.stratum", { ...box, fill: tone }, shape("title", words ?? "")),
      index !== undefined && rule(".plasticity", across(index), down(top), across(index), down(bottom)),
      box.height >= 12 &&
        text(isNearRight ? ".end" : "", across(index ?? 0) + (isNearRight ? -4 : 4), box.y + box.height / 2 + 4, value),
    ];
  };
  const level = (selector, depth, words) =>
    depth >= 0 &&
    depth !== null && [rule(selector, 0, down(depth), right, down(depth)), text(".halo", 2, down(depth) - 3, words)];
  return shape(
    "g",
    { transform: `translate(${LEFT + at * WIDTH} 0)` },
    text(".name", 0, 16, name.length > 22 ? `${name.slice(0, 21)}…` : name),
    text("", 0, TOP - 8, "PI"),
    [0, mostIndex / 2, mostIndex].map((index) => [
      text(".middle", across(index), TOP - 8, plain(index)),
      rule(".rule", across(index), TOP, across(index), TOP + HEIGHT),
    ]),
    strata.map(stratum),
    fillDepth > 0 && [
      shape("rect.fill", { y: TOP, width: right, height: down(fillDepth) - TOP }),
      text(".halo", 2, TOP + 12, "Fill"),
    ],
    level(".level", activeDepth, "Active depth"),
    level(".water", water, "Groundwater"),
  );
}

function inWords({ name, strata, activeDepth, fill: fillDepth }, unit) {
  const layers = strata.map(
    ({ bottom, index }) =>
      `${index === undefined ? "untested" : `PI ${plain(index, 3)}`} to ${plain(bottom, 3)} ${unit}`,
  );
  const more = [
    activeDepth && `active depth ${plain(activeDepth, 3)} ${unit}`,
    fillDepth && `fill to ${plain(fillDepth, 3)} ${unit}`,
  ];
  return `${name}: ${[...layers, ...more].filter(Boolean).join(", ")}.`;
}

function logsView(logs) {
  const [drawn, unit] = [logs.slice(0, MOST_DRAWN), FEET[draft.units]];
  const depths = drawn.flatMap(({ strata, activeDepth, fill, water }) => [
    strata.at(-1).bottom,
    activeDepth,
    fill,
    water,
  ]);
  const deepest = Math.max(...depths.filter(Boolean));
  const mostIndex =
    20 * Math.ceil(Math.max(40, ...drawn.flatMap(({ strata }) => strata.map(({ index }) => index ?? 0))) / 20);
  const down = (depth) => TOP + (depth / deepest) * HEIGHT;
  const step = [1, 2, 5, 10]
    .map((each) => each * 10 ** Math.floor(Math.log10(deepest / 6)))
    .find((each) => each >= deepest / 6);
  const ticks = Array.from({ length: Math.floor(deepest / step) + 1 }, (_, at) => at * step);
  const size = { width: LEFT + drawn.length * WIDTH, height: TOP + HEIGHT + 10 };
  const picture = shape(
    "svg",
    { ...size, role: "img", "aria-label": "Boring logs" },
    shape("desc", drawn.map((log) => inWords(log, unit)).join(" ")),
    text(".end", LEFT - 10, TOP - 16, unit),
    ticks.map((depth) => text(".end", LEFT - 10, down(depth) + 4, plain(depth, 4))),
    drawn.map((log, at) => drawLog(log, at, down, mostIndex)),
  );
  return [
    element("div.scrolls", { tabindex: 0 }, picture),
    logs.length > drawn.length && note(`These are the first ${drawn.length} of ${logs.length} borings.`),
  ];
}

let shown;

export function drawLogs() {
  const logs = readLogs();
  const key = JSON.stringify([logs, draft.units]);
  if (key !== shown) fill(byId("logs"), logs.length > 0 && logsView(logs));
  shown = key;
}
