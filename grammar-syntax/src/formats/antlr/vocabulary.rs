//! The tokens: which rules make them, in which modes, and which literals stand for them.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::elements::Command;
use super::header::GrammarKind;
use super::literals;
use super::parser::refusal;
use super::rules::{Definition, Rules};
use super::sources::Sources;
use crate::ast::{
    Emission, File, Item, ItemKind, Mention, MentionKind, ModeCommand, Name, Recogniser, TokenRule,
};
use crate::{Span, did_you_mean};

const DEFAULT_MODE: &str = "DEFAULT_MODE";
const COMMANDS: [&str; 7] = ["skip", "more", "popMode", "mode", "pushMode", "type", "channel"];

/// Whose rules the lexer has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lexer {
    Own,
    /// Those of the grammar that `tokenVocab` names.
    Borrowed,
}

struct Vocabulary<'a> {
    text: &'a str,
    file: &'a mut File,
    recogniser: &'a mut Recogniser,
    channels: FxHashSet<&'a str>,
    /// The names of all tokens.
    types: FxHashSet<Name>,
    modes: IndexSet<&'a str>,
    /// Whether names may be declared in a file that is not at hand.
    is_partial: bool,
}

pub(super) fn read(
    sources: &Sources,
    own: &Rules,
    borrowed: &Rules,
    recogniser: &mut Recogniser,
    file: &mut File,
) -> Lexer {
    let text = sources.text;
    let has_own = own.definitions.iter().any(|one| one.is_lexical) || sources.vocabulary.is_empty();
    let (lexer, rules, files) = if has_own {
        (Lexer::Own, own, &sources.own)
    } else {
        (Lexer::Borrowed, borrowed, &sources.vocabulary)
    };
    let root = &sources.headers[files[0]];
    let superclass = root.option(text, "superClass").filter(|_| root.kind == GrammarKind::Lexer);
    recogniser.lexer_code = superclass
        .map(|(key, value)| key.to(value))
        .or(files.iter().find_map(|&index| sources.headers[index].token_code));

    let mut vocabulary = Vocabulary {
        text,
        channels: files
            .iter()
            .flat_map(|&index| &sources.headers[index].channels)
            .map(|span| span.of(text))
            .collect(),
        types: [own, borrowed]
            .iter()
            .flat_map(|rules| &rules.definitions)
            .filter(|one| is_token_type(text, one))
            .map(|one| one.name)
            .collect(),
        modes: [DEFAULT_MODE]
            .into_iter()
            .chain(rules.modes.iter().map(|span| span.of(text)))
            .collect(),
        is_partial: sources.has_gap || recogniser.is_imported,
        file,
        recogniser,
    };
    vocabulary.declare(sources);
    let contested = vocabulary.find_aliases(rules, own);
    let takes_list = sources.token_list.is_some() || sources.has_gap;
    if root.kind == GrammarKind::Combined && !takes_list {
        vocabulary.add_literals(rules, &contested, root.ignores_case(text).unwrap_or(false));
    }
    vocabulary.add_rules(rules);
    vocabulary.check_literals(own, &contested);
    vocabulary.recogniser.reads_other_channel = reads_other_channel(own, vocabulary.recogniser);
    vocabulary.recogniser.modes = vocabulary.modes.iter().map(|&name| name.to_owned()).collect();
    lexer
}

/// A rule that hands its text on is no type of its own, unless it is just a literal.
fn is_token_type(text: &str, definition: &Definition) -> bool {
    let mut commands = definition.extras.commands.iter();
    let hands_on = commands.any(|command| matches!(command.name.of(text), "type" | "more"));
    definition.is_lexical && !definition.is_fragment && (definition.is_literal || !hands_on)
}

fn reads_other_channel(parser: &Rules, recogniser: &Recogniser) -> bool {
    let items =
        parser.definitions.iter().filter(|one| !one.is_lexical).flat_map(|one| one.rule.items());
    let token =
        |item: &Item| item.nonterminal().or_else(|| recogniser.aliases.get(&item.name()?).copied());
    let named: FxHashSet<Name> = items.filter_map(token).collect();
    let is_named =
        |rule: &&TokenRule| rule.pattern.nonterminal().is_some_and(|name| named.contains(&name));
    let (hidden, others): (Vec<_>, Vec<_>) = recogniser
        .token_rules
        .iter()
        .filter(is_named)
        .partition(|rule| rule.emission == Emission::Hidden);
    hidden.len() > others.len().max(2)
}

/// The literals in the parser's rules.
fn literals_in(rules: &Rules) -> impl Iterator<Item = (Name, &Item)> {
    let items =
        rules.definitions.iter().filter(|one| !one.is_lexical).flat_map(|one| one.rule.items());
    items.filter_map(|item| {
        if let ItemKind::Terminal(name) = item.kind { Some((name, item)) } else { None }
    })
}

