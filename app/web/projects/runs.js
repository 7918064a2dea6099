// The runs that the project keeps.

import { listAll } from "../api.js";
import { button, byId, fill, fold, formatCount, note, table } from "../dom.js";
import { download } from "../report/download.js";
import { formatTime } from "./picker.js";
import { firmDetails, stored } from "./saving.js";

const KINDS = {
  study: "Study",
  "climate/lookup": "Index from the map",
  "climate/thornthwaite": "Index from monthly weather",
  "soil/parameters": "Soil parameters",
  "soil/borings": "Soil parameters of the borings",
  "soil/seasonal-movement": "Seasonal movement",
  "slab/design": "Slab",
  "slab/comparison": "Other methods",
  "slab/analysis": "Plate analysis",
};

function runTable(runs) {
  const row = ({ id, project_id, kind, name, created_at }) => {
    const report = () =>
      download(`projects/${project_id}/runs/${id}/report?format=pdf`, { json: { firm: firmDetails() } });
    return [
      KINDS[kind] ?? kind,
      name,
      formatTime(created_at),
      button("PDF", report, { class: "link", "aria-label": `PDF of the run: ${KINDS[kind] ?? kind}` }),
    ];
  };
  return fold(
    "runs",
    `${formatCount(runs.length, "run")} kept, as calculated then`,
    table("", ["Calculation", "Name", "Kept", ""], runs.map(row)),
  );
}

export async function drawRuns() {
  const id = stored?.id;
  fill(byId("runs"));
  if (!id) return;
  const content = await listAll(`projects/${id}/runs`).then(
    (runs) => runs.length > 0 && runTable(runs),
    (error) => note(`The runs could not be listed. ${error.message}`),
  );
  if (stored?.id === id) fill(byId("runs"), content);
}
