// The loaded pattern of one load step, redrawn as the case changes.
import { ask } from "./api.js";
import { byId, element } from "./dom.js";
import { sheetBox } from "./maps.js";

let wanted = null,
  isBusy = false,
  edits = 0;

function mark(text) {
  const [, warning, box] = byId("preview").children;
  Object.assign(warning, { textContent: text, hidden: !text });
  box.className = text ? "stale" : "";
}

export function outdatePreview(reason = "The case has changed.") {
  edits += 1;
  wanted = null;
  mark(byId("preview").querySelector("canvas") ? `Out of date. ${reason}` : reason);
}

// One request is under way at a time; of those that come meanwhile, only the last is sent.
export async function preview(tables) {
  const box = byId("preview").lastElementChild,
    steps = byId("step"),
    loads = tables.load ?? [];
  const chosen = Math.max(Math.min(steps.selectedIndex, loads.length - 1), 0);
  steps.replaceChildren(
    ...loads.map(
      (load, index) => new Option(`step ${index + 1}: ${load.torque}${typeof load.torque === "string" ? "" : " N·m"}`),
    ),
  );
  Object.assign(steps, { selectedIndex: chosen, hidden: !loads.length });
  if (!loads.length) return outdatePreview("The pattern needs a load step. Add one in the step Loads.");
  outdatePreview("The pattern is being computed. The first of a blank takes up to a minute.");
  wanted = structuredClone({ ...tables, load: [{ ...loads[chosen], hours: 1 }] });
  if (isBusy) return;
  isBusy = true;
  while (wanted) {
    const sent = wanted,
      editsThen = edits;
    wanted = null;
    try {
      const view = await ask("cases/preview", sent);
      box.replaceChildren(
        element("p", { className: "verdict" }, view.verdict),
        element("div", { className: "panels single" }, ...Object.values(view.sheets).map(sheetBox)),
      );
    } catch (error) {
      box.replaceChildren(element("p", { className: "error" }, error.message));
    }
    if (edits === editsThen) mark("");
  }
  isBusy = false;
}
