// Texts with one layer of marks at a time: entities, parts of speech, sentiment or spelling.

import { element } from "./dom.js";

/** @import { Figures, MarkedSentence, MarkedWord } from "./figures.js" */
/** @typedef {(word: MarkedWord) => HTMLElement} Speller Makes the element of a word, which can be pointed at. */
/** @typedef {{draw: (sentence: MarkedSentence, spell: Speller) => (Node | string)[], none?: string}} Layer */

/** Each with its name, and its colour among the series'. @type {Record<string, [string, number]>} */
const TAGS = {
  NOUN: ["noun", 2],
  PROPN: ["name", 4],
  VERB: ["verb", 1],
  AUX: ["helper", 1],
  ADJ: ["adjective", 3],
  ADV: ["adverb", 5],
  PRON: ["pronoun", 7],
  NUM: ["number", 6],
  DET: ["determiner", 0],
  ADP: ["preposition", 0],
  CCONJ: ["conjunction", 0],
  SCONJ: ["conjunction", 0],
  PART: ["particle", 0],
  INTJ: ["interjection", 8],
  SYM: ["symbol", 8],
  X: ["other", 0],
};
/** @type {Record<string, number>} */
const KINDS = { person: 1, place: 3, organisation: 2, date: 4, time: 4, money: 5, percent: 7, number: 0 };

/** @param {HTMLElement} made @param {number} colour */
function tinted(made, colour) {
  made.style.setProperty("--tint", `var(--s${colour})`);
  return made;
}

/** The style sheet draws the note, so that it is not copied with the text. @param {string} note @param {(Node | string)[]} content */
const noted = (note, ...content) => element("mark", { "data-note": note }, ...content);

/** @param {MarkedWord[]} words @param {(word: MarkedWord) => Node} draw */
const spaced = (words, draw) => words.flatMap((word) => [word.gap, draw(word)]);

/** @type {Layer["draw"]} */
function entities({ words }, spell) {
  const drawn = [];
  for (let at = 0; at < words.length; ) {
    const [kind, value, length] = words[at].entity ?? ["", "", 1];
    const [gap, ...inside] = spaced(words.slice(at, at + length), spell);
    const shown = value.replace(/\d{5,}(?<!\.\d+)/, (digits) => Number(digits).toLocaleString("en"));
    const isNews = shown && shown !== words[at].text && kind !== "percent";
    drawn.push(gap, kind ? tinted(noted(isNews ? shown : kind, ...inside), KINDS[kind]) : inside[0]);
    at += length;
  }
  return drawn;
}

/** @type {Layer["draw"]} */
const grammar = ({ words }, spell) =>
  spaced(words, (word) => {
    const [name, colour] = TAGS[word.tag] ?? [];
    return name ? tinted(element("span", { class: "tagged", "data-note": name }, spell(word)), colour) : spell(word);
  });

/** @type {Layer["draw"]} */
function sentiment({ words, sentiment }, spell) {
  const [gap, ...inside] = spaced(words, (word) => (word.valence ? element("b", "", spell(word)) : spell(word)));
  if (sentiment === "neutral") return [gap, ...inside];
  const mark = tinted(noted(sentiment, ...inside), sentiment.endsWith("positive") ? 3 : 1);
  mark.className = sentiment.startsWith("very") ? "felt" : "felt mildly";
  return [gap, mark];
}

/** @type {Layer["draw"]} */
const spelling = ({ words }, spell) =>
  spaced(words, (word) =>
    word.suggestions ? tinted(noted(word.suggestions.join(", ") || "not known", spell(word)), 6) : spell(word),
  );

/** @type {Record<string, Layer>} */
const LAYERS = {
  Entities: { draw: entities, none: "There are no names, dates or amounts here." },
  "Parts of speech": { draw: grammar },
  Sentiment: { draw: sentiment, none: "Every sentence here is neutral." },
  Spelling: { draw: spelling, none: "Nothing here is misspelt." },
};

/** @param {MarkedWord} word */
function describe({ text, lemma, tag, valence, entity, suggestions }) {
  const facts = [
    `${text}: ${TAGS[tag]?.[0] ?? "punctuation"} (${tag})`,
    lemma.toLowerCase() !== text.toLowerCase() && `a form of “${lemma}”`,
    entity?.slice(0, 2).join(" ").trim(),
    valence && `sentiment ${valence > 0 ? "+" : "−"}${Math.abs(valence)}`,
    suggestions && (suggestions.length ? `perhaps ${suggestions.join(", ")}` : "not in the dictionary"),
  ];
  return facts.filter(Boolean).join(" · ");
}

/** The layer lasts while the figure is drawn anew for each keystroke or page. @param {Figures["marked"]} texts @param {HTMLElement} [replaced] */
export function marked(texts, replaced) {
  const [list, told] = [element("ul"), element("small", { class: "told", role: "status" })];
  /** @type {Speller} */
  const spell = (word) => {
    const made = element("span", { class: word.suggestions ? "word misspelt" : "word" }, word.text);
    made.onpointerenter = () => told.replaceChildren(describe(word));
    return made;
  };
  list.onpointerleave = ({ pointerType }) => pointerType === "mouse" && told.replaceChildren();
  /** @param {string} name */
  const show = (name) => {
    const { draw, none = "" } = LAYERS[name];
    const items = texts.map(({ title, sentences }) => {
      const content = sentences.flatMap((sentence) => draw(sentence, spell));
      return element("li", "", title && element("small", "", title), element("p", { dir: "auto" }, ...content));
    });
    list.replaceChildren(...items);
    told.replaceChildren(list.querySelector("mark") ? "" : none);
    figure.dataset.layer = name;
    for (const button of buttons) button.ariaPressed = String(button.textContent === name);
  };
  const buttons = Object.keys(LAYERS).map((name) =>
    Object.assign(element("button", "", name), { onclick: () => show(name) }),
  );
  const layers = element("div", { class: "layers", role: "group", "aria-label": "What to mark" }, ...buttons);
  const figure = element("div", "marked", layers, list, told);
  show(replaced?.dataset.layer ?? "Entities");
  return figure;
}
