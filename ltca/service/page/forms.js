// Forms that are made from a JSON schema, and edit a sheet in place. No field is folded away.
import { control, fileControl } from "./controls.js";
import { button, capitalised, element, filePicker } from "./dom.js";
import { attach } from "./draft.js";
import { decidesOthers, isOffered, isOnRequest, namesFile, nextEntry, refinements } from "./rules.js";

// Tables of one type, which stand side by side.
const TWINS = [
  ["drive", "coast"],
  ["concave", "convex"],
  ["pinion", "wheel"],
];

const errorLine = () => element("p", { className: "error" });
const labelOf = (type) =>
  [type.label, type.unit].filter(Boolean).join(type.unit === "°" ? ",\u00a0" : ", ") +
  (type.items && type.columns ? `: ${type.columns.join(", ")}` : "");

export class Form {
  // `changed(true)` asks for the form to be drawn again. `prefix` tells the names of a job's options from a case's.
  constructor(schema, sheet, { changed, guarded }, suggestions, prefix = "") {
    Object.assign(this, { schema, sheet, changed, guarded, suggestions, prefix });
  }

  // As the service names a key in its messages: load[2].torque
  nameOf(path) {
    return (
      this.prefix +
      path
        .map((part) => (Number.isInteger(part) ? `[${part + 1}]` : `.${part}`))
        .join("")
        .slice(1)
    );
  }

  resolved(node) {
    const inner = node.anyOf?.find((each) => each.type !== "null") ?? node;
    const table = inner.$ref && this.schema.$defs[inner.$ref.split("/").pop()];
    return { ...table, ...inner, ...node, isNullable: Boolean(node.anyOf?.some((each) => each.type === "null")) };
  }

  typeAt(path) {
    return path.reduce((type, key) => {
      const node = type.items ?? (type.properties ? type.properties[key] : type.additionalProperties);
      return node && { ...this.resolved(node), isNeeded: type.required?.includes(key) };
    }, this.schema);
  }

  get(path) {
    return path.reduce(
      (table, key) => (table && Object.hasOwn(table, key) ? table[key] : undefined),
      this.sheet.tables,
    );
  }

  set(path, value, redraw = false) {
    const above = path.slice(0, -1),
      parent = above.reduce((table, key) => (table[key] ??= {}), this.sheet.tables);
    if (value === undefined) delete parent[path.at(-1)];
    else parent[path.at(-1)] = value;
    // An empty displacement would say "none", and an absent one says "not given".
    if (above.length && !Object.keys(parent).length && !this.isRemovable(above)) this.set(above, undefined, redraw);
    else this.changed(redraw);
  }

  // Whether the table comes and goes by a button.
  isRemovable(path) {
    return !this.typeAt(path.slice(0, -1)).properties || isOnRequest(this.nameOf(path), this.typeAt(path));
  }

  isShown(path) {
    const type = this.typeAt(path);
    return Boolean(type) && !("const" in type) && (this.get(path) !== undefined || isOffered(this, path));
  }

  isField(path) {
    const type = this.typeAt(path);
    return type.type !== "object" && !type.items?.$ref;
  }

  box(path, title, ...parts) {
    const legend = title && element("legend", {}, capitalised(title));
    return element("fieldset", { dataset: { key: this.nameOf(path) } }, legend, errorLine(), ...parts);
  }

  part(path) {
    if (!this.isShown(path)) return null;
    const type = this.typeAt(path);
    if (this.isField(path)) return this.field([path]);
    if (type.items) return path.at(-1) === "shaft" ? this.shaft(path) : this.list(path);
    if (!type.properties) return this.named(path);
    if (!this.isRemovable(path)) return this.box(path, type.label, ...this.rows([path]));
    if (!this.get(path)) return this.adder(path, type.label, () => this.set(path, {}, true));
    return this.box(
      path,
      type.label,
      ...this.rows([path]),
      button("Remove", () => this.set(path, undefined, true), "remove"),
    );
  }

  adder(path, text, add) {
    return Object.assign(button(`Add ${text}`, add, "add"), { id: `add ${this.nameOf(path)}` });
  }

  // The keys of one table, or of twins with a column for each.
  rows(paths, isWanted = () => true) {
    const keys = [...new Set(paths.flatMap((path) => Object.keys(this.typeAt(path).properties)))].filter(isWanted);
    const fields = [],
      tables = [],
      [first] = paths;
    const twins = TWINS.find((pair) => pair.every((key) => keys.includes(key) && this.isTwin([...first, key]))) ?? [];
    for (const key of keys.filter((each) => !twins.includes(each))) {
      const places = paths.map((path) => this.isShown([...path, key]) && [...path, key]),
        place = places.find(Boolean);
      if (!place) continue;
      const { heading } = this.typeAt(place);
      if (heading) fields.push(element("h4", {}, heading));
      if (this.isField(place)) fields.push(this.field(places));
      else
        tables.push(
          ...places
            .filter(Boolean)
            .map((path) => (paths.length > 1 ? this.list(path, `, ${path.at(-2)}`) : this.part(path))),
        );
    }
    const columns =
      paths.length > 1 &&
      element(
        "div",
        { className: "field columns" },
        element("span"),
        ...paths.map((path) => element("b", {}, path.at(-1))),
      );
    const paired = twins.length ? this.rows(twins.map((key) => [...first, key])) : [];
    return [columns, ...fields, ...paired, ...tables].filter(Boolean);
  }

