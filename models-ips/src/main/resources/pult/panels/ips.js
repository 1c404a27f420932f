/** @import { Device } from "pult" */
import { elements, h, mark, Outcome, stylesheet, upTo } from "pult";
import { component } from "./ips/component.js";
import { steering } from "./ips/steering.js";

await stylesheet(new URL("ips/ips.css", import.meta.url));

const GROUP_SIZE = 16;
const CONFIGUR_WORDS = 9;

export const overview = "wide";

/**
 * The front of a box: 16 knobs and 16 keys.
 * @param {HTMLElement} root
 * @param {Device} box
 */
export function mount(root, box) {
  const outcome = new Outcome();
  const parts = upTo(2 * GROUP_SIZE).map((index) =>
    component(box, Math.floor(index / GROUP_SIZE), index % GROUP_SIZE, outcome),
  );
  const front = h(
    "div",
    { class: "ips-front" },
    parts.map((part) => part.element),
  );
  box.watch("CONFIGUR", {}, (reading) => {
    const words = elements(reading.value).map(Number);
    mark(front, reading);
    parts.forEach((part, index) => {
      const [present, active, , , , , ...name] = words.slice(
        index * CONFIGUR_WORDS,
        (index + 1) * CONFIGUR_WORDS,
      );
      const owner = String.fromCharCode(
        ...name.flatMap((word) => [word & 0xff, word >> 8]).filter(Boolean),
      );
      part.show({
        present: present === 1,
        active: active === 1,
        owner: owner.trim(),
        quality: reading.quality,
      });
    });
  });
  root.append(
    steering(box),
    outcome.element,
    front,
    h(
      "p",
      { class: "hint" },
      box.simulator
        ? "Drag a knob round, or select it and use the wheel, the arrow keys or Page Up and Down."
        : "This box is real: turn its knobs by hand. Its displays cannot be read back.",
    ),
  );
}
