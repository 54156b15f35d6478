// Fetches the file of a sample or a link.

/** The most that the reader takes in a tab. */
const MAX_BYTES = 1e9;

/** @param {URL} url */
export const isElsewhere = (url) => url.origin !== location.origin;

/** @param {URL} url */
export function fileName({ pathname }) {
  const name = pathname.split("/").findLast(Boolean) ?? "data";
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** @param {URL} url @param {AbortSignal} signal */
export async function download(url, signal) {
  // "same-origin" also refuses a redirect to a host that the person has not agreed to.
  /** @type {RequestInit} */
  const how = isElsewhere(url) ? { credentials: "omit", referrerPolicy: "no-referrer" } : { mode: "same-origin" };
  const name = `“${fileName(url)}”`;
  const unreachable = new Error(
    `${name} could not be fetched. Check the connection${
      isElsewhere(url) ? `, and that ${url.host} lets other sites read it` : " and try again"
    }.`,
  );
  const response = await fetch(url, { ...how, cache: "no-cache", signal }).catch(() => Promise.reject(unreachable));
  if (response.status === 404) throw new Error(`There is no file ${name} at ${url.href}.`);
  if (!response.ok) throw new Error(`${name} could not be fetched: ${url.host} answered ${response.status}.`);

  let size = 0;
  const isTooLarge = () => Math.max(size, Number(response.headers.get("Content-Length"))) > MAX_BYTES;
  const limit = new TransformStream({
    transform(chunk, controller) {
      size += chunk.length;
      return isTooLarge() ? controller.error() : controller.enqueue(chunk);
    },
  });
  return new Response(response.body?.pipeThrough(limit)).blob().catch(() => {
    throw isTooLarge() ? new Error(`${name} holds more than 1 GB, which is the limit.`) : unreachable;
  });
}
