/** @import { Device, View } from "pult" */
import { button, elements, h, isValid, Outcome, row, select, upTo } from "pult";

const [KNOBS, KEYS] = [0, 1];
const [UPPER, LOWER] = [1, 2];
/** In ALLOCATE, 0xF0 + n is the next n free components, up to 13, and 0xFF all of them. */
const [NEXT_FREE, MOST_AT_ONCE, ALL] = [0xf0, 13, 0xff];
const AMPERES = { fine: 0.1, coarse: 1 };

/**
 * Makes this page the box's client: a knob and a key for each accelerator in which a magnet is active.
 * @param {Device} box
 */
export function steering(box) {
  const magnets = box.view.devices((info) => info.model === "MAGNET").map(({ name }) => name);
  if (magnets.length === 0) return "";
  const target = select("Magnet", magnets);
  const outcome = new Outcome();
  const start = button("Steer", outcome, begin, { class: "primary" });
  const stop = button("Release", outcome, () => session?.close());
  const hint = h("span", { class: "hint" });
  /** @type {View | undefined} */
  let session;

  /** @param {boolean} on */
  function show(on) {
    start.hidden = target.disabled = on;
    stop.hidden = !on;
    hint.textContent = on
      ? `A step is ${AMPERES.fine} A; a key makes it ${AMPERES.coarse} A. Leaving this view frees the knobs.`
      : "Takes a free knob and key for each of the magnet's accelerators.";
  }

  async function begin() {
    const view = (session = box.view.child());
    show(true);
    view.onClose(() => {
      show(false);
      if (view.connection.state !== "up") return;
      // Whatever fails here is freed with the connection.
      for (const group of [KNOBS, KEYS])
        box.write("ALLOCATE", 0, { params: [group, ALL] }).catch(() => {});
    });
    view.follow(view.connection, "change", () => {
      if (view.connection.state === "up") return;
      view.close();
      outcome.fail("Steering has ended: the knobs were freed when the connection was lost.");
    });
    try {
      await steer(view.device(box.name), view.device(target.value), outcome);
    } catch (failure) {
      view.close();
      throw failure;
    }
  }

  show(false);
  return row(start, stop, target, hint, outcome.element);
}

/**
 * @param {Device} box
 * @param {Device} magnet
 * @param {Outcome} outcome
 */
async function steer(box, magnet, outcome) {
  const active = await Promise.all(upTo(16).map((vacc) => magnet.read("ACTIV", { vacc })));
  const vaccs = upTo(16)
    .filter((vacc) => active[vacc].value === 1)
    .slice(0, MOST_AT_ONCE);
  if (vaccs.length === 0) throw new Error(`${magnet.name} is active in no accelerator`);
  const { min = 0, max = Infinity } = (await magnet.describe()).get("CURRENTS")?.write?.range ?? {};
  if (box.view.closed) return;
  const [knobs, keys] = await Promise.all(
    [KNOBS, KEYS].map(async (group) => {
      await box.write("ALLOCATE", 1, { params: [group, NEXT_FREE + vaccs.length] });
      return elements((await box.read("ALLOCATE", { params: [group] })).value).map(
        (id) => Number(id) & 0xff,
      );
    }),
  );
  /**
   * @param {number[]} params
   * @param {string} text
   */
  const display = (params, text) => box.write("DISPLAY", text.slice(0, 8), { params });

  const channels = await Promise.all(
    vaccs.map(async (vacc, index) => {
      const [knob, key] = [
        [KNOBS, knobs[index]],
        [KEYS, keys[index]],
      ];
      await Promise.all([
        ...[knob, key].map((params) => box.write("ACTIVATE", [1, vacc], { params })),
        display([...knob, UPPER], magnet.name),
        display([...key, UPPER], `ACC ${vacc}`),
        display([...key, LOWER], "FINE"),
      ]);
      magnet.watch("CURRENTI", { vacc }, (actual) => {
        const text = isValid(actual)
          ? `${Number(actual.value).toFixed(2)} A`.padStart(8)
          : "--------";
        display([...knob, LOWER], text).catch(
          (refusal) => box.view.closed || outcome.fail(`${refusal.name}: ${refusal.message}`),
        );
      });
      return { key, coarse: false, move: mover(magnet, vacc, min, max, outcome) };
    }),
  );

  /**
   * @param {number} group
   * @param {number[]} numbers
   * @param {(channel: (typeof channels)[0], increments: number) => void} act
   */
  const listen = (group, numbers, act) =>
    box.watch("VALUE", { params: [group] }, ({ value }) => {
      const pairs = elements(value).map(Number);
      for (let at = 0; at < pairs.length; at += 2)
        act(channels[numbers.indexOf(pairs[at] & 0xff)], pairs[at + 1]);
    });
  listen(KNOBS, knobs, (channel, increments) =>
    channel.move(increments * AMPERES[channel.coarse ? "coarse" : "fine"]),
  );
  listen(KEYS, keys, (channel) => {
    channel.coarse = !channel.coarse;
    outcome.run(() => display([...channel.key, LOWER], channel.coarse ? "COARSE" : "FINE"));
  });
}

/**
 * Moves a set current from where it stands, so that another client's change is built on and not undone.
 * @param {Device} magnet
 * @param {number} vacc
 * @param {number} min
 * @param {number} max
 * @param {Outcome} outcome
 */
function mover(magnet, vacc, min, max, outcome) {
  let unsent = 0;
  let moving = false;
  return async (/** @type {number} */ amperes) => {
    unsent += amperes;
    if (moving) return;
    moving = true;
    while (unsent !== 0) {
      const step = unsent;
      unsent = 0;
      await outcome.run(async () => {
        const present = await magnet.read("CURRENTS", { vacc });
        if (!isValid(present))
          throw new Error(`not sent: CURRENTS of ${magnet.name} is ${present.quality}`);
        const wanted = Math.round((Number(present.value) + step) * 100) / 100;
        await magnet.write("CURRENTS", Math.min(max, Math.max(min, wanted)), { vacc });
      });
    }
    moving = false;
  };
}
