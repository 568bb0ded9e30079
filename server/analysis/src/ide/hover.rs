//! Hover on a symbol, an operator or an alternative.

use sentential_render::code_span;
use sentential_render::prose::{counted, number, shortened};
use sentential_syntax::Span;
use sentential_syntax::ast::{Item, ItemKind, Rule};
use sentential_theory::{Nonterminal, ProductionId, Symbol, ll1};

use crate::model::document::Document;
use crate::model::grammar::facts::{ContextFree, Rules};

/// The most members of a set that are spelled out.
const MAX_MEMBERS: usize = 40;

impl Document {
    pub(crate) fn rule_at(&self, offset: usize) -> Option<(usize, &Rule)> {
        let index =
            self.file.rules.partition_point(|rule| rule.span.start <= offset).checked_sub(1)?;
        Some((index, &self.file.rules[index])).filter(|(_, rule)| rule.span.touches(offset))
    }

    /// The innermost item at the offset, or else one that ends there.
    pub(crate) fn item_at(&self, offset: usize) -> Option<&Item> {
        let (_, rule) = self.rule_at(offset)?;
        let (mut inside, mut beside) = (None, None);
        let mut visit = |item| {
            let Item { span, .. }: &Item = item;
            if span.touches(offset) {
                *if offset < span.end { &mut inside } else { &mut beside } = Some(item);
            }
        };
        rule.head.iter().for_each(&mut visit);
        rule.walk_body(&mut visit);
        inside.or(beside)
    }

    pub fn hover(&self, offset: usize) -> Option<Hover> {
        match (&self.regular, &self.automaton) {
            (Some(regular), _) => self.regular_hover(regular, offset),
            (_, Some(automaton)) => self
                .symbol_at(offset)
                .and_then(|(_, span)| automaton.hover(span, span.of(self.text()))),
            _ => self.grammar_hover(offset),
        }
    }

    pub(crate) fn grammar_hover(&self, offset: usize) -> Option<Hover> {
        let rules = self.rules()?;
        let item = self.item_at(offset);
        let hover = match item.map(|item| (&item.kind, item.span)) {
            Some((ItemKind::Nonterminal(name), span)) => {
                Some(nonterminal(rules, *rules.model.by_name.get(name)?, span))
            }
            Some((ItemKind::Terminal(_), span)) => Some(plain(rules, span, "terminal")),
            Some((ItemKind::Class(_), span)) => Some(plain(rules, span, "character class")),
            Some((ItemKind::Empty, span)) => Some(plain(rules, span, "the empty string")),
            Some((_, span)) => rules
                .model
                .all()
                .find(|&n| rules.model.nonterminals[n].span == span)
                .map(|n| nonterminal(rules, n, span)),
            None => None,
        };
        let Some((cf, id)) =
            self.context_free().and_then(|cf| Some((cf, alternative_at(cf, offset)?)))
        else {
            return hover;
        };
        let (sets, span) = (cf.sets(), cf.model.places[id.index()].span);
        let lookahead =
            cf.set(&ll1::predict(cf.grammar, &sets.first, &sets.follow, id), false, MAX_MEMBERS);
        let mut hover = hover.unwrap_or_else(|| {
            let subject = format!(
                "{} {} {}",
                cf.model.label(Symbol::N(cf.grammar[id].head)),
                cf.file.style.arrow,
                cf.alternative(id.index())
            );
            Hover {
                span,
                subject: shortened(&subject, 120),
                summary: "alternative".to_owned(),
                facts: Vec::new(),
            }
        });
        hover.facts.push(("Lookahead of this alternative", lookahead));
        Some(hover)
    }
}

/// The alternative that the offset is in, or that the arrow or bar there introduces.
fn alternative_at(cf: ContextFree, offset: usize) -> Option<ProductionId> {
    let (index, rule) =
        cf.document.rule_at(offset).filter(|(_, rule)| offset >= rule.arrow.start)?;
    let bars = &rule.bars
        [(rule.bars.len() + 1).saturating_sub(rule.alternatives.len()).min(rule.bars.len())..];
    let alternative = Some(bars.partition_point(|bar| bar.start <= offset));
    cf.model
        .places
        .iter()
        .position(|place| place.rule == index && place.alternative == alternative)
        .map(ProductionId::new)
}

fn plain(rules: Rules, span: Span, summary: &str) -> Hover {
    let summary = format!("{summary}, in {} notation", rules.file.notation.name());
    Hover { span, subject: shortened(span.of(rules.text), 120), summary, facts: Vec::new() }
}

fn nonterminal(rules: Rules, n: Nonterminal, span: Span) -> Hover {
    let info = &rules.model.nonterminals[n];
    let mut hover =
        Hover { span, subject: info.label.clone(), summary: String::new(), facts: Vec::new() };
    let Some(cf) = rules.document.context_free() else {
        let level = rules.model.level.number();
        hover.summary = format!(
            "nonterminal of a type {level} grammar; FIRST and FOLLOW are defined only for \
             context-free ones"
        );
        return hover;
    };
    let (sets, alternatives) = (cf.sets(), cf.grammar.alternatives(n).len());
    let what = match n {
        _ if cf.model.is_helper(n) => "EBNF expression".to_owned(),
        _ if info.rules.is_empty() => "nonterminal without a rule".to_owned(),
        _ => format!(
            "{} with {}",
            if n == cf.grammar.start() { "start symbol" } else { "nonterminal" },
            counted(alternatives, "alternative")
        ),
    };
    let nullable = sets.first.nullable[n];
    hover.summary = format!("{what}, {}nullable", if nullable { "" } else { "not " });
    let shortest =
        match (cf.shortest().length(n), cf.shortest().sentence(cf.grammar, &[Symbol::N(n)])) {
            (None, _) => "none: it derives no sentence".to_owned(),
            (_, Some(sentence)) => shortened(&cf.sentence(&sentence), 200),
            (Some(length), None) => format!(
                "too large to show: {}{} terminals",
                if length == u64::MAX { "over " } else { "" },
                number(length)
            ),
        };
    hover.facts = vec![
        ("FIRST", cf.set(sets.first.of(n), nullable, MAX_MEMBERS)),
        ("FOLLOW", cf.set(&sets.follow[n], false, MAX_MEMBERS)),
        ("Shortest sentence", shortest),
    ];
    hover
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Span,
    /// The user's text that this is about.
    pub subject: String,
    /// What it is, in our words.
    pub summary: String,
    /// Labels of ours, with values that may hold the user's text.
    pub facts: Vec<(&'static str, String)>,
}

impl Hover {
    pub fn markdown(&self) -> String {
        let facts = self
            .facts
            .iter()
            .map(|(label, value)| format!("\n- **{label}**: {}", code_span(value)));
        format!("{}: {}\n{}", code_span(&self.subject), self.summary, facts.collect::<String>())
    }

    pub fn plain(&self) -> String {
        let facts = self.facts.iter().map(|(label, value)| format!("\n{label}: {value}"));
        format!("{}: {}{}", self.subject, self.summary, facts.collect::<String>())
    }
}
