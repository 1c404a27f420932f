/** Runs the packaged `pult` ($PULT) and a headless Chromium ($CHROMIUM). ConsoleIT sets both. */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { chromium } from "playwright-core";

const PATIENCE_MILLIS = 90_000;

/** A controller in a process of its own, on a free port which it keeps across restarts. */
export class Controller {
  folder = mkdtempSync(join(tmpdir(), "pult-console-"));
  url = "";
  /** @type {import("node:child_process").ChildProcess | undefined} */
  process;

  /** @param {string} configuration */
  async start(configuration) {
    const file = join(this.folder, "pult.yaml");
    writeFileSync(file, configuration);
    const port = this.url ? new URL(this.url).port : "0";
    const child = spawn(
      process.env.PULT ?? "pult",
      ["serve", file, "--port", "0", "--http-port", port, "--state", join(this.folder, "state")],
      {
        env: {
          ...process.env,
          PULT_CDS: "off",
          PULT_JAVA_OPTS: "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
        },
      },
    );
    this.process = child;
    let output = "";
    this.url = await new Promise((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr]) {
        stream.on("data", (text) => {
          const address = /console: (http\S+)\n/.exec((output += text));
          if (address) resolve(address[1]);
        });
      }
      child.on("error", reject).on("exit", () => reject(new Error(`pult ended:\n${output}`)));
    });
  }

  async kill() {
    if (this.process?.kill("SIGKILL")) await once(this.process, "exit");
  }

  async remove() {
    await this.kill();
    rmSync(this.folder, { recursive: true });
  }

  /**
   * @param {string} path DEVICE/PROPERTY
   * @returns {Promise<unknown>}
   */
  get(path) {
    return this.send("GET", path).then(({ value }) => value);
  }

  /**
   * @param {string} method
   * @param {string} path
   * @param {unknown} [value]
   */
  async send(method, path, value) {
    const response = await fetch(
      `${this.url}api/devices/${path}${path.includes("?") ? "&" : "?"}timeout=60s`,
      { method, body: JSON.stringify(value) },
    );
    const answer = await response.json();
    assert.ok(response.ok, JSON.stringify(answer));
    return answer;
  }

  /** Waits until every device has started. */
  ready() {
    return eventually(async () => (await (await fetch(`${this.url}health`)).json()).status, "ok");
  }
}

/** A browser with one page, which notes every uncaught error, breach of the page's policy and foreign request. */
export async function browse() {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: ["--disable-gpu", "--disable-quic"],
  });
  const page = await browser.newPage({ viewport: { width: 1400, height: 1000 } });
  /** @type {string[]} */
  const problems = [];
  page.setDefaultTimeout(PATIENCE_MILLIS);
  page.on("pageerror", (error) => problems.push(String(error.stack)));
  page.on(
    "console",
    (message) =>
      /Content Security Policy|Trusted/.test(message.text()) && problems.push(message.text()),
  );
  page.on(
    "request",
    (request) => new URL(request.url()).hostname === "127.0.0.1" || problems.push(request.url()),
  );
  return { browser, page, problems };
}

/**
 * Waits until a probe gives a value, or a text that matches.
 * @param {() => Promise<unknown>} probe
 * @param {unknown} expected
 */
export async function eventually(probe, expected) {
  const deadline = performance.now() + PATIENCE_MILLIS;
  for (;;) {
    const actual = await probe();
    if (
      expected instanceof RegExp
        ? expected.test(String(actual))
        : isDeepStrictEqual(actual, expected)
    )
      return;
    assert.ok(performance.now() < deadline, `expected ${expected}, but it stays ${actual}`);
    await setTimeout(50);
  }
}

/**
 * Waits until an element's text matches.
 * @param {import("playwright-core").Locator} element
 * @param {RegExp | string} expected
 */
export const shows = (element, expected) => eventually(() => element.textContent(), expected);

/**
 * The first line of the visible plot, from the canvas's pixels: how often it crosses the level
 * halfway between its extremes, its separate pieces, its length and right end, and width to height.
 * @param {import("playwright-core").Page} page
 */
export const curve = (page) =>
  page
    .locator("canvas:visible")
    .first()
    .evaluate((/** @type {HTMLCanvasElement} */ canvas) => {
      const { width, height } = canvas;
      const data = canvas.getContext("2d")?.getImageData(0, 0, width, height).data ?? [];
      /** @type {number[][]} */
      const columns = Array.from({ length: width }, () => []);
      for (let at = 0; at < data.length; at += 4) {
        if (data[at + 3] > 100 && data[at + 2] - data[at] > 70)
          columns[(at / 4) % width].push(Math.floor(at / 4 / width));
      }
      const levels = columns.filter((column) => column.length > 0).map((column) => column[0]);
      const middle = (Math.min(...levels) + Math.max(...levels)) / 2;
      return {
        crossings: levels.filter((level, x) => x > 0 && level < middle !== levels[x - 1] < middle)
          .length,
        pieces: columns.filter((column, x) => column.length > 0 && !columns[x - 1]?.length).length,
        length: levels.length,
        end: columns.findLastIndex((column) => column.length > 0),
        aspect: levels.length / (Math.max(...columns.flat()) - Math.min(...levels)),
      };
    });
