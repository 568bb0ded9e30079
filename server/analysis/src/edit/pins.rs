//! How a file is read is guessed from all of it, so an edit in one place can tip the guess for
//! another. A pin writes down what the guess was.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use sentential_syntax::ast::{DirectiveKind, ItemKind};
use sentential_syntax::{Edit, ProblemKind, Span, TokenKind, spell_class};

use super::structure::Structure;
use crate::model::document::Document;
use crate::model::grammar::terms::{Term, Terms};
use crate::model::grammar::view::Rules;

#[derive(Clone, Copy)]
pub(crate) enum Pin {
    /// `%notation`, if another notation is detected now.
    ChangedNotation,
    /// `[ab]` in a spelling that is surely a class, or surely an option.
    Brackets,
    /// `%terminals`.
    Terminals,
    /// `%token`, quotes or angle brackets for the bare words that have changed their kind.
    Words,
    /// `%start`.
    Start,
    /// `%notation`, to end a doubt about it.
    Notation,
    /// For each new doubt, the fix that keeps the reading.
    Doubts,
}

impl Pin {
    /// Each is tried on the result of those before it.
    pub const ALL: [Pin; 7] = [
        Pin::ChangedNotation,
        Pin::Brackets,
        Pin::Terminals,
        Pin::Words,
        Pin::Start,
        Pin::Notation,
        Pin::Doubts,
    ];

    /// Edits of the text after; none if this pin has nothing to mend.
    pub fn edits(
        self,
        before: &Document,
        after: &Document,
        expected: &Structure,
        is_read_as_meant: bool,
    ) -> Vec<Edit> {
        let has_notation = after.file.directives_of(DirectiveKind::Notation).next().is_some();
        let notation = || {
            let read = if is_read_as_meant { after } else { before };
            after.set_directive(DirectiveKind::Notation, "notation", read.file.notation.name())
        };
        match self {
            _ if before.automaton().is_some() => Vec::new(),
            // Nothing else is guessed in a format with a fixed syntax.
            _ if before.file.style.spelling.has_strict_names && !matches!(self, Pin::Start) => {
                Vec::new()
            }
            Pin::ChangedNotation | Pin::Notation if has_notation => Vec::new(),
            Pin::ChangedNotation if before.file.notation != after.file.notation => notation(),
            Pin::Notation => notation(),
            Pin::Doubts if is_read_as_meant => doubts(before, after),
            _ if before.is_regular_definition() => Vec::new(),
            Pin::Brackets => brackets(before, after),
            Pin::Terminals if after.file.characters != expected.characters => {
                let word = if expected.characters { "characters" } else { "tokens" };
                after.set_directive(DirectiveKind::Terminals, "terminals", word)
            }
            Pin::Words => words(after, expected),
            Pin::Start => start(after, expected),
            _ => Vec::new(),
        }
    }
}

/// The last resort: quotes for all the bare terminals of the text before that the edits leave alone.
pub(crate) fn quotes(before: &Document, edits: &[Edit]) -> Vec<Edit> {
    let file = &before.file;
    let text = before.text();
    let mut quotes = Vec::new();
    if before.automaton().is_some() || before.is_regular_definition() {
        return quotes;
    }
    let terms = Terms::new(text, file);
    let is_edited = |span: Span| {
        edits.iter().any(|edit| edit.span.start < span.end && span.start < edit.span.end)
    };
    for rule in &file.rules {
        for item in rule.items() {
            let ItemKind::Terminal(name) = item.kind else { continue };
            let must_stay_bare = file.characters && terms.is_token(name, item.span);
            if item.span.of(text) == &file.names[name] && !must_stay_bare && !is_edited(item.span) {
                let gap =
                    if text[..item.span.start].ends_with(char::is_whitespace) { "" } else { " " };
                quotes.push(Edit::new(
                    item.span,
                    gap.to_owned() + &file.style.quoted(&file.names[name]),
                ));
            }
        }
    }
    quotes
}

