// All that the user has entered. The browser keeps it, so that it outlasts a reload.
// A sheet is the content of one form: its `tables`, and the ids of the files `attached` to it by their names.
import { ask } from "./api.js";

const KEY = "ltca-draft-1",
  DAY = 86_400_000,
  MOST_ORIGINS = 200;

export const emptySheet = (tables = {}) => ({ tables, attached: {} });
export const isEmpty = (sheet) => !Object.keys(sheet.tables).length;

function kept() {
  try {
    // Each tab keeps its own, and a new one starts from the last that was edited.
    return JSON.parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY));
  } catch {
    return null;
  }
}

export const draft = {
  step: "Start",
  case: emptySheet(),
  replaced: null, // the case before the last was opened
  variants: [],
  options: {}, // a sheet for each job that has any
  shownJob: null,
  origins: {}, // for each job that was started here: the action, the step and a fingerprint of the inputs
  ...kept(),
};

// Whether the browser took it.
export function keep() {
  draft.origins = Object.fromEntries(Object.entries(draft.origins).slice(-MOST_ORIGINS));
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(KEY, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

// The same for equal content, in whichever order its keys were filled in. It is FNV-1a, in two lanes.
export function fingerprint(content) {
  const sorted = (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  const text = JSON.stringify(content, sorted);
  let forward = 0x811c9dc5,
    backward = forward;
  for (let i = 0; i < text.length; i++) {
    forward = Math.imul(forward ^ text.charCodeAt(i), 0x01000193);
    backward = Math.imul(backward ^ text.charCodeAt(text.length - 1 - i), 0x01000193);
  }
  return `${text.length} ${forward} ${backward}`;
}

// The sheet without the files that it names no longer.
export function inUse({ tables, attached }) {
  const text = JSON.stringify(tables);
  return {
    tables,
    attached: Object.fromEntries(Object.entries(attached).filter(([name]) => text.includes(JSON.stringify(name)))),
  };
}

const answered = (request) =>
  new Promise((resolve, reject) =>
    Object.assign(request, { onsuccess: () => resolve(request.result), onerror: () => reject(request.error) }),
  );
const database = (async () => {
  const request = indexedDB.open(KEY);
  request.onupgradeneeded = () => request.result.createObjectStore("files");
  return answered(request);
})();
const fileStore = async (mode) => (await database).transaction("files", mode).objectStore("files");
const inMemory = new Map();

export async function attach(sheet, file) {
  const { upload_megabytes: most } = await ask("limits");
  if (file.size > 1e6 * most)
    throw new Error(
      `${file.name} is larger than ${most} MB, the service's limit. Cut it down, or use the command line.`,
    );
  // A copy, because the browser refuses to send a file that has changed on the disk since it was chosen.
  const id = `${Date.now()} ${Math.random()}`,
    copy = new Blob([await file.arrayBuffer()]);
  inMemory.set(id, copy);
  // Where the browser has no room, `filesOf` asks for the file again after a reload.
  await fileStore("readwrite")
    .then((store) => answered(store.put(copy, id)))
    .catch(() => {});
  sheet.attached[file.name] = id;
}

export function filesOf(sheet) {
  const read = async ([name, id]) => {
    const content =
      inMemory.get(id) ??
      (await fileStore()
        .then((store) => answered(store.get(id)))
        .catch(() => null));
    if (!content) throw new Error(`The browser has not kept ${name}. Choose that file again.`);
    return new File([content], name);
  };
  return Promise.all(Object.entries(inUse(sheet).attached).map(read));
}

// Another tab may still need a recent one.
async function dropOldFiles() {
  const needed = JSON.stringify(draft) + localStorage.getItem(KEY),
    store = await fileStore("readwrite");
  for (const id of await answered(store.getAllKeys())) {
    if (!needed.includes(id) && Date.now() - parseInt(id) > DAY) store.delete(id);
  }
}
dropOldFiles().catch(() => {});
