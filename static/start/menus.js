// A menu is a <details>. This closes it after a choice, on Escape, and when the pointer or the keyboard goes elsewhere.

/** @param {(menu: Element, summary: HTMLElement) => boolean} isDone */
function close(isDone) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    const summary = /** @type {HTMLElement} */ (menu.firstElementChild);
    if (!isDone(menu, summary)) continue;
    if (menu.contains(document.activeElement)) summary.focus();
    menu.removeAttribute("open");
  }
}

export function closeMenusWhenDone() {
  const targetOf = (/** @type {Event} */ event) => /** @type {Node} */ (event.target);
  // Before the item acts, so that a dialog which it opens gives the focus back to the menu's button.
  document.addEventListener("click", (event) => close((_, summary) => !summary.contains(targetOf(event))), true);
  document.addEventListener("focusin", (event) => close((menu) => !menu.contains(targetOf(event))));
  document.addEventListener("keydown", ({ key }) => close(() => key === "Escape"));
}
