// The list of jobs, the one that is shown, and the list of their reports.
import { ask } from "./api.js";
import { ACTIONS, standings } from "./actions.js";
import { button, byId, element, note } from "./dom.js";
import { draft, keep } from "./draft.js";
import { documentsOf, isOpen, link, markResult, outcome } from "./result.js";

const MARKS = { current: "", stale: "out of date", foreign: "of other inputs" };
const TITLES = { import: "REXS model", compare: "Comparison", design: "Design" };
let jobs = [],
  drawn,
  listed,
  asked = 0,
  timer,
  page;

const titleOf = (job) => `${TITLES[job.kind] ?? ACTIONS[job.kind]?.title ?? job.kind}: ${job.name}`;
const shownJob = () => jobs.find((job) => job.id === draft.shownJob);

export function startJobs(ways) {
  page = ways;
  refresh();
}

export async function showJob(id) {
  draft.shownJob = id;
  keep();
  await refresh();
  byId("result").scrollIntoView({ block: "start" });
}

// Going back to a step brings back its last result.
export function showJobOfStep() {
  draft.shownJob = jobs.find((job) => draft.origins[job.id]?.step === draft.step)?.id ?? draft.shownJob;
  draw();
}

async function refresh() {
  const mine = ++asked,
    answer = await ask("jobs").catch(() => null);
  if (mine !== asked) return;
  clearTimeout(timer);
  timer = setTimeout(refresh, answer?.some(isOpen) ? 400 : 4000);
  jobs = answer ?? jobs;
  await draw();
}

async function draw() {
  const job = shownJob(),
    state = JSON.stringify(job ?? null);
  if (state !== drawn) {
    drawn = state;
    const parts =
      job && (await outcome(job, page).catch((error) => [element("p", { className: "error" }, error.message)]));
    if (state !== drawn) return;
    const warning = element("p", { className: "outdated choices", role: "status" });
    const all = job
      ? [element("h2", {}, titleOf(job)), warning, element("div", {}, ...parts)]
      : [element("h2", {}, "Result"), note("Each blue button starts a job, whose result appears here.")];
    byId("result").replaceChildren(...all);
    byId("result").dataset.job = job?.id ?? "";
  }
  markJobs();
}

// After every edit, before anything is asked of the service.
export function markJobs() {
  const standingOf = standings(),
    job = jobs.find(({ id }) => id === byId("result").dataset.job);
  if (job) markResult(job, standingOf(job), page);
  const state = JSON.stringify([draft.shownJob, jobs.map((each) => [each.id, each.status, standingOf(each)])]),
    reports = byId("reports");
  if (state !== listed)
    byId("jobs").replaceChildren(
      ...(jobs.length ? jobs.map((each) => row(each, standingOf(each))) : [note("There are none yet.")]),
    );
  if (reports && (state !== listed || !reports.children.length)) reports.replaceChildren(...reportRows(standingOf));
  listed = state;
}

const mark = (standing) => MARKS[standing] && element("em", {}, MARKS[standing]);
const time = (job) => new Date(job.created).toLocaleString([], { dateStyle: "short", timeStyle: "short" });

function row(job, standing) {
  const end = isOpen(job)
    ? button(
        "Cancel",
        page.guarded(() => ask(`jobs/${job.id}/cancel`, null, "POST").then(refresh)),
      )
    : button(
        "Delete",
        page.guarded(
          () => confirm(`Delete ${job.name} and its results?`) && ask(`jobs/${job.id}`, null, "DELETE").then(refresh),
        ),
      );
  const text = element("span", {}, titleOf(job), element("small", {}, `${time(job)}, ${job.status} `, mark(standing)));
  return element(
    "li",
    { ariaCurrent: String(job.id === draft.shownJob) },
    text,
    button("Show", () => showJob(job.id)),
    end,
  );
}

// Of each kind of job that was started here: the newest that holds, or else the newest.
function reportRows(standingOf) {
  const own = jobs.filter((job) => documentsOf(job).length && standingOf(job) !== "foreign");
  const ranked = [...own.filter((job) => standingOf(job) === "current"), ...own];
  const rows = ranked
    .filter((job, index) => ranked.findIndex(({ kind }) => kind === job.kind) === index)
    .map((job) => {
      const text = element("span", {}, titleOf(job), element("small", {}, `${time(job)} `, mark(standingOf(job))));
      return element("li", { className: standingOf(job) }, text, ...documentsOf(job).map((name) => link(job, name)));
    });
  return rows.length ? rows : [note("There is no report yet.")];
}
