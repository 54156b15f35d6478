// Listens to a WebSocket or to server-sent events, and keeps the lines until the worker can take them.

/** Past either of these, the oldest lines are dropped. */
const MAX_WAITING = 100_000;
const MAX_CHARACTERS = 50_000_000;
const FIRST_DELAY_MS = 500;
const LONGEST_DELAY_MS = 30_000;

/** @typedef {{opened(): void, received(message: string): void, signal: AbortSignal}} Listener */

export class Feed {
  /** @type {string[]} */
  #lines = [];
  #characters = 0;
  #dropped = 0;
  #delay = FIRST_DELAY_MS;
  #closing = new AbortController();
  #tell;

  /** @param {string} address @param {(state: string) => void} tell */
  constructor(address, tell) {
    this.address = address;
    this.#tell = tell;
    this.#listen();
  }

  /** The next lines, as a tick carries them. @param {number} most */
  take(most) {
    const taken = { lines: this.#remove(most), waiting: this.#lines.length, dropped: this.#dropped };
    this.#dropped = 0;
    return taken;
  }

  close() {
    this.#closing.abort();
    this.#tell("");
  }

  async #listen() {
    const { signal } = this.#closing;
    const listen = this.address.startsWith("ws") ? listenToSocket : listenToEvents;
    /** @type {Listener} */
    const listener = { opened: () => this.#tell("Connected."), received: (message) => this.#add(message), signal };
    this.#tell("Connecting…");
    while (!signal.aborted) {
      const why = await listen(this.address, listener).catch(() => unreachable(this.address));
      if (signal.aborted) return;
      this.#tell(`${why} Trying again in ${this.#delay / 1000} s.`);
      await new Promise((resolve) => setTimeout(resolve, this.#delay));
      this.#delay = Math.min(2 * this.#delay, LONGEST_DELAY_MS);
    }
  }

  /** @param {string} message */
  #add(message) {
    // Only a message shows that the feed works: a server may accept each connection and close it at once.
    this.#delay = FIRST_DELAY_MS;
    for (const line of message.includes("\n") && !isJson(message) ? message.split("\n") : [message]) {
      if (!line.trim()) continue;
      this.#lines.push(line);
      this.#characters += line.length;
    }
    while (this.#lines.length > MAX_WAITING || this.#characters > MAX_CHARACTERS) {
      this.#dropped += this.#remove(Math.ceil(this.#lines.length / 10)).length;
    }
  }

  /** @param {number} count */
  #remove(count) {
    const lines = this.#lines.splice(0, count);
    for (const line of lines) this.#characters -= line.length;
    return lines;
  }
}

/** @param {string} text */
function isJson(text) {
  try {
    return typeof JSON.parse(text) === "object";
  } catch {
    return false;
  }
}

/** @param {string} address */
function unreachable(address) {
  if (location.protocol === "https:" && /^(ws|http):/.test(address)) {
    return "The feed cannot be reached. From a secure page, a browser may insist on wss:// or https://.";
  }
  return `The feed cannot be reached${address.startsWith("ws") ? "" : ", or it does not allow other sites to read it"}.`;
}

/** Gives why it ended. @param {string} address @param {Listener} listener @returns {Promise<string>} */
function listenToSocket(address, { opened, received, signal }) {
  return new Promise((resolve, reject) => {
    const socket = new WebSocket(address);
    const close = () => socket.close();
    signal.addEventListener("abort", close);
    socket.binaryType = "arraybuffer";
    socket.onopen = opened;
    socket.onmessage = ({ data }) => received(typeof data === "string" ? data : new TextDecoder().decode(data));
    socket.onerror = reject;
    socket.onclose = () => {
      signal.removeEventListener("abort", close);
      resolve("The feed closed the connection.");
    };
  });
}

/**
 * `EventSource` would hear only unnamed events, and would reconnect without backing off.
 * @param {string} address @param {Listener} listener
 */
async function listenToEvents(address, { opened, received, signal }) {
  const headers = { Accept: "text/event-stream" };
  const response = await fetch(address, { headers, signal, credentials: "omit", referrerPolicy: "no-referrer" });
  if (!response.ok || !response.body || !response.headers.get("Content-Type")?.startsWith(headers.Accept)) {
    await response.body?.cancel();
    return response.ok ? "The address does not give server-sent events." : `The feed answered ${response.status}.`;
  }
  opened();
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const events = (rest + chunk.value).split(/\r?\n\r?\n/);
    rest = events.pop()?.slice(-MAX_CHARACTERS) ?? "";
    for (const event of events) {
      const data = event.split(/\r?\n/).filter((line) => line.startsWith("data:"));
      if (data.length > 0) received(data.map((line) => line.slice("data:".length).trim()).join("\n"));
    }
  }
  return "The feed closed the connection.";
}
