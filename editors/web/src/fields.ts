/** What the editor's state holds beside the text: the file's name, and the colours. */

import { invertedEffects } from '@codemirror/commands';
import { type Extension, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import type { Colours } from './protocol';

export const setName = StateEffect.define<string>();
export const setColours = StateEffect.define<Colours>();

export const fileName = StateField.define<string>({
  create: () => '',
  update: (name, { effects }) => effects.findLast((effect) => effect.is(setName))?.value ?? name,
});

/** The name gives the format, so an undo that brings a text back must bring its name too. */
const undoName = invertedEffects.of(({ effects, startState }) =>
  effects.some((effect) => effect.is(setName)) ? [setName.of(startState.field(fileName))] : [],
);

const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes }) {
    const found = effects.findLast((effect) => effect.is(setColours))?.value;
    if (!found) {
      return marks.map(changes);
    }
    const spans = found.filter(([from, to]) => from < to);
    return Decoration.set(spans.map(([from, to, kind]) => Decoration.mark({ class: kind }).range(from, to)), true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function fields(name: string): Extension {
  return [fileName.init(() => name), undoName, colours];
}
