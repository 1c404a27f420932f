/** @import { Welcome } from "./types.js" */

/**
 * A message is of the type that its request's `op` gives it in docs/http.md.
 * @typedef {ReturnType<typeof JSON.parse>} Message
 * @typedef {{request: object, receive: (message: Message) => void, lost: () => void, id: number,
 *   owed: number}} Stream
 */

const CREDIT_MILLIS = 40;
const FIRST_RETRY_MILLIS = 250;
const LAST_RETRY_MILLIS = 2000;
const WELCOME_MILLIS = 10_000;
/** Silence for as long as the lease means that the controller is lost; but never less than this. */
const MIN_SILENCE_MILLIS = 2000;
const WATCHDOG_MILLIS = 500;
const MAX_BATCH = 500;
const TOKEN_KEY = "pult.token";

/** A request that ended with an error. */
export class Refusal extends Error {
  /**
   * @param {string} name
   * @param {string} message
   */
  constructor(name, message) {
    super(message);
    this.name = name;
  }
}

/**
 * The page's one WebSocket. It reconnects and renews its streams, but never repeats a request.
 * It fires `change` whenever `state` or `lacksRights` has changed.
 */
export class Connection extends EventTarget {
  /** @type {"connecting" | "up" | "lost" | "denied"} */
  state = "connecting";
  reason = "";
  /** @type {Welcome | undefined} */
  welcome;
  /** The controller's time when it was last heard, in milliseconds since 1970. */
  lastHeard = 0;
  /** Whether the controller has refused a request for want of a right. */
  lacksRights = false;
  token = sessionStorage.getItem(TOKEN_KEY) ?? "";

  /** @type {WebSocket | undefined} */
  #socket;
  /** @type {Map<number, (message: Message) => void>} */
  #waiting = new Map();
  /** @type {Set<Stream>} */
  #streams = new Set();
  /** @type {Map<number, Stream>} */
  #open = new Map();
  /** @type {Set<Stream>} */
  #owing = new Set();
  /** @type {object[]} */
  #outbox = [];
  #lastId = 0;
  #clockOffset = 0;
  #patience = 0;
  #retry = FIRST_RETRY_MILLIS;

  constructor() {
    super();
    // Counted in ticks, so that a page which was itself held up does not blame the controller.
    setInterval(() => {
      if (this.#socket && (this.#patience -= WATCHDOG_MILLIS) < 0)
        this.#lose("the controller does not answer");
    }, WATCHDOG_MILLIS);
    this.#connect();
  }

  /** The controller's time, in milliseconds since 1970. */
  now() {
    return Date.now() + this.#clockOffset;
  }

  /**
   * Connects anew with a token, which lasts as long as this tab. An empty one signs out.
   * @param {string} token
   */
  signIn(token) {
    this.token = token;
    sessionStorage.setItem(TOKEN_KEY, token);
    if (this.#socket) this.#lose("signing in anew");
    else this.#connect();
  }

  /**
   * @param {object} request
   * @returns {Promise<Message>} rejected with a Refusal
   */
  ask(request) {
    return new Promise((resolve, reject) => {
      if (this.state !== "up") {
        reject(new Refusal("OFFLINE", "not sent: there is no connection to the controller"));
        return;
      }
      const id = ++this.#lastId;
      this.#waiting.set(id, (answer) =>
        answer.error ? reject(new Refusal(answer.error, answer.message)) : resolve(answer),
      );
      this.#send({ ...request, id });
    });
  }

  /**
   * Keeps a stream open across reconnects, until the returned function is called.
   * @param {object} request
   * @param {(message: Message) => void} receive
   * @param {() => void} lost called at each loss of the connection, and now if there is none
   */
  stream(request, receive, lost = () => {}) {
    const stream = { request, receive, lost, id: 0, owed: 0 };
    this.#streams.add(stream);
    if (this.state === "up") this.#begin(stream);
    else lost();
    return () => {
      this.#streams.delete(stream);
      if (this.#open.delete(stream.id)) this.#send({ op: "cancel", id: stream.id });
    };
  }

  #connect() {
    if (this.#socket) return;
    const socket = new WebSocket(new URL("api/ws", location.href).href.replace(/^http/, "ws"));
    this.#socket = socket;
    this.#patience = WELCOME_MILLIS;
    socket.onopen = () => this.#send({ op: "hello", client: "web", token: this.token });
    socket.onmessage = (event) => this.#receive(JSON.parse(event.data));
    socket.onclose = () => this.#lose("");
  }

  /** @param {Message} message */
  #receive(message) {
    this.#patience = Math.max(
      MIN_SILENCE_MILLIS,
      message.leaseMillis ?? this.welcome?.leaseMillis ?? 0,
    );
    if (message.id && message.error === "DENIED" && !this.lacksRights) {
      this.lacksRights = true;
      this.dispatchEvent(new Event("change"));
    }
    const stream = this.#open.get(message.id);
    if (stream) {
      if ("credit" in stream.request && !message.opened) this.#owe(stream);
      stream.receive(message);
    } else if (message.id) {
      this.#waiting.get(message.id)?.(message);
      this.#waiting.delete(message.id);
    } else if (message.heartbeat) {
      this.#setClock(message.heartbeat);
      this.#send({ op: "heartbeat" });
      this.#pay();
    } else if (message.welcome) {
      this.welcome = message;
      this.#retry = FIRST_RETRY_MILLIS;
      this.#setClock(message.time);
      this.#streams.forEach((each) => this.#begin(each));
      this.#change("up", "");
    } else if (message.error) {
      this.#lose(message.message, message.error === "DENIED");
    }
  }

