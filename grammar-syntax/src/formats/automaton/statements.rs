//! From lines to statements. A line may hold several, with commas between them, and a set may span lines.

use super::latex::join_latex;
use super::signs::is_dash;
use crate::{Token, TokenKind};

/// How a move is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// `δ(p, a) = q`; or, as a member of δ, `(p, a), q`.
    Function,
    /// `p -a-> q`.
    Arrow,
    /// `p, a, q` from a member of δ, or `p, a -> q`.
    Flat,
    /// A line of a table, or a mistake.
    Other,
}

/// `name = value`, or `name: value`.
pub(super) struct Definition {
    pub name: Vec<Token>,
    pub value: Vec<Token>,
}

#[derive(Default)]
pub(super) struct Statements {
    pub definitions: Vec<Definition>,
    /// None is empty.
    pub moves: Vec<(Form, Vec<Token>)>,
}

/// The most tokens in what is defined, as in `Set of final states`.
const MAX_NAME: usize = 4;
/// The most lines of prose above the moves.
const MAX_PROSE: usize = 8;

fn depth_step(text: &str, token: &Token) -> i32 {
    match token.span.of(text) {
        "(" | "{" | "⟨" => 1,
        ")" | "}" | "⟩" => -1,
        _ => 0,
    }
}

/// The parts between the commas that no bracket holds.
pub(super) fn parts<'t>(text: &str, tokens: &'t [Token]) -> Vec<&'t [Token]> {
    let mut found = Vec::new();
    let (mut from, mut depth) = (0, 0);
    for (at, token) in tokens.iter().enumerate() {
        depth += depth_step(text, token);
        if depth == 0 && token.span.of(text) == "," && at > from {
            found.push(&tokens[from..at]);
            from = at + 1;
        }
    }
    found.extend(Some(&tokens[from..]).filter(|last| !last.is_empty()));
    found
}

/// What is inside, if one pair of these brackets holds all of the tokens.
pub(super) fn inside<'t>(text: &str, tokens: &'t [Token], opener: &str) -> Option<&'t [Token]> {
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate() {
        depth += depth_step(text, token);
        if depth == 0 {
            return (at + 1 == tokens.len() && at > 0 && tokens[0].span.of(text) == opener)
                .then(|| &tokens[1..at]);
        }
    }
    None
}

impl Statements {
    pub fn of(text: &str, lines: Vec<Vec<Token>>) -> Statements {
        // Bars and rules only decorate a table.
        let is_rule = |line: &Vec<Token>| {
            line.len() > 2 && line.iter().all(|token| "-=+|─┼│:".contains(token.span.of(text)))
        };
        let mut lines =
            lines.into_iter().filter(|line| !is_rule(line)).map(|line| join_latex(text, &line));
        let mut statements = Statements::default();
        while let Some(mut line) = lines.next() {
            let depth_of =
                |line: &[Token]| line.iter().map(|token| depth_step(text, token)).sum::<i32>();
            let mut depth = depth_of(&line);
            let is_definition = sign_of_definition(text, without_filler(text, &line)).is_some();
            while is_definition
                && depth > 0
                && let Some(next) = lines.next()
            {
                depth += depth_of(&next);
                line.extend(next);
            }
            statements.add_line(text, &line);
        }
        statements
    }

    /// Drops lines such as "where δ is given by" from above the moves. A line that opens with a
    /// word of the moves may be one with a slip.
    pub fn drop_prose(&mut self, text: &str) {
        let Some(first) = self.moves.iter().position(|(form, _)| *form != Form::Other) else {
            return;
        };
        let is_prose = |(_, line): &&(Form, Vec<Token>)| {
            let mut later = self.moves[first..].iter().flat_map(|(_, tokens)| tokens);
            let is_plain = |token: &Token| {
                token.kind == TokenKind::Word || ",.:".contains(token.span.of(text))
            };
            line.len() > 2
                && line.iter().all(is_plain)
                && later.all(|token| token.span.of(text) != line[0].span.of(text))
        };
        let count = self.moves[..first].iter().take(MAX_PROSE).take_while(is_prose).count();
        self.moves.drain(..count);
    }

    /// A comma or a semicolon ends a statement if another follows, or nothing.
    fn add_line(&mut self, text: &str, line: &[Token]) {
        let mut rest = without_filler(text, line);
        if self.add_sentence(text, rest) {
            return;
        }
        while !rest.is_empty() {
            let form = form_of(text, rest);
            if form == Form::Other && sign_of_definition(text, rest).is_none() {
                return self.moves.push((form, rest.to_vec()));
            }
            let mut depth = 0;
            let mut has_sign = false;
            let mut end = rest.len();
            for (at, token) in rest.iter().enumerate() {
                depth += depth_step(text, token);
                has_sign |= token.kind == TokenKind::Arrow
                    || token.span.of(text) == ":"
                    || (depth == 0 && token.span.of(text) == ")");
                let after = without_filler(text, &rest[at + 1..]);
                let is_mark = depth == 0
                    && has_sign
                    && matches!(token.span.of(text), "," | ";" | "." | "and");
                if is_mark && (after.is_empty() || opens_statement(text, after)) {
                    end = at;
                    break;
                }
            }
            self.add(text, &rest[..end]);
            rest = without_filler(text, rest.get(end + 1..).unwrap_or_default());
        }
    }

