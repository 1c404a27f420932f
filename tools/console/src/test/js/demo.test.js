import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { browse, Controller, curve, eventually, shows } from "./rig.js";

const EXAMPLES = fileURLToPath(new URL("../../../../../examples/", import.meta.url));
const DEMO =
  readFileSync(`${EXAMPLES}demo.yaml`, "utf8").replace(/patches\/\w+\.yaml/g, (path) =>
    JSON.stringify(EXAMPLES + path),
  ) + "\nlease: 60s\n";

const demo = new Controller();
const { browser, page, problems } = await browse();

/** @param {string} view */
const open = (view) => page.goto(`${demo.url}#/${view}`);
/** @param {string} name */
const press = (name) => page.getByRole("button", { name, exact: true }).click();

before(async () => {
  await demo.start(DEMO);
  await demo.ready();
});
afterEach(() => assert.deepEqual(problems.splice(0), []));
after(() => Promise.all([browser.close(), demo.remove()]));

test("the magnet follows a knob that is turned by pointer, wheel and keyboard", async () => {
  await open("");
  const knob = page.getByRole("spinbutton", { name: "Knob 1", exact: true });
  const displays = page.getByRole("group", { name: "Knob 1 with its displays" });
  const actual = () => demo.get("MAGNET1/CURRENTI?vacc=1");
  await knob.press("ArrowUp");
  await page.getByText("Knob 1 is passive").waitFor();

  await press("Steer");
  await shows(displays, /MAGNET1 +0\.00 A/);
  await knob.press("PageUp");
  await eventually(actual, 1);
  await knob.hover();
  await page.mouse.wheel(0, -100);
  await eventually(actual, 1.1);

  // A little over a quarter of a turn, of 128 increments at 0.1 A.
  const [centreX, centreY] = await knob.evaluate((element) => {
    const box = element.getBoundingClientRect();
    return [box.left + box.width / 2, box.top + box.height / 2];
  });
  await page.mouse.move(centreX, centreY - 15);
  await page.mouse.down();
  await page.mouse.move(centreX + 200, centreY + 5, { steps: 4 });
  await page.mouse.up();
  await eventually(actual, 4.3);

  await press("Key 1");
  await shows(page.getByRole("group", { name: "Key 1 with its displays" }), /ACC 1 +COARSE/);
  await knob.press("PageUp");
  await shows(displays, /14\.30 A/);
  await shows(
    page.locator('[data-device="MAGNET1"] [data-property="CURRENTI"]').nth(1),
    /^14\.30A/,
  );
  assert.equal(await demo.get("MAGNET1/CURRENTS?vacc=0"), 0);

  await open("clients");
  await shows(page.getByRole("row", { name: "this page" }).getByRole("cell").nth(3), "");
});

test("a train is driven, and stopped from another view", async () => {
  await open("device/RAIL");
  await page.getByRole("slider", { name: "Speed of LOK1" }).fill("40");
  await eventually(() => demo.get("LOK1_SIM/SPEED"), 40);
  assert.equal(await demo.get("LOK1_SIM/MOVING"), 1);
  await page.getByRole("group", { name: "POSITION of W1" }).getByText("diverging").click();
  await eventually(() => demo.get("W1_SIM/POSITION"), "diverging");
  await demo.send("PUT", "LOK2_SIM/SPEED", 20);
  await eventually(() => page.getByRole("slider", { name: "Speed of LOK2" }).inputValue(), "20");

  await open("links/track");
  await page.getByText("Traffic of track").waitFor();
  await press("STOP RAIL");
  await eventually(() => demo.get("LOK1_SIM/MOVING"), 0);
  await page.locator("header").getByText("stopped").waitFor();
  await page.getByRole("cell", { name: "80 80", exact: true }).first().waitFor();
  const kinds = await page.locator(".traffic td:nth-child(2)").allTextContents();
  assert.deepEqual(
    kinds.filter((kind) => !["→ out", "← in", "note"].includes(kind)),
    [],
  );
});

test("the oscillator's run shows as five periods, and as a circle in XY", async () => {
  await open("device/ANALOG1");
  await page.getByText("No samples").waitFor();
  await press("run");
  await page.getByText("501 samples").waitFor();
  await eventually(async () => (await curve(page)).crossings, 10);

  // A page that comes after the run has its time axis too: the middle is at 5 pi.
  await page.reload();
  await page.getByText("501 samples").waitFor();
  await eventually(async () => {
    await page.locator(".u-over:visible").hover();
    return Math.round(Number(await page.locator(".u-value:visible").first().textContent()));
  }, 16);
  await press("XY");
  await eventually(async () => Math.abs((await curve(page)).aspect - 1) < 0.05, true);
});

test("the workcell's terminal, table and outputs are worked", async () => {
  await open("device/TERM1");
  await page.getByRole("textbox", { name: "DIGITS" }).fill("4711");
  await page.keyboard.press("Enter");
  await shows(page.getByLabel("Display"), "0000004711");
  await press("12");
  await page.getByText("Last key: 12").waitFor();
  await open("device/XY1");
  await page.getByRole("img", { name: "The table from above" }).click();
  await shows(page.locator('[data-property="POSITION"]'), /x 5[01]\d, y 5[01]\d/);
  await open("device/DIO1");
  for (const line of ["0", "7"])
    await page.getByRole("group", { name: "OUTPUTS of DIO1" }).getByText(line).click();
  await eventually(() => demo.get("DIO1_SIM/OUTPUTS"), 0x81);
});

