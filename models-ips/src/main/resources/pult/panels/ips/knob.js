import { h } from "pult";

const INCREMENTS_PER_TURN = 128;
/** Nearer to the middle than this, a pointer's angle is noise. */
const DEAD_PIXELS = 5;
/** What browsers give for one notch of a wheel. */
const NOTCH_PIXELS = 100;
/** @type {Record<string, number>} */
const KEYS = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1, PageUp: 10, PageDown: -10 };

/**
 * An endless knob. What is turned while a request is under way is summed and sent next.
 * @param {string} label
 * @param {(increments: number) => Promise<boolean>} send says whether they were taken
 */
export function knob(label, send) {
  const element = h("div", {
    class: "ips-knob",
    role: "spinbutton",
    "aria-label": label,
    "aria-valuenow": 0,
  });
  let position = 0;
  let unsent = 0;
  let sending = false;
  /** @type {number | undefined} */
  let grip;

  /** @param {number} increments may have a fraction, which is kept */
  async function turn(increments) {
    unsent += increments;
    element.style.rotate = `${(position + unsent) / INCREMENTS_PER_TURN}turn`;
    if (sending) return;
    sending = true;
    for (let whole; (whole = Math.trunc(unsent)) !== 0;) {
      unsent -= whole;
      position += whole;
      if (!(await send(whole))) unsent = 0;
    }
    element.ariaValueNow = String(position);
    sending = false;
  }

  /**
   * In turns, clockwise.
   * @param {PointerEvent} event
   */
  function angleOf(event) {
    const { left, top, width, height } = element.getBoundingClientRect();
    const [x, y] = [event.clientX - left - width / 2, event.clientY - top - height / 2];
    return Math.hypot(x, y) < DEAD_PIXELS ? undefined : Math.atan2(y, x) / (2 * Math.PI);
  }

  element.addEventListener("pointerdown", (event) => {
    element.setPointerCapture(event.pointerId);
    grip = angleOf(event);
  });
  element.addEventListener("pointermove", (event) => {
    if (!element.hasPointerCapture(event.pointerId)) return;
    const angle = angleOf(event);
    if (angle !== undefined && grip !== undefined)
      turn((angle - grip - Math.round(angle - grip)) * INCREMENTS_PER_TURN);
    grip = angle;
  });
  element.addEventListener(
    "wheel",
    (event) => {
      // Only when selected: scrolling the page must not move a magnet.
      if (document.activeElement !== element) return;
      event.preventDefault();
      turn(
        -Math.sign(event.deltaY) *
          (event.deltaMode === 0 ? Math.min(1, Math.abs(event.deltaY) / NOTCH_PIXELS) : 1),
      );
    },
    { passive: false },
  );
  element.addEventListener("keydown", (event) => {
    if (Object.hasOwn(KEYS, event.key)) {
      event.preventDefault();
      turn(KEYS[event.key]);
    }
  });
  return element;
}
