// The ways in which another case comes into the form.
import { API, ask, withFiles } from "./api.js";
import { ACTIONS, caseFile, printOf, sheetOf } from "./actions.js";
import { attach, draft, emptySheet, inUse, isEmpty } from "./draft.js";

const isCase = (name) => /\.toml$/i.test(name);
const fetched = async (job, folder, name) => {
  const answer = await fetch(`${API}/jobs/${job.id}/${folder}/${encodeURIComponent(name)}`);
  if (!answer.ok) throw new Error(`The service cannot give ${name}. The job may have been deleted.`);
  return new File([await answer.blob()], name);
};

export function replaceCase(sheet) {
  // In a file an empty displacement says "none", but empty fields say "not given".
  for (const { displacement } of sheet.tables.load ?? [])
    if (displacement && !Object.keys(displacement).length) displacement.offset = 0;
  if (!isEmpty(draft.case)) draft.replaced = draft.case;
  draft.case = sheet;
}

export const openExample = async (name) => replaceCase(emptySheet(await ask(`examples/${name}`)));

async function read(files, attached = {}) {
  const sheet = { tables: await ask("cases", withFiles(files)), attached: { ...attached } };
  for (const file of files.filter(({ name }) => !isCase(name))) await attach(sheet, file);
  return sheet;
}

export async function openFiles(files) {
  if (!files.some(({ name }) => isCase(name)))
    throw new Error("A case is a file that ends in .toml. Choose it together with the files that it names.");
  // A case may come with the one that it extends, in either order.
  const cases = files.filter(({ name }) => isCase(name)),
    texts = await Promise.all(cases.map((file) => file.text()));
  const isBase = ({ name }) => texts.some((text) => text.match(/^\s*extends\s*=\s*["'](.*?)["']/m)?.[1] === name);
  const tops = cases.filter((file) => !isBase(file));
  if (tops.length > 1)
    throw new Error(
      `${tops[0].name} and ${tops[1].name} are two cases. Open one at a time, and keep each in the step Compare.`,
    );
  const sheet = await read([...tops, ...files.filter((file) => !tops.includes(file))]),
    used = inUse(sheet).attached;
  const idle = Object.keys(sheet.attached).filter((name) => !(name in used));
  if (idle.length)
    throw new Error(`The case does not name ${idle.join(", ")}. Open it without, and add a log in the step Loads.`);
  replaceCase(sheet);
}

// The case that a job has found. From then on its result is judged against the form's case alone.
export async function openFound(job, name) {
  const named = await Promise.all(
    job.kind === "import" ? [] : job.inputs.filter((each) => !isCase(each)).map((each) => fetched(job, "inputs", each)),
  );
  replaceCase(await read([await fetched(job, "files", name), ...named]));
  draft.origins[job.id] = { step: draft.origins[job.id]?.step, print: printOf() };
}

// Whether a job's inputs are one case, with options that the page can hold.
export const isOfOneCase = ({ kind, inputs, options }) =>
  kind in ACTIONS &&
  !["compare", "spectrum", "fit", "rig"].includes(kind) &&
  inputs.some(isCase) &&
  Object.keys(options).every((key) => key in (ACTIONS[kind].schema?.properties ?? {}));

export async function openInputs(job) {
  replaceCase(await read(await Promise.all(job.inputs.map((name) => fetched(job, "inputs", name)))));
  if (ACTIONS[job.kind].schema) sheetOf(job.kind).tables = structuredClone(job.options);
  draft.origins[job.id] = { ...draft.origins[job.id], action: job.kind, print: printOf(job.kind) };
}

// The material of a fit joins the case's own.
export async function addMaterial(job) {
  const block = new File(['extends = "case.toml"\n', await fetched(job, "files", "material.toml")], "material.toml");
  const { tested } = (await ask("cases", withFiles([block, await caseFile({ tables: draft.case.tables })]))).material;
  replaceCase(structuredClone(draft.case));
  draft.case.tables.material = { ...draft.case.tables.material, tested };
}
