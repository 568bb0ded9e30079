//! The names of nonterminals outside the rules' symbols: in declarations, and as `$name` in actions.

use rustc_hash::FxHashSet;

use super::scanner::{Kind, Token, unit_of_code};
use super::statements::{Statements, keyword};
use super::terminals::Terminals;
use crate::Span;
use crate::ast::{File, Mention, MentionKind};

/// The declarations that take nonterminals.
const NAMING: [&str; 6] = ["type", "nterm", "destructor", "printer", "start", "expect-unused"];

pub(super) fn find(text: &str, statements: &Statements, terminals: &Terminals, file: &mut File) {
    let is_nonterminal =
        |token: &&Token| token.kind == Kind::Name && terminals.get(token.span.of(text)).is_none();
    let mut found = Vec::new();
    for declaration in
        statements.declarations.iter().filter(|one| NAMING.contains(&keyword(text, one).as_str()))
    {
        found.extend(
            declaration.iter().filter(is_nonterminal).map(|token| (token.span, MentionKind::Use)),
        );
    }
    for rule in &statements.rules {
        let symbols: FxHashSet<&str> =
            rule.iter().filter(is_nonterminal).map(|token| token.span.of(text)).collect();
        // `expr[left]` gives a symbol another name, which may be that of a third.
        let gaps = rule.windows(2).map(|pair| &text[pair[0].span.end..pair[1].span.start]);
        let labels: FxHashSet<&str> = gaps
            .filter_map(|gap| Some(gap.trim_start().strip_prefix('[')?.split_once(']')?.0.trim()))
            .collect();
        for code in rule.iter().filter(|token| token.kind == Kind::Code) {
            for span in references(text, code.span)
                .into_iter()
                .filter(|span| symbols.contains(span.of(text)))
            {
                found.push((
                    span,
                    if labels.contains(span.of(text)) {
                        MentionKind::Unsure
                    } else {
                        MentionKind::Use
                    },
                ));
            }
        }
    }
    found.sort_by_key(|&(span, _)| span);
    for (span, kind) in found {
        file.mentions.push(Mention { name: file.names.intern(span.of(text)), span, kind });
    }
}

/// The names in `$name`, `@name`, `$[name]` and `$<type>name`, but not in strings and comments.
fn references(text: &str, span: Span) -> Vec<Span> {
    let code = span.of(text);
    let mut found = Vec::new();
    let mut at = 0;
    while let Some(next) = code[at..].find(['$', '@', '"', '\'', '/']) {
        at += next;
        if code[at..].starts_with(['$', '@']) {
            let rest = &code[at + 1..];
            let near = &rest[..rest.floor_char_boundary(200)];
            let rest =
                &rest[near.find('>').filter(|_| near.starts_with('<')).map_or(0, |end| end + 1)..];
            let (rest, more) = rest.strip_prefix('[').map_or((rest, "_"), |inner| (inner, "_.-"));
            let after = rest.trim_start_matches(|c: char| c.is_alphanumeric() || more.contains(c));
            found.push(Span::new(span.end - rest.len(), span.end - after.len()));
        }
        at += unit_of_code(code, at, false).unwrap_or(1);
    }
    found
}
