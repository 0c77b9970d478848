import { StateEffect, StateField, type Extension } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  ViewPlugin,
  type DecorationSet,
  type ViewUpdate,
} from "@codemirror/view";

export interface DecorationLayer {
  extension: Extension;
  show: (view: EditorView, decorations: DecorationSet) => void;
}

/** Decorations that are set from outside the editor, and that move with the text until then. */
export function decorationLayer(): DecorationLayer {
  const replace = StateEffect.define<DecorationSet>();
  const extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (decorations, { effects, changes }) =>
      effects.find((effect) => effect.is(replace))?.value ?? decorations.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });
  return {
    extension,
    show: (view, decorations) => view.dispatch({ effects: replace.of(decorations) }),
  };
}

/**
 * Decorations that the language server supplies. `find` is called when the editor opens, and after
 * a pause that follows each update for which `isOutdatedBy` holds.
 */
export function askedDecorations(
  find: (view: EditorView) => Promise<DecorationSet>,
  isOutdatedBy: (update: ViewUpdate) => boolean,
): Extension {
  const pauseMilliseconds = 200;
  const layer = decorationLayer();
  const plugin = ViewPlugin.define((view) => {
    let timer: number | undefined;
    const refreshAfter = (delay: number): void => {
      clearTimeout(timer);
      const asking = (timer = window.setTimeout(() => {
        // Decorations are an aid, and the text is still usable if the server could not supply them.
        find(view).then(
          (decorations) => timer === asking && layer.show(view, decorations),
          console.warn,
        );
      }, delay));
    };
    refreshAfter(0);
    return {
      update: (update) => isOutdatedBy(update) && refreshAfter(pauseMilliseconds),
      destroy: () => {
        clearTimeout(timer);
        timer = undefined;
      },
    };
  });
  return [layer.extension, plugin];
}
