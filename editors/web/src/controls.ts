/** The panel's tabs and fields: what the user wishes to see. */

import { byId } from './dom';
import type { Choice } from './protocol';
import type { Outlook } from './work';

const TABS = ['verdict', 'sentences', 'tables', 'pictures', 'steps', 'compare'];
const MAX_NUMBER = 999;

/** Shows a field under this label, or hides it. */
function label(field: HTMLElement, text: string | null | undefined): void {
  field.parentElement?.toggleAttribute('hidden', !text);
  field.previousElementSibling?.replaceChildren(text ?? '');
}

export class Controls {
  tab = 'verdict';
  private readonly select = byId('choice', HTMLSelectElement);
  private readonly text = byId('text', HTMLTextAreaElement);
  private readonly number = byId('number', HTMLInputElement);
  private readonly textbook = byId('textbook', HTMLInputElement);
  private choices: Choice[] = [];
  /** By tab. It outlasts a text for which it is not offered, as one is while it is half typed. */
  private readonly picked = new Map<string, string>();
  /** By tab. */
  private readonly typed = new Map<string, string>();

  constructor(changed: () => void) {
    const update = (): void => {
      this.render();
      changed();
    };
    TABS.forEach((tab, index) => {
      const button = byId(`tab-${tab}`, HTMLButtonElement);
      button.addEventListener('click', () => {
        this.tab = tab;
        update();
      });
      button.addEventListener('keydown', (event) => {
        const moves: Record<string, number> = { ArrowLeft: index - 1, ArrowRight: (index + 1) % TABS.length, Home: 0, End: -1 };
        const move = moves[event.key];
        if (move !== undefined) {
          event.preventDefault();
          const next = byId(`tab-${TABS.at(move) ?? tab}`, HTMLButtonElement);
          next.focus();
          next.click();
        }
      });
    });
    this.select.addEventListener('change', () => {
      this.picked.set(this.tab, this.select.value);
      update();
    });
    this.text.addEventListener('input', () => {
      this.typed.set(this.tab, this.text.value);
      changed();
    });
    this.number.addEventListener('input', changed);
    this.textbook.addEventListener('change', changed);
  }

  choice(): Choice | undefined {
    const offered = this.choices.filter((choice) => choice.tab === this.tab);
    return offered.find((choice) => choice.id === this.picked.get(this.tab)) ?? offered[0];
  }

  outlook(): Outlook {
    const number = Math.min(Math.max(Math.trunc(this.number.valueAsNumber) || 1, 1), MAX_NUMBER);
    return { tab: this.tab, choice: this.picked.get(this.tab) ?? '', text: this.text.value, number, textbook: this.textbook.checked };
  }

  restore({ tab, choice, text, number, textbook }: Outlook): void {
    this.tab = TABS.includes(tab) ? tab : 'verdict';
    this.picked.set(this.tab, choice);
    this.typed.set(this.tab, text);
    this.number.value = String(number);
    this.textbook.checked = textbook;
    this.render();
  }

  offer(choices: Choice[]): void {
    if (JSON.stringify(choices) !== JSON.stringify(this.choices)) {
      this.choices = choices;
      this.render();
    }
  }

  private render(): void {
    for (const tab of TABS) {
      const button = byId(`tab-${tab}`, HTMLButtonElement);
      button.setAttribute('aria-selected', String(tab === this.tab));
      button.tabIndex = tab === this.tab ? 0 : -1;
    }
    byId('sheet', HTMLElement).setAttribute('aria-labelledby', `tab-${this.tab}`);
    byId('second', HTMLElement).hidden = this.tab !== 'compare';
    const choice = this.choice();
    byId('controls', HTMLElement).hidden = this.tab === 'verdict' || !choice;
    this.select.replaceChildren(...this.choices.filter(({ tab }) => tab === this.tab).map(({ id, title }) => new Option(title, id)));
    this.select.value = choice?.id ?? '';
    this.text.value = this.typed.get(this.tab) ?? '';
    label(this.text, choice?.text);
    label(this.number, choice?.number);
    this.textbook.parentElement?.toggleAttribute('hidden', !choice?.textbook);
  }
}
