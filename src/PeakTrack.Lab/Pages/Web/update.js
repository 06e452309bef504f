// Brings a page up to date in place, so that the reader keeps the focus, a selection, an open list and each scroll position.
import { html } from "./dom.js";

/** @type {WeakMap<Node, Element>} */
const standIns = new WeakMap();

/** Holds the place of an element that lasts through all updates, and must not be moved meanwhile. @param {Element} element */
export function standIn(element) {
  const node = document.createComment("");
  standIns.set(node, element);
  return node;
}

/** Like showPage, but it changes only what differs. @param {string} title @param {Node[]} children */
export function updatePage(title, ...children) {
  const main = document.querySelector("main");
  if (main) refill(main, [html("h1", {}, title), ...children]);
}

/** @param {Node} node */
function kindOf(node) {
  return node instanceof Element ? `${node.nodeName} ${node.className} ${node.ariaLabel}` : node.nodeName;
}

/** @param {Node} parent @param {Node[]} children */
function refill(parent, children) {
  /** @type {Node[]} */
  const unused = [...parent.childNodes];
  const wanted = children.map((child) => {
    const lasting = standIns.get(child);
    if (lasting) return lasting;
    const index = unused.findIndex((old) => kindOf(old) === kindOf(child));
    return madeLike(index < 0 ? child.cloneNode() : unused.splice(index, 1)[0], child);
  });
  for (const old of unused) if (!wanted.includes(old)) parent.removeChild(old);
  wanted.forEach((node, i) => {
    if (parent.childNodes[i] !== node) parent.insertBefore(node, parent.childNodes[i] ?? null);
  });
}

/** @param {Node} old @param {Node} next */
function madeLike(old, next) {
  if (old.nodeValue !== next.nodeValue) old.nodeValue = next.nodeValue;
  if (!(old instanceof HTMLElement && next instanceof HTMLElement)) return old;
  for (const name of old.getAttributeNames()) if (!next.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of next.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  [old.onclick, old.onchange] = [next.onclick, next.onchange];
  refill(old, [...next.childNodes]);
  if (old instanceof HTMLSelectElement && next instanceof HTMLSelectElement && old.selectedIndex !== next.selectedIndex) {
    old.selectedIndex = next.selectedIndex;
  }
  return old;
}