  /** @param {string} time */
  #setClock(time) {
    this.lastHeard = Date.parse(time);
    this.#clockOffset = this.lastHeard - Date.now();
  }

  /** @param {Stream} stream */
  #begin(stream) {
    stream.id = ++this.#lastId;
    stream.owed = 0;
    this.#open.set(stream.id, stream);
    this.#send({ ...stream.request, id: stream.id });
  }

  /**
   * Credit goes back only once the page has got round to it, so a busy page gets fewer, newer values.
   * @param {Stream} stream
   */
  #owe(stream) {
    if (this.#owing.size === 0) setTimeout(() => this.#pay(), CREDIT_MILLIS);
    this.#owing.add(stream);
    stream.owed++;
  }

  #pay() {
    for (const stream of this.#owing) {
      if (this.#open.has(stream.id))
        this.#send({ op: "credit", id: stream.id, count: stream.owed });
      stream.owed = 0;
    }
    this.#owing.clear();
  }

  /** @param {object} message */
  #send(message) {
    if (this.#outbox.push(message) > 1) return;
    queueMicrotask(() => {
      while (this.#outbox.length > 0)
        this.#socket?.send(JSON.stringify(this.#outbox.splice(0, MAX_BATCH)));
    });
  }

  /** @param {string} reason */
  #lose(reason, denied = false) {
    if (!this.#socket) return;
    this.#socket.onopen = this.#socket.onmessage = this.#socket.onclose = null;
    this.#socket.close();
    this.#socket = undefined;
    this.#outbox = [];
    const wasUp = this.state === "up";
    this.#change(denied ? "denied" : "lost", reason || this.reason);
    const message = "the connection was lost; the request may or may not have been carried out";
    this.#waiting.forEach((end) => end({ error: "OFFLINE", message }));
    this.#waiting.clear();
    this.#open.clear();
    if (wasUp) this.#streams.forEach((stream) => stream.lost());
    if (!denied) {
      setTimeout(() => this.#connect(), this.#retry);
      this.#retry = Math.min(2 * this.#retry, LAST_RETRY_MILLIS);
    }
  }

  /**
   * @param {Connection["state"]} state
   * @param {string} reason
   */
  #change(state, reason) {
    this.state = state;
    this.reason = reason;
    this.dispatchEvent(new Event("change"));
  }
}