  isTwin(path) {
    const { properties } = this.typeAt(path);
    return properties && !this.isRemovable(path);
  }

  // A labelled row, with a cell for each place.
  field(places) {
    const place = places.find(Boolean),
      type = this.typeAt(place);
    const label = element("label", { htmlFor: this.nameOf(place) + (type.prefixItems ? "[1]" : "") }, labelOf(type));
    return element(
      "div",
      { className: "field" },
      label,
      ...places.map((path) => (path ? this.cell(path) : element("span"))),
      errorLine(),
    );
  }

  cell(path) {
    const name = this.nameOf(path),
      value = this.get(path);
    const type = { ...this.typeAt(path), ...refinements(this, name), suggestions: this.suggestions(name) };
    const chosen = this.guarded((file) => attach(this.sheet, file).then(() => this.set(path, file.name, true)));
    const inputs = namesFile(name)
      ? fileControl(name, value, value in this.sheet.attached, chosen, () => this.set(path, undefined, true))
      : control(type, name, value, (entered) => this.set(path, entered, decidesOthers(name)));
    const help = [name.slice(this.prefix.length), type.description].filter(Boolean).join(": ");
    const cell = element("div", { className: "cell", dataset: { key: name, help } }, ...inputs);
    for (const input of cell.querySelectorAll("[name]")) input.ariaLabel = `${labelOf(type)} (${input.name})`;
    return cell;
  }

  list(path, whose = "") {
    const key = path.at(-1),
      entries = this.get(path) ?? [],
      label = (key === "shaft" ? "section" : this.typeAt(path).label) + whose;
    const replace = (others) => this.set(path, others.length ? others : undefined, true);
    const boxes = entries.map((_, index) => {
      const remove = button("Remove", () => replace(entries.toSpliced(index, 1)), "remove");
      return Object.assign(
        this.box([...path, index], `${label} ${index + 1}`, ...this.rows([[...path, index]]), remove),
        { className: "entry" },
      );
    });
    const addFiles = async (files) => {
      for (const file of files) await attach(this.sheet, file);
      const known = entries.map((each) => each.file);
      replace([...entries, ...files.filter(({ name }) => !known.includes(name)).map(({ name }) => ({ file: name }))]);
    };
    const add =
      key === "files"
        ? filePicker("Add files…", this.guarded(addFiles), { multiple: true, id: `add ${this.nameOf(path)}` })
        : this.adder(path, label, () => replace([...entries, nextEntry(key, entries.at(-1))]));
    const clear =
      entries.length > 2 && button("Remove all", () => confirm(`Remove all ${entries.length}?`) && replace([]));
    return Object.assign(this.box(path, "", ...boxes, add, clear), { className: "bare" });
  }

  // A shaft is a list of sections, the word "rigid", or not given.
  shaft(path) {
    const name = this.nameOf(path),
      hasSections = Array.isArray(this.get(path));
    const write = (chosen) => this.set(path, chosen === "sections" ? [{}] : chosen, true);
    const choice = control({ enum: ["rigid", "sections"] }, name, hasSections ? "sections" : this.get(path), write);
    const row = element(
      "div",
      { className: "field" },
      element("label", { htmlFor: name }, "shaft"),
      element("div", { className: "cell" }, ...choice),
    );
    return element("div", {}, row, hasSections && this.list(path));
  }

  // Tables under names of the user's choice.
  named(path) {
    const { label } = this.typeAt(path),
      names = Object.keys(this.get(path) ?? {});
    const boxes = names.map((name) => {
      const remove = button("Remove", () => this.set([...path, name], undefined, true), "remove");
      return this.box([...path, name], `${label}: ${name}`, ...this.rows([[...path, name]]), remove);
    });
    const input = element("input", { type: "text", placeholder: "its name", ariaLabel: `name of a new ${label}` });
    const add = () => {
      const name = input.value.trim();
      input.setCustomValidity(
        name && !names.includes(name) && name !== "__proto__" ? "" : "Give a name that is not taken.",
      );
      if (input.reportValidity()) this.set([...path, name], {}, true);
    };
    return Object.assign(
      this.box(path, "", ...boxes, element("div", { className: "beside" }, this.adder(path, label, add), input)),
      { className: "bare" },
    );
  }
}