    /// Takes "q1 is the start state" for a definition, and drops "δ is given as".
    fn add_sentence(&mut self, text: &str, line: &[Token]) -> bool {
        let words: Vec<&str> = line.iter().take(12).map(|token| token.span.of(text)).collect();
        match words[..] {
            [
                _,
                "is",
                "the",
                "start" | "initial" | "final" | "accept" | "accepting",
                "state",
                ref rest @ ..,
            ] if rest.iter().all(|word| matches!(*word, "," | "." | ";" | "and")) => {
                self.definitions
                    .push(Definition { name: line[3..5].to_vec(), value: line[..1].to_vec() });
                true
            }
            [_, "is", "given" | "defined" | "described", ..] => {
                line.iter().all(|token| token.kind == TokenKind::Word || token.span.of(text) == ":")
            }
            _ => false,
        }
    }

    fn add(&mut self, text: &str, statement: &[Token]) {
        let Some(sign) = sign_of_definition(text, statement) else {
            return match inside(text, statement, "(") {
                Some(_) => self.add_member(text, statement),
                None => self.moves.push((form_of(text, statement), statement.to_vec())),
            };
        };
        let (name, value) = (&statement[..sign], &statement[sign + 1..]);
        let mut values = vec![value];
        values.extend(inside(text, value, "(").map_or(Vec::new(), |tuple| parts(text, tuple)));
        let is_move = |member: &&[Token]| {
            inside(text, member, "(").is_some_and(|inner| {
                parts(text, inner).len() > 2
                    || inner.first().is_some_and(|first| first.span.of(text) == "(")
            })
        };
        for members in values.into_iter().filter_map(|value| inside(text, value, "{")) {
            if members.iter().any(|token| token.kind == TokenKind::Arrow)
                && form_of(text, members) != Form::Other
            {
                self.add_line(text, members);
            } else {
                for member in parts(text, members).into_iter().filter(is_move) {
                    self.add_member(text, member);
                }
            }
        }
        self.definitions.push(Definition { name: name.to_vec(), value: value.to_vec() });
    }

    /// `((p, a), q)` or `(p, a, q)`.
    fn add_member(&mut self, text: &str, member: &[Token]) {
        let inner = &member[1..member.len() - 1];
        match inner.first() {
            Some(first) if first.span.of(text) == "(" => {
                self.moves.push((Form::Function, inner.to_vec()))
            }
            Some(_) => self.moves.push((Form::Flat, inner.to_vec())),
            None => self.moves.push((Form::Other, member.to_vec())),
        }
    }
}

fn without_filler<'t>(text: &str, tokens: &'t [Token]) -> &'t [Token] {
    let is_filler = |token: &Token| matches!(token.span.of(text), "where" | "with" | "and" | "Let");
    match tokens {
        [only] if is_filler(only) => &[],
        [first, rest @ ..]
            if is_filler(first)
                && (opens_statement(text, rest) || rest[0].span.of(text) == ":") =>
        {
            if rest[0].span.of(text) == ":" { &rest[1..] } else { rest }
        }
        _ => tokens,
    }
}

fn opens_statement(text: &str, tokens: &[Token]) -> bool {
    let is_whole_form = matches!(form_of(text, tokens), Form::Function | Form::Arrow);
    let is_member = tokens[0].span.of(text) == "(" && form_of(text, tokens) == Form::Flat;
    is_whole_form || is_member || sign_of_definition(text, tokens).is_some()
}

/// The index of the `=` or `:` after a name of a few words.
fn sign_of_definition(text: &str, tokens: &[Token]) -> Option<usize> {
    let sign = tokens.iter().take(MAX_NAME + 1).position(|token| token.kind != TokenKind::Word)?;
    (sign > 0 && matches!(tokens[sign].span.of(text), "=" | ":")).then_some(sign)
}

fn form_of(text: &str, tokens: &[Token]) -> Form {
    /// No move has more tokens before its arrow. It keeps a long line from taking quadratic time.
    const REACH: usize = 100;
    let near = &tokens[..tokens.len().min(REACH)];
    let written = |at: usize| near.get(at).map_or("", |token| token.span.of(text));
    let is_word = |at: usize| near.get(at).is_some_and(|token| token.kind == TokenKind::Word);
    let is_arrow = |token: &Token| matches!(token.span.of(text), "->" | "→" | "⟶");
    let open = usize::from(is_word(0));
    if written(open) == "(" {
        let closes = |at: &usize| {
            written(*at) == ")" && matches!(written(at + 1), "=" | "->" | "→" | "∋" | "↦" | "⊢")
        };
        let has_sign = near.iter().any(|token| token.kind == TokenKind::Arrow);
        let is_call = is_word(0) && near[0].span.end == near[1].span.start;
        let group = parts(text, near).first().and_then(|first| inside(text, first, "("));
        return match group.map(|inner| parts(text, inner).len()) {
            Some(3..) => Form::Flat,
            Some(2) if written(1) == "(" => Form::Flat,
            _ if (open..near.len()).any(|at| closes(&at))
                || (has_sign && (is_call || open == 0)) =>
            {
                Form::Function
            }
            _ => Form::Other,
        };
    }
    let arrow = near.iter().position(is_arrow).filter(|_| is_word(0));
    match arrow {
        Some(2..) if is_dash(written(1)) => Form::Arrow,
        Some(1) if written(3) == ":" => Form::Arrow,
        Some(2 | 3) if written(1) == "," || is_word(1) => Form::Flat,
        _ => Form::Other,
    }
}
