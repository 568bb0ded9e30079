//! Hover on a symbol, an operator or an alternative.

use sentential_render::code_span;
use sentential_render::prose::{counted, number, shortened};
use sentential_syntax::Span;
use sentential_syntax::ast::{Emission, Item, ItemKind};
use sentential_theory::regex::Id;
use sentential_theory::words::Enumerator;
use sentential_theory::{
    Budget, Exhausted, Nonterminal, ProductionId, Symbol, Terminal, ll1, useful,
};

use super::navigation::{meaning, symbol_at};
use crate::model::document::{Content, Document};
use crate::model::grammar::view::{ContextFree, Rules};
use crate::model::machine::automaton::Automaton;
use crate::model::regular::expressions::{AUTOMATON_STEPS, Regular};

/// The most members of a set that are spelled out.
const MAX_MEMBERS: usize = 40;

pub fn hover_at(document: &Document, offset: usize) -> Option<Hover> {
    match &document.content {
        Content::Grammar(_) => grammar_hover(document, offset),
        Content::Regular(definitions) => regular_hover(document, &definitions.regular, offset),
        Content::Machine(automaton) => {
            let (_, span) = symbol_at(document, offset)?;
            state_hover(automaton, span, span.of(document.text()))
        }
        Content::Pattern(_) | Content::Unread => None,
    }
}

fn state_hover(automaton: &Automaton, span: Span, name: &str) -> Option<Hover> {
    let machine = &automaton.machine;
    let state = automaton.state_named(name)?;
    let start = if machine.starts.contains(&state) { "start " } else { "" };
    let accepting = if machine.accepting[state] { "final " } else { "" };
    let moves = machine.moves.iter().filter(|step| step.from == state).take(20);
    let facts = moves.map(|step| {
        ("Move", format!("{} to {}", automaton.effect(step), automaton.states[step.to]))
    });
    Some(Hover {
        span,
        subject: name.to_owned(),
        summary: format!("{start}{accepting}state"),
        facts: facts.collect(),
    })
}

/// As for a grammar, from a root that reaches the definition, with what its automaton says.
fn regular_hover(document: &Document, regular: &Regular, offset: usize) -> Option<Hover> {
    let (index, rule) = document.file.rule_at(offset)?;
    let reaches = |document: &Document| {
        document.context_free().is_some_and(|cf| {
            cf.model.defined().nth(index).is_some_and(|n| useful::reachable(cf.grammar)[n])
        })
    };
    let root = if reaches(document) { None } else { document.other_roots().find(reaches) };
    let mut hover = grammar_hover(root.as_ref().unwrap_or(document), offset)?;
    hover.summary = hover
        .summary
        .replace("EBNF ", "")
        .replace("nonterminal", "definition")
        .replace("start symbol", "start definition");
    let id = if hover.span == rule.head_span() {
        regular.definitions[index]
    } else {
        regular.parts.get(&hover.span).copied()
    };
    if let Some(id) = id
        && let Ok(facts) = automaton_facts(regular, id, &mut document.budget(AUTOMATON_STEPS / 10))
    {
        hover.facts.retain(|fact| fact.0 != "Shortest sentence");
        hover.facts.extend(facts);
    }
    Some(hover)
}

fn automaton_facts(
    regular: &Regular,
    id: Id,
    budget: &mut Budget,
) -> Result<Vec<(&'static str, String)>, Exhausted> {
    const MATCHES: usize = 3;
    let dfa = regular.expressions.minimal_dfa(id, budget)?;
    let spelled = |word: &Vec<Terminal>| regular.alphabet().sentence(word);
    let mut enumerator = Enumerator::of_language(&dfa.to_nfa().grammar(dfa.width), budget)?;
    let mut matches = Vec::new();
    for _ in 0..dfa.shortest(true).map_or(0, |word| word.len() + 4) {
        let Ok(more) = enumerator.next_length(budget) else { break };
        matches.extend(more.iter().take(MATCHES - matches.len()).map(spelled));
        if matches.len() == MATCHES {
            break;
        }
    }
    Ok(vec![
        (
            "Shortest matches",
            if matches.is_empty() { "none".to_owned() } else { matches.join("  ") },
        ),
        ("Shortest non-match", dfa.shortest(false).as_ref().map_or("none".to_owned(), spelled)),
        ("States of the minimal DFA", number(dfa.live_states() as u64)),
        ("A pumping length", number(dfa.live_states().max(1) as u64)),
    ])
}

