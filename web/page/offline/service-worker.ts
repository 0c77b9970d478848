// Keeps a copy of the site, so that it works offline after the first visit. A new build changes
// this script's digest, upon which the browser installs it again and it fetches a new copy.

declare const SITE_FILES: string[];
declare const SITE_DIGEST: string;

// TypeScript cannot have its types for pages and for workers in one project.
interface LastingEvent extends Event {
  waitUntil(work: Promise<unknown>): void;
}
interface FetchEvent extends Event {
  request: Request;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate", listener: (event: LastingEvent) => void): void;
  addEventListener(type: "fetch", listener: (event: FetchEvent) => void): void;
};

const { scope } = self.registration;
// One server may hold several copies of the site, and they share the browser's caches.
const cachePrefix = `polysetl ${scope} `;
const cacheName = cachePrefix + SITE_DIGEST;

async function install(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll(SITE_FILES.map((file) => new Request(file, { cache: "no-cache" })));
  await self.skipWaiting();
}

async function dropOlderCopies(): Promise<void> {
  for (const name of await caches.keys()) {
    if (name.startsWith(cachePrefix) && name !== cacheName) {
      await caches.delete(name);
    }
  }
  await self.clients.claim();
}

async function answer(request: Request): Promise<Response> {
  const address = request.url.replace(/[?#].*/, "");
  const file = address === scope ? `${scope}index.html` : address;
  const copy = await caches.match(file, { cacheName, ignoreVary: true });
  // Some servers redirect index.html to its folder, and a browser refuses to show a page that the
  // cache says was redirected. A new response has no such mark.
  return copy ? new Response(copy.body, copy) : fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(dropOlderCopies()));
self.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));

export {};
