// Follows a run through `peaktrack watch`. RunWatch.cs writes the news.
import { html } from "./dom.js";
import { durationText } from "./time.js";

/**
 * @typedef {object} News
 * @property {string} seen To be sent with the next request.
 * @property {"running" | "stalled" | "stopped" | "killed"} status
 * @property {number} silence The seconds since the latest reading.
 * @property {string | null} fault Why the journal cannot be read.
 * @property {object | null} run What has changed, if anything has.
 */

const MILLISECONDS_BETWEEN = 500;
const MILLISECONDS_FOR_ANSWER = 30_000;

/** Says whether the run is alive. It is empty on a page that is not kept up to date. */
export const statusLine = html("p", { class: "status" });

/** Lays news over what is known. A list that has only grown says how many items to keep, and which to add.
 * @param {unknown} known @param {unknown} news @returns {unknown} */
function merged(known, news) {
  if (typeof news !== "object" || news === null || typeof known !== "object" || known === null) return news;
  if ("keep" in news && "add" in news && Array.isArray(known)) return known.slice(0, Number(news.keep)).concat(news.add);
  if (Array.isArray(news)) return news.map((item, i) => merged(Reflect.get(known, i), item));
  return Object.fromEntries(Object.entries(news).map(([name, value]) => [name, merged(Reflect.get(known, name), value)]));
}

/** @param {string} status @param {string} text */
function showStatus(status, text) {
  statusLine.dataset.status = status;
  const line = `${status[0].toUpperCase()}${status.slice(1)}. ${text}`;
  if (statusLine.textContent !== line) statusLine.textContent = line;
  document.title = `${status} · ${document.querySelector("h1")?.textContent} · PeakTrack`;
}

/** @param {News} news */
function statusText({ status, silence }) {
  const ago = durationText(silence);
  return {
    running: `The latest reading came ${ago} ago.`,
    stalled: `No reading has come for ${ago}, which is unusually long.`,
    stopped: `The run has closed its journal. The latest reading came ${ago} ago.`,
    killed: `The run has stopped without closing its journal, and can be resumed. The latest reading came ${ago} ago.`,
  }[status];
}

/** @param {string} seen @returns {Promise<News | null>} */
async function fetchNews(seen) {
  try {
    return await (await fetch(`news?${seen}`, { signal: AbortSignal.timeout(MILLISECONDS_FOR_ANSWER) })).json();
  } catch {
    return null;
  }
}

/** Shows the run now, and again whenever it has changed. @param {News} first @param {(data: unknown) => void} show */
export async function follow(first, show) {
  /** @type {{seen: string, data: unknown}} */
  const known = { seen: "", data: null };
  for (let news = /** @type {News | null} */ (first); ; news = await fetchNews(known.seen)) {
    if (news?.run) {
      [known.seen, known.data] = [news.seen, merged(known.data, news.run)];
      show(known.data);
    }
    if (!news) showStatus("disconnected", "peaktrack watch does not answer, so this page may be out of date.");
    else if (news.fault) showStatus("unreadable", news.fault);
    else if (!Object.hasOwn(Object(known.data), "counts")) showStatus("waiting", "The page fills once the run begins.");
    else showStatus(news.status, statusText(news));
    await new Promise((resume) => setTimeout(resume, MILLISECONDS_BETWEEN));
  }
}
