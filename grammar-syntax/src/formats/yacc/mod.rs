//! The grammar inside a yacc or Bison file: its rules, tokens, aliases and precedence.

mod literals;
mod scanner;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::directive::{Argument, Directive, DirectiveKind};
use crate::ast::file::{Alternative, File, Item, ItemKind, Rule};
use crate::directives::{self, overridden_precedence};
use crate::literal::quote;
use crate::{Problem, Span};
use literals::text_of;
use scanner::{Kind, Token};

struct Reader<'a> {
    text: &'a str,
    file: File,
    /// The terminal that each declared name, character and string stands for, by its spelling.
    terminals: FxHashMap<&'a str, String>,
}

pub(super) fn read(text: &str) -> File {
    let mut reader = Reader {
        text,
        file: File::default(),
        terminals: FxHashMap::from_iter([("error", "error".to_owned())]),
    };
    let tokens = scanner::scan(text, &mut reader.file.problems);
    let (declarations, rules) = statements(text, &tokens, &mut reader.file.problems);
    let characters =
        tokens.iter().map(|t| t.span.of(text)).filter(|t| t.starts_with('\'')).map(text_of);
    let names = tokens.iter().filter(|t| t.kind == Kind::Name).map(|t| t.span.of(text).to_owned());
    let heads: FxHashSet<&str> = rules.iter().map(|rule| rule[0].span.of(text)).collect();
    let taken: FxHashSet<String> =
        characters.chain(names.filter(|name| !heads.contains(name.as_str()))).collect();
    for declaration in declarations.iter() {
        reader.declare(declaration, &taken);
    }
    reader.name_literals(&tokens);
    for declaration in declarations.iter() {
        reader.directive(declaration);
    }
    for rule in rules.iter() {
        reader.rule(rule);
    }
    reader.comment_directives();
    if rules.is_empty() && reader.file.problems.is_empty() {
        reader
            .file
            .problems
            .push(Problem::syntax(Span::at(0), "expected `%%` and then rules, as in a yacc file"));
    }
    reader.file.style.bar_lines = true;
    reader.file.problems.sort_by_key(|problem| problem.span);
    reader.file
}

type Statements<'t> = Vec<&'t [Token]>;

/// The declarations and the rules. Each runs up to the next, since a rule's `;` is optional.
fn statements<'t>(
    text: &str,
    tokens: &'t [Token],
    problems: &mut Vec<Problem>,
) -> (Statements<'t>, Statements<'t>) {
    let section =
        tokens.iter().position(|token| token.kind == Kind::Section).unwrap_or(tokens.len());
    let written = |i: usize| tokens.get(i).map_or("", |token| token.span.of(text));
    let opens_statement = |&i: &usize| match tokens[i].kind {
        Kind::Name => i > section && written(i + 1) == ":",
        Kind::Keyword => {
            let may_be_in_body = matches!(
                written(i),
                "%prec" | "%empty" | "%dprec" | "%merge" | "%expect" | "%expect-rr"
            );
            !(i > section && may_be_in_body)
        }
        kind => kind == Kind::Section,
    };
    let bounds: Vec<usize> =
        (0..tokens.len()).filter(opens_statement).chain([tokens.len()]).collect();
    let mut declarations = Vec::new();
    let mut rules = Vec::new();
    for statement in bounds.windows(2).map(|pair| &tokens[pair[0]..pair[1]]) {
        match (statement[0].kind, statement.get(1)) {
            (Kind::Keyword, _) => declarations.push(statement),
            (Kind::Name, _) => rules.push(statement),
            (_, Some(stray)) => {
                problems.push(Problem::syntax(stray.span, "expected a rule, `name: …;`"))
            }
            _ => {}
        }
    }
    (declarations, rules)
}

impl<'a> Reader<'a> {
    fn kind_of(&self, declaration: &[Token]) -> Option<DirectiveKind> {
        let kind = DirectiveKind::named(&declaration[0].span.of(self.text)[1..].replace('_', "-"));
        // Bison's `%require` is about its own version.
        kind.filter(|&kind| {
            kind.declares_tokens()
                || matches!(
                    kind,
                    DirectiveKind::Start | DirectiveKind::Expect | DirectiveKind::ExpectRr
                )
        })
    }

    /// A token goes by its alias, as in Bison's messages, unless another terminal is spelled so.
    fn declare(&mut self, declaration: &[Token], taken: &FxHashSet<String>) {
        let Some(kind) = self.kind_of(declaration).filter(|kind| kind.declares_tokens()) else {
            return;
        };
        let symbols: Vec<&str> = declaration[1..]
            .iter()
            .filter(|t| matches!(t.kind, Kind::Name | Kind::Quoted))
            .map(|t| t.span.of(self.text))
            .collect();
        for (i, &name) in
            symbols.iter().enumerate().filter(|(_, name)| !name.starts_with(['"', '\'']))
        {
            match symbols
                .get(i + 1)
                .filter(|alias| kind == DirectiveKind::Token && alias.starts_with('"'))
            {
                Some(&alias) => {
                    let shown = Some(text_of(alias))
                        .filter(|text| !taken.contains(text) && !text.is_empty());
                    let shown = shown.unwrap_or_else(|| name.to_owned());
                    self.terminals.extend([(name, shown.clone()), (alias, shown)]);
                }
                None => {
                    self.terminals.entry(name).or_insert_with(|| name.to_owned());
                }
            }
        }
    }

