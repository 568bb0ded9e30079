//! Puts a rewritten grammar into the file's text. Only the rules that changed are touched.

use rustc_hash::FxHashSet;
use sentential_syntax::cfg::{DirectiveKind, Notation, quote};
use sentential_syntax::{CharClass, Edit, Span, apply_edits};
use sentential_theory::rewrite::{Origin, Rewritten};
use sentential_theory::{Grammar, Nonterminal, PerNonterminal, Symbol};

use super::declarations;
use super::forms::is_operator;
use super::names::{Namer, home};
use super::print::Printer;
use crate::Refusal;
use crate::cfg::model::Role;
use crate::cfg::spelling::compact;
use crate::cfg::{ContextFree, Document};

/// How much is spelled out. New rules change the evidence that the notation is detected from, so
/// each level is tried in turn, until the text reads back as the grammar that was meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
enum Care {
    Natural,
    Spaced,
    Pinned,
    Quoted,
}

/// A symbol in a way that two documents can compare.
#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Name(&'a str),
    Text(&'a str),
    Class(&'a CharClass),
    Operator(String),
}

struct Writer<'a> {
    cf: ContextFree<'a>,
    result: &'a Rewritten,
    /// The helpers that are still written as their operators.
    inline: PerNonterminal<bool>,
    names: PerNonterminal<String>,
    labels: PerNonterminal<String>,
    keeps_operators: bool,
}

pub(super) fn write(
    cf: ContextFree,
    result: &Rewritten,
    keeps_operators: bool,
) -> Result<String, Refusal> {
    let inline = inline_helpers(cf, result, keeps_operators);
    let mut namer = Namer::new(*cf);
    let names = namer
        .name_all(&result.origins, |n| !inline[n] && !result.grammar.alternatives(n).is_empty());
    let label = |n: Nonterminal| match result.origins[n] {
        Origin::Original if inline[n] => operator_text(cf, n),
        Origin::Original if !cf.model.is_helper(n) => cf.model.nonterminals[n].label.clone(),
        _ => namer.spelled(&names[n]),
    };
    let labels = PerNonterminal(result.grammar.nonterminals().map(label).collect());
    let writer = Writer { cf, result, inline, names, labels, keeps_operators };
    for care in [Care::Natural, Care::Spaced, Care::Pinned, Care::Quoted] {
        let text = writer.text(care);
        if writer.reads_back(&cf.document.sibling(&text), care) {
            return Ok(text);
        }
    }
    Refusal::because(
        "the result cannot be written in this file's notation so that it reads back the same; \
         quote the file's terminals, and define its names",
    )
}

fn operator_text(cf: ContextFree, helper: Nonterminal) -> String {
    compact(cf.text, cf.file, cf.model.nonterminals[helper].span)
}

fn is_unchanged(cf: ContextFree, result: &Rewritten, n: Nonterminal) -> bool {
    cf.written.bodies(n).eq(result.grammar.bodies(n))
}

fn inline_helpers(
    cf: ContextFree,
    result: &Rewritten,
    keeps_operators: bool,
) -> PerNonterminal<bool> {
    let model = cf.model;
    let mut inline = result.grammar.per_nonterminal(false);
    model.all().for_each(|n| {
        inline[n] = keeps_operators && model.is_helper(n) && is_unchanged(cf, result, n)
    });
    // An operator's text stands for all of its helpers, so they stay or go together.
    let occurrences = cf.written.occurrences();
    let mut todo: Vec<_> = model.all().filter(|&n| model.is_helper(n) && !inline[n]).collect();
    while let Some(n) = todo.pop() {
        let above = occurrences[n].iter().map(|&(id, _)| cf.written[id].head);
        let below = cf.written.bodies(n).flatten().filter_map(|symbol| symbol.nonterminal());
        let same_operator =
            below.filter(|&m| model.nonterminals[m].span == model.nonterminals[n].span);
        todo.extend(
            above.chain(same_operator).filter(|&m| std::mem::replace(&mut inline[m], false)),
        );
    }
    // The tail of `a+` has no text of its own, so a rule that uses it directly needs it named.
    for (_, production) in result.grammar.productions() {
        let is_tail = |n: Nonterminal| {
            let parents = || {
                occurrences[n]
                    .iter()
                    .map(|&(id, _)| cf.written[id].head)
                    .filter(|&parent| parent != n)
            };
            model.nonterminals[n].role == Role::Repeat
                && parents()
                    .any(|parent| model.nonterminals[parent].span == model.nonterminals[n].span)
        };
        if !inline[production.head] {
            production.nonterminals().for_each(|n| inline[n] = inline[n] && !is_tail(n));
        }
    }
    inline
}

