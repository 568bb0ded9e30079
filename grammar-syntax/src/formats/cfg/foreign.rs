//! Files that are not grammars, or not of a kind that is read. Most `.cfg` files are configuration.

use std::sync::LazyLock;

use regex_lite::Regex;
use rustc_hash::FxHashMap;

use super::conventions::Conventions;
use super::outline::{Outline, is_weak};
use crate::ast::directive::DirectiveKind;
use crate::ast::file::{File, Likelihood};
use crate::{Problem, Span, Token, TokenKind};

/// The start of a line that gives a format away.
static SIGNATURES: LazyLock<Vec<(&str, Regex)>> = LazyLock::new(|| {
    let formats = [
        ("an INI file", r"\[[^\]]+\]\s*([#;].*)?$"),
        ("an HAProxy configuration", r"(global|defaults)\s*$|(frontend|backend|listen) \S+"),
        ("a GRUB configuration", r"(menuentry|insmod|submenu) |set (default|timeout|root)="),
        ("a TLA+ model", r"(SPECIFICATION|INVARIANTS?|CONSTANTS?|PROPERTY|PROPERTIES|INIT|NEXT)\b"),
        ("a Graphviz file", r"(strict )?(di)?graph\b.*\{"),
        ("an XML file", r"<\?xml"),
        ("an ANTLR grammar outside a `.g4` file", r"((lexer|parser) )?grammar \w+;"),
    ];
    let compile = |(name, start)| {
        (name, Regex::new(&format!(r"^\s*(?:{start})")).expect("the pattern is valid"))
    };
    formats.map(compile).into()
});

/// How likely the text is a grammar, or the file to report instead of reading it.
pub(super) fn judge(
    text: &str,
    outline: &Outline,
    conventions: &Conventions,
) -> Result<Likelihood, Box<File>> {
    let refuse = |problem, likelihood| Err(Box::new(File::refused(problem, likelihood)));
    let surely =
        !conventions.may_be_no_grammar || outline.setting(DirectiveKind::Notation).is_some();
    let or_grammar = |otherwise| if surely { Likelihood::Grammar } else { otherwise };
    if let Some(span) = feature_structure(text, outline) {
        return refuse(no_features(span), Likelihood::Grammar);
    }
    if let Some(problem) = tuple_of_sets(text, outline) {
        return refuse(problem, or_grammar(Likelihood::Doubtful));
    }
    let rules = outline.rules.len();
    let strays = outline.strays.len();
    if rules + strays == 0 {
        let message =
            if text.trim().is_empty() { "the file is empty" } else { "the file has no rules" };
        let problem =
            Problem::syntax(Span::at(0), message).help("write a rule, such as `S -> a S b | ε`");
        let has_directives = !outline.directives.is_empty();
        return refuse(
            problem,
            if has_directives { Likelihood::Grammar } else { or_grammar(Likelihood::Doubtful) },
        );
    }
    let is_telling = matches!(outline.arrow, "->" | "::=");
    let is_mostly_rules = || {
        strays <= rules
            && has_plain_heads(outline)
            && (2 * strays < rules || known_format(text).is_none())
    };
    if rules > 0 && (surely || (is_telling && is_mostly_rules())) {
        return Ok(Likelihood::Grammar);
    }
    let evidence = evidence(text, outline);
    let place = outline
        .code
        .first()
        .map_or(Span::at(0), |token| Span::new(token.span.start, token.span.lines(text).end));
    let format = match known_format(text) {
        Some(format) => format,
        None if evidence != Likelihood::Foreign && strays <= 2 * rules + 1 => {
            return Ok(if is_telling { Likelihood::Grammar } else { evidence });
        }
        None if rules == 0 => {
            let likelihood = if strays > 2 { Likelihood::Foreign } else { Likelihood::Doubtful };
            return refuse(no_arrow(place), or_grammar(likelihood));
        }
        None if rules <= 2 && strays <= 2 => {
            return Ok(if is_telling { Likelihood::Grammar } else { Likelihood::Doubtful });
        }
        None => "a file of settings",
    };
    let problem =
        Problem::syntax(place, format!("this looks like {format}, not a grammar that can be read"));
    refuse(
        problem.help("if it is one, say so with a line such as `%notation bnf`"),
        or_grammar(Likelihood::Foreign),
    )
}

