// A network with its controls: what to show, a search, sizes, colours, and a card for the node that is picked.

import { element, isolated } from "../figures/dom.js";
import { number } from "../figures/words.js";
import { themeOf } from "./axes.js";
import { legendOf } from "./colours.js";
import { span } from "./floats.js";
import { Layer, Look } from "./graph/layer.js";
import { Stage } from "./graph/stage.js";
import { zoomButtons } from "./steering.js";

/** @import { Figures } from "../figures/figures.js" */

const MAX_LISTED = 30;
const MAX_IN_LEGEND = 12;
/** What can be shown. The single communities follow. */
const [ALL, COMMUNITIES] = [0, 1];
const FIRST_COMMUNITY = 2;

/** @param {string} label @param {HTMLElement} control */
const field = (label, control) => {
  control.ariaLabel = label;
  return element("label", "field", element("span", "", label), control);
};

/** @param {string[]} labels */
const select = (labels) => element("select", "", ...labels.map((label) => element("option", "", label)));

export class GraphView {
  stage = new Stage((node) => this.click(node));
  search = element("input", { type: "search", placeholder: "Type a name" });
  card = element("div", { class: "details", role: "group", "aria-label": "Picked" });
  legend = element("div", "legend");

  /** @param {HTMLElement} root @param {Figures["graph"]} figure */
  constructor(root, figure) {
    this.root = root;
    this.figure = figure;
    this.nodes = new Layer(figure.nodes);
    this.communities = new Layer(figure.communities);
    this.sizes = this.nodes.measures.filter(({ groups }) => groups.length === 0);
    this.shown = select(["All nodes", "Communities", ...this.communities.names]);
    this.size = select(this.sizes.map(({ label }) => label));
    this.colour = select(this.nodes.measures.map(({ label }) => label));
    this.shown.selectedIndex = figure.starts_from_communities ? COMMUNITIES : ALL;
    this.size.selectedIndex = Math.max(
      0,
      this.sizes.findIndex(({ label }) => label === "PageRank"),
    );
    this.shown.onchange = () => this.open(this.shown.selectedIndex);
    this.size.onchange = this.colour.onchange = () =>
      this.shown.selectedIndex === COMMUNITIES ? this.open(ALL) : this.show();
    this.search.oninput = () => this.find();
    this.search.onkeydown = ({ key }) => key === "Enter" && this.pick(this.stage.marked[0] ?? -1);

    const zoom = zoomButtons(this.stage.move.bind(this.stage), () => this.stage.fit());
    this.back = element("button", "back", "← Communities");
    this.back.onclick = () => this.open(COMMUNITIES);
    const fields = [
      field("Find a node", this.search),
      field("Show", this.shown),
      field("Size by", this.size),
      field("Colour by", this.colour),
    ];
    const sheet = element("div", "sheet", this.stage.canvas, zoom, this.back);
    root.replaceChildren(element("div", "graph-fields", ...fields), sheet, this.card, this.legend);
    root.classList.add("map", "graph");
    root.role = "group";
    this.card.hidden = true;
  }

  /** Draws it as the controls say. */
  show(keepsView = true) {
    const [theme, shown] = [themeOf(getComputedStyle(this.root)), this.shown.selectedIndex];
    const layer = shown === COMMUNITIES ? this.communities : this.nodes;
    const colour = layer.measures[shown === COMMUNITIES ? 0 : this.colour.selectedIndex];
    const size =
      shown === COMMUNITIES
        ? undefined
        : (this.sizes[this.size.selectedIndex] ?? { ...colour, values: colour.values.map(() => 0) });
    const isMember = (/** @type {number} */ node) => layer.measures[0].values[node] === shown - FIRST_COMMUNITY;
    const nodes = shown < FIRST_COMMUNITY ? layer.all : layer.all.filter(isMember);
    const keys = legendOf(
      { ...colour, groups: colour.groups.slice(0, MAX_IN_LEGEND), values: "" },
      span(colour.values),
      theme,
    );
    const more = colour.groups.length - MAX_IN_LEGEND;
    if (shown === COMMUNITIES)
      this.legend.replaceChildren("Each circle is a community, and its area shows its size. Click one to open it.");
    else this.legend.replaceChildren(...keys, more > 0 ? `and ${more} more` : "");
    this.back.hidden = shown < FIRST_COMMUNITY;
    this.stage.show(new Look(layer, nodes, { size, colour, theme }), keepsView);
  }

  /** @param {number} shown */
  open(shown) {
    this.shown.selectedIndex = shown;
    this.unpick();
    this.show(false);
  }

  /** @param {number} node Of the layer in view, or -1. */
  click(node) {
    if (this.shown.selectedIndex !== COMMUNITIES) this.pick(node);
    else if (node >= 0) this.open(FIRST_COMMUNITY + node);
  }

  find() {
    const typed = this.search.value;
    if (this.shown.selectedIndex !== ALL) this.open(ALL);
    this.unpick();
    const found = this.nodes.find(typed);
    this.stage.marked = found;
    const title = found.length === 1 ? "1 match" : `${found.length > 0 ? number(found.length) : "No"} matches`;
    if (typed.trim()) this.fillCard(title, this.list(found.map((node) => [node, ""])));
  }

  unpick() {
    const { stage, card } = this;
    if (card.contains(document.activeElement)) stage.canvas.focus({ preventScroll: true });
    [stage.picked, stage.marked, card.hidden] = [undefined, [], true];
    stage.refresh();
  }

  /** @param {number} node Or -1 for none. */
  pick(node) {
    const { nodes, stage } = this;
    if (node >= 0 && !stage.look?.isShown[node]) this.open(ALL);
    this.unpick();
    this.search.value = "";
    if (node < 0) return;
    stage.picked = { node, around: nodes.around(node) };
    stage.reveal(node);
    // The card keeps to the side that the node is not on.
    this.card.classList.toggle("right", (stage.places?.x[node] ?? 0) < stage.view.width / 2);
    const neighbours = [...new Map(stage.picked.around.map(({ other, link }) => [other, nodes.words[link] ?? ""]))];
    const facts = nodes.measures
      .filter(({ values }) => Number.isFinite(values[node]))
      .flatMap(({ label, groups, values }) => [
        element("dt", "", label),
        element("dd", "", isolated(groups[values[node]] ?? number(values[node]))),
      ]);
    const count = element(
      "small",
      "",
      `${number(neighbours.length)} ${neighbours.length === 1 ? "neighbour" : "neighbours"}`,
    );
    const measures = element("details", "", element("summary", "", "Its measures"), element("dl", "", ...facts));
    this.fillCard(nodes.names[node], measures, count, this.list(neighbours));
  }

  /** @param {[node: number, note: string][]} entries */
  list(entries) {
    const items = entries.slice(0, MAX_LISTED).map(([node, note]) => {
      const button = element("button", "link", isolated(this.nodes.names[node]));
      button.onclick = () => this.pick(node);
      return element("li", "", button, note !== "" && element("small", "", isolated(note)));
    });
    const more = entries.length - items.length;
    return element("ul", "", ...items, more > 0 && element("li", "soft", `and ${number(more)} more`));
  }

  /** @param {string} title @param {HTMLElement[]} parts */
  fillCard(title, ...parts) {
    const close = element("button", { class: "icon", "aria-label": "Close" }, "×");
    close.onclick = () => this.pick(-1);
    this.card.replaceChildren(element("header", "", element("b", "", isolated(title)), close), ...parts);
    this.card.hidden = false;
    this.card.scrollTop = 0;
  }

  dispose() {
    this.stage.dispose();
  }
}
