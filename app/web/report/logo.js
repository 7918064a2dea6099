// The firm's logo, which is saved with the draft.

import { complain } from "../dialogs.js";
import { button, element, term } from "../dom.js";
import { draft, redrawInputs } from "../draft.js";
import { asDataUrl } from "../files/contents.js";
import { errorSlot } from "../inputs/errors.js";
import { showProjectErrors } from "../projects/commands.js";

// A request holds 2 MB by default.
const MOST_LOGO_BYTES = 500_000;

function setLogo(logo) {
  draft.firm.logo = logo;
  showProjectErrors([]);
  redrawInputs();
}

function readLogo({ target }) {
  const [file] = target.files;
  if (!file) return;
  if (file.size > MOST_LOGO_BYTES || !["image/png", "image/jpeg"].includes(file.type)) {
    target.value = "";
    showProjectErrors([{ field: "firm.logo", message: "Choose a PNG or JPEG file of at most 500 kB." }]);
    return;
  }
  asDataUrl(file).then(setLogo, () => complain(`${file.name} could not be read.`));
}

export function logoLine() {
  const control = draft.firm.logo
    ? button("Remove the logo", () => setLogo(undefined), { id: "firm.logo", "aria-label": "Remove the logo" })
    : element("input", { id: "firm.logo", type: "file", accept: "image/png,image/jpeg", onchange: readLogo });
  return element(
    "div.line.holds-errors.of-lines",
    element("label", { for: "firm.logo" }, term("Logo")),
    control,
    errorSlot(),
  );
}
