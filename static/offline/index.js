// Installs the service worker, and offers a new build once that has been stored.

import { element as make } from "../dom.js";

const { serviceWorker } = navigator;

export async function install() {
  const registration = await serviceWorker.register("service-worker.js");
  // The first one takes over by itself.
  const offer = () => registration.waiting && serviceWorker.controller && offerUpdate(registration);
  const follow = () => registration.installing?.addEventListener("statechange", offer);
  registration.addEventListener("updatefound", follow);
  follow();
  offer();
  await registration.update();
}

/** @param {ServiceWorkerRegistration} registration */
function offerUpdate(registration) {
  const text = make("p", { role: "status" }, "A new version of Kindling is ready.");
  const [reload, later] = [make("button", "primary", "Reload"), make("button", "", "Later")];
  const banner = make("div", { id: "update", class: "banner note" }, text, make("div", "actions", later, reload));
  later.onclick = () => banner.remove();
  reload.onclick = () => {
    if (!registration.waiting) return location.reload();
    serviceWorker.onmessage = ({ data: isOnlyTab }) => {
      // The service worker in charge makes this page, which hands over to the new one and comes back.
      if (isOnlyTab) location.replace(`update${location.search}${location.hash}`);
      else text.replaceChildren("Close Kindling's other tabs first, then press Reload again.");
    };
    registration.waiting.postMessage("count the tabs");
  };
  document.getElementById(banner.id)?.remove();
  document.querySelector(".toasts")?.append(banner);
}
