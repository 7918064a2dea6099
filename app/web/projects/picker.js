// The list of stored projects.

import { ask, pause, send } from "../api.js";
import { cancel, choose, dialog } from "../dialogs.js";
import { button, element, fill, note, progress, table } from "../dom.js";

export const formatTime = (timestamp) =>
  new Date(timestamp).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

/** True if the user agreed. A project that somebody has saved since it was listed is refused. */
async function deleteProject({ id, name, revision }) {
  const question = `“${name}” goes for your whole team, with its files and runs. This cannot be undone.`;
  if (!(await choose("Delete this project?", question, { yes: "Delete it" }))) return false;
  await send(`projects/${id}`, { method: "DELETE", headers: { "If-Match": `"${revision}"` } });
  return true;
}

/** The id of the project that the user picks. `onDeleted` is told of each that the user deletes instead. */
export const pickProject = (onDeleted) =>
  dialog("Open a project", (answer) => {
    const list = element("div.listing");
    const search = element("input", {
      type: "search",
      "aria-label": "Search",
      placeholder: "Name, number, client or address",
      oninput: () => show(200),
    });
    const trouble = element("div", { role: "alert" });
    const remove = async (project) => {
      try {
        fill(trouble);
        if (await deleteProject(project)) onDeleted(project.id);
      } catch (error) {
        fill(trouble, element("p.alert", `It was not deleted. ${error.message}`));
      }
      show(0);
    };
    const row = (project) => [
      button(project.name, () => answer(project.id), { class: "link" }),
      project.number,
      project.client,
      formatTime(project.updated_at),
      button("Delete", () => remove(project), { "aria-label": `Delete ${project.name}` }),
    ];
    let latest = new AbortController();

    async function show(delay, earlier = [], after = "") {
      latest.abort();
      latest = new AbortController();
      const { signal } = latest;
      fill(list, progress("Looking"));
      try {
        await pause(delay, signal);
        const query = Object.entries({ search: search.value.trim(), after }).filter(([, value]) => value);
        const { items, next } = await ask(`projects?${new URLSearchParams(query)}`, { signal });
        const found = [...earlier, ...items];
        fill(
          list,
          found.length
            ? table("", ["Project", "Number", "Client", "Saved", ""], found.map(row))
            : note("No project was found."),
          next && button("More", () => show(0, found, next)),
        );
      } catch (error) {
        if (!signal.aborted)
          fill(
            list,
            element("p.alert", error.message),
            button("Try again", () => show(0)),
          );
      }
    }

    show(0);
    return [search, trouble, list, element("p.buttons", cancel(answer))];
  });
