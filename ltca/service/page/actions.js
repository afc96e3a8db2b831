// The jobs that the page starts: what each is made from, and whether a result still belongs to those inputs.
import { ask, withFiles } from "./api.js";
import { draft, emptySheet, filesOf, fingerprint, inUse, isEmpty } from "./draft.js";

export const schemas = await ask("schemas");
// With these keys first.
const extended = (schema, properties) => ({ ...schema, properties: { ...properties, ...schema.properties } });
const withPair = (usual) => ({ with_case: { type: "boolean", label: "with this case's pair", default: usual } });
const text = (label, description) => ({ type: "string", label, description });
const { file: _, files: logs, ...counting } = schemas.spectrum.properties;
const { tests, strain, transmission_error, pattern, deflection } = schemas.rig.properties;
const FURTHER_TABLES = text(
  "further tables, as a .toml file",
  "Such as [machine_limits], [tolerances] and [lubricant], as a case file has them.",
);
const SWEEP = {
  properties: {
    key: text("key to vary", "The line above the buttons shows a field's key while you edit it."),
    values: text("its values", "A list, as -20,0,20. Or first, last and count, as -20:20:5."),
  },
  required: ["key", "values"],
};

// `kind` is the job's, where it is not the action's name. `sheet` names a sheet of options that actions share.
export const ACTIONS = {
  size: {
    title: "First size",
    sheet: "requirement",
    schema: schemas.size,
    start: { kind: "bevel" },
    sendsCase: () => false,
    text:
      "It finds the smallest standard module that lasts with a simple ease-off, in about a minute. " +
      "Without a speed or a life, it takes 1000 1/min and 10,000 h.",
  },
  whole: {
    title: "Design the whole pair",
    kind: "design",
    sheet: "requirement",
    schema: { ...schemas.design, properties: { ...schemas.design.properties, tables: FURTHER_TABLES } },
    start: { kind: "bevel" },
    sendsCase: () => false,
    sent: ({ tables, ...requirement }) => {
      if (tables && !/\.toml$/i.test(tables)) throw new Error("tables: is no .toml file. Choose one, or remove it.");
      return { requirement };
    },
    text:
      "It finds the smallest bevel or hypoid pair that lasts as cut, and its machine settings, in up to 20 minutes. " +
      "Mounting, machine and tolerances are usual ones, unless further tables give them.",
  },
  import: {
    title: "Read the model",
    schema: extended(schemas.import, { model: text("REXS file") }),
    sendsCase: () => false,
    sent: ({ model, ...options }) => options,
  },
  geometry: {
    title: "Dimension sheet",
    text: "It draws both blanks and lists every dimension. Hold them against your sheet.",
  },
  tca: {
    title: "Contact without load",
    text: "It gives the marking pattern, the whole ease-off and the transmission error.",
  },
  run: { title: "Run", text: "It solves the loaded contact of every load step, and gives the life and the verdict." },
  rate: {
    title: "Rate by the standard",
    schema: schemas.rate,
    text: "It gives the safeties of flank and root, and checks the seats.",
  },
  compare: { title: "Compare side by side" },
  sweep: {
    title: "Vary one value",
    kind: "compare",
    schema: SWEEP,
    text: "It runs this case once for each value of one key.",
    sent: ({ key = "", values = "" }) => ({ sweep: `${key}=${values}` }),
  },
  tolerances: {
    title: "Life under tolerances",
    text: "It simulates pairs within these limits, and gives the life that nine in ten reach.",
  },
  design: {
    title: "Design the machine settings",
    text:
      "It finds the settings of both members that give this blank its longest life as cut, within the tolerances. " +
      "Where the case has no mounting or tolerances, it takes usual ones. That takes up to 10 minutes.",
  },
  optimize: {
    title: "Optimise the ease-off",
    text: "It searches the free terms of the ease-off. A machine may not be able to cut what it finds.",
  },
  settings: {
    title: "Settings for this ease-off",
    schema: schemas.settings,
    start: { wheel: true },
    text: "It finds the machine settings that come closest to the ease-off of the step Flanks.",
  },
  export: {
    title: "Export",
    schema: schemas.export,
    text: "It writes the teeth, the results or the model for another program.",
  },
  spectrum: {
    title: "Count the log",
    schema: { ...schemas.spectrum, properties: { files: logs, ...withPair(true), ...counting } },
    text: "It turns logged torque into load steps, draws them, and gives the pair's life under them.",
    sendsCase: (options) => options.with_case ?? true,
    sent: ({ files = [], with_case, ...options }) => ({ ...options, weights: files.map((each) => each.weight ?? 1) }),
  },
  fit: {
    title: "Fit a Wöhler curve",
    schema: extended(schemas.fit, { tests: text("test results"), ...withPair(false) }),
    text: "It fits a curve to a table of load, cycles and outcome. With the pair, the load may be a force or a torque.",
    sendsCase: (options) => options.with_case,
    sent: ({ with_case, ...options }) => options,
  },
  rig: {
    title: "Hold against the rig",
    schema: extended(schemas.rig, { tests, strain, transmission_error, pattern, deflection }),
    text: "It compares this case's prediction with one or more kinds of measurement.",
  },
};

