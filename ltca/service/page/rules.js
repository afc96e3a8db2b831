// What the schemas do not tell of a key. Each rule goes by the key's full name, such as load[2].torque.

// These are tables that few cases have, although the schema gives them a default.
const ON_REQUEST = /^(measured\.(pinion|wheel)|rating\.factors|optimize\.(drive|coast)|plastic|wheel_ease_off)$/;
const ALWAYS_OPEN = /^(mounting|load\[\d+\]\.displacement)$/;
// Another key on the page says the same, or ltca sets them.
const ONLY_IF_GIVEN = /^(pair\.outer_transverse_module|life\.from_log|spectrum\.file)$/;
// Their defaults give way to other keys, and would mislead as placeholders.
const NO_DEFAULT = /^(pair\.pressure_angle_|wheel\.(add|ded)endum_angle|load\[\d+\]\.displacement\.)/;
const CYLINDRICAL_WISHES = /^requirement:(bearings|width_ratio|shift_sum|quality)$/;
const FILES =
  /(\.file|^(fit|rig):tests|^rig:(strain|transmission_error|pattern|deflection)|^import:model|^requirement:(spectrum|tables))$/;
const EASE_OFF_TERM = /^(wheel_)?ease_off\.\w+\.\w*(crowning|relief|twist|slope)$/;

export const isOnRequest = (name, type) => ON_REQUEST.test(name) || (type.isNullable && !ALWAYS_OPEN.test(name));
export const namesFile = (name) => FILES.test(name);
export const decidesOthers = (name) => /^requirement:kind$|\.bearing\[\d+\]\.kind$/.test(name);

// Whether a key that is not given can be of use. One that is given is always shown.
export function isOffered(form, path) {
  const name = form.nameOf(path),
    key = path.at(-1);
  if (ONLY_IF_GIVEN.test(name)) return false;
  if (CYLINDRICAL_WISHES.test(name)) return form.get(["kind"]) !== "bevel";
  if (
    form.get(["cylindrical"]) &&
    form.schema.bevel_keys.includes(key) &&
    (path.length === 1 || /^(pinion|wheel|rating)\./.test(name))
  )
    return false;
  if (path.at(-3) !== "bearing") return true;
  return (form.schema.bearing_keys[form.get([...path.slice(0, -1), "kind"])] ?? ["at", "kind"]).includes(key);
}

export function refinements(form, name) {
  if (NO_DEFAULT.test(name)) return { default: null };
  if (!EASE_OFF_TERM.test(name)) return {};
  const { pair = {}, wheel = {}, cylindrical = {} } = form.sheet.tables;
  const diameter = wheel.outer_pitch_diameter ?? wheel.mean_pitch_diameter;
  const module =
    diameter / wheel.teeth ||
    pair.module ||
    pair.outer_transverse_module ||
    25.4 / pair.diametral_pitch ||
    pair.mean_normal_module ||
    cylindrical.module;
  // In µm; about a thirtieth of the module.
  const span = 10 * Math.ceil(3.5 * (Number(module) || 5));
  return { slider: /twist|slope/.test(name) ? [-span / 2, span / 2] : [0, span] };
}

// A new entry of a list starts from the one before it.
export function nextEntry(key, last = {}) {
  // A shaft's sections join, and its bearings have one preload between them.
  const own = {
    shaft: { from: last.to, to: undefined },
    bearing: { at: undefined, preload: undefined, end_play: undefined },
  }[key];
  return JSON.parse(JSON.stringify({ ...last, ...own }));
}
