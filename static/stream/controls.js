// Buttons, and the settings: a bar of the main ones, and the rest folded away.

import { element as make } from "../figures/dom.js";
import { children, write } from "./dom.js";

/** @import { Part } from "./dom.js" */
/** @import { Button, Command, Field } from "./protocol.js" */
/** @typedef {(command: Command) => void} Send */

/** @param {Send} send @returns {Part<Button>} */
export function button(send) {
  const element = make("button");
  return {
    element,
    update({ label, help, command, primary }) {
      write(element, label);
      if (element.title !== help) element.title = help;
      element.classList.toggle("primary", primary);
      element.onclick = () => send(command);
    },
  };
}

/** @param {Field} first @param {Send} send @returns {Part<Field>} */
function field({ key, label, help, choices, group }, send) {
  const control = choices.length > 0 ? make("select") : make("input");
  control.onchange = () => send({ set: { key, value: control.value } });
  control.ariaLabel = label;
  control.spellcheck = false;
  const element = make("label", group ? "field" : `choose ${key}`, make("span", "", label), control);
  if (group) element.append(make("small", "", help));
  else control.title = help;
  let offered = "[]";
  return {
    element,
    update({ value, choices }) {
      if (offered !== JSON.stringify(choices)) {
        offered = JSON.stringify(choices);
        control.replaceChildren(...choices.map(([choice, text]) => new Option(text, choice)));
      }
      if (choices.length > 0 || control !== document.activeElement) control.value = value;
    },
  };
}

/** @param {Send} send @returns {Part<Field[]>} */
export function settings(send) {
  const fieldsOf = (/** @type {HTMLElement} */ parent) =>
    children(
      parent,
      (/** @type {Field} */ first) => field(first, send),
      ({ key }) => key,
    );
  /** @param {Field[]} first @returns {Part<Field[]>} */
  const group = ([{ group }]) => {
    const fields = make("div", "fields");
    return { element: make("section", "", make("h2", "", group), fields), update: fieldsOf(fields) };
  };
  const [bar, folded, more] = [
    make("div", "row wrap"),
    make("div", "stack folded"),
    make("button", "unfold soft", "More settings"),
  ];
  const fold = (/** @type {boolean} */ isOpen) => {
    more.ariaExpanded = String(isOpen);
    folded.hidden = !isOpen;
  };
  fold(false);
  more.onclick = () => fold(more.ariaExpanded === "false");
  const [showBar, showGroups] = [fieldsOf(bar), children(folded, group, ([{ group }]) => group)];
  return {
    element: make("div", "card settings", bar, more, folded),
    update(fields) {
      const names = new Set(fields.map(({ group }) => group));
      const [main, ...groups] = [...names].map((name) => fields.filter(({ group }) => group === name));
      showBar(main);
      showGroups(groups);
    },
  };
}

/** The line in which an event is typed. @param {Send} send @returns {Part<string>} */
export function eventBox(send) {
  const input = make("input");
  input.ariaLabel = "Send an event";
  input.required = true;
  const element = make("form", "row", input, make("button", "", "Send"));
  element.onsubmit = (event) => {
    event.preventDefault();
    send({ send: { text: input.value, now: Date.now() } });
    input.value = "";
  };
  return {
    element,
    update(example) {
      if (input.placeholder !== example) input.placeholder = example;
    },
  };
}
