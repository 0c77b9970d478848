/** Has the browser keep the site for use offline. The single file is its own copy. */
export function keepForOffline(): void {
  const isSingleFile = document.querySelector("script[src]") === null;
  if (!isSingleFile && "serviceWorker" in navigator) {
    // A browser may refuse, as in a private window. The page then works for as long as it is online.
    navigator.serviceWorker.register("./service-worker.js").catch(console.warn);
  }
}
