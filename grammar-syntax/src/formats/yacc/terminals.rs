//! Which terminal each name, character and string is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::literals::text_of;
use super::scanner::{Kind, Token};
use super::statements::{Statements, directive_kind};
use crate::ast::directive::DirectiveKind;
use crate::literal::quote;

pub(super) struct Terminals<'a> {
    /// The text of the terminal, by each spelling that it has.
    by_spelling: FxHashMap<&'a str, String>,
    aliased: FxHashSet<&'a str>,
    /// The tokens that are given a number, in text order.
    pub numbered: Vec<(Token, u32)>,
    /// The text of the token that is the end of input.
    pub end: String,
}

impl<'a> Terminals<'a> {
    pub fn of(text: &'a str, tokens: &[Token], statements: &Statements) -> Self {
        let predefined = [("error", "error"), ("YYerror", "error"), ("YYUNDEF", "YYUNDEF")];
        let mut terminals = Terminals {
            by_spelling: predefined
                .map(|(name, shown)| (name, shown.to_owned()))
                .into_iter()
                .collect(),
            aliased: FxHashSet::default(),
            numbered: Vec::new(),
            end: "YYEOF".to_owned(),
        };
        let heads: FxHashSet<&str> =
            statements.rules.iter().map(|rule| rule[0].span.of(text)).collect();
        let mut taken = FxHashSet::default();
        for token in tokens {
            let written = token.span.of(text);
            if written.starts_with('\'') {
                taken.insert(text_of(written));
            } else if token.kind == Kind::Name && !heads.contains(written) {
                taken.insert(written.to_owned());
            }
        }
        for declaration in &statements.declarations {
            terminals.declare(text, declaration, &mut taken);
        }
        let zero = terminals.numbered.iter().find(|&&(_, number)| number == 0);
        match zero.and_then(|(token, _)| terminals.get(token.span.of(text))) {
            Some(end) => terminals.end = end.to_owned(),
            None => {
                let end =
                    terminals.by_spelling.entry("YYEOF").or_insert_with(|| "YYEOF".to_owned());
                terminals.end = end.clone();
            }
        }
        // A name that only a `%prec` has is a token too.
        for pair in tokens.windows(2).filter(|pair| pair[0].span.of(text) == "%prec") {
            let name = pair[1].span.of(text);
            if pair[1].kind == Kind::Name {
                terminals.by_spelling.entry(name).or_insert_with(|| name.to_owned());
            }
        }
        let quoted = tokens.iter().filter(|token| token.kind == Kind::Quoted);
        let literals: Vec<&str> = quoted.map(|token| token.span.of(text)).collect();
        if statements.are_for_grmtools {
            // There a token is one, whichever quotes it has.
            terminals
                .by_spelling
                .extend(literals.iter().map(|&written| (written, text_of(written))));
        } else {
            terminals.name_literals(literals);
        }
        terminals
    }

    pub fn get(&self, written: &str) -> Option<&str> {
        self.by_spelling.get(written).map(String::as_str)
    }

    /// A token goes by its alias, as in Bison's messages, unless another terminal is spelled so.
    fn declare(&mut self, text: &'a str, declaration: &[Token], taken: &mut FxHashSet<String>) {
        let Some(kind) = directive_kind(text, declaration).filter(|kind| kind.declares_tokens())
        else {
            return;
        };
        let mut rest = declaration[1..].iter().peekable();
        while let Some(token) = rest.next() {
            let name = token.span.of(text);
            if token.kind != Kind::Name && !name.starts_with('\'') {
                continue;
            }
            let number = rest.next_if(|next| next.kind == Kind::Number);
            if let Some(number) = number.and_then(|number| value_of(number.span.of(text))) {
                self.numbered.push((*token, number));
            }
            let is_alias =
                |next: &&Token| kind == DirectiveKind::Token && next.span.of(text).starts_with('"');
            match (token.kind, rest.next_if(is_alias).map(|alias| alias.span.of(text))) {
                // A token keeps its first alias, and a second is a token of its own.
                (Kind::Name, Some(alias))
                    if !self.by_spelling.contains_key(alias) && self.aliased.insert(name) =>
                {
                    let shown = Some(text_of(alias))
                        .filter(|text| !taken.contains(text) && !text.is_empty());
                    let shown = shown.unwrap_or_else(|| name.to_owned());
                    taken.insert(shown.clone());
                    self.by_spelling.extend([(name, shown.clone()), (alias, shown)]);
                }
                (Kind::Name, _) => {
                    _ = self.by_spelling.entry(name).or_insert_with(|| name.to_owned())
                }
                (_, Some(alias)) => _ = self.by_spelling.insert(alias, text_of(name)),
                (_, None) => {}
            }
        }
    }

    /// The token `a`, the character `'a'` and the string `"a"` are three terminals. Where they would
    /// meet, a literal keeps its quotes. Characters are one if their codes are, but strings only if
    /// they are spelled alike.
    fn name_literals(&mut self, literals: Vec<&'a str>) {
        let (characters, strings): (Vec<&str>, Vec<&str>) =
            literals.into_iter().partition(|written| written.starts_with('\''));
        let named = self.by_spelling.iter().filter(|(written, _)| !written.starts_with('"'));
        let of_names: FxHashSet<String> = named.map(|(_, shown)| shown.clone()).collect();
        for written in characters {
            let text = text_of(written);
            let shown = if of_names.contains(&text) { quote(&text, '\'') } else { text };
            self.by_spelling.insert(written, shown);
        }
        let mut taken: FxHashSet<String> = self.by_spelling.values().cloned().collect();
        for written in strings {
            if !self.by_spelling.contains_key(written) {
                let text = text_of(written);
                let shown = if taken.contains(&text) { written.to_owned() } else { text };
                taken.insert(shown.clone());
                self.by_spelling.insert(written, shown);
            }
        }
    }
}

pub(super) fn value_of(number: &str) -> Option<u32> {
    match number.strip_prefix("0x").or(number.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => number.parse().ok(),
    }
}
