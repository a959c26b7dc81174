// Shows one step of a recorded run at a time. The diagrams come ready drawn.

/**
 * The state before one statement.
 * @typedef {object} Step
 * @property {number[]} svg The diagram, as indices into the recording's lines.
 * @property {number} source The file that the statement is in.
 * @property {number} line Its line, from 0.
 * @property {[number, number]} columns Where it starts and ends on that line.
 * @property {number} output How much of the output has been printed.
 */

/** @typedef {{ lines: string[], steps: Step[], first: number }} Recording */

/** How many steps Page Up and Page Down move. */
const LEAP = 100;

/** @param {string} id */
function element(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element ${id}.`);
  return found;
}

/** @returns {Promise<Recording>} */
async function readRecording() {
  const bytes = Uint8Array.from(atob(element("recording").textContent), (it) => it.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  /** @type {unknown} */
  const recording = await new Response(stream).json();
  return /** @type {Recording} */ (recording);
}

const root = document.documentElement;
if (root.dataset.theme === "auto") {
  root.dataset.theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
}

const { lines, steps, first } = await readRecording();
const output = element("output").textContent;
const slider = /** @type {HTMLInputElement} */ (element("slider"));
const ending = element("ending");
/** A run that reached its end has one more position, with all of the output. */
const last = ending.className === "finished" ? steps.length : Math.max(steps.length - 1, 0);
let current = 0;

/** @param {Step} step */
function lineOf(step) {
  return element(`source-${String(step.source)}`).children[step.line];
}

/** @param {Step | undefined} step */
function markStatement(step) {
  const marked = document.querySelector("li[aria-current]");
  marked?.removeAttribute("aria-current");
  marked?.replaceChildren(marked.textContent);

  const line = step && lineOf(step);
  if (!line) return;
  const [start, end] = step.columns;
  const text = line.textContent;
  const mark = document.createElement("mark");
  mark.textContent = text.slice(start, end);
  line.replaceChildren(text.slice(0, start), mark, text.slice(end));
  line.setAttribute("aria-current", "step");
  line.scrollIntoView({ block: "nearest" });
}

/** @param {number} position */
function show(position) {
  current = Math.min(Math.max(position, 0), last);
  const step = steps[current];
  slider.value = String(current);
  element("position").textContent = step
    ? `Step ${String(current + 1)} of ${String(steps.length)}`
    : "After the last step";
  // The markup is blockscope's own, and the program's text in it is escaped.
  element("diagram").innerHTML = step?.svg.map((index) => lines[index]).join("") ?? "";
  element("output").textContent = current === last ? output : output.slice(0, step?.output);
  element("printed").scrollTop = element("printed").scrollHeight;
  ending.hidden = current < last && ending.className === "finished";
  markStatement(step);
}

/** @type {Record<string, () => number>} */
const moves = {
  first: () => 0,
  back: () => current - 1,
  forward: () => current + 1,
  last: () => last,
};

/** @type {Record<string, (() => number) | undefined>} */
const keys = {
  Home: moves.first,
  ArrowLeft: moves.back,
  ArrowRight: moves.forward,
  End: moves.last,
  PageUp: () => current - LEAP,
  PageDown: () => current + LEAP,
};

for (const [id, move] of Object.entries(moves)) {
  element(id).addEventListener("click", () => {
    show(move());
  });
}

document.addEventListener("keydown", (event) => {
  const move = keys[event.key];
  if (!move || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(move());
});

slider.addEventListener("input", () => {
  show(slider.valueAsNumber);
});

// A click on a line goes to the next time that it runs, or else to the first.
element("source").addEventListener("click", (event) => {
  const line = event.target instanceof Element ? event.target.closest("li") : null;
  if (!line || getSelection()?.isCollapsed === false) return;
  const visits = steps.flatMap((step, position) => (lineOf(step) === line ? [position] : []));
  show(visits.find((position) => position > current) ?? visits[0] ?? current);
});

element("theme").addEventListener("click", () => {
  root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
});

slider.max = String(last);
show(first);
