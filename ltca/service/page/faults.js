// A refusal has a line for each faulty key. Each goes to its field, and to a list that leads there.
import { button, byId, element } from "./dom.js";

// The service's remedies speak of a case file.
const forTheForm = (line) =>
  line
    .replace(/^(case\.toml: |requirement\.)/, "")
    .replace(
      /: '' (does not start with a number|is of the wrong type).*|: is missing\. Add it\./,
      ": is missing. Fill it in.",
    )
    .replace(/,? without quotes( or decimal point)?/, "");

// The innermost field or table that the line starts with.
function placeOf(line, prefix) {
  const names = (key) =>
    [prefix + line, line].some((text) => text.startsWith(key) && /^[:.[,]/.test(text.slice(key.length)));
  const places = [...byId("form").querySelectorAll("[data-key]")].filter(
    ({ dataset }) => dataset.key && names(dataset.key),
  );
  return places.sort((a, b) => a.dataset.key.length - b.dataset.key.length).at(-1);
}

const inputsOf = (place) => (place.matches(".cell") ? [...place.querySelectorAll("[name]")] : []);

// `prefix` is that of the options of the job which was refused. `reveal` shows the step of a case's key.
export function showFaults(messages, prefix, reveal) {
  for (const each of byId("form").querySelectorAll(".error:not(:empty)")) each.textContent = "";
  for (const each of byId("form").querySelectorAll("[aria-invalid]")) each.ariaInvalid = null;
  const lines = [
    ...new Set(
      messages
        .flatMap((text) => text.split("\n"))
        .filter(Boolean)
        .map(forTheForm),
    ),
  ];
  const links = lines.map((line) => {
    const place = placeOf(line, prefix);
    if (place) {
      // The fields of a list's entry are too narrow for a sentence, so it goes below them all.
      const holder = place.closest(".entry") ?? place.closest(".field, fieldset");
      const own = `${place.dataset.key.replace(prefix, "")}: `,
        isClear = !holder.matches(".entry") && line.startsWith(own);
      holder.querySelector(":scope > .error").append(`${isClear ? line.slice(own.length) : line}\n`);
      for (const input of inputsOf(place)) input.ariaInvalid = "true";
    }
    const go = () => {
      if (!placeOf(line, prefix)) reveal(line.match(/^\w*/)[0]);
      const found = placeOf(line, prefix);
      found?.scrollIntoView({ block: found.matches(".cell") ? "center" : "start" });
      if (found) inputsOf(found)[0]?.focus();
    };
    return element("div", {}, button(line, go, "link"));
  });
  byId("message").replaceChildren(...links);
}
