//! Puts a rewritten grammar into the file's text. Only the rules that changed are touched.

use sentential_syntax::ast::{DirectiveKind, Notation};
use sentential_syntax::{Edit, Span, apply_edits, quote};
use sentential_theory::rewrite::{Origin, Rewritten};
use sentential_theory::{Grammar, Nonterminal, PerNonterminal, ProductionId, Symbol};

use super::declarations::{self, Declarations};
use super::forms::is_operator;
use super::names::{Namer, home};
use super::print::Printer;
use crate::edit::intent::{Goal, Rewrite};
use crate::edit::verify::{Pinning, Verified, verify};
use crate::model::grammar::facts::ContextFree;
use crate::model::grammar::model::Role;
use crate::model::grammar::spelling::compact;
use crate::model::refusal::Refusal;

/// How much is spelled out. New rules change the evidence that the notation is detected from, so
/// each level is tried in turn, until the text reads back as the grammar that was meant.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Care {
    Natural,
    Spaced,
    Quoted,
}

struct Writer<'a> {
    cf: ContextFree<'a>,
    result: &'a Rewritten,
    /// The helpers that are still written as their operators.
    inline: PerNonterminal<bool>,
    names: PerNonterminal<String>,
    labels: PerNonterminal<String>,
    keeps_operators: bool,
    declarations: Declarations,
}

pub(crate) fn write(
    cf: ContextFree,
    result: &Rewritten,
    keeps_operators: bool,
    declarations: Declarations,
) -> Result<Verified, Refusal> {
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
    let writer = Writer { cf, result, inline, names, labels, keeps_operators, declarations };
    let rewrite = Rewrite {
        cf,
        grammar: &result.grammar,
        names: &writer.names,
        inline: &writer.inline,
        is_narrowed: declarations == Declarations::InRules,
    };
    let attempt = |care, pinning| {
        let edits = vec![Edit::between(cf.text, &writer.text(care))];
        verify(cf.document, edits, Goal::Rewrite(&rewrite), pinning)
    };
    attempt(Care::Natural, Pinning::Never)
        .or_else(|_| attempt(Care::Spaced, Pinning::IfNeeded))
        .or_else(|_| attempt(Care::Quoted, Pinning::IfNeeded))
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

    fn label(&self, symbol: Symbol, printer: &Printer, care: Care) -> String {
        let letter = match symbol {
            Symbol::N(n) => return self.labels[n].clone(),
            Symbol::T(t) => self.cf.model.terminal(t),
        };
        let must_quote =
            care == Care::Quoted || !self.cf.document.is_editable() || letter.label == "#";
        if must_quote && letter.class.is_none() && !letter.opaque {
            quote(&letter.text, printer.style.quote)
        } else {
            letter.label.clone()
        }
    }

    /// An alternative that the file had keeps its `%prec`, and its long operators in one piece.
    fn alternative(
        &self,
        body: &[Symbol],
        original: Option<ProductionId>,
        printer: &Printer,
        care: Care,
    ) -> String {
        let cf = self.cf;
        let mut labels: Vec<String> =
            body.iter().map(|&symbol| self.label(symbol, printer, care)).collect();
        let mut suffix = String::new();
        if let Some(index) = original.map(ProductionId::index) {
            for operator in cf.long_operators_in(index, &cf.declarations()).into_iter().rev() {
                labels.splice(operator.positions.clone(), [operator.span.of(cf.text).to_owned()]);
            }
            match cf.stated_precedence(index) {
                Some((span, _)) if cf.document.is_editable() => {
                    suffix = format!(" {}", span.of(cf.text))
                }
                Some((_, name)) => suffix = format!(" %prec {}", quote(&cf.file.names[name], '"')),
                None => {}
            }
        }
        printer.alternative(&labels.iter().map(String::as_str).collect::<Vec<_>>()) + &suffix
    }

    fn rule(&self, n: Nonterminal, printer: &Printer, care: Care, indent: &str) -> String {
        let written = self.cf.written;
        let mut originals = rustc_hash::FxHashMap::default();
        let is_weighed = self.declarations == Declarations::Kept && self.cf.has_precedence();
        if is_weighed && n.index() < written.nonterminal_count() {
            originals.extend(written.alternatives(n).iter().map(|&id| (&written[id].body[..], id)));
        }
        let alternative =
            |body| self.alternative(body, originals.get(body).copied(), printer, care);
        let alternatives: Vec<String> = self.grammar().bodies(n).map(alternative).collect();
        printer.rule(&self.labels[n], &alternatives, indent)
    }

    /// For a new file, the precedence declarations that still apply.
    fn declaration_lines(&self) -> String {
        let dropped = self.declarations.dropped(self.cf, self.grammar());
        let mut lines = String::new();
        for directive in &self.cf.file.directives {
            if directive.kind.is_precedence() && !dropped.contains(&directive) {
                lines.push_str(&format!("%{}", directive.kind.name()));
                for argument in &directive.arguments {
                    lines.push_str(&format!(" {}", quote(&argument.text, '"')));
                }
                lines.push('\n');
            }
        }
        lines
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
        let has_prec =
            || rules().flat_map(|rule| &rule.alternatives).any(|a| a.precedence.is_some());
        care == Care::Quoted
            || (self.declarations != Declarations::Kept && has_prec())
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
            let declarations = self.declaration_lines();
            return format!("%notation bnf\n%start {start}\n{declarations}\n{}\n", rules(&all, ""));
        }

        let mut edits = self.new_notation(care);
        edits.extend(
            self.declarations
                .dropped(cf, grammar)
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

    /// A file that says it is EBNF, and has no operator left, says that it is BNF.
    fn new_notation(&self, care: Care) -> Vec<Edit> {
        let (document, file) = (self.cf.document, self.cf.file);
        let has_classes = self.cf.model.terminals.iter().any(|info| info.class.is_some());
        let is_plain = file.notation == Notation::Ebnf
            && file.style.quotes_terminals
            && !self.keeps_operators
            && !has_classes
            && !self.printer(care).style.commas;
        if is_plain && file.directives_of(DirectiveKind::Notation).next().is_some() {
            document.set_directive(DirectiveKind::Notation, "notation", Notation::Bnf.name())
        } else {
            Vec::new()
        }
    }
}
