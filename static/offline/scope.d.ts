// What the service worker uses of its scope. TypeScript's own types for it cannot be loaded beside those of the page.

export type Build = {
  id: string;
  /** By path, as `integrity` takes them. The page and the samples have none. */
  digests: Record<string, string>;
  /** The paths that are stored at the first visit. The others are stored when they are first used. */
  atOnce: string[];
};

type Extendable = { waitUntil(work: Promise<unknown>): void };
type Client = { url: string; postMessage(isOnlyTab: boolean): void };
type Events = {
  install: Extendable;
  activate: Extendable;
  message: Extendable & { data: string; source: Client | null };
  fetch: Extendable & { request: Request; respondWith(response: Response | Promise<Response>): void };
};

export type Scope = {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void>; matchAll(which: { includeUncontrolled: boolean }): Promise<Client[]> };
  skipWaiting(): Promise<void>;
  addEventListener<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): void;
};

declare global {
  const BUILD: Build;
}
