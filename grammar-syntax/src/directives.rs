//! Directives: `%name arguments`, or the comment `# sentential: name arguments`.

use crate::ast::directive::{Argument, Directive, DirectiveKind};
use crate::ast::file::File;
use crate::ast::kind::FileKind;
use crate::ast::names::Name;
use crate::lexer::shapes::too_much_unclosed;
use crate::lexer::tree::tokens_in;
use crate::literal::{inside, unquote};
use crate::suggest::{did_you_mean, nearest};
use crate::{Problem, Span, Token, TokenKind};

/// Reads a line that starts with `%`. `None` if it is a piece of a rule instead.
pub(crate) fn from_line(text: &str, line: &[Token]) -> Option<Result<Directive, Problem>> {
    let span = line[0].span.to(line[line.len() - 1].span);
    match (line[0].span.of(text), line.get(1)) {
        ("%empty" | "%prec", _) => None,
        ("@terminals", None) => {
            let kind = DirectiveKind::Lexical;
            Some(Ok(Directive { kind, span, keyword: span, arguments: Vec::new() }))
        }
        ("%", Some(name))
            if name.kind == TokenKind::Word
                && DirectiveKind::named(name.span.of(text)).is_some() =>
        {
            Some(build(text, span, line[0].span.to(name.span), &line[2..]))
        }
        _ => (line[0].kind == TokenKind::Keyword)
            .then(|| build(text, span, line[0].span, &line[1..])),
    }
}

/// Reads a comment that starts with `sentential:`.
pub(crate) fn from_comment(text: &str, comment: Span) -> Option<Result<Directive, Problem>> {
    let written = comment.of(text);
    let rest =
        written.trim_start_matches(|c| "#/(*;-% \t".contains(c)).strip_prefix("sentential:")?;
    let closer = if written.starts_with("/*") || written.starts_with("(*") { 2 } else { 0 };
    let Some(tokens) = tokens_in(text, Span::new(comment.end - rest.len(), comment.end - closer))
    else {
        return Some(Err(too_much_unclosed(comment.start)));
    };
    let tokens: Vec<Token> = tokens
        .into_iter()
        .filter(|t| !matches!(t.kind, TokenKind::Comment | TokenKind::Newline))
        .collect();
    let (name, arguments) = tokens.split_first()?;
    Some(build(text, comment, name.span, arguments))
}

/// Reads a comment that is just `%start NAME`.
pub(crate) fn start_in_comment(text: &str, comment: Span) -> Option<Result<Directive, Problem>> {
    let content = comment.of(text).trim_start_matches(['/', '*', ' ', '\t']);
    let start = comment.end - content.len();
    let content = content.strip_prefix("%start ").map(|_| content.trim_end_matches(['/', '*']))?;
    let tokens = tokens_in(text, Span::new(start, start + content.len()))?;
    Some(build(text, comment, tokens.first()?.span, &tokens[1..]))
}

fn build(text: &str, span: Span, keyword: Span, tokens: &[Token]) -> Result<Directive, Problem> {
    let name = keyword.of(text).trim_start_matches('%').trim_start();
    let Some(kind) = DirectiveKind::named(name) else {
        let known = DirectiveKind::ALL.map(|entry| entry.1);
        let problem = Problem::syntax(keyword, format!("`%{name}` is not a directive"))
            .help(did_you_mean(name, &known));
        return Err(match nearest(name, known) {
            Some(meant) => problem.fix(
                format!("Change to `%{meant}`"),
                Span::new(keyword.end - name.len(), keyword.end),
                meant,
            ),
            None => problem,
        });
    };
    let directive = Directive { kind, span, keyword, arguments: arguments(text, tokens, kind) };
    let wanted = match (kind, &directive.arguments[..]) {
        (DirectiveKind::Accept | DirectiveKind::Reject | DirectiveKind::Final, _) => None,
        (DirectiveKind::Equal, all) => (all.len() != 2).then(|| "two names".to_owned()),
        (DirectiveKind::Start | DirectiveKind::Lexical | DirectiveKind::Ignore, []) => {
            Some("a name".to_owned())
        }
        (_, []) if !kind.choices(FileKind::Grammar).is_empty() => Some("a word".to_owned()),
        (DirectiveKind::Expect | DirectiveKind::ExpectRr, all) => {
            (!matches!(all, [only] if only.text.parse::<usize>().is_ok()))
                .then(|| "a number".to_owned())
        }
        (DirectiveKind::Require, []) => Some("a property, such as `ll1`,".to_owned()),
        (DirectiveKind::Allow, []) => Some("a diagnostic's code".to_owned()),
        (_, []) => Some("a symbol".to_owned()),
        _ => None,
    };
    wanted.map_or(Ok(directive), |wanted| {
        Err(Problem::syntax(span, format!("expected {wanted} after `%{name}`")))
    })
}

