import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import subsetFont from "subset-font";
import type { Plugin } from "vite";

const packages = resolve(import.meta.dirname, "../node_modules");
const wholeFont = `${packages}/dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf`;
const cutFont = `${packages}/.cache/polysetl/signs.woff2`;

/** Greek, the ohm sign, arrows and mathematical operators, each as its first and last code point. */
const RANGES = [
  [0x0391, 0x03c9],
  [0x2126, 0x2126],
  [0x2190, 0x2195],
  [0x2200, 0x228b],
] as const;

/**
 * The page's text fonts lack SETLB's signs, and what a system would put in their place is seldom as
 * wide as a column. This cuts the signs from a font of the same width, for `fonts.css` to use.
 */
export function signFont(): Plugin {
  return {
    name: "sign-font",
    config: () => ({ resolve: { alias: { "sign-font.woff2": cutFont } } }),
    async buildStart() {
      const codes = RANGES.flatMap(([first, last]) =>
        Array.from({ length: last - first + 1 }, (_, index) => first + index),
      );
      const font = await subsetFont(readFileSync(wholeFont), String.fromCodePoint(...codes), {
        targetFormat: "woff2",
      });
      mkdirSync(dirname(cutFont), { recursive: true });
      writeFileSync(cutFont, font);
    },
  };
}
