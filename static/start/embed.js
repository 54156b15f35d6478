// Embed mode: a link with `embed` shows only its result, and stores nothing.

const asksToEmbed = () => /^#\/open\?(.*&)?embed(&|=|$)/.test(location.hash);

/** Whether the page is embedded. */
export function embedIfAsked() {
  /** @type {string | undefined} */
  let link = asksToEmbed() ? location.hash : history.state?.embed;
  if (!link) return false;
  document.documentElement.dataset.embed = "";
  history.replaceState({ embed: link }, "", link);

  // The address moves on to a project that is not stored, so a reload has to find the link again.
  addEventListener("hashchange", () => {
    if (asksToEmbed()) link = location.hash;
    history.replaceState({ embed: link }, "");
  });
  // A frame shares its history with the page around it, whose Back button must not step through these tabs.
  addEventListener("click", (event) => {
    const anchor = event.target instanceof Element && event.target.closest("a[href^='#']");
    if (!(anchor instanceof HTMLAnchorElement)) return;
    event.preventDefault();
    location.replace(anchor.href);
  });
  return true;
}
