/** The dialog: a menu of things to pick, or a text to read. */

import { button, byId, element } from './dom';

export interface Item {
  label: Node | string;
  detail?: string;
  pick(): void;
}

const dialog = byId('menu', HTMLDialogElement);

dialog.addEventListener('click', (event) => {
  // The content covers the dialog, so this is a click beside it.
  if (event.target === dialog) {
    dialog.close();
  }
});

dialog.addEventListener('keydown', (event) => {
  const items = [...dialog.querySelectorAll<HTMLElement>('.item')];
  if (items.length > 0 && (event.key === 'ArrowDown' || event.key === 'ArrowUp')) {
    event.preventDefault();
    const at = items.findIndex((item) => item === document.activeElement);
    items.at(event.key === 'ArrowDown' ? (at + 1) % items.length : Math.max(at, 0) - 1)?.focus();
  }
});

export function showDialog(title: string, ...content: Node[]): void {
  const heading = element('h2', '', title);
  heading.id = 'menu-title';
  const close = button('Close', () => {
    dialog.close();
  });
  dialog.replaceChildren(element('div', '', element('div', 'title', heading, close), ...content));
  if (!dialog.open) {
    dialog.showModal();
  }
  (dialog.querySelector<HTMLElement>('.item, input') ?? close).focus();
}

/** An empty group is left out. */
export function showMenu(title: string, groups: [string, Item[]][]): void {
  const content: Node[] = [];
  for (const [name, items] of groups.filter((group) => group[1].length > 0)) {
    content.push(element('h3', '', name));
    for (const item of items) {
      const pick = (): void => {
        dialog.close();
        item.pick();
      };
      content.push(button([item.label, element('small', '', item.detail ?? '')], pick, 'item'));
    }
  }
  showDialog(title, ...content);
}
