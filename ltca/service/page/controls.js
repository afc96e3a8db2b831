// The inputs for one key. Each takes the key's type, its name and value, and a function that writes a new value.
import { button, element, filePicker } from "./dom.js";

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i;
const isNumeric = (type) => ["number", "integer"].includes(type.type);
// What is no number goes as text. The service reads its unit, or refuses it.
const parsed = (type, text) => (isNumeric(type) && NUMBER.test(text) ? Number(text) : text);
const shown = (value) => (typeof value === "boolean" ? (value ? "yes" : "no") : String(value));
const textInput = (name, properties) =>
  element("input", { type: "text", name, id: name, autocomplete: "off", spellcheck: false, ...properties });

export function control(type, name, value, write) {
  if (type.enum || type.type === "boolean") return choice(type, name, value, write);
  if (type.prefixItems) return tuple(type, name, value, write);
  return type.type === "array" ? series(type, name, value, write) : single(type, name, value, write);
}

function choice(type, name, value, write) {
  const choices = type.enum ?? [true, false],
    usual = type.default ?? null;
  const unset = usual === null ? (type.isNeeded ? "choose…" : "") : `${shown(usual)} (default)`;
  const select = element(
    "select",
    { name, id: name },
    new Option(unset, ""),
    ...choices.map((each) => new Option(shown(each))),
  );
  select.selectedIndex = choices.indexOf(value) + 1;
  select.oninput = () => write(choices[select.selectedIndex - 1]);
  return [select];
}

function single(type, name, value, write) {
  const input = textInput(name, { value: value ?? "", placeholder: type.isNeeded ? "needed" : (type.default ?? "") });
  const slider = type.slider && element("input", { type: "range", step: 0.5, ariaLabel: name });
  const follow = () => {
    const amount = Number(input.value) || 0,
      [min, max] = type.slider;
    Object.assign(slider, { min: Math.min(min, amount), max: Math.max(max, amount), value: amount });
  };
  input.oninput = () => {
    const text = input.value.trim();
    write(text ? parsed(type, text) : undefined);
    if (slider) follow();
  };
  if (slider) {
    follow();
    slider.oninput = () => write(Number((input.value = slider.value)));
  }
  if (!type.suggestions) return [input, slider];
  input.setAttribute("list", `${name} list`);
  return [input, element("datalist", { id: `${name} list` }, ...type.suggestions.map((each) => new Option(each)))];
}

// A few numbers side by side, such as the ends of a range.
function tuple(type, name, values, write) {
  const columns = type.columns ?? ["lowest", "highest"];
  const oninput = () => {
    const texts = inputs.map((input) => input.value.trim());
    write(texts.some(Boolean) ? texts.map((text, i) => parsed(type.prefixItems[i], text)) : undefined);
  };
  const inputs = columns.map((placeholder, i) =>
    textInput(`${name}[${i + 1}]`, { value: values?.[i] ?? "", placeholder, oninput }),
  );
  return [element("div", { className: "beside" }, ...inputs)];
}

// A list, or a table with a row on each line, as it is pasted from a spreadsheet.
function series(type, name, values, write) {
  const row = type.items.type === "array" && type.items,
    entry = row ? (row.items ?? row.prefixItems[0]) : type.items;
  // A comma without a space may be a decimal one, so it parts nothing.
  const split = (line) =>
    line
      .split(/,?\s+|;/)
      .filter(Boolean)
      .map((text) => parsed(entry, text));
  // Where a list that is left out means "the usual", an empty one must be told apart from it.
  const none = type.isNullable ? "none" : "";
  const value =
    values?.length === 0 ? none : (values ?? []).map((each) => (row ? each.join("  ") : each)).join(row ? "\n" : "  ");
  const placeholder = row ? "a row per line" : none ? 'a list, or "none"' : "a list";
  const input = element("textarea", {
    name,
    id: name,
    value,
    placeholder,
    wrap: row ? "off" : "soft",
    spellcheck: false,
  });
  input.oninput = () => {
    const text = input.value.trim();
    if (!text || text.toLowerCase() === none) write(text ? [] : undefined);
    else write(row ? text.split(/\s*\n\s*/).map(split) : split(text));
  };
  return [input];
}

export function fileControl(name, value, isAttached, chosen, removed) {
  const text = value === undefined ? "Choose a file…" : isAttached ? value : `${value} is missing. Choose it…`;
  return [
    element(
      "div",
      { className: "beside" },
      filePicker(text, ([file]) => chosen(file), { name, id: name }),
      value && button("Remove", removed),
    ),
  ];
}
