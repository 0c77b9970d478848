import type { ComponentType } from "preact";

import { setting } from "../workspace/settings.ts";

/**
 * A tab beside the source. Its components are on the page only while the tab is chosen, so a tool
 * keeps what must last in its module: in signals, or in settings if it must outlast a reload.
 */
export interface Tool {
  /** Links and saved work name the tool by this, so it never changes. */
  id: string;
  title: string;
  /** Fills the pane beside the source. */
  Panel: ComponentType;
  /** Spans the page under both panes, for what concerns the two together. */
  Footer?: ComponentType;
  /** What the Run button does while this tool is chosen, if not a plain run. */
  run?: () => void;
}

/** The id of the tool that is on the screen. */
export const chosenTool = setting("tool", "view", "output");
