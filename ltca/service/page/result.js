// A job's progress or result, and whether it belongs to what is in the form.
import { API, ask } from "./api.js";
import { addMaterial, isOfOneCase, openFound, openInputs } from "./cases.js";
import { button, byId, element, note } from "./dom.js";
import { draft, isEmpty } from "./draft.js";
import { sheetBox } from "./maps.js";

const VERDICT_STYLES = { met: "met", "not met": "missed", "not established": "open" };
const EARLIER =
  "An earlier release computed this life, with loaded edges IGNORED. Run the case again for today's verdict.";
const WARNINGS = {
  stale: "Out of date. The inputs have changed since this job was started, so its result does not hold for them.",
  foreign: "This job was not started from this form, so its result says nothing about the case in it.",
};
const DOCUMENTS = {
  "report.html": "Report",
  "dimensions.html": "Dimension sheet",
  "settings-sheet.html": "Settings sheet",
};
const FOUND_CASES = ["sized.toml", "imported.toml", "optimized.toml", "closest.toml", "settings.toml", "design.toml"];

export const isOpen = (job) => ["queued", "running"].includes(job.status);
export const documentsOf = (job) => job.outputs.filter((name) => name in DOCUMENTS);
const address = (job, name) => `${API}/jobs/${job.id}/files/${name}`;
export const link = (job, name) =>
  element(
    "a",
    { href: address(job, name), target: "_blank", className: name in DOCUMENTS ? "document" : "" },
    DOCUMENTS[name] ?? name,
  );

function table({ title, headings, rows, note: text }) {
  const line = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const body = element("table", {}, line("th", headings), ...rows.map((cells) => line("td", cells)));
  return element("div", {}, element("h3", {}, title), element("div", { className: "wide" }, body), note(text));
}

function offer(job, page) {
  if (job.outputs.includes("material.toml")) {
    return element(
      "p",
      { className: "choices" },
      button(
        'Add it to the case, as the material "tested"',
        page.editing(() => addMaterial(job)),
      ),
    );
  }
  const found = FOUND_CASES.find((name) => job.outputs.includes(name));
  const open =
    found &&
    button(
      "Open the new case",
      page.opening(() => openFound(job, found)),
      "first",
    );
  return (
    found &&
    element(
      "p",
      { className: "offer choices" },
      open,
      "This result is that of a new case, and not of the one in the form.",
    )
  );
}

export async function outcome(job, page) {
  if (isOpen(job)) {
    const [, done, max] = job.progress.match(/(\d+) of (\d+)/) ?? [];
    return [
      element("progress", max ? { max, value: done } : {}),
      element("p", { role: "status" }, job.progress || job.status),
    ];
  }
  if (job.status !== "done") return [element("p", { className: "error" }, job.error ?? "Cancelled.")];
  const view = await ask(`jobs/${job.id}/files/view.json`),
    documents = documentsOf(job);
  const pictures = job.outputs.filter((name) => name.endsWith(".png") && !(name.slice(0, -4) in view.sheets));
  const files = job.outputs.filter((name) => !/\.png$|^view\.json$/.test(name) && !documents.includes(name));
  // The jobs of an earlier release have only `met` and `warnings`.
  const { outcome = { true: "met", false: "not met" }[view.met], reasons = [] } = view;
  const findings = view.findings ?? view.warnings.map((text) => ({ severity: "medium", text }));
  const earlier = !view.findings && view.met !== null && job.kind !== "rate";
  return [
    view.verdict &&
      element("p", { className: "verdict", dataset: { style: VERDICT_STYLES[outcome] ?? "" } }, view.verdict),
    ...(earlier ? [EARLIER] : reasons).map((text) => element("p", { className: "reason" }, text)),
    ...view.notes.map(note),
    offer(job, page),
    element("p", { className: "links choices" }, ...[...documents, ...files].map((name) => link(job, name))),
    ...findings
      .filter(({ text }) => !reasons.some((reason) => text.endsWith(reason)))
      .map(({ severity, text }) =>
        element("p", { className: `warning ${severity}` }, element("b", {}, `${severity}: `), text),
      ),
    ...view.tables.slice(0, 1).map(table),
    ...Object.values(view.sheets).map(sheetBox),
    ...pictures.map((name) => element("img", { src: address(job, name), alt: name })),
    ...view.tables.slice(1).map(table),
  ];
}

// A verdict has its colour only while it holds for the form, or while there is no case to mistake it for.
export function markResult(job, standing, page) {
  const box = byId("result"),
    origin = draft.origins[job.id];
  const holds = standing === "current" || (standing === "foreign" && isEmpty(draft.case));
  box.className = holds ? "" : "stale";
  const verdict = box.querySelector(".verdict"),
    offered = box.querySelector(".offer"),
    warning = box.querySelector(".outdated");
  if (verdict) verdict.className = `verdict ${holds ? verdict.dataset.style : ""}`.trim();
  if (offered) offered.hidden = standing === "current" && !origin.action;
  if (!warning || warning.dataset.standing === standing) return;
  Object.assign(warning, { hidden: standing === "current" }).dataset.standing = standing;
  const again =
    standing === "stale" &&
    button(origin.action ? "Compute it again" : "Run the case", () => page.start(origin.action ?? "run"));
  const back =
    isOfOneCase(job) &&
    button(
      "Open its inputs",
      page.opening(() => openInputs(job)),
    );
  warning.replaceChildren(...[element("span", {}, WARNINGS[standing] ?? ""), again, back].filter(Boolean));
}
