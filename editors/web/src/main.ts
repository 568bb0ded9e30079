/** Starts the playground, and gives the buttons of the page's header their work. */

import { byId, element } from './dom';
import { example, EXAMPLES } from './examples';
import { download } from './files';
import { fragmentOf, workInFragment } from './link';
import { type Item, showDialog, showMenu } from './menu';
import { attempt, hasNotice, tell } from './notice';
import { Playground } from './playground';
import type { Source } from './protocol';
import { keptTexts, keptWork } from './store';
import { NO_SECOND, outlookOf } from './work';

const playground = new Playground(keptWork() ?? { file: example('expressions.cfg'), other: NO_SECOND, outlook: outlookOf({}) });

function showExamples(): void {
  const item = (label: string, detail: string, source: Source): Item => ({
    label,
    detail,
    pick: () => {
      playground.load(source);
      playground.first.view.focus();
    },
  });
  const groups = Object.entries(EXAMPLES).map(([group, titles]): [string, Item[]] => (
    [group, Object.entries(titles).map(([name, title]) => item(title, name, example(name)))]
  ));
  const own = keptTexts().map((source) => item(source.name, source.text.trim().slice(-80).split('\n').at(-1) ?? '', source));
  showMenu('Examples', [...groups, ['Your own', [item('A new grammar', '', { name: 'grammar.cfg', text: '' }), ...own]]]);
}

async function share(): Promise<void> {
  const link = new URL(await fragmentOf(playground.work()), location.href).href;
  const field = element('input');
  field.readOnly = true;
  field.value = link;
  field.setAttribute('aria-label', 'Link');
  const remark = element('p', '', 'This link holds your text and what the panel shows. Nothing is uploaded.');
  showDialog('Share', remark, field);
  field.select();
  try {
    await navigator.clipboard.writeText(link);
    remark.append(' It has been copied.');
  } catch {
    remark.append(' Copy it from here.');
  }
}

async function followLink(): Promise<void> {
  const fragment = location.hash;
  if (fragment.length > 1) {
    // Otherwise a reload would put the link's text in place of the edits that follow.
    history.replaceState(null, '', location.pathname + location.search);
    const hadOwn = keptTexts().length > 0;
    playground.restore(await workInFragment(fragment));
    if (hadOwn && !hasNotice()) {
      tell('The link is open. Your own texts are under Examples.');
    }
  }
}

function save(): void {
  download(playground.first.source());
}

const commands: Record<string, () => void> = {
  examples: showExamples,
  open: () => {
    playground.choose(playground.first);
  },
  save,
  help: () => {
    showDialog('Help', byId('help-text', HTMLTemplateElement).content.cloneNode(true));
  },
  share: () => {
    attempt(share());
  },
};
for (const [id, command] of Object.entries(commands)) {
  byId(id, HTMLButtonElement).addEventListener('click', command);
}

addEventListener('keydown', (event) => {
  if ((event.ctrlKey || event.metaKey) && !event.altKey && event.key === 's') {
    event.preventDefault();
    save();
  }
});
addEventListener('dragover', (event) => {
  if (event.dataTransfer?.types.includes('Files')) {
    event.preventDefault();
  }
});
// Before the editor, which would put the file's text into the middle of its own.
addEventListener('drop', (event) => {
  const file = event.dataTransfer?.files[0];
  if (file) {
    event.preventDefault();
    event.stopPropagation();
    const isOnSecond = event.composedPath().includes(byId('second', HTMLElement));
    attempt(playground.open(file, isOnSecond ? playground.second : playground.first));
  }
}, { capture: true });
addEventListener('hashchange', () => {
  attempt(followLink());
});
attempt(followLink());
