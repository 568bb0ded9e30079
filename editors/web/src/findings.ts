/** The list of findings below a text. Each opens to show its cause and its fixes. */

import { button, element, inline } from './dom';
import { attempt } from './notice';
import type { Action, Finding, Range } from './protocol';

/** What the list needs of its editor. */
export interface Subject {
  lineOf(offset: number): number;
  reveal(range: Range): void;
  actionsAt(range: Range): Promise<Action[]>;
  apply(action: Action): Promise<void>;
}

const MOST_LISTED = 100;
const SIGNS = { error: '✕', warning: '▲', info: 'i' };
const SEVERITIES = ['error', 'warning', 'info'] as const;

function summary(findings: Finding[], isSearching: boolean): string {
  const counts = [];
  for (const severity of SEVERITIES) {
    const count = findings.filter((finding) => finding.severity === severity).length;
    if (count > 0) {
      counts.push(`${String(count)} ${severity === 'info' ? 'remark' : severity}${count === 1 ? '' : 's'}`);
    }
  }
  const part = findings.length > MOST_LISTED ? `; the first ${String(MOST_LISTED)} are listed` : '';
  return (counts.join(', ') || 'No findings') + part + (isSearching ? '; still searching…' : '');
}

async function explain(finding: Finding, more: HTMLElement, subject: Subject): Promise<void> {
  const notes = finding.notes.map((note) => ('line' in note ? element('p', '', inline(note.line)) : element('pre', '', note.drawing)));
  const help = finding.help ? [element('p', '', element('b', '', 'Help: '), inline(finding.help))] : [];
  const buttons = element('div', 'buttons');
  buttons.append(button('Show in the text', () => {
    subject.reveal(finding.range);
  }));
  more.replaceChildren(...notes, ...help, buttons);
  const actions = await subject.actionsAt(finding.range);
  for (const action of actions.filter(({ answers }) => answers === finding.message)) {
    buttons.append(button(inline(action.title), () => {
      attempt(subject.apply(action));
    }));
  }
}

function entry(finding: Finding, subject: Subject): HTMLElement {
  const sign = element('span', `sign ${finding.severity}`, SIGNS[finding.severity]);
  sign.setAttribute('role', 'img');
  sign.setAttribute('aria-label', finding.severity);
  const place = element('span', 'place', `line ${String(subject.lineOf(finding.range.from))}`);
  const more = element('div', 'more');
  const details = element('details', '', element('summary', '', sign, inline(finding.headline), place), more);
  details.dataset.code = finding.code;
  details.addEventListener('toggle', () => {
    if (details.open) {
      attempt(explain(finding, more, subject));
    }
  });
  return details;
}

export function listFindings(list: HTMLElement, findings: Finding[], isSearching: boolean, subject: Subject): void {
  const worstFirst = SEVERITIES.flatMap((severity) => findings.filter((finding) => finding.severity === severity));
  const entries = worstFirst.slice(0, MOST_LISTED).map((finding) => entry(finding, subject));
  list.replaceChildren(element('p', '', summary(findings, isSearching)), ...entries);
}
