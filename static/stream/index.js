// The Stream screen. The page imports this when it is opened; the worker decides every word and figure on it.

import { Driver } from "./driver.js";
import { Screen } from "./screen.js";

/** @import { Catalogue, Command, Host } from "./protocol.js" */

/** A screen waits for the one before it to store its last checkpoint. @type {Promise<unknown>} */
let closed = Promise.resolve();

/** The settings that the next new stream starts with. @type {Command[]} */
let preset = [];

/** For a link to a feed that the person has agreed to. @param {string} address */
export function listenNext(address) {
  preset = Object.entries({ source: "feed", address }).map(([key, value]) => ({ set: { key, value } }));
}

/**
 * @param {HTMLElement} element
 * @param {Host} host
 * @param {boolean} plays Whether a stream that has never run starts at once.
 */
export function mount(element, host, plays) {
  /** @type {Screen} */
  const screen = new Screen(element, (command) => driver.send(command), host);
  const driver = new Driver(host, screen, closed, plays ? preset.splice(0) : undefined);
  return {
    /** The first call opens the stream. @param {Catalogue["tables"]} tables @param {Catalogue["models"]} models */
    offer: (tables, models) => driver.offer({ tables, models }),
    close() {
      screen.close();
      closed = driver.close();
    },
  };
}
