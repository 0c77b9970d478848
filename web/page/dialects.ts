/** How the page presents a dialect. What a dialect means is the engine's business. */
export interface Dialect {
  name: string;
  title: string;
  summary: string;
  extension: string;
}

export const DEFAULT_DIALECT: Dialect = {
  name: "setl2",
  title: "SETL2",
  summary: "Snyder's language of 1990, with packages and classes",
  extension: ".stl",
};

export const DIALECTS: readonly Dialect[] = [
  DEFAULT_DIALECT,
  {
    name: "setl",
    title: "SETL",
    summary: "The Courant Institute's SETL of 1979, and GNU SETL",
    extension: ".setl",
  },
  {
    name: "setlb",
    title: "SETLB",
    summary: "The SETL of 1973, as it was punched on cards",
    extension: ".setlb",
  },
  {
    name: "balm",
    title: "BALM",
    summary: "The list language on which SETLB ran",
    extension: ".balm",
  },
  {
    name: "little",
    title: "LITTLE",
    summary: "The language of SETL's run-time library",
    extension: ".little",
  },
  {
    name: "exalt",
    title: "EXALT",
    summary: "Part of an unrelated design, as an example of adding a dialect",
    extension: ".exalt",
  },
];

export function dialectNamed(name: string | null | undefined): Dialect | undefined {
  return DIALECTS.find((dialect) => dialect.name === name);
}

export function dialectByExtension(fileName: string): Dialect | undefined {
  return DIALECTS.find((dialect) => fileName.toLowerCase().endsWith(dialect.extension));
}
