//! From a file to its models. Most files have one. A file with a lexer has two: its phrases over
//! tokens, and its tokens over characters.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use sentential_syntax::ast::{Argument, DirectiveKind, File, Item, Name, Rule};
use sentential_syntax::{CharClass, Problem, Span, nearest};
use sentential_theory::{Body, Nonterminal, Symbol, Terminal, body};

use super::limits::within_limits;
use super::lowerer::{Lowerer, Sequence};
use crate::model::alphabet::Letter;
use crate::model::grammar::model::{Model, Role};
use crate::model::input::Input;
use crate::model::regular::expressions::Regular;

/// The steps for working out all the exceptions of one level, at effort 1.
const EXCEPTION_STEPS: u64 = 400_000_000;

/// What the lexer can find.
#[derive(Clone, Copy)]
pub(crate) struct TokenKind {
    /// Of the level of characters.
    pub root: Nonterminal,
    /// Of the level of phrases. `None` if the token is skipped.
    pub terminal: Option<Terminal>,
}

/// The level of characters, and its tokens in the order in which they win a tie.
pub(crate) struct TokenModel {
    pub model: Model,
    pub kinds: Vec<TokenKind>,
}

/// Which rules belong to which level. One that both use is in both.
#[derive(Default)]
struct Levels {
    /// The names that the phrases see as tokens, with a place where each is made one.
    tokens: IndexMap<Name, Span>,
    skipped: FxHashSet<Name>,
    of_tokens: FxHashSet<Name>,
    of_phrases: FxHashSet<Name>,
}

fn head(rule: &Rule) -> Option<Name> {
    rule.head[0].nonterminal()
}

/// The names that these lead to through the file's rules, not counting those that `stops` at.
pub(crate) fn reached_names(
    file: &File,
    roots: impl IntoIterator<Item = Name>,
    stops: impl Fn(Name) -> bool,
) -> FxHashSet<Name> {
    let mut by_head: FxHashMap<Option<Name>, Vec<&Rule>> = FxHashMap::default();
    for rule in &file.rules {
        by_head.entry(head(rule)).or_default().push(rule);
    }
    let mut reached = FxHashSet::default();
    let mut todo = Vec::from_iter(roots);
    while let Some(name) = todo.pop() {
        if !stops(name) && reached.insert(name) {
            for rule in by_head.get(&Some(name)).into_iter().flatten() {
                todo.extend(rule.items().filter_map(Item::nonterminal));
            }
        }
    }
    reached
}

/// The rules whose tokens are skipped.
pub(crate) fn skipped_names(file: &File) -> impl Iterator<Item = Name> {
    let arguments =
        file.directives_of(DirectiveKind::Ignore).flat_map(|directive| &directive.arguments);
    let names =
        arguments.filter(|argument| !argument.quoted).map(|argument| argument.text.as_str());
    names.chain([File::PASS]).filter_map(|name| file.names.get(name))
}

impl Levels {
    fn of(file: &File) -> Result<Levels, Problem> {
        let mut levels = Levels { skipped: skipped_names(file).collect(), ..Levels::default() };
        let heads: FxHashSet<Name> = file.rules.iter().filter_map(head).collect();
        let mut named = levels.skipped.clone();
        let mut boundary = usize::MAX;
        for directive in &file.directives {
            if directive.kind == DirectiveKind::Lexical && directive.arguments.is_empty() {
                boundary = boundary.min(directive.span.end);
            }
            if !matches!(directive.kind, DirectiveKind::Lexical | DirectiveKind::Ignore) {
                continue;
            }
            let is_text =
                |argument: &Argument| argument.quoted && directive.kind == DirectiveKind::Ignore;
            for argument in directive.arguments.iter().filter(|argument| !is_text(argument)) {
                match file.names.get(&argument.text).filter(|name| heads.contains(name)) {
                    Some(name) => _ = named.insert(name),
                    None => return Err(no_rule(file, argument, &heads)),
                }
            }
        }
        for rule in &file.rules {
            if let Some(name) =
                head(rule).filter(|name| named.contains(name) || rule.span.start > boundary)
            {
                levels.tokens.entry(name).or_insert(rule.head_span());
            }
        }
        levels.of_tokens = reached_names(file, levels.tokens.keys().copied(), |_| false);
        let others = heads.iter().copied().filter(|name| !levels.of_tokens.contains(name));
        levels.of_phrases = reached_names(file, others, |name| levels.tokens.contains_key(&name));
        Ok(levels)
    }
}

fn no_rule(file: &File, argument: &Argument, heads: &FxHashSet<Name>) -> Problem {
    let mut known: Vec<&str> = heads.iter().map(|&name| &file.names[name]).collect();
    known.sort_unstable();
    let problem = Problem::syntax(
        argument.span,
        format!("`{}` has no rule to define its token", argument.text),
    );
    match nearest(&argument.text, known) {
        Some(meant) => problem.help(format!("did you mean `{meant}`?")).fix(
            format!("Change to `{meant}`"),
            argument.span,
            meant,
        ),
        None => problem.help("write a rule for it"),
    }
}