    /// The token `a`, the character `'a'` and the string `"a"` are three terminals. Where they would
    /// meet, a literal keeps its quotes. Characters are one if their codes are, but strings only if
    /// they are spelled alike.
    fn name_literals(&mut self, tokens: &[Token]) {
        let quoted = tokens.iter().filter(|token| token.kind == Kind::Quoted);
        let (characters, strings): (Vec<&str>, Vec<&str>) = quoted
            .map(|token| token.span.of(self.text))
            .partition(|written| written.starts_with('\''));
        let of_names: FxHashSet<String> = self.terminals.values().cloned().collect();
        for written in characters {
            let text = text_of(written);
            let shown = if of_names.contains(&text) { quote(&text, '\'') } else { text };
            self.terminals.insert(written, shown);
        }
        let mut taken: FxHashSet<String> = self.terminals.values().cloned().collect();
        for written in strings {
            if !self.terminals.contains_key(written) {
                let text = text_of(written);
                let shown = if taken.contains(&text) { written.to_owned() } else { text };
                taken.insert(shown.clone());
                self.terminals.insert(written, shown);
            }
        }
    }

    fn terminal(&self, token: &Token) -> Option<String> {
        self.terminals.get(token.span.of(self.text)).cloned()
    }

    fn directive(&mut self, declaration: &[Token]) {
        if let [keyword, variable, value, ..] = declaration
            && [keyword, variable].map(|token| token.span.of(self.text)) == ["%define", "lr.type"]
            && matches!(value.span.of(self.text).trim_matches('"'), "ielr" | "canonical-lr")
        {
            let arguments =
                vec![Argument { span: value.span, text: "lr1".to_owned(), quoted: false }];
            self.file.directives.push(Directive {
                kind: DirectiveKind::Require,
                span: keyword.span.to(value.span),
                keyword: keyword.span,
                arguments,
            });
        }
        // The last of these holds for the whole file.
        match declaration[0].span.of(self.text).replace('_', "-").as_str() {
            "%no-default-prec" => self.file.has_no_default_precedence = true,
            "%default-prec" => self.file.has_no_default_precedence = false,
            _ => {}
        }
        let Some(kind) = self.kind_of(declaration) else { return };
        let wanted = |token: &&Token| {
            token.kind != Kind::Mark
                && (token.kind == Kind::Number)
                    == matches!(kind, DirectiveKind::Expect | DirectiveKind::ExpectRr)
        };
        let argument = |token: &Token| {
            let text = self.terminal(token).unwrap_or_else(|| token.span.of(self.text).to_owned());
            Argument { span: token.span, text, quoted: token.kind == Kind::Quoted }
        };
        let arguments: Vec<Argument> =
            declaration[1..].iter().filter(wanted).map(argument).collect();
        let keyword = declaration[0].span;
        if let Some(last) = arguments.last() {
            self.file.directives.push(Directive {
                kind,
                span: keyword.to(last.span),
                keyword,
                arguments,
            });
        }
    }

    fn rule(&mut self, tokens: &[Token]) {
        let text = self.text;
        let head = Item {
            kind: ItemKind::Nonterminal(self.file.names.intern(tokens[0].span.of(text))),
            span: tokens[0].span,
        };
        let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
        let mut rule = Rule { span, head: vec![head], arrow: tokens[1].span, ..Rule::default() };
        let blank = |span| Alternative { span, items: Vec::new(), precedence: None };
        let mut current = blank(rule.arrow);
        let mut rest = tokens[2..].iter();
        while let Some(token) = rest.next() {
            let written = token.span.of(text);
            let kind = match (token.kind, written) {
                (Kind::Mark, "|") => {
                    rule.bars.push(token.span);
                    rule.alternatives.push(std::mem::replace(&mut current, blank(token.span)));
                    continue;
                }
                (Kind::Mark, ";") => {
                    rule.terminator = Some(token.span);
                    continue;
                }
                (Kind::Keyword, "%prec") => {
                    self.file.problems.extend(current.precedence.map(overridden_precedence));
                    current.precedence = None;
                    if let Some(next) = rest.next() {
                        let name =
                            self.terminal(next).unwrap_or_else(|| next.span.of(text).to_owned());
                        current.precedence =
                            Some((token.span.to(next.span), self.file.names.intern(&name)));
                    }
                    continue;
                }
                (Kind::Keyword, "%empty") => ItemKind::Empty,
                // `=` before an action is an old spelling.
                (Kind::Keyword | Kind::Number, _) | (Kind::Mark, "=") => continue,
                (Kind::Name | Kind::Quoted, _) => match self.terminal(token) {
                    Some(terminal) => ItemKind::Terminal(self.file.names.intern(&terminal)),
                    None => ItemKind::Nonterminal(self.file.names.intern(written)),
                },
                _ => {
                    if !rule.broken {
                        rule.broken = true;
                        self.file.problems.push(Problem::syntax(
                            token.span,
                            format!("expected a symbol, an action, `|` or `;`, not `{written}`"),
                        ));
                    }
                    continue;
                }
            };
            current.span =
                current.items.first().map_or(token.span, |first| first.span.to(token.span));
            current.items.push(Item { kind, span: token.span });
        }
        rule.alternatives.push(current);
        self.file.rules.push(rule);
    }

    /// `// sentential: allow …`, which Bison takes for a comment.
    fn comment_directives(&mut self) {
        for (at, _) in self.text.match_indices("sentential:") {
            let line = Span::at(at).lines(self.text);
            let written = line.of(self.text).trim();
            let start = line.end - line.of(self.text).trim_start().len();
            let is_comment =
                written.starts_with("//") || (written.starts_with("/*") && written.ends_with("*/"));
            if !is_comment {
                continue;
            }
            match directives::from_comment(self.text, Span::new(start, start + written.len())) {
                Some(Ok(directive)) => self.file.directives.push(directive),
                Some(Err(problem)) => self.file.problems.push(problem),
                None => {}
            }
        }
    }
}
