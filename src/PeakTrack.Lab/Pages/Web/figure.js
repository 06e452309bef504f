import { drawChart } from "./chart.js";
import { button, html, svg } from "./dom.js";

/** @import { Chart } from "./chart.js" */
/** @import { Plot } from "./plot.js" */

const HINT_REACH = 30;
const SHORTEST_DRAG = 6;

/** A chart on a page: it follows the page's width, answers the pointer, and can be saved. */
export class Figure {
  /** Is told the x under a pressed pointer. @type {((x: number) => void) | undefined} */
  onPoint;

  /** Is told the span of x that was dragged over. @type {((from: number, to: number) => void) | undefined} */
  onSpan;

  #describe;
  #width = 0;
  #canvas = svg("svg");
  #hint = html("div", { class: "hint", hidden: "" });
  #overlay = svg("rect", { fill: "var(--ink)" });
  /** @type {Plot | undefined} */
  #plot;
  /** @type {number | undefined} */
  #cursor;
  /** @type {number | undefined} */
  #pressedAt;

  /** @param {() => Chart} describe */
  constructor(describe) {
    this.#describe = describe;
    const save = button("Save SVG", () => this.#save(), { class: "save" });
    this.element = html("figure", {}, this.#canvas, save, this.#hint);
    this.element.addEventListener("pointerdown", (event) => this.#press(event));
    this.element.addEventListener("pointermove", (event) => this.#move(event));
    this.element.addEventListener("pointerup", (event) => this.#release(event));
    this.element.addEventListener("pointercancel", () => this.#endDrag());
    this.element.addEventListener("pointerleave", () => this.#hint.toggleAttribute("hidden", true));
    // Drawing changes the height, which an observer must not do in its own call.
    new ResizeObserver(() => requestAnimationFrame(() => this.#fit())).observe(this.element);
  }

  draw() {
    if (this.#width === 0) return;
    const { root, plot } = drawChart(this.#describe(), this.#width);
    this.#canvas.replaceWith(root);
    [this.#canvas, this.#plot] = [root, plot];
    plot.element.append(this.#overlay);
    this.setCursor(this.#cursor);
  }

  /** Marks an x with an upright line. @param {number | undefined} x */
  setCursor(x) {
    this.#cursor = x;
    const pixel = this.#plot?.x.at(x ?? 0) ?? 0;
    this.#cover(pixel - 0.75, x === undefined ? 0 : 1.5, 0.8);
  }

  #fit() {
    if (this.element.clientWidth === this.#width) return;
    this.#width = this.element.clientWidth;
    this.draw();
  }

  /** @param {number} x @param {number} width @param {number} opacity */
  #cover(x, width, opacity) {
    const { top = 0, bottom = 0 } = this.#plot?.box ?? {};
    for (const [name, value] of Object.entries({ x, width, opacity, y: top, height: bottom - top })) {
      this.#overlay.setAttribute(name, String(value));
    }
  }

  /** @param {PointerEvent} event */
  #pixelOf(event) {
    const { left, top } = this.element.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  /** @param {PointerEvent} event */
  #press(event) {
    const { x, y } = this.#pixelOf(event);
    if (event.button === 0 && this.#plot && y >= this.#plot.box.top && (this.onPoint || this.onSpan)) {
      this.#pressedAt = x;
      this.element.setPointerCapture(event.pointerId);
    }
    this.#move(event);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    if (!this.#plot) return;
    const { x, y } = this.#pixelOf(event);
    if (this.#pressedAt === undefined) this.#showHint(this.#plot, x, y);
    else if (this.onPoint) this.onPoint(this.#plot.x.valueAt(x));
    else this.#cover(Math.min(x, this.#pressedAt), Math.abs(x - this.#pressedAt), 0.12);
  }

  /** @param {PointerEvent} event */
  #release(event) {
    const { x } = this.#pixelOf(event);
    const from = this.#pressedAt ?? x;
    this.#endDrag();
    if (this.#plot && Math.abs(x - from) >= SHORTEST_DRAG) {
      this.onSpan?.(this.#plot.x.valueAt(Math.min(from, x)), this.#plot.x.valueAt(Math.max(from, x)));
    }
  }

  #endDrag() {
    this.#pressedAt = undefined;
    this.#hint.hidden ||= Boolean(this.onSpan);
    this.setCursor(this.#cursor);
  }

  /** @param {Plot} plot @param {number} x @param {number} y */
  #showHint(plot, x, y) {
    let [nearest, reach] = [-1, HINT_REACH];
    plot.hints.forEach((hint, i) => {
      const distance = Math.hypot(hint.x - x, hint.y - y);
      if (distance < reach) [nearest, reach] = [i, distance];
    });
    this.#hint.hidden = nearest < 0;
    if (nearest < 0) return;
    const hint = plot.hints[nearest];
    const side = hint.x > this.#width / 2 ? `right:${this.#width - hint.x + 10}px` : `left:${hint.x + 10}px`;
    this.#hint.textContent = hint.text();
    this.#hint.style.cssText = `${side};top:${hint.y + 10}px`;
  }

  /** The file has the light colours, whatever the screen shows: it is meant for paper. */
  #save() {
    const chart = this.#describe();
    const { root } = drawChart(chart, this.#width);
    root.prepend(svg("rect", { width: "100%", height: "100%", fill: "var(--paper)" }));
    const theme = getComputedStyle(document.documentElement);
    for (const element of [root, ...root.querySelectorAll("*")]) {
      for (const name of ["fill", "stroke"]) {
        const variable = element.getAttribute(name)?.match(/^var\((.+)\)$/)?.[1];
        if (variable) element.setAttribute(name, theme.getPropertyValue(variable).match(/#\w+/)?.[0] ?? "black");
      }
    }
    const href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(root)], { type: "image/svg+xml" }));
    html("a", { href, download: `${chart.title.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 80)}.svg` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
