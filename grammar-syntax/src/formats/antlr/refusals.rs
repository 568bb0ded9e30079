//! What ANTLR refuses in names, labels and the kinds of grammar. It checks the code too, which is not done here.

use rustc_hash::{FxHashMap, FxHashSet};

use super::header::{GrammarKind, Header};
use super::parser::refusal;
use super::rules::{Definition, Rules};
use super::scanner::is_token_name;
use super::sources::Sources;
use crate::ast::{DirectiveKind, File};
use crate::formats::companions::Part;
use crate::{Problem, Span};

const RESERVED: [&str; 8] = [
    "HIDDEN",
    "DEFAULT_TOKEN_CHANNEL",
    "DEFAULT_MODE",
    "SKIP",
    "MORE",
    "EOF",
    "MAX_CHAR_VALUE",
    "MIN_CHAR_VALUE",
];

/// What one file shows by itself.
pub(super) fn check_file(
    text: &str,
    part: &Part,
    header: &Header,
    rules: &Rules,
    problems: &mut Vec<Problem>,
) {
    let stem = part.file_name.rsplit_once('.').map_or("", |(stem, _)| stem);
    if let Some(name) = header.name.filter(|name| !stem.is_empty() && name.of(text) != stem) {
        let what = format!("the grammar `{}` in a file named `{}`", name.of(text), part.file_name);
        problems.push(refusal(name, &what, "give both one name").fix(
            format!("Name it `{stem}`"),
            name,
            stem,
        ));
    }
    let kind = header.kind.name();
    let misplaced = match header.kind {
        GrammarKind::Lexer => rules.definitions.iter().find(|one| !one.is_lexical),
        GrammarKind::Parser => rules.definitions.iter().find(|one| one.is_lexical),
        GrammarKind::Combined => None,
    };
    if let Some(head) = misplaced.map(|one| one.rule.head_span()) {
        let help = "the names of the lexer's rules begin with a capital, and only those";
        problems.push(refusal(head, &format!("the rule `{}` in {kind}", head.of(text)), help));
    }
    if header.kind != GrammarKind::Lexer {
        let help = "move the lexer's rules into a lexer grammar, and name that in `tokenVocab`";
        problems.extend(
            rules.modes.first().map(|&span| refusal(span, &format!("a mode in {kind}"), help)),
        );
        problems.extend(
            header
                .channels
                .first()
                .map(|&span| refusal(span, &format!("a channel of its own in {kind}"), help)),
        );
    }
    for &span in header.tokens.iter().filter(|span| !is_token_name(span.of(text))) {
        problems.push(refusal(
            span,
            "a token whose name begins in lower case",
            "begin it with a capital",
        ));
    }
    check_lexer_names(text, header, rules, problems);
    for definition in &rules.definitions {
        if definition.is_lexical {
            for &(span, _) in &definition.extras.calls {
                problems.push(refusal(
                    span,
                    &format!("the parser's rule `{}` in a lexer's rule", span.of(text)),
                    "use a token or a fragment",
                ));
            }
        } else if !definition.rule.broken {
            check_label_types(text, definition, problems);
        }
    }
}

fn check_lexer_names(text: &str, header: &Header, rules: &Rules, problems: &mut Vec<Problem>) {
    let heads = rules.definitions.iter().map(|one| one.rule.head_span());
    let modes = rules.modes.iter().copied().filter(|span| span.of(text) != "DEFAULT_MODE");
    for span in heads.chain(modes.clone()).chain(header.channels.iter().copied()) {
        if RESERVED.contains(&span.of(text)) {
            problems.push(refusal(
                span,
                &format!("its reserved name `{}`", span.of(text)),
                "choose another",
            ));
        }
    }
    let retypes = |one: &Definition| {
        one.extras.commands.iter().any(|command| matches!(command.name.of(text), "type" | "more"))
    };
    let makers = rules.definitions.iter().filter(|one| !one.is_fragment);
    let tokens = makers.clone().filter(|one| !retypes(one)).map(|one| one.rule.head_span());
    let mut taken: FxHashSet<&str> =
        tokens.chain(header.tokens.iter().copied()).map(|span| span.of(text)).collect();
    let filled: FxHashSet<Span> = makers.filter_map(|one| one.mode).collect();
    let mut refuse_taken = |taken: &FxHashSet<&str>, span: Span| {
        if taken.contains(span.of(text)) {
            let what =
                format!("`{}` for more than one of a token, a mode and a channel", span.of(text));
            problems.push(refusal(span, &what, "rename one"));
        }
    };
    for span in modes.clone() {
        refuse_taken(&taken, span);
    }
    taken.extend(modes.map(|span| span.of(text)));
    for &span in &header.channels {
        refuse_taken(&taken, span);
    }
    for &span in
        rules.modes.iter().filter(|span| header.imports.is_empty() && !filled.contains(span))
    {
        problems.push(refusal(
            span,
            "a mode that has no rule but fragments",
            "add a rule, or remove the mode",
        ));
    }
}

