import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";
import { browse, Controller, eventually, shows } from "./rig.js";

const DEVICES = 1000;
const ON_A_LINK = 100;

const plant = new Controller();
const { browser, page, problems } = await browse();
const listed = page.locator(".devices a:not([hidden])");

/** Magnets, each with its simulator's panel beside it. */
function configuration() {
  const numbers = Array.from({ length: DEVICES }, (_, number) => number);
  return [
    "controller: large",
    "timing: {supercycle: [0], pulse: 1s}",
    "links:",
    ...numbers.slice(0, DEVICES / ON_A_LINK).map((link) => `  mil${link}: {url: "sim:mil"}`),
    "devices:",
    ...numbers.map(
      (number) =>
        `  M${number}: {model: MAGNET, link: mil${Math.floor(number / ON_A_LINK)}, address: ${(number % ON_A_LINK) + 1}}`,
    ),
  ].join("\n");
}

before(async () => {
  await plant.start(configuration());
  await plant.ready();
});
afterEach(() => assert.deepEqual(problems.splice(0), []));
after(() => Promise.all([browser.close(), plant.remove()]));

test("1,000 devices are listed, searched and opened by keyboard, with few subscriptions", async () => {
  await page.goto(plant.url);
  await eventually(() => listed.count(), DEVICES);
  await page.keyboard.press("/");
  await page.keyboard.type("m99");
  await eventually(() => listed.count(), 11);
  for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await shows(page.getByRole("heading", { level: 1 }), "M990");
  await page.getByRole("textbox", { name: "CURRENTS" }).fill("7");
  await page.keyboard.press("Enter");
  await eventually(() => plant.get("M990/CURRENTS"), 7);
  /** @type {{clients: {subscriptions: number}[]}} */
  const { clients } = await (await fetch(`${plant.url}api/report`)).json();
  assert.ok(clients.every((client) => client.subscriptions < 100));
});

test("the devices of a link that fails are found by their state", async () => {
  await page.getByRole("searchbox").fill("offline");
  await plant.send("PUT", "M300_SIM/BUS", 0);
  await eventually(() => listed.count(), ON_A_LINK);
  await shows(listed.first(), /^M300/);
});

test("a controller that hangs is marked, though its connection stays open", async () => {
  plant.process?.kill("SIGSTOP");
  await shows(page.locator(".banner"), /does not answer/);
  plant.process?.kill("SIGCONT");
  await shows(page.locator(".banner"), "");
  await eventually(() => listed.count(), ON_A_LINK);
});
