// The steps from a requirement or a data sheet to the report, and what each of them shows.
import { ask } from "./api.js";
import { ACTIONS, caseFile, prefixOf, schemas, sheetOf } from "./actions.js";
import { openExample, openFiles, replaceCase } from "./cases.js";
import { button, element, filePicker, note } from "./dom.js";
import { draft, emptySheet, inUse, isEmpty } from "./draft.js";
import { Form } from "./forms.js";

const examples = await ask("examples");
const MAIN_KEYS = {
  member: ["teeth", "hand", "face_width", "outer_pitch_diameter", "spiral_angle", "material"],
  pair: [
    "shaft_angle",
    "offset",
    "module",
    "outer_transverse_module",
    "pressure_angle",
    "pressure_angle_drive",
    "pressure_angle_coast",
  ],
  requirement: ["torque", "ratio", "speed", "hours", "application_factor", "offset", "material", "teeth"],
};
const MEMBERS = [["pinion"], ["wheel"]];
const among = (keys) => (key) => keys.includes(key);
const besides = (keys) => (key) => !keys.includes(key);
const card = (title, ...parts) =>
  element("section", { className: "card" }, title && element("h3", {}, title), ...parts);

// `tables` are those of the case that a step edits. It shows them in that order, unless it has `parts` to draw.
// That takes the page, with the `form` of the case, and a function that draws tables by their names.
export const STEPS = {
  Start: {
    lead: "Begin with a requirement, a data sheet or a case that exists. The browser keeps all that you enter.",
    tables: [],
    parts: (page) => [
      card(
        "From a data sheet, a file or an example",
        element(
          "div",
          { className: "choices" },
          button(
            "Type in a data sheet",
            page.opening(() => replaceCase(emptySheet())),
          ),
          filePicker("Open a case with its files…", page.opening(openFiles), { id: "upload", multiple: true }),
          element(
            "select",
            { id: "example", ariaLabel: "Example", onchange: page.opening(({ target }) => openExample(target.value)) },
            new Option("Open an example…", ""),
            ...examples.map((name) => new Option(name)),
          ),
        ),
      ),
      card(
        "From a requirement",
        ...options(page, "whole", among(MAIN_KEYS.requirement)),
        action(page, "whole", besides(MAIN_KEYS.requirement)),
        action(page, "size", besides(MAIN_KEYS.requirement)),
      ),
      card("From a REXS model", ...options(page, "import"), starter(page, "import")),
    ],
  },
  Blank: {
    lead:
      "A sheet needs the teeth, the wheel's face width, a module or diameter, one spiral angle and the cutter's " +
      "size. A grey value is the default. A length or angle may have its own unit, as in 1.25 in or 24°30'.",
    tables: ["name", "pinion", "wheel", "pair", "cutter", "cylindrical", "material"],
    parts: (page, draw) => {
      const { form } = page,
        isBevel = form.isShown(["pair"]);
      return [
        ...draw("name"),
        form.box([], "Pinion and wheel", ...form.rows(MEMBERS, among(MAIN_KEYS.member))),
        isBevel && form.box(["pair"], "Pair", ...form.rows([["pair"]], among(MAIN_KEYS.pair))),
        ...draw("cutter", "cylindrical"),
        action(page, "geometry"),
        isBevel &&
          form.box(
            [],
            "Further data of the pair, if the sheet has them",
            ...form.rows([["pair"]], besides(MAIN_KEYS.pair)),
          ),
        form.box(
          [],
          "Further data of the members, if the sheet has them",
          ...form.rows(MEMBERS, besides(MAIN_KEYS.member)),
        ),
        ...draw("material"),
      ];
    },
  },
  Mounting: {
    lead:
      "Shafts, bearings and housing yield under load and move the pattern, which can cost most of the life. " +
      "Let ltca estimate them, describe them, or give displacements, here or for each load step. " +
      "Otherwise they count as rigid. " +
      "A place on a shaft is measured from the crossing point of the axes toward the gear's heel.",
    tables: ["mounting", "displacement", "seat"],
  },
  Loads: {
    lead:
      "Give load steps, or a log. " +
      "Their times are scaled to the required life, and a negative torque loads the coast flanks. " +
      "The displacements of a load step may stay empty where the step Mounting gives them.",
    tables: ["load", "spectrum", "start_up", "life", "lubricant", "plastic"],
    parts: ({ form }, draw) => [
      form.part(["life", "required_hours"]),
      ...draw("load", "spectrum", "start_up"),
      form.box(["life"], "Damage and verdict", ...form.rows([["life"]], besides(["required_hours"]))),
      ...draw("lubricant", "plastic"),
    ],
  },
  Flanks: {
    lead:
      "Without an ease-off the edges of the teeth bear load, and the life is short. " +
      "Set one here and watch the pattern, " +
      "give machine settings or measured flanks, or leave it to the step Design.",
    tables: ["ease_off", "wheel_ease_off", "machine", "measured"],
    hasPreview: true,
    parts: (page, draw) => [...draw(...STEPS.Flanks.tables), action(page, "tca")],
  },
  Run: {
    lead: "The first run of a blank takes up to a minute. Further runs of it take seconds.",
    tables: ["solver", "rating"],
    parts: (page, draw) => [
      action(page, "run"),
      ...draw("solver"),
      action(page, "rate"),
      ...draw("rating", ...unplaced()),
    ],
  },
  Compare: {
    lead: "Keep this case as a variant, change it in any step, and keep it again. Or vary one value over a range.",
    tables: [],
    parts: (page, draw) => [card("Variants", ...draw("name"), ...variants(page)), action(page, "sweep")],
  },
  Tolerances: {
    lead:
      "No pair is built as drawn. Give the ± limits of assembly and flank form. " +
      "A lapped pair of module 6 mm may have 0.03 to 0.05 mm in position, and 4 to 10 µm in form.",
    tables: ["tolerances"],
    parts: (page, draw) => [...draw("tolerances"), action(page, "tolerances")],
  },
  Design: {
    lead:
      "Let ltca search for better flanks on this blank. " +
      "A limit of the machine that you leave empty is that of a usual one.",
    tables: ["machine_limits", "optimize"],
    parts: (page, draw) => [
      action(page, "design"),
      ...draw("machine_limits", "optimize"),
      action(page, "optimize"),
      action(page, "settings"),
    ],
  },
  Report: {
    lead: "A report opens in a tab of its own, where you can print it or save it.",
    tables: [],
    parts: (page) => [
      card(
        "Reports and sheets",
        element("ul", { id: "reports", className: "rows" }),
        starter(page, "run", "Run, and write the report of this case"),
      ),
      action(page, "export"),
    ],
  },
  "Test data": {
    lead: "These jobs evaluate logged torque, fatigue tests and rig results.",
    tables: [],
    isAside: true,
    parts: (page) => ["fit", "rig", "spectrum"].map((name) => action(page, name)),
  },
};

