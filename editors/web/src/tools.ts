/** The bar above a text: its name, its format, and the commands that a phone has no keys for. */

import { redo, undo } from '@codemirror/commands';
import { button, capitalised, element } from './dom';
import type { Editor } from './editor';
import { extensionOf, MAX_NAME_LENGTH, withExtension } from './files';
import { attempt } from './notice';
import type { Formats } from './protocol';

export class Tools {
  private readonly name = element('input');
  private readonly format = element('select');
  private formats: Formats['formats'] = [];

  constructor(private readonly editor: Editor, ...more: HTMLElement[]) {
    const { view } = editor;
    this.name.setAttribute('aria-label', 'File name');
    this.name.spellcheck = false;
    this.name.maxLength = MAX_NAME_LENGTH;
    this.name.addEventListener('change', () => {
      editor.rename(this.name.value.trim() || editor.source().name);
      this.update();
    });
    this.format.setAttribute('aria-label', 'Read as');
    this.format.addEventListener('change', () => {
      editor.rename(withExtension(editor.source().name, this.format.value));
    });
    const epsilon = button('ε', () => {
      view.dispatch(view.state.replaceSelection('ε'));
      view.focus();
    });
    epsilon.title = 'Type the empty string';
    const commands = [
      epsilon,
      button('Undo', () => undo(view)),
      button('Redo', () => redo(view)),
      button('Fixes', () => {
        attempt(editor.offerActions());
      }),
      button('Tidy', () => {
        attempt(editor.format());
      }),
    ];
    editor.container.prepend(element('div', 'tools', element('div', 'naming', this.name, this.format), element('div', '', ...commands, ...more)));
    this.update();
  }

  offer({ formats }: Formats): void {
    this.formats = formats;
    this.format.replaceChildren(...formats.map(({ name, extensions }) => new Option(capitalised(name), extensions[0])));
    this.update();
  }

  update(): void {
    const { name } = this.editor.source();
    this.name.value = name;
    // The first format is the one for a name that says nothing.
    this.format.selectedIndex = Math.max(0, this.formats.findIndex(({ extensions }) => extensions.includes(extensionOf(name))));
  }
}
