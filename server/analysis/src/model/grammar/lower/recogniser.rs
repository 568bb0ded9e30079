//! From an ANTLR grammar to its two models: the parser's rules over tokens, and the lexer's over characters.

use sentential_render::prose::number;
use sentential_syntax::ast::{Item, ItemKind, Recogniser, Rule};
use sentential_syntax::{Problem, Span};
use sentential_theory::{Budget, Nonterminal, Symbol, Terminal, body};

use super::levels::{TokenKind, TokenModel};
use super::limits::within_limits;
use super::lowerer::{Lowerer, Sequence};
use crate::model::grammar::model::{Model, Role};
use crate::model::input::Input;

/// Each wildcard is a choice among all tokens.
const MAX_WILDCARD_CHOICES: usize = 1_000_000;

pub(crate) fn lower_recogniser(
    input: &Input,
    recogniser: &Recogniser,
) -> Result<Option<(Model, Option<TokenModel>)>, Problem> {
    let file = &input.file;
    let is_lexical = |rule: &Rule| {
        rule.head[0].nonterminal().is_some_and(|name| recogniser.lexical.contains(&name))
    };
    if recogniser.start.is_none() && recogniser.token_rules.is_empty() && file.rules.is_empty() {
        return Ok(None);
    }
    let wildcards = file.items().filter(|item| matches!(item.kind, ItemKind::AnyToken(_))).count();
    if wildcards * (recogniser.token_rules.len() + recogniser.lexical.len())
        > 2 * MAX_WILDCARD_CHOICES
    {
        let message = format!(
            "the wildcards stand for more tokens than the limit of {}",
            number(MAX_WILDCARD_CHOICES as u64)
        );
        return Err(Problem::limit(Span::at(0), message)
            .help("give the wildcard a rule of its own, and use that"));
    }
    let budget = &mut Budget::unlimited();

    let mut lowerer = Lowerer::new(input.text(), file, None);
    lowerer.lexical.clone_from(&recogniser.lexical);
    lowerer.literals =
        recogniser.aliases.iter().map(|(&literal, &token)| (token, literal)).collect();
    lowerer.rules(|rule| !is_lexical(rule), budget);
    match recogniser.start.and_then(|name| lowerer.model.by_name.get(&name)) {
        Some(&start) => lowerer.model.start = start,
        None => lowerer.start_from_any_tokens(),
    }
    lowerer.choose_start(input.settings.start.as_deref());
    let terminals: Vec<Option<Terminal>> =
        recogniser.token_rules.iter().map(|rule| lowerer.emitted(rule)?.terminal()).collect();
    let phrases = within_limits(lowerer.finish())?;
    if !file.rules.iter().any(is_lexical) && terminals.is_empty() {
        return Ok(Some((phrases, None)));
    }

    let mut lowerer = Lowerer { characters: true, ..Lowerer::new(input.text(), file, None) };
    lowerer.rules(is_lexical, budget);
    let mut kinds = Vec::new();
    for (rule, terminal) in recogniser.token_rules.iter().zip(terminals) {
        kinds.push(TokenKind { root: lowerer.root_of(&rule.pattern), terminal });
    }
    Ok(Some((phrases, Some(TokenModel { model: within_limits(lowerer.finish())?, kinds }))))
}

impl Lowerer<'_> {
    /// A lexer alone takes any tokens in any order.
    fn start_from_any_tokens(&mut self) {
        let span = Span::at(0);
        self.owner = Nonterminal::new(self.model.nonterminals.0.len());
        let start = self.derived_helper(Role::Repeat, span, "tokens".to_owned());
        for token in self.all_tokens() {
            self.add(&[Symbol::N(start)], Sequence::of(body![token, Symbol::N(start)]), span);
        }
        self.add(&[Symbol::N(start)], Sequence::default(), span);
        self.model.start = start;
    }

    fn root_of(&mut self, pattern: &Item) -> Nonterminal {
        if let Some(&root) = pattern.nonterminal().and_then(|name| self.model.by_name.get(&name)) {
            return root;
        }
        self.owner = Nonterminal::new(self.model.nonterminals.0.len());
        let root = self.derived_helper(Role::Group, pattern.span, self.label_of(pattern.span));
        let body = self.sequence(std::slice::from_ref(pattern));
        self.add(&[Symbol::N(root)], body, pattern.span);
        root
    }
}
