import { compareTool } from "./compare/compare.tsx";
import { courseTool } from "./course/course.tsx";
import { explainTool } from "./explain/explain.tsx";
import { graphTool } from "./graph/graph.tsx";
import { manualTool } from "./manual/manual.tsx";
import { mendTool } from "./mend/mend.tsx";
import { outputTool } from "./output/output.tsx";
import { promptTool } from "./prompt/prompt.tsx";
import type { Tool } from "./tool.ts";
import { translateTool } from "./translate/translate.tsx";
import { wordsTool } from "./words/words.tsx";

/** The tabs beside the source, in order. */
export const TOOLS: readonly Tool[] = [
  outputTool,
  promptTool,
  compareTool,
  explainTool,
  translateTool,
  graphTool,
  wordsTool,
  courseTool,
  mendTool,
  manualTool,
];