export const prefixOf = (name) => `${ACTIONS[name].sheet ?? name}:`;

export function sheetOf(name) {
  const { sheet = name, start } = ACTIONS[name];
  return (draft.options[sheet] ??= emptySheet({ ...start }));
}

// The part of a shared sheet that this action takes.
function optionsOf(name) {
  const { schema } = ACTIONS[name];
  if (!schema) return emptySheet();
  const { tables, attached } = sheetOf(name);
  return inUse({
    tables: Object.fromEntries(Object.entries(tables).filter(([key]) => key in schema.properties)),
    attached,
  });
}

// Without an action, it is that of the case alone.
export function printOf(name) {
  if (name === "compare") return fingerprint(draft.variants);
  if (!name) return fingerprint(inUse(draft.case));
  const options = optionsOf(name),
    { sendsCase = () => true } = ACTIONS[name];
  // A verdict on a new pair must not pass for one on a case that was edited meanwhile.
  return fingerprint([
    options,
    (sendsCase(options.tables) || ACTIONS[name].sheet === "requirement") && inUse(draft.case),
  ]);
}

// The service then names the keys that are missing, and not just their tables.
export const checked = (tables) => ask("cases/check", { pinion: {}, wheel: {}, ...tables });

export async function caseFile(sheet, name = "case.toml") {
  if (isEmpty(sheet)) throw new Error("There is no case yet. Begin one in the step Start.");
  return new File([(await checked(sheet.tables)).toml], name);
}

async function variantsOrder() {
  const variants = structuredClone(draft.variants),
    attached = {};
  if (variants.length < 2)
    throw new Error("A comparison needs two variants or more. Keep one, change the case, and keep that too.");
  for (const [name, id] of variants.flatMap((each) => Object.entries(each.attached))) {
    if ((attached[name] ??= id) !== id)
      throw new Error(`Two variants have different files called ${name}. Rename one of the files.`);
  }
  const cases = await Promise.all(variants.map((each, index) => caseFile(each, `variant-${index + 1}.toml`)));
  return {
    files: [...cases, ...(await filesOf({ tables: variants, attached }))],
    options: {},
    title: `${cases.length} variants`,
  };
}

async function caseOrder(name) {
  const { sendsCase = () => true, sent = (options) => options } = ACTIONS[name];
  const own = structuredClone(optionsOf(name)),
    pair = sendsCase(own.tables) && structuredClone(draft.case);
  // A spectrum job takes every file for a history, in the order of their weights.
  const named = pair && name !== "spectrum" ? await filesOf(pair) : [];
  const place = (file) => own.tables.files?.findIndex((each) => each.file === file.name) ?? 0;
  const data = (await filesOf(own)).sort((a, b) => place(a) - place(b));
  const title =
    ACTIONS[name].sheet === "requirement" ? `ratio ${own.tables.ratio}` : data.length ? "" : pair?.tables?.name;
  return {
    files: [...(pair ? [await caseFile(pair)] : []), ...data, ...named],
    options: sent(own.tables),
    title: title ?? "",
  };
}

// Returns the job's id. The inputs are read before anything is awaited, so that they are those of the fingerprint.
export async function submit(name) {
  const origin = { action: name, step: draft.step, print: printOf(name) };
  const { files, options, title } = await (name === "compare" ? variantsOrder() : caseOrder(name));
  const { id } = await ask(
    "jobs",
    withFiles(files, { kind: ACTIONS[name].kind ?? name, name: title, options: JSON.stringify(options) }),
  );
  draft.origins[id] = origin;
  return id;
}

// Gives a function that tells of a job: "current", "stale" once an input has changed, or "foreign".
export function standings() {
  const prints = new Map();
  return (job) => {
    const origin = draft.origins[job.id];
    if (!origin) return "foreign";
    if (!prints.has(origin.action)) prints.set(origin.action, printOf(origin.action));
    return prints.get(origin.action) === origin.print ? "current" : "stale";
  };
}
