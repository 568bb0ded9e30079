//! Puts a rewritten grammar into the file's text. Only the rules that changed are touched.

use sentential_syntax::ast::{DirectiveKind, Notation};
use sentential_syntax::{Edit, Printer, apply_edits, quote};
use sentential_theory::rewrite::{Origin, Rewritten};
use sentential_theory::{Grammar, Nonterminal, PerNonterminal, ProductionId, Symbol};

use super::declarations::{self, Declarations};
use super::forms::is_operator;
use super::helpers::{inline_helpers, is_unchanged, operator_text};
use super::names::{Namer, home};
use super::placing::{margin, rule_edits};
use crate::edit::intent::{Goal, Rewrite};
use crate::edit::verify::{Pinning, Verified, verify};
use crate::model::document::Document;
use crate::model::grammar::view::ContextFree;
use crate::model::refusal::Refusal;

/// How much is spelled out. New rules change the evidence that the notation is detected from, so
/// each level is tried in turn, until the text reads back as the grammar that was meant.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Explicitness {
    Natural,
    Spaced,
    Quoted,
}

/// The nonterminals that the rewrite has made, by where their rules go.
struct NewRules {
    start: Option<Nonterminal>,
    below: PerNonterminal<Vec<Nonterminal>>,
    last: Vec<Nonterminal>,
}

#[derive(Clone, Default)]
struct RuleChange {
    /// `None` if the rule stays, and empty if it goes.
    replacement: Option<String>,
    /// The nonterminals whose rules are added below it.
    added: Vec<Nonterminal>,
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
    document: &Document,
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
        document,
        cf,
        grammar: &result.grammar,
        names: &writer.names,
        inline: &writer.inline,
        is_narrowed: declarations == Declarations::InRules,
    };
    let attempt = |explicitness, pinning| {
        let edits = vec![Edit::between(cf.text, &writer.text(explicitness))];
        verify(document, edits, Goal::Rewrite(&rewrite), pinning)
    };
    attempt(Explicitness::Natural, Pinning::Never)
        .or_else(|_| attempt(Explicitness::Spaced, Pinning::IfNeeded))
        .or_else(|_| attempt(Explicitness::Quoted, Pinning::IfNeeded))
}

