/** The editor's look. Its colours are the page's variables, which follow light and dark. */

import { EditorView } from '@codemirror/view';

const underline = (style: string, colour: string): Record<string, string> => ({
  backgroundImage: 'none',
  paddingBottom: '0',
  textDecoration: `underline ${style} var(--${colour})`,
  textDecorationSkipInk: 'none',
  textUnderlineOffset: '4px',
});

export const theme = EditorView.theme({
  '&': { height: 'var(--editor-height, 100%)', maxHeight: 'var(--editor-most, none)', fontSize: 'var(--code-size)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { minHeight: 'var(--editor-least, 0)', overflow: 'auto', fontFamily: 'var(--mono)', fontVariantLigatures: 'none', lineHeight: '1.6' },
  '.cm-content': { padding: '12px 0', caretColor: 'var(--ink)' },
  '.cm-gutters': { border: 'none', paddingLeft: '8px', color: 'var(--quiet)', backgroundColor: 'var(--paper)' },
  '.cm-activeLine': { backgroundColor: 'transparent' },
  '&.cm-focused .cm-activeLine': { backgroundColor: '#8881' },
  '.cm-placeholder': { color: 'var(--quiet)' },
  '.definition': { color: 'var(--nonterminal)', fontWeight: '700' },
  '.nonterminal': { color: 'var(--nonterminal)', fontStyle: 'italic' },
  '.terminal': { color: 'var(--terminal)' },
  '.class, .empty, .directive': { color: 'var(--special)' },
  '.operator': { color: 'var(--quiet)' },
  '.comment': { color: 'var(--quiet)', fontStyle: 'italic' },
  '.cm-lintRange-error': underline('double', 'error'),
  '.cm-lintRange-warning': underline('wavy', 'warning'),
  '.cm-lintRange-info': underline('dotted', 'info'),
  '.cm-tooltip': {
    maxWidth: 'min(560px, 94vw)',
    border: '1px solid var(--line)',
    borderRadius: '8px',
    font: '14px/1.5 var(--sans)',
    color: 'var(--ink)',
    backgroundColor: 'var(--paper)',
    boxShadow: '0 6px 20px #0003',
  },
  '.cm-tooltip-hover': { overflow: 'auto' },
  '.cm-tooltip-section:not(:first-child)': { borderTop: '1px solid var(--line)' },
  '.cm-tooltip code': { padding: '1px 4px', borderRadius: '4px', font: '13px var(--mono)', backgroundColor: '#8882', whiteSpace: 'pre-wrap' },
  '.cm-tooltip-autocomplete > ul > li[aria-selected]': { color: 'var(--ink)', backgroundColor: 'var(--selection)' },
  '.cm-diagnostic': { padding: '6px 10px', whiteSpace: 'normal' },
  '.cm-diagnosticAction': { padding: '1px 8px', color: 'var(--on-accent)', backgroundColor: 'var(--accent)' },
  '.facts': { padding: '8px 12px' },
  '.facts dl': { display: 'grid', gridTemplateColumns: 'auto 1fr', gap: '2px 14px', margin: '6px 0 0' },
  '.facts dt': { color: 'var(--quiet)' },
  '.facts dd': { margin: '0', font: '13px/21px var(--mono)', overflowWrap: 'anywhere' },
  '.cm-panels': { borderColor: 'var(--line)', color: 'var(--ink)', backgroundColor: 'var(--shade)' },
  '.cm-button, .cm-textfield': { border: '1px solid var(--line)', color: 'inherit', background: 'var(--paper)' },
});
