/** Tells a grammar from the configuration files that share the `.cfg` extension. */

const ARROW = /^[^=|]*?(?:::=|->|→|⟶|−>)/;
const DIRECTIVE = /^\s*% ?(?:start|notation)\s|^# sentential:/;
const COMMENT = /^\s*(?:[#%/]|;\s*\S|$)/;

export function isGrammar(start: string): boolean {
  const lines: string[] = [];
  let rules = 0;
  let others = 0;
  for (const line of start.split(/\r\n?|\n/).map((whole) => whole.slice(0, 1000))) {
    if (DIRECTIVE.test(line)) {
      return true;
    } else if (rules === 0 && /^\[[^\]]+\]\s*$/.test(line)) {
      return false;
    } else if (!COMMENT.test(line)) {
      lines.push(line);
      if (ARROW.test(line)) {
        rules += 1;
      } else if (!/^[\s|]/.test(line)) {
        others += 1;
      }
    }
  }
  return (rules > 0 && rules >= others) || hasWeakRules(lines.join('\n'));
}

/** `=` and `:` make rules only where bodies name heads, and have bars or terminators. */
function hasWeakRules(text: string): boolean {
  const head = /^[ \t]*<?([\w-]+)>?\s*[:=]+/gm;
  const words = new Set(text.replace(head, '').match(/[\w-]+/g));
  return /\s\|\s|;\s*$/m.test(text) && [...text.matchAll(head)].some((match) => words.has(match[1] ?? ''));
}