export const stepOf = (table) => Object.keys(STEPS).find((name) => STEPS[name].tables.includes(table));
// A table that the case gains is thus editable before it has a place of its own.
const unplaced = () => Object.keys(schemas.case.properties).filter((table) => !stepOf(table));

export function stepParts(step, page) {
  const form = new Form(schemas.case, draft.case, page, suggestions);
  const draw = (...tables) => tables.map((table) => form.part([table]));
  return [
    element("p", { className: "lead" }, step.lead),
    ...(step.parts?.({ ...page, form }, draw) ?? draw(...step.tables)),
  ];
}

function suggestions(name) {
  if (name === "requirement:material") return schemas.case.materials;
  if (/^(pinion|wheel)\.material$/.test(name))
    return [...Object.keys(draft.case.tables.material ?? {}), ...schemas.case.materials];
  return name === "sweep:key" ? numberKeys(draft.case.tables).map((key) => key.slice(1)) : null;
}

const numberKeys = (value, name = "") =>
  typeof value === "object"
    ? Object.entries(value)
        .slice(0, 50)
        .flatMap(([key, each]) =>
          numberKeys(each, Array.isArray(value) ? `${name}[${Number(key) + 1}]` : `${name}.${key}`),
        )
    : typeof value === "number"
      ? [name]
      : [];

function options(page, name, isWanted) {
  const { schema } = ACTIONS[name];
  return schema ? new Form(schema, sheetOf(name), page, suggestions, prefixOf(name)).rows([[]], isWanted) : [];
}

function starter(page, name, text = ACTIONS[name].title) {
  return Object.assign(
    button(text, () => page.start(name), "first"),
    { id: `start-${name}` },
  );
}

const action = (page, name, isWanted) =>
  card(ACTIONS[name].title, note(ACTIONS[name].text), ...options(page, name, isWanted), starter(page, name));

function variants(page) {
  const keepCase = async () => {
    const variant = structuredClone(inUse(draft.case));
    await caseFile(variant);
    draft.variants.push(variant);
  };
  const rows = draft.variants.map((variant, index) =>
    element(
      "li",
      {},
      element("span", {}, `${index + 1}: ${variant.tables.name ?? "without a name"}`),
      button(
        "Edit",
        page.editing(() => replaceCase(structuredClone(variant))),
      ),
      button(
        "Remove",
        page.editing(() => draft.variants.splice(index, 1)),
      ),
    ),
  );
  const keep = Object.assign(button("Keep as a variant", page.editing(keepCase)), {
    id: "keep",
    disabled: isEmpty(draft.case),
  });
  return [
    element("ul", { id: "variants", className: "rows" }, ...rows),
    element("div", { className: "choices" }, keep, starter(page, "compare")),
  ];
}