fn brackets(before: &Document, after: &Document) -> Vec<Edit> {
    // By the old text of each, whether it was a class, and a spelling that leaves no doubt.
    let mut meant: FxHashMap<&str, (bool, String)> = FxHashMap::default();
    for letter in before.alphabet().letters {
        if let Some(class) = &letter.class {
            meant.insert(&letter.label, (true, spell_class(class)));
        }
    }
    for rule in &before.file.rules {
        for item in rule.items() {
            let written = item.span.of(before.text());
            let inside = written.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
            match (&item.kind, inside) {
                (ItemKind::Class(class), Some(_)) => {
                    meant.insert(written, (true, spell_class(class)));
                }
                (ItemKind::Repeat { .. }, Some(inside)) => {
                    meant.insert(written, (false, format!("({inside})?")));
                }
                _ => {}
            }
        }
    }
    let lengths: IndexSet<usize> = meant.keys().map(|written| written.len()).collect();
    let in_doubt: FxHashSet<Span> =
        after.file.problems.iter().map(|problem| problem.span).collect();
    let mut edits = Vec::new();
    for token in &after.file.tokens {
        let start = token.span.start;
        if !matches!(token.kind, TokenKind::Class | TokenKind::Operator)
            || !after.text()[start..].starts_with('[')
        {
            continue;
        }
        for span in lengths.iter().map(|length| Span::new(start, start + length)) {
            let known = after.text().get(span.range()).and_then(|written| meant.get(written));
            if let Some((was_class, spelling)) = known
                && (*was_class != (token.kind == TokenKind::Class) || in_doubt.contains(&span))
            {
                edits.push(Edit::new(span, spelling));
                break;
            }
        }
    }
    edits
}

fn words(after: &Document, expected: &Structure) -> Vec<Edit> {
    let file = &after.file;
    let symbols = expected.symbols();
    let terms = Terms::new(after.text(), file);
    let mut tokens = IndexSet::new();
    let mut edits = Vec::new();
    for rule in &file.rules {
        for item in rule.items() {
            let (ItemKind::Nonterminal(name) | ItemKind::Terminal(name)) = item.kind else {
                continue;
            };
            let name = &file.names[name];
            let written = item.span.of(after.text());
            let is_expected = terms.of_item(item).iter().all(|term| symbols.contains(term));
            let is_token = symbols.contains(&Term::Token(name));
            let is_bare = written.trim_matches(['<', '>']) == name;
            // Its characters may well be in use elsewhere, so they prove nothing.
            let is_spelled_out = matches!(terms.of_item(item)[..], [Term::Character(_), ..]);
            if !is_bare || (is_expected && !(is_token && is_spelled_out)) {
                continue;
            }
            if is_token {
                tokens.insert(written);
            } else if symbols.contains(&Term::Nonterminal(name)) {
                edits.push(Edit::new(item.span, format!("<{name}>")));
            } else {
                edits.push(Edit::new(item.span, file.style.quoted(name)));
            }
        }
    }
    if !tokens.is_empty() {
        edits.push(after.add_directive(&format!("token {}", Vec::from_iter(tokens).join(" "))));
    }
    edits
}

fn start(after: &Document, expected: &Structure) -> Vec<Edit> {
    let Some(Rules { model, .. }) = after.rules() else { return Vec::new() };
    let is_meant = |n: &_| Some(model.nonterminals[*n].name.as_str()) == expected.start;
    match model.defined().find(is_meant) {
        Some(n) if n != model.start => {
            after.set_directive(DirectiveKind::Start, "start", &model.nonterminals[n].label)
        }
        _ => Vec::new(),
    }
}

fn doubts(before: &Document, after: &Document) -> Vec<Edit> {
    let known: FxHashSet<&str> =
        before.file.problems.iter().map(|problem| problem.message.as_str()).collect();
    let mut edits = Vec::new();
    for problem in &after.file.problems {
        if problem.kind == ProblemKind::Unclear
            && !known.contains(problem.message.as_str())
            && let Some(keeping) = problem.fixes.first()
        {
            edits.extend(keeping.edits.iter().cloned());
        }
    }
    edits
}
