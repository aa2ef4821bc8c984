// @ts-check
// The filter, the colour scheme, and the mark on the section in view.

const filter = /** @type {HTMLInputElement} */ (document.getElementById("filter"));
const matches = /** @type {HTMLOutputElement} */ (document.getElementById("matches"));
/** @type {NodeListOf<HTMLElement>} */
const named = document.querySelectorAll("[data-name]");

/** @param {string} text */
function filterBy(text) {
  filter.value = text;
  const wanted = text.trim().toLowerCase();
  for (const element of named) {
    element.hidden = !element.dataset.name?.toLowerCase().includes(wanted);
  }
  /** @param {string} list */
  const count = (list) => document.querySelectorAll(`${list} [data-name]:not([hidden])`).length;
  matches.value = wanted && `rules: ${count("#index")}, tokens: ${count("#tokens")}`;
}

filter.addEventListener("input", () => filterBy(filter.value));

filter.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  const first = document.querySelector(":is(#rules, #tokens) [data-name]:not([hidden])");
  if (first) location.hash = first.id;
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    filterBy("");
  } else if (event.key === "/" && event.target !== filter) {
    event.preventDefault();
    filter.select();
  }
});

// A link must not lead to something that the filter hides.
document.addEventListener("click", (event) => {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  const anchor = link?.getAttribute("href") ?? link?.getAttribute("xlink:href");
  if (anchor && document.getElementById(anchor.slice(1))?.closest("[hidden]")) filterBy("");
});

document.getElementById("theme")?.addEventListener("click", () => {
  const { style } = document.documentElement;
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  style.colorScheme = (style.colorScheme || preferred) === "dark" ? "light" : "dark";
});

const observer = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) {
      document
        .querySelector(`#sections [href="#${target.id}"]`)
        ?.setAttribute("aria-current", `${isIntersecting}`);
    }
  },
  { rootMargin: "-20% 0px -80%" },
);
document.querySelectorAll("section").forEach((section) => observer.observe(section));
