// @ts-check
// Shows one step of a parse at a time. Text from the data reaches the page only as text nodes.

/**
 * @typedef {object} Step The machine as it stands, and what it does next.
 * @property {number} number Counts from 1, with the steps that were left out.
 * @property {string} action
 * @property {"running" | "accepted" | "failed"} outcome
 * @property {string[]} stack Its top, top first.
 * @property {number} depth The height of the whole stack.
 * @property {number} token The index of the current token.
 * @property {?{id: number, name: string}} row The nonterminal that is looked up.
 * @property {?number} state The real driver's state. The classroom machine has none.
 * @property {?number} arm The arm of that state which takes the token.
 * @property {{action: string, items: string, isTaken: boolean}[]} readings Those that part here.
 *
 * @typedef {object} Trace
 * @property {Step[]} steps
 * @property {Record<number, {kind: number, name: string, text: string}>} tokens Those within reach of a step.
 * @property {number} reach
 * @property {number} tokenCount
 * @property {Record<number, {items: string[], arms: {tokens: string, action: string}[]}>} states
 * @property {{steps: number, nodes: TreeNode[]}} tree As the first so many steps grow it.
 * @property {?string} error
 */

const PLAY_INTERVAL = 600;

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Trace} */
const trace = JSON.parse(part("trace").textContent ?? "");
const lastIndex = trace.steps.length - 1;
const slider = /** @type {HTMLInputElement} */ (part("slider"));
const matrix = trace.steps[0].state === null ? copyMatrix() : null;
let current = 0;
let timer = 0;

/** @type {Record<string, () => void>} */
const commands = {
  first: () => go(0),
  back: () => go(current - 1),
  forward: () => go(current + 1),
  last: () => go(lastIndex),
  play: () => (timer ? pause() : play()),
};
/** @type {Record<string, string>} */
const keys = { Home: "first", ArrowLeft: "back", ArrowRight: "forward", End: "last", p: "play" };

for (const [id, command] of Object.entries(commands)) part(id).addEventListener("click", command);
slider.addEventListener("input", () => go(slider.valueAsNumber));
document.addEventListener("keydown", (event) => {
  const { target, key, altKey, ctrlKey, metaKey } = event;
  // Home and End scroll the page, unless the controls have the focus.
  const isInControls = target instanceof Element && target.closest(".controls");
  const isFree = target === document.body && key !== "Home" && key !== "End";
  if (!(key in keys) || altKey || ctrlKey || metaKey || !(isInControls || isFree)) return;
  event.preventDefault();
  commands[keys[key]]();
});
slider.max = `${lastIndex}`;
part("player").hidden = false;
const treeLayout = layoutFor(trace.tree.nodes, part("tree-panel").clientWidth);
show(0);

/** @param {number} index */
function go(index) {
  pause();
  show(Math.max(0, Math.min(index, lastIndex)));
}

function play() {
  if (current === lastIndex) show(0);
  timer = setInterval(() => (current < lastIndex ? show(current + 1) : pause()), PLAY_INTERVAL);
  part("play").ariaPressed = "true";
}

function pause() {
  clearInterval(timer);
  timer = 0;
  part("play").ariaPressed = "false";
}

/** @param {number} index */
function show(index) {
  current = index;
  const step = trace.steps[index];
  const position = `Step ${step.number} of ${trace.steps[lastIndex].number}`;
  const leftOut = step.number - index - 1;
  const remarks = [
    leftOut > 0 && `(after ${leftOut} steps that are left out)`,
    index === lastIndex && trace.error,
  ];
  slider.valueAsNumber = index;
  slider.ariaValueText = part("position").textContent = position;
  part("player").dataset.outcome = step.outcome;
  part("action").textContent = step.action;
  part("remark").textContent = remarks.filter(Boolean).join(" ");
  showQueue(step);
  showStack(step);
  showLookup(step);
  showRule(step);
  showTree(index);
}

