import { drawChart } from "./chart.js";
import { button, html, svg } from "./dom.js";

/** @import { Chart } from "./chart.js" */
/** @import { Plot } from "./plot.js" */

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
  /** A finger that has not moved sideways yet may still be about to scroll the page.
   * @type {{x: number, y: number, isDrag: boolean} | undefined} */
  #press;

  /** @param {() => Chart} describe */
  constructor(describe) {
    this.#describe = describe;
    const save = button("Save SVG", () => this.#save(), { class: "save" });
    this.element = html("figure", {}, this.#canvas, save, this.#hint);
    this.element.addEventListener("pointerdown", (event) => this.#begin(event));
    this.element.addEventListener("pointermove", (event) => this.#move(event));
    this.element.addEventListener("pointerup", (event) => this.#release(event));
    this.element.addEventListener("pointercancel", () => this.#endDrag());
    // A finger leaves when it is lifted, so what it has tapped stays until the next touch.
    this.element.addEventListener("pointerleave", (event) => {
      this.#hint.hidden ||= event.pointerType !== "touch";
    });
    document.addEventListener("pointerdown", () => this.#hint.toggleAttribute("hidden", true), { capture: true });
    // Drawing changes the height, which an observer must not do in its own call.
    new ResizeObserver(() => requestAnimationFrame(() => this.#fit())).observe(this.element);
  }

  /** @param {() => Chart} describe Another chart, from now on. */
  draw(describe = this.#describe) {
    this.#describe = describe;
    // The axis must not move under a drag.
    if (this.#width === 0 || (this.#press && this.onSpan)) return;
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
  #begin(event) {
    const { x, y } = this.#pixelOf(event);
    if (event.button === 0 && this.#plot && y >= this.#plot.box.top) {
      this.#press = { x, y, isDrag: event.pointerType !== "touch" };
      this.element.setPointerCapture(event.pointerId);
    }
    this.#move(event);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const [plot, press, { x, y }] = [this.#plot, this.#press, this.#pixelOf(event)];
    if (!plot) return;
    if (press) press.isDrag ||= Math.abs(x - press.x) >= Math.max(SHORTEST_DRAG, Math.abs(y - press.y));
    if (press?.isDrag && this.onSpan) return this.#cover(Math.min(x, press.x), Math.abs(x - press.x), 0.12);
    if (press?.isDrag) this.onPoint?.(plot.x.valueAt(x));
    if (!press || press.isDrag) this.#showHint(x, y);
  }

  /** @param {PointerEvent} event */
  #release(event) {
    const [scale, press, { x, y }] = [this.#plot?.x, this.#press, this.#pixelOf(event)];
    this.#endDrag();
    if (!scale || !press) return;
    // Only the part of a drag that lies over the axis counts.
    const [from, to] = [Math.min(press.x, x), Math.max(press.x, x)].map((pixel) => scale.valueAt(pixel));
    if (this.onSpan && press.isDrag && scale.at(to) - scale.at(from) >= SHORTEST_DRAG) return this.onSpan(from, to);
    if (!press.isDrag && Math.abs(y - press.y) >= SHORTEST_DRAG) return;
    if (!press.isDrag) this.onPoint?.(scale.valueAt(x));
    this.#showHint(x, y);
  }

  #endDrag() {
    this.#press = undefined;
    if (this.onSpan) this.draw();
  }

  /** @param {number} x @param {number} y */
  #showHint(x, y) {
    const hint = this.#plot?.nearestHint(x, y);
    this.#hint.hidden = !hint;
    if (!hint) return;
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
