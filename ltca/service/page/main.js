// Ties the steps, the checks and the results together.
import { caseFile, checked, prefixOf, submit } from "./actions.js";
import { replaceCase } from "./cases.js";
import { button, byId, element } from "./dom.js";
import { draft, isEmpty, keep } from "./draft.js";
import { showFaults } from "./faults.js";
import { markJobs, showJob, showJobOfStep, startJobs } from "./jobs.js";
import { outdatePreview, preview } from "./preview.js";
import { STEPS, stepOf, stepParts } from "./steps.js";

const NOT_KEPT = "The browser cannot keep this form, so a reload would lose it. Save the case.";
const ORDER = Object.keys(STEPS).filter((name) => !STEPS[name].isAside);
// The faults of the case as it stands, of the last thing that the user asked for, and of the browser.
const faults = { case: "", request: "", storage: "" };
let optionsPrefix = "",
  lastReplaced = draft.replaced,
  checks = 0,
  timer;

const complain = () =>
  showFaults(Object.values(faults), optionsPrefix, (table) => stepOf(table) && goTo(stepOf(table)));

const guarded = (work) => async (event) => {
  faults.request = "";
  try {
    await work(event);
  } catch (error) {
    faults.request = error.message;
  }
  complain();
};

const editing = (work) =>
  guarded(async (event) => {
    await work(event);
    changed(true);
  });

const page = {
  changed,
  guarded,
  editing,
  opening: (work) =>
    editing(async (event) => {
      await work(event);
      if (draft.step === "Start") draft.step = "Blank";
      scrollToTop();
    }),
  start: (name) =>
    guarded(async () => {
      optionsPrefix = prefixOf(name);
      await showJob(await submit(name));
    })(),
};

function changed(redraw = false) {
  faults.request = "";
  faults.storage = keep() ? "" : NOT_KEPT;
  if (redraw) draw();
  byId("case-name").textContent = draft.case.tables.name ?? "";
  markJobs();
  outdatePreview();
  checks += 1;
  clearTimeout(timer);
  timer = setTimeout(check, STEPS[draft.step].hasPreview ? 30 : 300);
}

async function check() {
  const mine = ++checks,
    { tables } = draft.case;
  const fault = isEmpty(draft.case)
    ? ""
    : await checked(tables).then(
        () => "",
        (error) => error.message,
      );
  if (mine !== checks) return;
  faults.case = fault;
  complain();
  if (!STEPS[draft.step].hasPreview) return;
  if (fault || isEmpty(draft.case)) outdatePreview("The pattern needs a whole case without faults.");
  else preview(tables);
}

function scrollToTop() {
  for (const each of [document.scrollingElement, byId("editor"), byId("shown")]) each.scrollTop = 0;
}

function goTo(name) {
  draft.step = name;
  showJobOfStep();
  keep();
  draw();
  markJobs();
  scrollToTop();
  if (STEPS[name].hasPreview) check();
}

function draw() {
  const step = STEPS[draft.step],
    place = ORDER.indexOf(draft.step),
    focused = document.activeElement.id;
  const tab = (name) =>
    Object.assign(
      button(name, () => goTo(name), STEPS[name].isAside ? "aside" : ""),
      { ariaCurrent: String(name === draft.step) },
    );
  byId("steps").replaceChildren(...Object.keys(STEPS).map(tab));
  const isNew = draft.replaced !== lastReplaced;
  lastReplaced = draft.replaced;
  const back =
    draft.replaced &&
    (isNew || draft.step === "Start") &&
    button(
      `Back to the case before: ${draft.replaced.tables.name ?? "without a name"}`,
      editing(() => replaceCase(draft.replaced)),
      "link",
    );
  const parts = [element("h2", {}, draft.step), back, ...stepParts(step, page)];
  byId("form").replaceChildren(...parts.filter(Boolean));
  const neighbour = (name, text, className) =>
    name && !step.isAside ? button(`${text}: ${name}`, () => goTo(name), className) : element("span");
  byId("onward").replaceChildren(neighbour(ORDER[place - 1], "Back"), neighbour(ORDER[place + 1], "Next", "next"));
  byId("preview").hidden = !step.hasPreview;
  byId("help").textContent = "";
  if (focused) byId(focused)?.focus({ preventScroll: true });
  complain();
}

byId("run").onclick = () => page.start("run");
byId("save").onclick = guarded(async () =>
  element("a", { href: URL.createObjectURL(await caseFile(draft.case)), download: "case.toml" }).click(),
);
byId("step").onchange = check;
byId("form").addEventListener("focusin", ({ target }) => {
  const cell = target.closest(".cell");
  if (cell) byId("help").textContent = cell.dataset.help ?? "";
});
if (!(draft.step in STEPS)) draft.step = "Start";
startJobs(page);
changed(true);