test("a refused write shows why beside its input, and a good one goes to the chosen accelerator", async () => {
  await open("device/MAGNET1/properties");
  await page.getByRole("group", { name: "Accelerator" }).getByText("2", { exact: true }).click();
  const input = page.getByRole("textbox", { name: "CURRENTS in accelerator 2" });
  for (const field of await page.locator("input.number").all()) {
    const fits = await field.evaluate((/** @type {HTMLInputElement} */ element) => {
      const pen = document.createElement("canvas").getContext("2d");
      if (pen) pen.font = getComputedStyle(element).font;
      return pen && pen.measureText(element.placeholder).width <= element.clientWidth - 16;
    });
    assert.ok(fits, `${await field.getAttribute("placeholder")} is cut off`);
  }
  await input.fill("600");
  assert.equal(await input.getAttribute("aria-invalid"), "true");
  await input.press("Enter");
  await shows(
    page.locator('[data-row="CURRENTS"] form [role="status"]'),
    /BAD_DATA.*0 to 500 A, not 600/,
  );
  await input.fill("460");
  await input.press("Enter");
  await shows(page.locator('[data-property="CURRENTI"]'), "460Awarning");
  await open("device/MAGNET1/accelerators");
  await shows(page.locator(".accelerators tbody tr").nth(2), /460Awarning/);
});

test("a fault is told in words", async () => {
  await demo.send("PUT", "MAGNET1_SIM/INTERLOCK", 1);
  await open("errors");
  await page
    .getByRole("row", { name: /interlock/i })
    .getByRole("link", { name: "MAGNET1" })
    .click();
  await page.getByRole("heading", { name: "Error ring" }).waitFor();
  await eventually(() => page.getByRole("row", { name: /error.*interlock/ }).count(), 2);
});

test("text from a client or an address stays text", async () => {
  const markup = "<img src=x><b>bold</b>";
  await page.evaluate((client) => {
    const socket = new WebSocket(`ws://${location.host}/api/ws`);
    socket.onopen = () => socket.send(JSON.stringify({ op: "hello", client }));
  }, markup);
  await open("clients");
  await page.getByRole("cell", { name: markup }).waitFor();
  await open(`links/${encodeURIComponent(markup)}`);
  await page.getByRole("heading", { name: markup }).waitFor();
  assert.equal(await page.locator("main img, main b").count(), 0);
});

test("the properties of every device are drawn", async () => {
  /** @type {{devices: {device: string, model: string}[]}} */
  const { devices } = await (await fetch(`${demo.url}api/devices`)).json();
  for (const device of new Map(devices.map((each) => [each.model, each.device])).values()) {
    await open(`device/${device}/properties`);
    await page.getByRole("heading", { name: device, level: 1 }).waitFor();
    await shows(page.locator('[data-property="STATUS"]'), /remote/);
  }
});

test("a lost controller is marked, and the page recovers after its restart", async () => {
  await open("trends");
  await page.getByLabel("Time span").selectOption("10 minutes");
  await open("device/IPSBOX1C/properties");
  await demo.send("PUT", "IPSBOX1C/INCFACT", 2);
  await press("Trend of INCFACT");
  const value = page.locator('[data-property="INCFACT"]');
  await shows(value, "2");
  await eventually(async () => (await curve(page)).length > 4, true);
  const { end } = await curve(page);

  await demo.kill();
  await shows(page.locator(".banner"), /No connection to the controller since/);
  await shows(value, "2disconnected");
  await press("STOP RAIL");
  await page.getByText("OFFLINE: not sent").waitFor();
  await eventually(async () => (await curve(page)).end < end - 3, true);

  await demo.start(DEMO);
  await shows(page.locator(".banner"), "");
  await demo.ready();
  await demo.send("PUT", "IPSBOX1C/INCFACT", 3);
  await shows(value, "3");
  await eventually(async () => (await curve(page)).pieces, 2);
  assert.equal(
    await demo.get("RAIL/TRACK"),
    "running",
    "the stop that was not sent must not be sent later",
  );
});

test("a trend reaches back into past points, and draws their gaps", async () => {
  await page.evaluate(async (module) => {
    /** @type {import("../../main/resources/io/pult/console/web/core/series.js")} */
    const { usePast } = await import(module);
    usePast(async (_device, _source, from) => [
      [from + 10, 1],
      [from + 100, null],
      [from + 150, 2],
      [from + 200, null],
      [from + 250, 1],
      [from + 300, null],
    ]);
  }, `${demo.url}console/core/series.js`);
  await page.getByLabel("Time span").selectOption("1 hour");
  await eventually(async () => (await curve(page)).pieces >= 4, true);
});

test("a new page's trend shows what the archive holds of before the kill", async () => {
  const fresh = await browser.newPage({ viewport: { width: 1400, height: 1000 } });
  await fresh.goto(`${demo.url}#/trends`);
  await fresh.getByLabel("Time span").selectOption("10 minutes");
  await fresh.goto(`${demo.url}#/device/MAGNET1/properties`);
  await fresh.getByRole("button", { name: "Trend of CURRENTS", exact: true }).click();
  await eventually(async () => (await curve(fresh)).pieces, 2);
  await fresh.close();
});
