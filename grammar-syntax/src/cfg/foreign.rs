//! Files that are not grammars, or not of a kind that is read. Most `.cfg` files are configuration.

use std::sync::LazyLock;

use regex_lite::Regex;
use rustc_hash::FxHashSet;

use super::directive::DirectiveKind;
use super::outline::{Outline, is_weak};
use super::{Dialect, File, Likelihood};
use crate::{Problem, Span, Token, TokenKind};

/// The start of a line that gives a format away.
static FORMATS: LazyLock<Vec<(&str, Regex)>> = LazyLock::new(|| {
    let formats = [
        ("an INI file", r"\[[^\]]+\]\s*([#;].*)?$"),
        ("an HAProxy configuration", r"(global|defaults)\s*$|(frontend|backend|listen) \S+"),
        ("a GRUB configuration", r"(menuentry|insmod|submenu) |set (default|timeout|root)="),
        ("a TLA+ model", r"(SPECIFICATION|INVARIANTS?|CONSTANTS?|PROPERTY|PROPERTIES|INIT|NEXT)\b"),
        ("an XML file", r"<\?xml"),
        ("an ANTLR grammar", r"((lexer|parser) )?grammar \w+;"),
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
    dialect: Dialect,
) -> Result<Likelihood, Box<File>> {
    let refuse = |problem, likelihood| Err(Box::new(File::refused(problem, likelihood)));
    let surely = dialect != Dialect::Cfg || outline.setting(DirectiveKind::Notation).is_some();
    let or_grammar = |otherwise| if surely { Likelihood::Grammar } else { otherwise };
    if let Some(span) = feature_structure(text, outline) {
        let problem = Problem::syntax(
            span,
            "NLTK's feature structures, as in `NP[NUM=sg]`, are not supported",
        );
        return refuse(
            problem.help("write one nonterminal for each combination of features, such as `NP_sg`"),
            Likelihood::Grammar,
        );
    }
    if let Some(line) = outline
        .strays
        .iter()
        .find(|line| outline.defines_set(text, line))
        .filter(|_| is_weak(outline.arrow) || outline.rules.is_empty())
    {
        let problem = Problem::syntax(
            outline.span(line),
            "a grammar written as a tuple of sets, as in `N = {S}`, is not supported",
        );
        return refuse(
            problem.help("write just the productions, one rule a line: `S -> a S b | a b`"),
            or_grammar(Likelihood::Doubtful),
        );
    }
    let (rules, strays) = (outline.rules.len(), outline.strays.len());
    if rules + strays == 0 {
        let problem = Problem::syntax(
            Span::at(0),
            if text.trim().is_empty() { "the file is empty" } else { "the file has no rules" },
        );
        let likelihood = if outline.directives.is_empty() {
            or_grammar(Likelihood::Doubtful)
        } else {
            Likelihood::Grammar
        };
        return refuse(problem.help("write a rule, such as `S -> a S b | ε`"), likelihood);
    }
    if rules > 0
        && (surely
            || (!is_weak(outline.arrow)
                && outline.arrow != ":="
                && strays <= rules
                && has_plain_heads(outline)))
    {
        return Ok(Likelihood::Grammar);
    }
    let evidence = shows_grammar(text, outline);
    let head = &text[..text.floor_char_boundary(8192)];
    let named =
        FORMATS.iter().find(|(_, start)| head.split(['\r', '\n']).any(|line| start.is_match(line)));
    let place = outline
        .code
        .first()
        .map_or(Span::at(0), |token| Span::new(token.span.start, token.span.lines(text).end));
    let format = match named {
        Some((format, _)) => format,
        None if evidence && strays <= 2 * rules + 1 => return Ok(Likelihood::Grammar),
        None if rules == 0 => {
            let problem =
                Problem::syntax(place, "expected a rule, but no line of this file has an arrow");
            let help =
                "a rule is a head, an arrow (`->`, `::=`, `=` or `:`) and a body: `S -> a S b | ε`";
            return refuse(
                problem.help(help),
                or_grammar(if strays > 2 { Likelihood::Foreign } else { Likelihood::Doubtful }),
            );
        }
        None if rules <= 2 && strays <= 2 => {
            return Ok(if is_weak(outline.arrow) {
                Likelihood::Doubtful
            } else {
                Likelihood::Grammar
            });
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

/// Settings have keys and values too, but their values seldom name keys, and have no bars.
fn shows_grammar(text: &str, outline: &Outline) -> bool {
    let heads: FxHashSet<&str> =
        outline.rules.iter().map(|rule| outline.head_span(rule).of(text)).collect();
    let count = |test: &dyn Fn(&Token) -> bool| {
        outline.rules.iter().filter(|rule| outline.body(rule).iter().any(test)).count()
    };
    let is_head = |token: &Token| {
        let written = token.span.of(text);
        let glued_capital =
            || written.len() < 8 && written.matches(char::is_uppercase).any(|c| heads.contains(c));
        let is_variable = text[..token.span.start].ends_with(['$', '{', '/', '.'])
            && !text[..token.span.start].ends_with(" {");
        !is_variable
            && (heads.contains(written) || (token.kind == TokenKind::Word && glued_capital()))
    };
    let (referring, barred, all) =
        (count(&is_head), count(&|token| token.kind == TokenKind::Bar), outline.rules.len());
    let spaced_heads = outline.terminator.is_some()
        && outline.rules.iter().any(|rule| rule.head.len() > 1)
        && barred > 0;
    let shaped =
        barred > 0 || outline.terminator.is_some() || outline.has_quotes || !is_weak(outline.arrow);
    (referring > 0 && 5 * referring >= all && shaped)
        || (referring > 1 && 2 * referring >= all)
        || 2 * barred > all
        || spaced_heads
}

fn feature_structure(text: &str, outline: &Outline) -> Option<Span> {
    static FEATURE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^\[ ?([A-Za-z_]{2,} ?=[^=]|[+-][A-Za-z]{2,}[\],])")
            .expect("the pattern is valid")
    });
    let opens_features = |pair: &&[Token]| {
        let rest = &text[pair[1].span.start..text.floor_char_boundary(pair[1].span.start + 40)];
        pair[0].kind == TokenKind::Word
            && pair[0].span.end == pair[1].span.start
            && rest.starts_with('[')
            && FEATURE.is_match(rest)
    };
    let has_arrow = || outline.code.iter().any(|token| token.span.of(text) == "->");
    outline
        .code
        .windows(2)
        .find(opens_features)
        .filter(|_| has_arrow())
        .map(|pair| pair[0].span.to(pair[1].span))
}