/// `None` if the file has no rule, and a problem if the grammar is past a limit.
pub(crate) fn lower(
    input: &Input,
    regular: Option<&Regular>,
) -> Result<Option<(Model, Option<TokenModel>)>, Problem> {
    let file = &input.file;
    let levels = if file.has_lexer() { Some(Levels::of(file)?) } else { None };
    let mut lowerer = Lowerer::new(input.text(), file, regular);
    lowerer.lexical.extend(levels.iter().flat_map(|levels| levels.tokens.keys()));
    let is_phrase = |rule: &Rule| {
        levels
            .as_ref()
            .is_none_or(|levels| head(rule).is_some_and(|name| levels.of_phrases.contains(&name)))
    };
    if !lowerer.rules(is_phrase, &mut input.budget(EXCEPTION_STEPS)) {
        let problem =
            Problem::syntax(Span::at(0), "every rule defines a token, so there is no start symbol");
        return if levels.is_some() {
            Err(problem.help("add a rule that uses the tokens"))
        } else {
            Ok(None)
        };
    }
    lowerer.choose_start(input.settings.start.as_deref());
    let phrases = within_limits(lowerer.finish())?;
    let tokens = levels.map(|levels| lower_tokens(input, &levels, &phrases)).transpose()?;
    Ok(Some((phrases, tokens)))
}

/// The grammar with Bison's own start rules, if the end of input or several starts make them matter.
pub(crate) fn lower_augmented(input: &Input) -> Option<Model> {
    let generator = &input.file.generator;
    if generator.end_token.is_none() && generator.other_starts.is_empty() {
        return None;
    }
    let mut lowerer = Lowerer::new(input.text(), &input.file, None);
    lowerer.rules(|_| true, &mut input.budget(EXCEPTION_STEPS));
    lowerer.choose_start(input.settings.start.as_deref());
    lowerer.augment(input.settings.start.is_none());
    Some(lowerer.finish())
}

/// The texts and classes that stand in the phrases win over every rule. A lexical rule is a token
/// if a phrase uses it or it is skipped; the others are only parts of tokens.
fn lower_tokens(input: &Input, levels: &Levels, phrases: &Model) -> Result<TokenModel, Problem> {
    let file = &input.file;
    let Some(grammar) =
        phrases.grammar.as_ref().filter(|_| file.rules.iter().all(|rule| rule.head.len() == 1))
    else {
        return Err(Problem::syntax(Span::at(0), "only a context-free grammar can have a lexer"));
    };
    let mut lowerer = Lowerer { characters: true, ..Lowerer::new(input.text(), file, None) };
    lowerer.rules(
        |rule| head(rule).is_some_and(|name| levels.of_tokens.contains(&name)),
        &mut input.budget(EXCEPTION_STEPS),
    );
    let used: BTreeSet<Terminal> = grammar
        .productions()
        .flat_map(|(_, p)| &p.body)
        .filter_map(|symbol| symbol.terminal())
        .collect();
    let mut kinds = Vec::new();
    let mut by_name = FxHashMap::default();
    for t in used {
        let letter = phrases.terminal(t);
        if letter.opaque {
            by_name.insert(letter.text.as_str(), t);
        } else {
            kinds.push(TokenKind { root: lowerer.literal_token(letter), terminal: Some(t) });
        }
    }
    let ignored =
        file.directives_of(DirectiveKind::Ignore).flat_map(|directive| &directive.arguments);
    for argument in ignored.filter(|argument| argument.quoted) {
        kinds.push(TokenKind {
            root: lowerer.literal_token(&Letter::token(&argument.text)),
            terminal: None,
        });
    }
    for (&name, &span) in &levels.tokens {
        let terminal =
            by_name.get(&file.names[name]).copied().filter(|_| !levels.skipped.contains(&name));
        if terminal.is_some() || levels.skipped.contains(&name) {
            kinds.extend(
                lowerer
                    .nonterminal(name, span)
                    .nonterminal()
                    .map(|root| TokenKind { root, terminal }),
            );
        }
    }
    if kinds.iter().all(|kind| kind.terminal.is_some()) {
        let white_space = Letter::of_class(&CharClass::new([('\t', '\r'), (' ', ' ')]));
        kinds.push(TokenKind { root: lowerer.literal_token(&white_space), terminal: None });
    }
    Ok(TokenModel { model: within_limits(lowerer.finish())?, kinds })
}

impl Lowerer<'_> {
    /// A nonterminal for the text or the class of a letter.
    fn literal_token(&mut self, letter: &Letter) -> Nonterminal {
        let body: Body = match &letter.class {
            Some(class) => body![self.class(class, None)],
            None => letter.text.chars().map(|c| self.character(c)).collect(),
        };
        self.owner = Nonterminal::new(self.model.nonterminals.0.len());
        let root = self.derived_helper(Role::Group, Span::at(0), letter.label.clone());
        self.add(&[Symbol::N(root)], Sequence::of(body), Span::at(0));
        root
    }
}
