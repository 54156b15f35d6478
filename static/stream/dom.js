// Keeping elements up to date. Text is only ever set as text.

/** An element without text is hidden. @param {HTMLElement} element @param {string | null | undefined} text */
export function write(element, text) {
  if (element.textContent !== (text ?? "")) element.textContent = text ?? "";
  if (element.hidden !== !text) element.hidden = !text;
}

/** @template Data @typedef {{element: HTMLElement, update(data: Data): void}} Part */

/**
 * Keeps a parent's children in step with a list. A child stays for as long as its key does, and so keeps the focus.
 * @template Data
 * @param {HTMLElement} parent
 * @param {(data: Data) => Part<Data>} create
 * @param {(data: Data, place: number, all: Data[]) => unknown} keyOf
 * @returns {(list: Data[]) => void}
 */
export function children(parent, create, keyOf = (_, place) => place) {
  /** @type {Map<unknown, Part<Data>>} */
  const parts = new Map();
  return (list) => {
    const keys = list.map(keyOf);
    for (const [key, { element }] of parts) {
      if (keys.includes(key)) continue;
      element.remove();
      parts.delete(key);
    }
    for (const [place, data] of list.entries()) {
      const part = parts.get(keys[place]) ?? create(data);
      parts.set(keys[place], part);
      if (parent.children[place] !== part.element) parent.insertBefore(part.element, parent.children[place] ?? null);
      part.update(data);
    }
  };
}