/// A label is one field of the rule's context, or of the alternative's if that has a name.
fn check_label_types(text: &str, definition: &Definition, problems: &mut Vec<Problem>) {
    let Definition { rule, alternative_labels, extras, .. } = definition;
    let named = alternative_labels.iter().flatten().count();
    if named > 0 && named < alternative_labels.len() {
        let help = "give each alternative a `# Label`, or none";
        problems.push(refusal(
            rule.head_span(),
            "a rule in which only some alternatives have a label",
            help,
        ));
    }
    let mut types = FxHashMap::default();
    for label in &extras.labels {
        let Some(symbol) = label.symbol else { continue };
        let alternative = rule.bars.partition_point(|bar| bar.start < symbol.start);
        // The first operand of an operator is taken out of its alternative, with its label.
        if symbol.of(text) == rule.head_span().of(text)
            && rule.alternatives[alternative].span.start == symbol.start
        {
            continue;
        }
        let used_rule = Some(symbol.of(text)).filter(|name| name.starts_with(char::is_lowercase));
        let key = (label.name.of(text), if named > 0 { alternative } else { 0 });
        if *types.entry(key).or_insert((used_rule, label.is_list)) != (used_rule, label.is_list) {
            let what = format!("the label `{}` for things of two types", key.0);
            problems.push(refusal(label.name, &what, "rename one of them"));
        }
    }
}

/// What takes the rules of the imports too.
pub(super) fn check(sources: &Sources, rules: &Rules, file: &mut File) {
    let text = sources.text;
    let parser_rules = || rules.definitions.iter().filter(|one| !one.is_lexical);
    let by_name: FxHashMap<&str, &Definition> =
        parser_rules().map(|one| (one.rule.head_span().of(text), one)).collect();
    let items =
        parser_rules().flat_map(|one| one.rule.items()).filter(|item| item.nonterminal().is_some());
    let tokens: FxHashSet<&str> =
        items.map(|item| item.span.of(text)).filter(|name| is_token_name(name)).collect();
    if sources.headers[0].kind == GrammarKind::Combined
        && let Some(&span) = rules.modes.iter().find(|&&span| !sources.parts[0].span.covers(span))
    {
        let help = "import it into a lexer grammar, and name that in `tokenVocab`";
        file.problems.push(refusal(span, "a mode that is imported into a combined grammar", help));
    }
    let mut owners = FxHashMap::default();
    let mut refuse = |span: Span, why: &str, help: &str| {
        file.problems.push(refusal(span, &format!("`{}` here, since {why}", span.of(text)), help));
    };
    for definition in parser_rules() {
        for &(span, has_arguments) in &definition.extras.calls {
            match by_name.get(span.of(text)).map(|called| called.has_parameters) {
                Some(true) if !has_arguments => {
                    refuse(span, "its arguments are missing", "add them in square brackets")
                }
                Some(false) if has_arguments => {
                    refuse(span, "that rule has no parameters", "remove the arguments")
                }
                _ => {}
            }
        }
        for span in definition.extras.labels.iter().map(|label| label.name) {
            if by_name.contains_key(span.of(text)) || tokens.contains(span.of(text)) {
                refuse(span, "a rule or a token has that name", "rename the label");
            }
        }
        for &span in definition.alternative_labels.iter().flatten() {
            let (first, rest) = span.of(text).split_at(span.of(text).ceil_char_boundary(1));
            if by_name.contains_key((first.to_lowercase() + rest).as_str()) {
                refuse(
                    span,
                    "a rule has that name, in which the first letter's case does not count",
                    "rename the label",
                );
            } else if *owners.entry(span.of(text)).or_insert(definition.name) != definition.name {
                refuse(span, "an alternative of another rule has that label", "rename one");
            }
        }
    }
}

/// Drops those that would say how the file is read.
pub(super) fn check_directives(file: &mut File) {
    use DirectiveKind::{Accept, Allow, Reject, Require, Start};
    for directive in std::mem::take(&mut file.directives) {
        if matches!(directive.kind, Start | Require | Allow | Accept | Reject) {
            file.directives.push(directive);
        } else {
            let message = format!(
                "`{}` has no meaning here: the format says how it is read",
                directive.kind.name()
            );
            file.problems.push(Problem::syntax(directive.span, message).fix(
                "Remove it",
                directive.span,
                "",
            ));
        }
    }
}
