// The screen of a link: it asks where it must, fetches the files, and hands them to the page.

import { element as make } from "../dom.js";
import { download, fileName, isElsewhere } from "./download.js";
import { address, linkTo, parseLink } from "./link.js";
import { fileOf, LIST, reason, STREAM_SAMPLE, sampleList } from "./samples.js";

/** @import { Link } from "./link.js" */
/** @import { Recipe } from "./samples.js" */

/**
 * What src/pages/demos.rs gives the screen.
 * @typedef {object} Host
 * @property {string} query
 * @property {(recipe: Recipe) => string | undefined} secondTable It throws if the recipe is malformed.
 * @property {(demo: {name?: string, recipe?: Recipe, start?: boolean, files: File[]}) => void} open
 * @property {(name: string, feed?: string) => void} stream
 */
/** @typedef {{name: string, origin: string, blob: Blob}} File */

const isEmbedded = () => "embed" in document.documentElement.dataset;
const back = (label = "Back to the start") => !isEmbedded() && make("a", { href: "#/" }, label);

/** @param {HTMLElement} root @param {Host} host */
export async function open(root, host) {
  const leaving = new AbortController();
  addEventListener("hashchange", () => root.isConnected || leaving.abort(), { signal: leaving.signal });
  const screen = new LinkScreen(root, host, leaving.signal);
  try {
    screen.wait();
    await screen.follow(parseLink(host.query));
  } catch (cause) {
    screen.show("This link cannot be opened", make("p", { role: "alert" }, reason(cause)), back());
  }
}

class LinkScreen {
  #root;
  #host;
  #signal;

  /** @param {HTMLElement} root @param {Host} host @param {AbortSignal} signal */
  constructor(root, host, signal) {
    this.#root = root;
    this.#host = host;
    this.#signal = signal;
  }

  /** @param {string} title @param {(Node | false)[]} parts */
  show(title, ...parts) {
    this.#root.replaceChildren(make("div", "empty link-screen", make("h1", "", title), ...parts));
  }

  wait() {
    this.show("Opening…", make("p", { class: "busy", role: "status" }, "Fetching the data"), back("Cancel"));
  }

  /** @param {Link} link */
  async follow(link) {
    if (isEmbedded()) offerWholePage(link);
    if (link.feed) return this.#listen(address(link.feed, location.href, ["wss", "ws", "https", "http"]));
    if (link.sample === STREAM_SAMPLE.id) return this.#host.stream(STREAM_SAMPLE.name);
    if (link.data) return this.#load(address(link.data, location.href), link, "Its recipe");

    const { samples, mistakes } = await sampleList();
    const sample = samples.find(({ id }) => id === link.sample);
    if (!sample) throw new Error([`This site has no sample “${link.sample}”.`, ...mistakes].join(" "));
    const whose = link.recipe ? "Its recipe" : `The recipe of “${sample.title}” in ${LIST}`;
    return this.#load(fileOf(sample), { ...link, recipe: link.recipe ?? sample.recipe }, whose, sample.name);
  }

  /** @param {URL} url @param {Link} link @param {string} whose @param {string} [name] Of the project. */
  async #load(url, { recipe: given, start }, whose, name) {
    if (start && !given) throw new Error("It asks to start, but has no “recipe” that says what to do.");
    const { $schema: _, ...keys } = given ?? {};
    const recipe = given && { version: 1, ...keys, data: fileName(url) };
    const wanted = [{ name: fileName(url), url }];
    try {
      const second = recipe && this.#host.secondTable(recipe);
      if (second) wanted.push({ name: second, url: address(second, url) });
    } catch (cause) {
      throw new Error(`${whose} has a mistake: ${reason(cause)}`);
    }
    const elsewhere = wanted.map((file) => file.url).filter(isElsewhere);
    if (elsewhere.length > 0) await this.#ask("Fetch data from another site?", elsewhere, "Fetch it");
    const files = await Promise.all(
      wanted.map(async (file) => ({
        name: file.name,
        origin: file.url.href,
        blob: await download(file.url, this.#signal),
      })),
    );
    if (!this.#root.isConnected) return;
    // The page says how the reading goes.
    this.show(name ?? fileName(url), back());
    this.#host.open({ name, recipe, start, files });
  }

  /** @param {URL} feed */
  async #listen(feed) {
    await this.#ask("Listen to a live feed?", [feed], "Connect");
    this.#host.stream(feed.host, feed.href);
  }

  /** It settles only if the person agrees. @param {string} title @param {URL[]} urls @param {string} action */
  async #ask(title, urls, action) {
    const hosts = [...new Set(urls.map(({ host }) => host))].join(" and ");
    const agree = make("button", "primary", action);
    this.show(
      title,
      make("p", "", "This link wants to contact ", make("b", "", hosts), ":"),
      ...urls.map(({ href }) => make("code", "", href)),
      make("p", "soft", "That site will see your network address. None of your data is sent to it."),
      make("div", "actions", !isEmbedded() && make("a", { class: "button", href: "#/" }, "Cancel"), agree),
    );
    await new Promise((resolve) => agree.addEventListener("click", resolve));
    this.wait();
  }
}

/** @param {Link} link */
function offerWholePage(link) {
  document.getElementById("whole-page")?.remove();
  const whole = make("a", { href: linkTo(link), target: "_blank" }, "Open in Kindling");
  document.body.append(make("footer", { id: "whole-page" }, whole));
}
