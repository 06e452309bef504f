import { button, chooser, html } from "./dom.js";

const SPEEDS = [0.25, 0.5, 1, 2, 4, 8];
const FRAMES_PER_SECOND = 15;

/** The player's controls and its clock. It knows frames only by number. */
export class Transport {
  #frame = 0;
  #speed = SPEEDS.indexOf(1);
  #request = 0;
  #last;
  #show;
  #slider;
  #play = button("Play", () => this.toggle(), { class: "play" });
  #speeds = chooser(
    "Speed",
    SPEEDS.map((speed) => `${speed}×`),
    this.#speed,
    (index) => this.#setSpeed(index),
  );
  #position = html("output", { "aria-live": "off" });

  /**
   * @param {number} frames
   * @param {number} leap The frames of one environment.
   * @param {(frame: number) => string} show Draws a frame, and says where it is.
   */
  constructor(frames, leap, show) {
    this.#last = frames - 1;
    this.#show = show;
    this.#slider = html("input", { type: "range", min: 0, max: this.#last, value: 0, "aria-label": "Position" });
    this.#slider.addEventListener("input", () => this.seek(this.#slider.valueAsNumber));
    this.element = html("div", { class: "controls pinned" }, this.#play, this.#slider, this.#speeds, this.#position);
    document.addEventListener("keydown", (event) => this.#onKey(event, event.shiftKey ? leap : 1));
    // Space plays wherever the focus is, and Enter works the buttons. Firefox presses a button when Space is let go.
    document.addEventListener("keyup", (event) => event.key === " " && event.preventDefault());
  }

  /** Pauses at a frame. @param {number} frame */
  seek(frame) {
    this.#pause();
    this.#go(frame);
  }

  toggle() {
    if (this.#request !== 0) return this.#pause();
    if (this.#frame === this.#last) this.#go(0);
    let [owed, before] = [0, performance.now()];
    const tick = (/** @type {number} */ now) => {
      // A hidden tab gets no ticks, and should not leap ahead when it is back.
      owed += (Math.max(0, Math.min(now - before, 250)) / 1000) * FRAMES_PER_SECOND * SPEEDS[this.#speed];
      before = now;
      if (owed >= 1) this.#go(this.#frame + Math.floor(owed));
      owed %= 1;
      if (this.#frame === this.#last) this.#pause();
      else this.#request = requestAnimationFrame(tick);
    };
    this.#request = requestAnimationFrame(tick);
    this.#play.textContent = "Pause";
  }

  #pause() {
    cancelAnimationFrame(this.#request);
    this.#request = 0;
    this.#play.textContent = "Play";
  }

  /** @param {number} frame */
  #go(frame) {
    this.#frame = Math.max(0, Math.min(this.#last, frame));
    this.#slider.valueAsNumber = this.#frame;
    this.#position.value = this.#slider.ariaValueText = this.#show(this.#frame);
  }

  /** @param {number} index */
  #setSpeed(index) {
    this.#speed = Math.max(0, Math.min(SPEEDS.length - 1, index));
    const select = this.#speeds.querySelector("select");
    if (select) select.selectedIndex = this.#speed;
  }

  /** @param {KeyboardEvent} event @param {number} stride */
  #onKey(event, stride) {
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      " ": () => this.toggle(),
      ArrowLeft: () => this.seek(this.#frame - stride),
      ArrowRight: () => this.seek(this.#frame + stride),
      Home: () => this.seek(0),
      End: () => this.seek(this.#last),
      "+": () => this.#setSpeed(this.#speed + 1),
      "=": () => this.#setSpeed(this.#speed + 1),
      "-": () => this.#setSpeed(this.#speed - 1),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