fn grammar_hover(document: &Document, offset: usize) -> Option<Hover> {
    let item = document.file.item_at(offset);
    if let Some(hover) = token_hover(document, offset) {
        return Some(hover);
    }
    let rules = level_at(document.rules()?, item, offset);
    let hover = match item.map(|item| (&item.kind, item.span)) {
        Some((ItemKind::Nonterminal(name), span)) => {
            Some(nonterminal(rules, *rules.model.by_name.get(name)?, span))
        }
        Some((ItemKind::Terminal(_), span)) => Some(plain(rules, span, "terminal")),
        Some((ItemKind::Caseless(_), span)) => Some(plain(rules, span, "terminal in either case")),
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
        rules.context_free().and_then(|cf| Some((cf, alternative_at(cf, offset)?)))
    else {
        return hover;
    };
    let sets = cf.sets();
    let span = cf.model.places[id.index()].span;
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

/// On a name of ANTLR's lexer, or on a literal that stands for one.
fn token_hover(document: &Document, offset: usize) -> Option<Hover> {
    let (file, rules) = (&document.file, document.rules()?);
    let recogniser = file.recogniser.as_ref()?;
    let (symbol, span) = symbol_at(document, offset)?;
    let ItemKind::Nonterminal(name) = meaning(document, &symbol) else { return None };
    recogniser.lexical.get(&name)?;
    let mut hover = Hover {
        span,
        subject: file.names[name].to_owned(),
        summary: "token without a rule".to_owned(),
        facts: Vec::new(),
    };
    let Some(rule) = file.rules.iter().find(|rule| rule.head[0].nonterminal() == Some(name)) else {
        return Some(hover);
    };
    let token =
        recogniser.token_rules.iter().position(|rule| rule.pattern.nonterminal() == Some(name));
    hover.summary = match token.map(|token| &recogniser.token_rules[token].emission) {
        None => "fragment",
        Some(Emission::Token(_) | Emission::End) => "token",
        Some(Emission::Skipped) => "token that is skipped",
        Some(Emission::Hidden) => "token on another channel",
        Some(Emission::More) => "beginning of a token",
    }
    .to_owned();
    hover.facts.push(("Rule", shortened(&rules.text_of(rule.span), 200)));
    if let Some(token) = token {
        let mode = recogniser.token_rules[token].mode;
        hover.facts.extend((mode > 0).then(|| ("Mode", recogniser.modes[mode].clone())));
        let example = rules.modal().and_then(|modal| modal.example(token));
        hover.facts.extend(
            example.map(|text| ("Shortest text", shortened(&file.style.quoted(&text), 200))),
        );
    }
    Some(hover)
}

/// The lexical rules, if the name or the rule at the offset is only among those.
fn level_at<'a>(rules: Rules<'a>, item: Option<&Item>, offset: usize) -> Rules<'a> {
    let head = rules.file.rule_at(offset).map(|(_, rule)| &rule.head[0]);
    let name = item.and_then(Item::nonterminal).or(head.and_then(Item::nonterminal));
    let is_phrase = name.is_none_or(|name| rules.model.by_name.contains_key(&name));
    rules.token_level().filter(|_| !is_phrase).unwrap_or(rules)
}

/// The alternative that the offset is in, or that the arrow or bar there introduces.
fn alternative_at(cf: ContextFree, offset: usize) -> Option<ProductionId> {
    let (index, rule) = cf.file.rule_at(offset).filter(|(_, rule)| offset >= rule.arrow.start)?;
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
    let Some(cf) = rules.context_free() else {
        let level = rules.model.level.number();
        hover.summary = format!(
            "nonterminal of a type {level} grammar; FIRST and FOLLOW are defined only for \
             context-free ones"
        );
        return hover;
    };
    let sets = cf.sets();
    let alternatives = cf.grammar.alternatives(n).len();
    let is_lexical = rules.characters && !rules.file.characters;
    let what = match n {
        _ if cf.model.is_helper(n) => "EBNF expression".to_owned(),
        _ if info.rules.is_empty() => "nonterminal without a rule".to_owned(),
        _ => format!(
            "{} with {}",
            if is_lexical {
                "lexical rule"
            } else if n == cf.grammar.start() {
                "start symbol"
            } else {
                "nonterminal"
            },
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
    hover.facts.retain(|fact| !is_lexical || fact.0 != "FOLLOW");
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