impl Vocabulary<'_> {
    fn declare(&mut self, sources: &Sources) {
        let files = sources.own.iter().chain(&sources.vocabulary);
        for &span in files.flat_map(|&index| &sources.headers[index].tokens) {
            self.declare_name(span);
        }
        let Some(list) = sources.token_list.map(|index| sources.parts[index].span) else { return };
        // Each line is `NAME=7` or `'literal'=7`, the names first.
        let mut by_number = FxHashMap::default();
        let mut at = list.start;
        for line in list.of(self.text).split_inclusive('\n') {
            if let Some((written, number)) = line.trim_end().rsplit_once('=') {
                let span = Span::new(at, at + written.len());
                if written.len() > 2 && written.starts_with('\'') && written.ends_with('\'') {
                    let literal = self.literal_name(span);
                    self.recogniser
                        .aliases
                        .extend(by_number.get(number).map(|&token| (literal, token)));
                } else {
                    by_number.insert(number, self.declare_name(span));
                }
            }
            at += line.len();
        }
    }

    fn declare_name(&mut self, span: Span) -> Name {
        let name = self.file.names.intern(span.of(self.text));
        self.types.insert(name);
        self.recogniser.declared.push(Item { kind: ItemKind::Nonterminal(name), span });
        self.file.mentions.push(Mention { name, span, kind: MentionKind::Definition });
        name
    }

    fn literal_name(&mut self, span: Span) -> Name {
        self.file.names.intern(&literals::text_of(&literals::codes(
            self.text,
            span,
            &mut Vec::new(),
        )))
    }

    /// Gives the literals that several rules are, and that so stand for none. ANTLR goes by the
    /// spelling: `'+'` is not the rule that is `'\u002B'`.
    fn find_aliases(&mut self, lexer: &Rules, parser: &Rules) -> FxHashSet<Name> {
        let mut spellings: FxHashMap<Name, &str> = FxHashMap::default();
        for (literal, item) in literals_in(parser) {
            spellings.entry(literal).or_insert(item.span.of(self.text));
        }
        let mut contested = FxHashSet::default();
        for definition in lexer
            .definitions
            .iter()
            .filter(|one| one.is_lexical && one.is_literal && !one.is_fragment)
        {
            let span = definition.rule.alternatives[0].items[0].span;
            let literal = self.literal_name(span);
            if *spellings.entry(literal).or_insert(span.of(self.text)) == span.of(self.text)
                && *self.recogniser.aliases.entry(literal).or_insert(definition.name)
                    != definition.name
            {
                contested.insert(literal);
            }
        }
        contested
    }
    /// In a combined grammar, each other literal of the parser is a rule, above all the others.
    fn add_literals(&mut self, rules: &Rules, contested: &FxHashSet<Name>, ignores_case: bool) {
        let mut seen = contested.clone();
        for (name, item) in literals_in(rules) {
            if self.recogniser.aliases.contains_key(&name) || !seen.insert(name) {
                continue;
            }
            let codes = literals::codes(self.text, item.span, &mut Vec::new());
            let kind = literals::characters(&codes, item.span, ignores_case, &mut self.file.names);
            self.recogniser.token_rules.push(TokenRule {
                pattern: Item { kind, span: item.span },
                mode: 0,
                emission: Emission::Token(item.clone()),
                commands: Vec::new(),
                predicate: None,
                action: None,
                has_capital_command: false,
            });
        }
    }

    fn check_literals(&mut self, own: &Rules, contested: &FxHashSet<Name>) {
        let made = self.recogniser.token_rules.iter().filter_map(|rule| match rule.emission {
            Emission::Token(Item { kind: ItemKind::Terminal(name), .. }) => Some(name),
            _ => None,
        });
        let mut seen: FxHashSet<Name> = made.collect();
        for (name, item) in literals_in(own).filter(|_| !self.is_partial) {
            let (why, help) = match self.recogniser.aliases.contains_key(&name) {
                true if !contested.contains(&name) => continue,
                true => (
                    "several rules of the lexer are just that",
                    "write the name of the one that is meant",
                ),
                false => (
                    "no rule of the lexer is just that",
                    "add such a rule to the lexer, or write a token's name",
                ),
            };
            if seen.insert(name) {
                let what = format!("`{}`, since {why}", item.span.of(self.text));
                self.file.problems.push(refusal(item.span, &what, help));
            }
        }
    }

    fn add_rules(&mut self, rules: &Rules) {
        let predicates = predicates(rules);
        for definition in rules.definitions.iter().filter(|one| one.is_lexical) {
            let head = definition.rule.head[0].clone();
            let mode = definition.mode.and_then(|span| self.modes.get_index_of(span.of(self.text)));
            let mut rule = TokenRule {
                emission: Emission::Token(head.clone()),
                pattern: head,
                mode: mode.unwrap_or(0),
                commands: Vec::new(),
                predicate: predicates.get(&definition.name).copied(),
                action: definition.extras.action,
                has_capital_command: false,
            };
            let mut is_hidden = false;
            for command in &definition.extras.commands {
                self.command(command, &mut rule, &mut is_hidden);
            }
            if is_hidden && matches!(rule.emission, Emission::Token(_)) {
                rule.emission = Emission::Hidden;
            }
            if !definition.is_fragment {
                self.recogniser.token_rules.push(rule);
            }
        }
    }

    fn command(&mut self, command: &Command, rule: &mut TokenRule, is_hidden: &mut bool) {
        // ANTLR finds a command's template with the first letter in either case.
        let written = command.name.of(self.text);
        let is_it = |known: &&str| {
            written.get(1..) == known.get(1..) && known.eq_ignore_ascii_case(written)
        };
        let name = COMMANDS.into_iter().find(is_it).unwrap_or(written);
        rule.has_capital_command |= name != written;
        match (name, command.argument) {
            ("skip", None) => rule.emission = Emission::Skipped,
            ("more", None) => rule.emission = Emission::More,
            ("popMode", None) => rule.commands.push(ModeCommand::Pop),
            ("mode", Some(span)) => rule.commands.extend(self.mode(span).map(ModeCommand::Set)),
            ("pushMode", Some(span)) => {
                rule.commands.extend(self.mode(span).map(ModeCommand::Push))
            }
            ("type", Some(span)) => rule.emission = self.emission(span),
            ("channel", Some(span)) => *is_hidden = self.is_hidden(span),
            (_, None) if COMMANDS.contains(&name) => self.refuse(
                command.name,
                &format!("`{name}` without an argument"),
                &format!("write `{name}(NAME)`"),
            ),
            (_, Some(span)) if COMMANDS.contains(&name) => {
                self.refuse(span, &format!("an argument of `{name}`"), "remove it")
            }
            _ => self.refuse(
                command.name,
                &format!("the command `{name}`"),
                &did_you_mean(name, &COMMANDS),
            ),
        }
    }

    fn refuse(&mut self, span: Span, what: &str, help: &str) {
        self.file.problems.push(refusal(span, what, help));
    }

    fn refuse_unknown(&mut self, span: Span, what: &str, help: &str) {
        if !self.is_partial {
            self.refuse(span, &format!("`{}`, which is no {what}", span.of(self.text)), help);
        }
    }

    fn mode(&mut self, span: Span) -> Option<usize> {
        let name = span.of(self.text);
        let number = name.parse().ok().filter(|&number| number < self.modes.len());
        let found = self.modes.get_index_of(name).or(number);
        if found.is_none() {
            let known: Vec<&str> = self.modes.iter().copied().collect();
            self.refuse_unknown(span, "mode", &did_you_mean(name, &known));
        }
        found
    }

    fn emission(&mut self, span: Span) -> Emission {
        let written = span.of(self.text);
        if written == "EOF" {
            return Emission::End;
        }
        if written.starts_with(|c: char| c.is_ascii_digit()) {
            let problem =
                crate::Problem::syntax(span, "a token's number in `type` is not supported");
            self.file.problems.push(problem.help("write the token's name"));
            return Emission::Skipped;
        }
        let name = self.file.names.intern(written);
        if !self.types.contains(&name) {
            self.refuse_unknown(
                span,
                "token",
                "write a rule for it without `type` or `more`, or declare it in `tokens { … }`",
            );
        }
        self.file.mentions.push(Mention { name, span, kind: MentionKind::Use });
        Emission::Token(Item { kind: ItemKind::Nonterminal(name), span })
    }

    fn is_hidden(&mut self, span: Span) -> bool {
        let name = span.of(self.text);
        let is_default = name == "DEFAULT_TOKEN_CHANNEL" || name.parse() == Ok(0);
        if !is_default
            && name != "HIDDEN"
            && name.parse::<u32>().is_err()
            && !self.channels.contains(name)
        {
            self.refuse_unknown(
                span,
                "channel",
                "write `HIDDEN`, or declare it in `channels { … }`",
            );
        }
        !is_default
    }
}

/// For each of the lexer's rules that has a predicate or uses a rule with one, that predicate.
fn predicates(rules: &Rules) -> FxHashMap<Name, Span> {
    let lexical = || rules.definitions.iter().filter(|one| one.is_lexical);
    let mut todo: Vec<(Name, Span)> =
        lexical().filter_map(|one| Some((one.name, one.extras.predicate?))).collect();
    let mut found: FxHashMap<Name, Span> = todo.iter().copied().collect();
    let mut users: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
    for Definition { name, rule, .. } in lexical() {
        for used in rule.items().filter_map(Item::nonterminal) {
            users.entry(used).or_default().push(*name);
        }
    }
    while let Some((name, span)) = todo.pop() {
        for user in users.remove(&name).unwrap_or_default() {
            todo.push((user, *found.entry(user).or_insert(span)));
        }
    }
    found
}
