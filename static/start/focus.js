// When what has the focus leaves the page, the focus moves on: to a new screen's title, or to the nearest control.

/** No fields, which would bring up a phone's keyboard. */
const CONTROLS = "button:enabled, a[href], summary";

/** What last had the focus and its ancestors, each with what stood before it. @type {[Element, Element | null][]} */
let trail = [];

/** @param {Element | null} within */
const controls = (within) =>
  [...(within?.querySelectorAll(CONTROLS) ?? [])].filter((control) => control.getClientRects().length > 0);

function heir() {
  const kept = trail.findIndex(([element]) => element.isConnected);
  if (kept < 1) return;
  const [[parent], [, before]] = [trail[kept], trail[kept - 1]];
  const isNewScreen = parent.matches("main") || !parent.closest("main");
  return isNewScreen ? document.querySelector("h1") : (controls(before).at(-1) ?? controls(parent)[0]);
}

export function keepFocus() {
  document.addEventListener("focusin", (event) => {
    const path = event.composedPath().filter((target) => target instanceof Element);
    trail = path.map((element) => [element, element.previousElementSibling]);
  });
  new MutationObserver(() => {
    const next = document.activeElement === document.body && document.hasFocus() && heir();
    if (!(next instanceof HTMLElement)) return;
    if (next.matches("h1")) next.tabIndex = -1;
    next.focus({ preventScroll: true });
  }).observe(document.body, { childList: true, subtree: true });
}
