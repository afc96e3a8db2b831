// Texts only ever become text nodes, so a user's name cannot turn into markup.
export function element(tag, { dataset = {}, ...properties } = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  Object.assign(node.dataset, dataset);
  node.append(...children.filter(Boolean));
  return node;
}

export const byId = (id) => document.getElementById(id);
export const button = (text, onclick, className = "") =>
  element("button", { type: "button", onclick, className }, text);
export const note = (text) => element("p", { className: "note" }, text);
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

// A button that opens the browser's choice of files.
export function filePicker(text, chosen, properties = {}) {
  const input = element("input", { type: "file", ...properties });
  input.onchange = () => {
    const files = [...input.files];
    // Otherwise the same file could not be chosen again after it has changed.
    input.value = "";
    if (files.length) chosen(files);
  };
  return element("label", { className: "picker" }, text, input);
}