/// Drops, with a message, the directives that this kind of file does not take as they are.
pub(crate) fn drop_unsuited(text: &str, file: &mut File, file_kind: FileKind) {
    for directive in std::mem::take(&mut file.directives) {
        match objection(text, &directive, file_kind) {
            Some(problem) => file.problems.push(problem),
            None => file.directives.push(directive),
        }
    }
}

fn objection(text: &str, directive: &Directive, file_kind: FileKind) -> Option<Problem> {
    let Directive { kind, span, keyword, arguments } = directive;
    let name = keyword.of(text);
    let choices = kind.choices(file_kind);
    if !kind.suits(file_kind) {
        return Some(Problem::syntax(
            *keyword,
            format!("`{name}` has no meaning in this kind of file"),
        ));
    }
    let takes_one = !choices.is_empty()
        || matches!(kind, DirectiveKind::Bottom | DirectiveKind::Blank)
        || (*kind == DirectiveKind::Start && file_kind != FileKind::Machine);
    match &arguments[..] {
        [_, _, ..] if takes_one => {
            Some(Problem::syntax(*span, format!("expected one word after `{name}`")))
        }
        [only] if !choices.is_empty() && !choices.contains(&only.text.as_str()) => {
            let problem =
                Problem::syntax(only.span, format!("`{name}` does not take `{}`", only.text));
            Some(problem.help(did_you_mean(&only.text, choices)))
        }
        _ => None,
    }
}

/// Puts a file's directives into it, and gives the other lines without their comments.
pub(crate) fn set_aside(text: &str, tokens: &[Token], file: &mut File) -> Vec<Vec<Token>> {
    let mut lines = Vec::new();
    for line in tokens.split(|token| token.kind == TokenKind::Newline) {
        let (comments, code): (Vec<Token>, Vec<Token>) =
            line.iter().partition(|token| token.kind == TokenKind::Comment);
        let directive = code.first().and_then(|_| from_line(text, &code));
        if directive.is_none() && !code.is_empty() {
            lines.push(code);
        }
        for found in directive
            .into_iter()
            .chain(comments.iter().filter_map(|comment| from_comment(text, comment.span)))
        {
            match found {
                Ok(directive) => file.directives.push(directive),
                Err(problem) => file.problems.push(problem),
            }
        }
    }
    lines
}

/// An argument is a quoted text, or a run of tokens with no space between them.
fn arguments(text: &str, tokens: &[Token], kind: DirectiveKind) -> Vec<Argument> {
    let is_sentence = matches!(kind, DirectiveKind::Accept | DirectiveKind::Reject);
    let glued = |a: &Token, b: &Token| {
        a.span.end == b.span.start && a.kind != TokenKind::String && b.kind != TokenKind::String
    };
    let mut arguments: Vec<Argument> = Vec::new();
    for run in tokens.chunk_by(glued) {
        let mut span = run[0].span.to(run[run.len() - 1].span);
        // A list may have commas, and yacc's habit of a closing semicolon.
        if !is_sentence && span.of(text).ends_with([',', ';']) {
            if run.len() > 1 {
                span.end -= 1;
            } else if arguments.last().is_some_and(|last| last.span.end == span.start) {
                continue;
            }
        }
        let written = span.of(text);
        let quoted = run[0].kind == TokenKind::String;
        let angled = run[0].kind == TokenKind::AngleName && run[0].span == span && !is_sentence;
        let content = if quoted {
            unquote(written).into_owned()
        } else if angled {
            inside(written).to_owned()
        } else {
            written.to_owned()
        };
        arguments.push(Argument { span, text: content, quoted });
    }
    arguments
}

pub(crate) fn overridden_precedence((span, _): (Span, Name)) -> Problem {
    Problem::unclear(span, "this `%prec` is ignored, as the alternative has a later one")
        .help("keep one of the two")
        .fix("Remove this `%prec`", span, "")
}