/// Whether most heads are one symbol, as they are not in prose that happens to hold an arrow.
fn has_plain_heads(outline: &Outline) -> bool {
    2 * outline.rules.iter().filter(|rule| rule.head.len() <= 3).count() >= outline.rules.len()
}

/// Settings have keys and values too. But a value seldom names a key, hardly ever one that comes
/// later or among other symbols, and has no bars.
fn evidence(text: &str, outline: &Outline) -> Likelihood {
    let heads: FxHashMap<&str, usize> = outline
        .rules
        .iter()
        .enumerate()
        .map(|(i, rule)| (outline.head_span(rule).of(text), i))
        .collect();
    let head_in = |token: &Token| {
        let written = token.span.of(text);
        let before = &text[..token.span.start];
        let glued = || {
            written
                .matches(char::is_uppercase)
                .find_map(|c| heads.get(c))
                .filter(|_| written.len() < 8 && token.kind == TokenKind::Word)
        };
        let is_variable =
            before.ends_with(['$', '/', '.']) || before.ends_with("${") || before.ends_with("$(");
        heads.get(written).or_else(glued).copied().filter(|_| !is_variable)
    };
    let mut referring = 0;
    let mut barred = 0;
    let mut forward = 0;
    for (i, body) in outline.rules.iter().map(|rule| outline.body(rule)).enumerate() {
        referring += usize::from(body.iter().any(|token| head_in(token).is_some()));
        barred += usize::from(body.iter().any(|token| token.kind == TokenKind::Bar));
        let looks_ahead = |token: &Token| {
            head_in(token).is_some_and(|j| j >= i)
                && (body.len() > 1 || !heads.contains_key(token.span.of(text)))
        };
        forward += usize::from(body.iter().any(looks_ahead));
    }
    let spaced_heads = outline.terminator.is_some()
        && outline.rules.iter().any(|rule| rule.head.len() > 1)
        && barred > 0;
    match referring + barred {
        _ if spaced_heads
            || (5 * referring >= outline.rules.len() && referring > 0 && barred + forward > 0) =>
        {
            Likelihood::Grammar
        }
        0 => Likelihood::Foreign,
        _ => Likelihood::Doubtful,
    }
}

fn feature_structure(text: &str, outline: &Outline) -> Option<Span> {
    static FEATURE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^\[ ?([A-Za-z_]{2,} ?=[^=]|[+-][A-Za-z]{2,}[\],])")
            .expect("the pattern is valid")
    });
    let opens_features = |pair: &&[Token]| {
        let rest = || &text[pair[1].span.start..text.floor_char_boundary(pair[1].span.start + 40)];
        pair[0].kind == TokenKind::Word
            && pair[0].span.end == pair[1].span.start
            && rest().starts_with('[')
            && FEATURE.is_match(rest())
    };
    let has_arrow = || outline.code.iter().any(|token| token.span.of(text) == "->");
    outline
        .code
        .windows(2)
        .find(opens_features)
        .filter(|_| has_arrow())
        .map(|pair| pair[0].span.to(pair[1].span))
}

/// The name of another program's format, if a line near the top gives it away.
fn known_format(text: &str) -> Option<&'static str> {
    let top = &text[..text.floor_char_boundary(8192)];
    let opens_a_line = |start: &Regex| top.split(['\r', '\n']).any(|line| start.is_match(line));
    SIGNATURES.iter().find(|(_, start)| opens_a_line(start)).map(|(name, _)| *name)
}

fn tuple_of_sets(text: &str, outline: &Outline) -> Option<Problem> {
    if !is_weak(outline.arrow) && !outline.rules.is_empty() {
        return None;
    }
    let line = outline.strays.iter().find(|line| outline.defines_set(text, line))?;
    let message =
        "this defines a part of a grammar's tuple, but no production with an arrow follows";
    Some(
        Problem::syntax(outline.span(line), message)
            .help("write the productions with arrows: `P = {S -> aSb, S -> ab}`"),
    )
}

fn no_features(span: Span) -> Problem {
    Problem::syntax(span, "NLTK's feature structures, as in `NP[NUM=sg]`, are not supported")
        .help("write one nonterminal for each combination of features, such as `NP_sg`")
}

fn no_arrow(span: Span) -> Problem {
    Problem::syntax(span, "expected a rule, but no line of this file has an arrow")
        .help("a rule is a head, an arrow (`->`, `::=`, `=` or `:`) and a body: `S -> a S b | ε`")
}