/** @param {Step} step */
function showQueue({ token }) {
  const from = Math.max(0, token - trace.reach);
  const to = Math.min(trace.tokenCount, token + trace.reach + 1);
  const items = [];
  for (let index = from; index < to; index++) {
    const { name, text } = trace.tokens[index];
    const item = element(
      "li",
      index < token ? "read" : index === token ? "now" : "",
      element("code", "", text),
    );
    if (name !== text && name !== `"${text}"`) item.append(element("small", "", name));
    items.push(item);
  }
  part("queue").replaceChildren(...more(from), ...items, ...more(trace.tokenCount - to));
  reveal(items[token - from], part("queue"));
}

/** @param {Step} step */
function showStack({ stack, depth }) {
  const items = stack.map((name, index) => element("li", index === 0 ? "now" : "", name));
  part("stack").replaceChildren(...items, ...more(depth - stack.length));
}

/**
 * The classroom machine looks in the LL(1) table, and the real driver in a row of its own.
 * @param {Step} step
 */
function showLookup({ row, token, state, arm, outcome, readings }) {
  const { kind, name } = trace.tokens[token];
  const rowName = state === null ? row?.name : `state ${state}`;
  part("cell").textContent = rowName === undefined ? "" : `[${rowName}, ${name}]`;
  if (state !== null) {
    const { items, arms } = trace.states[state];
    const rows = arms.map(({ tokens, action }, index) => {
      const isTaken = index === arm && outcome !== "failed";
      return element("tr", isTaken ? "now" : "", element("td", "", tokens), element("td", "", action));
    });
    const rivals = readings.map(({ action, items, isTaken }) =>
      element("tr", isTaken ? "now" : "", element("td", "", action), element("td", "", items)),
    );
    const places = element("ul", "items", ...items.map((item) => element("li", "", item)));
    const scroller = element("div", "scroll arms", places, element("table", "", ...(rivals.length ? rivals : rows)));
    part("lookup").replaceChildren(scroller);
    reveal(scroller.querySelector(".now"), scroller);
  } else if (matrix) {
    matrix.querySelectorAll(".now").forEach((cell) => cell.classList.remove("now"));
    const line = matrix.querySelector(`tr[data-row="${row?.id}"]`);
    const heading = matrix.querySelector(`th[data-token="${kind}"]`);
    const cell = heading instanceof HTMLTableCellElement ? line?.children[heading.cellIndex] : null;
    for (const marked of [line?.firstElementChild, line && heading, cell]) marked?.classList.add("now");
    reveal(cell, matrix);
  }
}

/** @param {Step} step */
function showRule({ row }) {
  const diagram = document.querySelector(`#rule-${row?.id} svg`);
  const panel = part("current-rule");
  panel.replaceChildren(
    ...(diagram ? [element("h3", "", "Rule ", element("code", "", row?.name ?? ""))] : []),
  );
  if (diagram) panel.append(diagram.cloneNode(true));
}

/** @param {number} index */
function showTree(index) {
  const { steps, nodes } = trace.tree;
  part("tree-note").textContent = index < steps ? "" : `after ${steps} steps`;
  reveal(drawTree(part("tree"), nodes, treeLayout, Math.min(index, steps)), part("tree-panel"));
}

function copyMatrix() {
  const copy = /** @type {HTMLElement} */ (document.querySelector(".matrix")?.cloneNode(true));
  copy.querySelectorAll("[data-name]").forEach((row) => row.removeAttribute("data-name"));
  part("lookup").append(copy);
  return copy;
}

/**
 * Scrolls a panel, and never the page, to put an element in the middle if it is near an edge or beyond.
 * @param {Element | null | undefined} target
 * @param {Element} panel
 */
function reveal(target, panel) {
  if (!target) return;
  const [inner, outer] = [target.getBoundingClientRect(), panel.getBoundingClientRect()];
  const left = inner.x + inner.width / 2 - (outer.x + outer.width / 2);
  const top = inner.y + inner.height / 2 - (outer.y + outer.height / 2);
  panel.scrollBy(Math.abs(left) > outer.width / 4 ? left : 0, Math.abs(top) > outer.height / 4 ? top : 0);
}

/** @param {number} count */
function more(count) {
  return count > 0 ? [element("li", "more", `${count} more`)] : [];
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}
