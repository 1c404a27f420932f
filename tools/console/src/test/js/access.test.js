import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { after, afterEach, before, test } from "node:test";
import { browse, Controller, shows } from "./rig.js";

const TOKEN = "a-token-for-this-test-alone-0123456789";

const hall = new Controller();
const { browser, page, problems } = await browse();

before(() =>
  hall.start(`
lease: 60s
links:
  track: {url: "sim:xpressnet"}
devices:
  RAIL: {model: XPRESSNET, link: track}
access:
  roles:
    viewer: {read: "*"}
    driver: {call: "RAIL.STOP"}
  users:
    tuner: {roles: [viewer, driver], token-hash: "sha256:${createHash("sha256").update(TOKEN).digest("hex")}"}
  anonymous: viewer
`),
);
afterEach(() => assert.deepEqual(problems.splice(0), []));
after(() => Promise.all([browser.close(), hall.remove()]));

test("a viewer is refused, signs in, and may then stop the railway", async () => {
  const stop = page.getByRole("button", { name: "STOP RAIL" });
  await hall.ready();
  await page.goto(hall.url);
  await stop.click();
  await page.getByText(/DENIED.*STOP/).waitFor();

  await page.locator("header").getByRole("button", { name: "Sign in" }).click();
  await page.getByLabel("Token").fill("wrong");
  await page.keyboard.press("Enter");
  await page.getByRole("main").waitFor({ state: "hidden" });
  await shows(page.locator('.sign-in [role="alert"]'), /token/);

  await page.getByLabel("Token").fill(TOKEN);
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Sign out tuner" }).waitFor();
  await page.reload();
  await stop.click();
  await page.locator("header").getByText("stopped").waitFor();
});
