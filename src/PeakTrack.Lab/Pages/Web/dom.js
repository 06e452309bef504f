// Builds elements. Text only ever becomes text nodes, so no name that a user chose can become markup.

/** @typedef {Record<string, string | number | undefined>} Attributes */
/** @typedef {Node | string} Child */
/** @typedef {"numbers" | "prose" | "verdicts"} TableKind */

/** @template {Element} T @param {T} element @param {Attributes} attributes @param {Child[]} children */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/** @template {keyof HTMLElementTagNameMap} K @param {K} tag @param {Attributes} attributes @param {Child[]} children */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/** @template {keyof SVGElementTagNameMap} K @param {K} tag @param {Attributes} attributes @param {Child[]} children */
export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @returns {unknown} What the page's C# class wrote. */
export function pageData() {
  return JSON.parse(document.getElementById("data")?.textContent ?? "null");
}

/** @param {string} title @param {Child[]} children */
export function showPage(title, ...children) {
  document.title = `${title} · PeakTrack`;
  document.querySelector("main")?.replaceChildren(html("h1", {}, title), ...children);
}

/** @param {string} title @param {Child[]} children */
export function section(title, ...children) {
  return html("section", { "aria-label": title }, html("h2", {}, title), ...children);
}

/** @param {string} text */
export function paragraph(text) {
  return html("p", {}, text);
}

/** @param {string} text */
export function notice(text) {
  return html("p", { class: "notice" }, text);
}

/** @param {string[][]} pairs Each is a name and a value. @param {"" | "setting"} kind */
export function facts(pairs, kind = "") {
  const items = pairs.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value)));
  return html("dl", { class: `facts ${kind}` }, ...items);
}

/** The first row and the first column are headings. @param {Child[][]} rows @param {TableKind} kind */
export function table([head, ...body], kind = "numbers") {
  // An option such as max-speed=100 must not break at its hyphen.
  const unbroken = (/** @type {Child} */ cell) =>
    kind === "prose" && typeof cell === "string"
      ? cell.split(/(\S+=\S+)/).map((part, i) => (i % 2 === 1 ? html("span", { class: "option" }, part) : part))
      : [cell];
  const rows = body.map(([first, ...rest]) =>
    html("tr", {}, html("th", { scope: "row" }, first), ...rest.map((cell) => html("td", {}, ...unbroken(cell)))),
  );
  const heading = html("thead", {}, html("tr", {}, ...head.map((cell) => html("th", { scope: "col" }, cell))));
  return html("div", { class: "scroll", tabindex: 0 }, html("table", { class: kind }, heading, html("tbody", {}, ...rows)));
}

/** @param {Child[]} children */
export function controls(...children) {
  return html("div", { class: "controls" }, ...children);
}

/** @param {string} text @param {() => void} act @param {Attributes} attributes */
export function button(text, act, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, text);
  element.onclick = act;
  return element;
}

/** @param {string} label @param {string[]} options @param {number} first @param {(index: number) => void} choose */
export function chooser(label, options, first, choose) {
  const select = html("select", { "aria-label": label }, ...options.map((option) => html("option", {}, option)));
  select.selectedIndex = first;
  select.onchange = (event) => choose(/** @type {HTMLSelectElement} */ (event.target).selectedIndex);
  return html("label", {}, label, select);
}