impl Writer<'_> {
    fn grammar(&self) -> &Grammar {
        &self.result.grammar
    }

    fn printer(&self, explicitness: Explicitness) -> Printer {
        let mut style = self.cf.file.style.clone();
        style.glued &= explicitness == Explicitness::Natural;
        style.commas &= self.keeps_operators || self.names.0.iter().any(|name| name.contains(' '));
        Printer { style, ascii: self.cf.input.settings.ascii }
    }

    fn label(&self, symbol: Symbol, printer: &Printer, explicitness: Explicitness) -> String {
        let letter = match symbol {
            Symbol::N(n) => return self.labels[n].clone(),
            Symbol::T(t) => self.cf.model.terminal(t),
        };
        let must_quote = explicitness == Explicitness::Quoted
            || !self.cf.input.is_editable()
            || letter.label == "#";
        if must_quote && letter.class.is_none() && !letter.opaque {
            printer.style.quoted(&letter.text)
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
        explicitness: Explicitness,
    ) -> String {
        let cf = self.cf;
        let mut labels: Vec<String> =
            body.iter().map(|&symbol| self.label(symbol, printer, explicitness)).collect();
        let mut suffix = String::new();
        if let Some(index) = original.map(ProductionId::index) {
            for operator in cf.long_operators_in(index, &cf.declarations()).into_iter().rev() {
                labels.splice(operator.positions.clone(), [operator.span.of(cf.text).to_owned()]);
            }
            match cf.stated_precedence(index) {
                Some((span, _)) if cf.input.is_editable() => {
                    suffix = format!(" {}", span.of(cf.text))
                }
                Some((_, name)) => suffix = format!(" %prec {}", quote(&cf.file.names[name], '"')),
                None => {}
            }
        }
        printer.alternative(&labels.iter().map(String::as_str).collect::<Vec<_>>()) + &suffix
    }

    fn rule(
        &self,
        n: Nonterminal,
        printer: &Printer,
        explicitness: Explicitness,
        indent: &str,
    ) -> String {
        let written = self.cf.written;
        let mut originals = rustc_hash::FxHashMap::default();
        let is_weighed = self.declarations == Declarations::Kept && self.cf.has_precedence();
        if is_weighed && n.index() < written.nonterminal_count() {
            originals.extend(written.alternatives(n).iter().map(|&id| (&written[id].body[..], id)));
        }
        let alternative =
            |body| self.alternative(body, originals.get(body).copied(), printer, explicitness);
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

    fn must_print(&self, n: Nonterminal, printer: &Printer, explicitness: Explicitness) -> bool {
        let cf = self.cf;
        let model = self.cf.model;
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
        explicitness == Explicitness::Quoted
            || (self.declarations != Declarations::Kept && has_prec())
            || printer.style.commas != cf.file.style.commas
            || !is_unchanged(cf, self.result, n)
            || uses_named_helper()
            || (!self.keeps_operators && has_operators())
    }

    fn is_new(&self, n: Nonterminal) -> bool {
        self.result.origins[n] != Origin::Original || self.cf.model.is_helper(n)
    }

    /// New rules go below the rule that they come from, and those for terminals below all.
    fn new_rules(&self) -> NewRules {
        let grammar = self.grammar();
        let mut new = NewRules {
            start: Some(grammar.start()).filter(|&start| self.is_new(start)),
            below: self.cf.written.per_nonterminal(Vec::new()),
            last: Vec::new(),
        };
        for n in grammar.nonterminals().filter(|&n| self.is_new(n) && n != grammar.start()) {
            if !self.inline[n] && !grammar.alternatives(n).is_empty() {
                match home(*self.cf, &self.result.origins, n) {
                    Some(home) => new.below[home].push(n),
                    None => new.last.push(n),
                }
            }
        }
        new
    }

    fn rules(
        &self,
        heads: &[Nonterminal],
        printer: &Printer,
        explicitness: Explicitness,
        indent: &str,
    ) -> String {
        let rule =
            |&n: &Nonterminal| format!("{indent}{}", self.rule(n, printer, explicitness, indent));
        heads.iter().map(rule).collect::<Vec<_>>().join(printer.style.line_end)
    }

    fn text(&self, explicitness: Explicitness) -> String {
        let printer = &self.printer(explicitness);
        let new = self.new_rules();
        if !self.cf.input.is_editable() {
            return self.new_file(new, printer, explicitness);
        }
        let mut edits = self.directive_edits(explicitness, new.start.is_some());
        let new_start = new.start;
        for (index, change) in self.changes(new, printer, explicitness).into_iter().enumerate() {
            let indent = margin(self.cf, index);
            let above = match new_start.filter(|_| index == 0) {
                Some(n) => format!(
                    "{}{}{indent}",
                    self.rule(n, printer, explicitness, indent),
                    printer.style.line_end
                ),
                None => String::new(),
            };
            let below = self.rules(&change.added, printer, explicitness, indent);
            edits.extend(rule_edits(self.cf, index, above, change.replacement, below));
        }
        apply_edits(self.cf.text, &edits)
    }

    /// For a format that is never edited.
    fn new_file(&self, new: NewRules, printer: &Printer, explicitness: Explicitness) -> String {
        let mut heads = Vec::from_iter(new.start);
        for n in self.cf.model.defined() {
            heads.push(n);
            heads.extend(&new.below[n]);
        }
        heads.extend(new.last);
        heads.retain(|&n| !self.grammar().alternatives(n).is_empty());
        let start = &self.labels[self.grammar().start()];
        let rules = self.rules(&heads, printer, explicitness, "");
        format!("%notation bnf\n%start {start}\n{}\n{rules}\n", self.declaration_lines())
    }

    fn directive_edits(&self, explicitness: Explicitness, has_new_start: bool) -> Vec<Edit> {
        let cf = self.cf;
        let mut edits = self.new_notation(explicitness);
        for directive in self.declarations.dropped(cf, self.grammar()) {
            edits.push(declarations::retire(cf, directive));
        }
        // Without `%start`, a new start symbol is the start by standing first.
        let is_chosen = cf.input.settings.start.is_some();
        let must_name_start = if cf.file.has_directive(DirectiveKind::Start) {
            has_new_start || is_chosen
        } else {
            is_chosen && !has_new_start
        };
        if must_name_start {
            edits.extend(cf.input.set_directive(
                DirectiveKind::Start,
                "start",
                &self.labels[self.grammar().start()],
            ));
        }
        edits
    }

    /// For each rule of the file. A nonterminal that changes is written where its first rule was.
    fn changes(
        &self,
        new: NewRules,
        printer: &Printer,
        explicitness: Explicitness,
    ) -> Vec<RuleChange> {
        let cf = self.cf;
        let mut changes = vec![RuleChange::default(); cf.file.rules.len()];
        for n in cf.model.defined() {
            let rules = &cf.model.nonterminals[n].rules;
            if !self.must_print(n, printer, explicitness) {
                changes[rules[rules.len() - 1]].added.extend(&new.below[n]);
                continue;
            }
            for &rule in rules {
                changes[rule].replacement = Some(String::new());
            }
            if !self.grammar().alternatives(n).is_empty() {
                changes[rules[0]].replacement =
                    Some(self.rule(n, printer, explicitness, margin(cf, rules[0])));
            }
            changes[rules[0]].added.extend(&new.below[n]);
        }
        // Below the last rule of the file they might be lexical.
        let rules = cf.model.defined().flat_map(|n| &cf.model.nonterminals[n].rules);
        changes[rules.copied().max().unwrap_or_default()].added.extend(new.last);
        changes
    }

    /// A file that says it is EBNF, and has no operator left, says that it is BNF.
    fn new_notation(&self, explicitness: Explicitness) -> Vec<Edit> {
        let document = self.cf.input;
        let file = self.cf.file;
        let has_classes = self.cf.model.terminals.iter().any(|info| info.class.is_some());
        let is_plain = file.notation == Notation::Ebnf
            && file.style.quotes_terminals
            && !self.keeps_operators
            && !has_classes
            && !self.printer(explicitness).style.commas;
        if is_plain && file.directives_of(DirectiveKind::Notation).next().is_some() {
            document.set_directive(DirectiveKind::Notation, "notation", Notation::Bnf.name())
        } else {
            Vec::new()
        }
    }
}
