// The module knows only POSIX paths. On Windows it sees C:\work as /C:/work, as file URIs spell it.

/** A path of Windows as the module should see it. */
export function fromWindows(path: string): string {
  return path.replaceAll("\\", "/").replace(/^[A-Za-z]:\//, "/$&");
}

/**
 * The reverse. The module takes a program's own "C:\data" for a relative path, and may put a folder
 * before it. No name on Windows has a colon, so the path starts again at the last drive.
 */
export function toWindows(path: string): string {
  const [, drive, rest] = /^.*\/([A-Za-z]:)([\\/].*)?$/.exec(path) ?? [];
  return drive ? drive + (rest ?? "/") : path;
}
