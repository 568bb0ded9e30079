//! One rule. Code that more of its alternative follows is a mid-rule action; other code is skipped.

use super::scanner::{Kind, Token};
use super::terminals::Terminals;
use crate::ast::file::File;
use crate::ast::rule::{Alternative, Item, ItemKind, Rule};
use crate::{Problem, Span};

struct RuleReader<'a> {
    text: &'a str,
    terminals: &'a Terminals<'a>,
    file: &'a mut File,
    rule: Rule,
    current: Alternative,
    /// The code that nothing has followed yet.
    action: Option<Span>,
    /// The `;` that the current alternative has ended in.
    semicolon: Option<Span>,
}

pub(super) fn read(text: &str, tokens: &[Token], terminals: &Terminals, file: &mut File) {
    let name = file.names.intern(tokens[0].span.of(text));
    let head = vec![Item { kind: ItemKind::Nonterminal(name), span: tokens[0].span }];
    let colon = 1 + usize::from(tokens[1].kind == Kind::ResultType);
    let arrow = tokens[colon.min(tokens.len() - 1)].span;
    let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
    let mut reader = RuleReader {
        text,
        terminals,
        file,
        rule: Rule { span, head, arrow, ..Rule::default() },
        current: Alternative::of(Vec::new(), arrow),
        action: None,
        semicolon: None,
    };
    let mut rest = tokens.iter().skip(colon + 1).peekable();
    while let Some(token) = rest.next() {
        if token.span.of(text) == "%prec" {
            reader.precedence(token, rest.next());
        } else if matches!(token.span.of(text), "%dprec" | "%expect" | "%expect-rr") {
            rest.next_if(|next| next.kind == Kind::Number);
        } else {
            reader.token(token);
        }
    }
    reader.end_alternative(arrow);
    reader.file.rules.push(reader.rule);
}

impl RuleReader<'_> {
    fn token(&mut self, token: &Token) {
        let written = token.span.of(self.text);
        match (token.kind, written) {
            (Kind::Mark, "|") => {
                self.rule.bars.push(token.span);
                self.end_alternative(token.span);
            }
            (Kind::Mark, ";") => {
                self.rule.terminator = Some(token.span);
                self.semicolon = Some(token.span);
            }
            (Kind::Keyword, "%empty") => self.push(ItemKind::Empty, token.span),
            // `=` before an action is an old spelling.
            (Kind::Keyword, _) | (Kind::Mark, "=") => {}
            (Kind::Code, _) => {
                self.go_on(token.span);
                self.action = Some(token.span);
            }
            (Kind::Name | Kind::Quoted, _) => {
                self.go_on(token.span);
                let kind = match self.terminals.get(written) {
                    Some(terminal) => ItemKind::Terminal(self.file.names.intern(terminal)),
                    None => ItemKind::Nonterminal(self.file.names.intern(written)),
                };
                self.push(kind, token.span);
            }
            _ if self.rule.broken => {}
            _ => {
                self.rule.broken = true;
                let message = format!("expected a symbol, an action, `|` or `;`, not `{written}`");
                self.file.problems.push(Problem::syntax(token.span, message));
            }
        }
    }

    /// A symbol or an action comes at this span.
    fn go_on(&mut self, span: Span) {
        if let Some(semicolon) = self.semicolon {
            let message = "Bison refuses this after the rule's `;`";
            let help =
                "write `|` before another alternative, or a name and `:` before another rule";
            self.file.problems.push(Problem::rejected(span, message).help(help));
            self.rule.bars.push(semicolon);
            self.end_alternative(semicolon);
        }
        if let Some(action) = self.action.take() {
            self.push(ItemKind::Action, action);
        }
    }

    fn push(&mut self, kind: ItemKind, span: Span) {
        self.current.span = self.current.items.first().map_or(span, |first| first.span.to(span));
        self.current.items.push(Item { kind, span });
    }

    fn precedence(&mut self, keyword: &Token, token: Option<&Token>) {
        let Some((token, terminal)) =
            token.and_then(|token| Some((token, self.terminals.get(token.span.of(self.text))?)))
        else {
            self.rule.broken = true;
            return self
                .file
                .problems
                .push(Problem::syntax(keyword.span, "expected a token after `%prec`"));
        };
        let span = keyword.span.to(token.span);
        if self.current.precedence.is_some() {
            let problem =
                Problem::rejected(span, "Bison refuses a second `%prec` in one alternative");
            self.file.problems.push(problem.help("keep one of the two"));
        }
        self.current.precedence = Some((span, self.file.names.intern(terminal)));
    }

    fn end_alternative(&mut self, next_opener: Span) {
        let done = std::mem::replace(&mut self.current, Alternative::of(Vec::new(), next_opener));
        let empty = done.items.iter().find(|item| item.kind == ItemKind::Empty);
        if let Some(empty) = empty.filter(|_| done.items.len() > 1) {
            let message = "Bison refuses `%empty` in an alternative that is not empty";
            self.file.problems.push(Problem::rejected(empty.span, message).help("remove it"));
        }
        self.rule.alternatives.push(done);
        self.action = None;
        self.semicolon = None;
    }
}
