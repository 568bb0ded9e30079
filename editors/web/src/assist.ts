/** Hover and completion. */

import { autocompletion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { activateHover, closeHoverTooltips, EditorView, hoverTooltip, keymap, type Tooltip, ViewPlugin } from '@codemirror/view';
import { element } from './dom';
import type { Engine } from './engine';
import type { Sources } from './protocol';

function showFacts(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  const isAtEnd = view.state.sliceDoc(head, head + 1).trim() === '';
  activateHover(view, head, isAtEnd ? -1 : 1, { until: (change) => change.docChanged || change.selection !== undefined });
  return true;
}

function hideFacts(view: EditorView): boolean {
  view.dispatch({ effects: closeHoverTooltips });
  return false;
}

/** A finger cannot move away from a symbol, so a tap elsewhere does that. */
const hideOnTapOutside = ViewPlugin.define((view) => {
  const hide = (event: PointerEvent): void => {
    if (!event.composedPath().includes(view.dom)) {
      hideFacts(view);
    }
  };
  document.addEventListener('pointerdown', hide);
  return {
    destroy: () => {
      document.removeEventListener('pointerdown', hide);
    },
  };
});

export function assistance(engine: Engine, sources: () => Sources): Extension {
  async function hover(_: EditorView, at: number, side: number): Promise<Tooltip | null> {
    const found = await engine.ask(sources(), { kind: 'hover', at: side < 0 ? Math.max(at - 1, 0) : at }).catch(() => null);
    if (!found) {
      return null;
    }
    const facts = found.facts.flatMap(([label, value]) => [element('dt', '', label), element('dd', '', value)]);
    const dom = element('div', 'facts', element('code', '', found.subject), ` ${found.summary}`, element('dl', '', ...facts));
    return { pos: found.range.from, end: found.range.to, create: () => ({ dom }) };
  }

  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    // Most symbols are one letter long, so unasked offers would only be in the way.
    if (!context.explicit && !context.matchBefore(/^\s*%.*/)) {
      return null;
    }
    const found = await engine.ask(sources(), { kind: 'complete', at: context.pos }).catch(() => null);
    return found && { from: found.range.from, options: found.options };
  }

  return [
    hoverTooltip(hover, { hideOnChange: true }),
    hideOnTapOutside,
    autocompletion({ override: [complete], icons: false }),
    keymap.of([{ key: 'Mod-i', run: showFacts, preventDefault: true }, { key: 'Escape', run: hideFacts }]),
    EditorView.domEventHandlers({
      click(event, view) {
        // A finger cannot hover. The cursor has moved by the next frame.
        if (event.pointerType === 'touch') {
          requestAnimationFrame(() => showFacts(view));
        }
      },
    }),
  ];
}