impl Writer<'_> {
    fn grammar(&self) -> &Grammar {
        &self.result.grammar
    }

    fn printer(&self, care: Care) -> Printer {
        let mut style = self.cf.file.style.clone();
        style.glued &= care == Care::Natural;
        style.commas &= self.keeps_operators || self.names.0.iter().any(|name| name.contains(' '));
        Printer { style, ascii: self.cf.document.settings.ascii }
    }

    fn rule(&self, n: Nonterminal, printer: &Printer, care: Care, indent: &str) -> String {
        let must_quote = care == Care::Quoted || !self.cf.document.is_editable();
        let label = |&symbol: &Symbol| match symbol {
            Symbol::N(n) => self.labels[n].clone(),
            Symbol::T(t) => match self.cf.model.terminal(t) {
                info if info.class.is_none()
                    && !info.opaque
                    && (must_quote || info.label == "#") =>
                {
                    quote(&info.text, printer.style.quote)
                }
                info => info.label.clone(),
            },
        };
        let stated: Vec<_> = match n.index() < self.cf.written.nonterminal_count()
            && self.cf.document.is_editable()
        {
            true => self
                .cf
                .written
                .alternatives(n)
                .iter()
                .filter_map(|&id| Some((id, self.cf.stated_precedence(id.index())?.0)))
                .collect(),
            false => Vec::new(),
        };
        let alternative = |body: &[Symbol]| {
            let text = printer.alternative(
                &body
                    .iter()
                    .map(label)
                    .collect::<Vec<_>>()
                    .iter()
                    .map(String::as_str)
                    .collect::<Vec<_>>(),
            );
            let own = stated.iter().find(|(id, _)| self.cf.written[*id].body[..] == *body);
            own.into_iter()
                .fold(text, |text, (_, span)| format!("{text} {}", span.of(self.cf.text)))
        };
        printer.rule(
            &self.labels[n],
            &self.grammar().bodies(n).map(alternative).collect::<Vec<_>>(),
            indent,
        )
    }

    fn must_print(&self, n: Nonterminal, printer: &Printer, care: Care) -> bool {
        let (cf, model) = (self.cf, self.cf.model);
        let rules = || model.nonterminals[n].rules.iter().map(|&rule| &cf.file.rules[rule]);
        let has_operators = || {
            rules()
                .flat_map(|rule| &rule.alternatives)
                .flat_map(|a| &a.items)
                .any(|item| is_operator(&item.kind))
        };
        let uses_named_helper = || {
            cf.written
                .bodies(n)
                .flatten()
                .filter_map(|s| s.nonterminal())
                .any(|m| model.is_helper(m) && !self.inline[m])
        };
        care == Care::Quoted
            || printer.style.commas != cf.file.style.commas
            || !is_unchanged(cf, self.result, n)
            || uses_named_helper()
            || (!self.keeps_operators && has_operators())
    }

    fn text(&self, care: Care) -> String {
        let (cf, grammar, printer) = (self.cf, self.grammar(), &self.printer(care));
        let (document, model, line_end) = (cf.document, cf.model, printer.style.line_end);
        // New rules go below the rule that they come from, and those for terminals below all.
        let mut below = cf.written.per_nonterminal(Vec::new());
        let mut last = Vec::new();
        let is_new =
            |&n: &Nonterminal| self.result.origins[n] != Origin::Original || model.is_helper(n);
        for n in grammar.nonterminals().filter(is_new).filter(|&n| {
            n != grammar.start() && !self.inline[n] && !grammar.alternatives(n).is_empty()
        }) {
            home(*cf, &self.result.origins, n).map_or(&mut last, |home| &mut below[home]).push(n);
        }
        let rules = |all: &[Nonterminal], indent: &str| {
            all.iter()
                .map(|&n| format!("{indent}{}", self.rule(n, printer, care, indent)))
                .collect::<Vec<_>>()
                .join(line_end)
        };
        let new_start = Some(grammar.start()).filter(is_new);
        let start = &self.labels[grammar.start()];
        if !document.is_editable() {
            let own = model.defined().flat_map(|n| [n].into_iter().chain(below[n].iter().copied()));
            let all: Vec<_> = new_start
                .into_iter()
                .chain(own)
                .chain(last)
                .filter(|&n| !grammar.alternatives(n).is_empty())
                .collect();
            return format!("%notation bnf\n%start {start}\n\n{}\n", rules(&all, ""));
        }

        let mut edits = self.pins(care);
        edits.extend(
            declarations::obsolete(cf, grammar)
                .into_iter()
                .map(|directive| declarations::retire(cf, directive)),
        );
        let named_start = cf.file.directives_of(DirectiveKind::Start).next().is_some();
        if (named_start && new_start.is_some())
            || (document.settings.start.is_some() && (named_start || new_start.is_none()))
        {
            edits.extend(document.set_directive(DirectiveKind::Start, "start", start));
        }
        let margin = |rule: usize| {
            let before = &cf.text[..cf.file.rules[rule].span.start];
            let margin = &before[before.trim_end_matches([' ', '\t']).len()..];
            let opens_line = before.len() == margin.len()
                || before[..before.len() - margin.len()].ends_with(['\r', '\n']);
            if opens_line { margin } else { "" }
        };
        // For each rule, what takes its place, if anything does, and what is added below it.
        let mut replaced: Vec<Option<String>> = vec![None; cf.file.rules.len()];
        let mut added: Vec<Vec<Nonterminal>> = vec![Vec::new(); cf.file.rules.len()];
        for n in model.defined() {
            let own = &model.nonterminals[n].rules;
            let printed = self.must_print(n, printer, care);
            if printed {
                own.iter().for_each(|&rule| replaced[rule] = Some(String::new()));
                replaced[own[0]] = Some(if grammar.alternatives(n).is_empty() {
                    String::new()
                } else {
                    self.rule(n, printer, care, margin(own[0]))
                });
            }
            added[if printed { own[0] } else { own[own.len() - 1] }].extend(&below[n]);
        }
        added[cf.file.rules.len() - 1].extend(last);
        for (index, (new, added)) in replaced.into_iter().zip(added).enumerate() {
            let (span, indent) = (cf.file.rules[index].span, margin(index));
            let lead = new_start.filter(|_| index == 0).map_or(String::new(), |n| {
                format!("{}{line_end}{indent}", self.rule(n, printer, care, indent))
            });
            let (more, with_comment) =
                (rules(&added, indent), document.with_trailing_comments(span));
            let (new, more) = match new {
                // The comment after a deleted rule is not about those that take its place.
                Some(new) if new.is_empty() && with_comment != span => (Some(new), more),
                Some(new) if new.is_empty() => {
                    (Some(more[indent.len().min(more.len())..].to_owned()), String::new())
                }
                new => (new, more),
            };
            edits.push(match new {
                None => Edit::new(Span::at(span.start), lead),
                Some(new) if new.is_empty() && lead.is_empty() => document.delete_rule(index),
                Some(new) => {
                    let shares_line = cf.file.rules.get(index + 1).is_some_and(|next| {
                        !cf.text[span.end..next.span.start].contains(['\r', '\n'])
                    });
                    // Where the alternatives have comments, the last one's goes above the rule with the others.
                    let span =
                        if document.remarks_in(span).is_empty() { span } else { with_comment };
                    Edit::new(
                        span,
                        format!(
                            "{lead}{}{new}{}",
                            document.remarks_in(span),
                            if shares_line { line_end } else { "" }
                        ),
                    )
                }
            });
            edits.extend((!more.is_empty()).then(|| document.insert_after_rule(index, &more)));
        }
        apply_edits(cf.text, &edits)
    }

    /// Directives that fix the reading.
    fn pins(&self, care: Care) -> Vec<Edit> {
        let (document, file) = (self.cf.document, self.cf.file);
        let has_classes = self.cf.model.terminals.iter().any(|info| info.class.is_some());
        let plain = file.notation == Notation::Ebnf
            && !self.keeps_operators
            && !has_classes
            && !self.printer(care).style.commas;
        let notation =
            if plain && file.style.quotes_terminals { Notation::Bnf } else { file.notation };
        let mut edits = Vec::new();
        if care >= Care::Pinned
            || (notation != file.notation
                && file.directives_of(DirectiveKind::Notation).next().is_some())
        {
            edits.extend(document.set_directive(
                DirectiveKind::Notation,
                "notation",
                notation.name(),
            ));
        }
        if care >= Care::Pinned && file.characters {
            edits.extend(document.set_directive(
                DirectiveKind::Terminals,
                "terminals",
                "characters",
            ));
        }
        if care >= Care::Pinned && !file.assumed_tokens.is_empty() {
            let tokens: Vec<&str> =
                file.assumed_tokens.iter().map(|&name| &file.names[name]).collect();
            edits.push(document.add_directive(&format!("token {}", tokens.join(" "))));
        }
        edits
    }

    fn reads_back(&self, read: &Document, care: Care) -> bool {
        let Ok(again) = read.whole_context_free() else { return false };
        let meant =
            keys(self.cf, self.grammar(), |n| (!self.inline[n]).then(|| self.names[n].as_str()));
        let found = keys(again, again.written, |n| {
            (!again.model.is_helper(n)).then(|| again.model.nonterminals[n].name.as_str())
        });
        let no_new_doubt =
            care == Care::Quoted || read.file.problems.len() <= self.cf.file.problems.len();
        no_new_doubt
            && self.names[self.grammar().start()]
                == again.model.nonterminals[again.model.start].name
            && meant == found
    }
}

/// The productions of the nonterminals that have a name. The others are operators.
fn keys<'a>(
    cf: ContextFree<'a>,
    grammar: &Grammar,
    name: impl Fn(Nonterminal) -> Option<&'a str>,
) -> FxHashSet<(&'a str, Vec<Key<'a>>)> {
    let key = |&symbol: &Symbol| match symbol {
        Symbol::N(n) => name(n).map_or_else(|| Key::Operator(operator_text(cf, n)), Key::Name),
        Symbol::T(t) => cf
            .model
            .terminal(t)
            .class
            .as_ref()
            .map_or(Key::Text(&cf.model.terminal(t).text), Key::Class),
    };
    grammar
        .productions()
        .filter_map(|(_, p)| Some((name(p.head)?, p.body.iter().map(key).collect())))
        .collect()
}
