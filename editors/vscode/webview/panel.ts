// The script of the panel's page: shows the SVG that it is sent, and reports clicks.

import type { PageMessage, Shown, View } from "../src/messages";

const extension = acquireVsCodeApi();
const diagram = element("diagram", HTMLElement);
const views = element("view", HTMLSelectElement);
const exporter = element("export", HTMLButtonElement);
let drawn: string | undefined;

function element<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`The page has no element ${id}.`);
  return found;
}

function send(message: PageMessage): void {
  extension.postMessage(message);
}

function draw(svg: string): void {
  diagram.replaceChildren(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
  for (const box of diagram.querySelectorAll("[data-frame]")) {
    box.setAttribute("tabindex", "0");
    box.setAttribute("role", "link");
  }
  diagram.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
}

function reveal(target: EventTarget | null): void {
  const box = target instanceof Element ? target.closest("[data-frame]") : null;
  if (box) send({ kind: "reveal", frame: Number(box.getAttribute("data-frame")) });
}

window.addEventListener("message", ({ data }: MessageEvent<Shown>) => {
  views.value = data.view;
  exporter.disabled = data.svg === undefined;
  element("status", HTMLElement).textContent = data.status ?? "";
  document.body.classList.toggle("stale", data.status !== undefined);
  if (data.svg !== undefined && data.svg !== drawn) draw(data.svg);
  drawn = data.svg;
});

diagram.addEventListener("click", (event) => {
  reveal(event.target);
});
diagram.addEventListener("keydown", (event) => {
  if (event.key === "Enter") reveal(event.target);
});
views.addEventListener("change", () => {
  send({ kind: "view", view: views.value as View });
});
exporter.addEventListener("click", () => {
  send({ kind: "export" });
});

send({ kind: "ready" });
