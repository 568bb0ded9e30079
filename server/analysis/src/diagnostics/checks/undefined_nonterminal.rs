use rustc_hash::FxHashMap;
use sentential_render::prose::counted;
use sentential_syntax::ast::MentionKind;
use sentential_syntax::ast::Name;
use sentential_syntax::{Edit, Span};
use sentential_theory::Nonterminal;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::edit::intent::Intent;
use crate::model::grammar::view::Rules;

/// With this many of these words undefined, a file is taken to leave its keywords bare.
const MIN_KEYWORDS: usize = 3;
const KEYWORDS: &str = "and begin break case continue do else elseif end false for from function goto if \
    in let local nil not of or repeat return select then true until where while";

/// A use of a name, with the index of its rule.
type Use = (Span, usize);

pub(crate) fn check(rules: Rules) -> Vec<Diagnostic> {
    let typos = rules.typos();
    if typos.is_empty() {
        return Vec::new();
    }
    let name_of = |n: Nonterminal| rules.file.names.get(&rules.model.nonterminals[n].name);
    let mut uses: FxHashMap<Name, Vec<Use>> =
        typos.iter().filter_map(|&(n, _)| Some((name_of(n)?, Vec::new()))).collect();
    for (index, rule) in rules.file.rules.iter().enumerate() {
        for item in rule.items() {
            if let Some(known) = item.nonterminal().and_then(|name| uses.get_mut(&name)) {
                known.push((item.span, index));
            }
        }
    }
    let uses_of = |n| name_of(n).map_or(&[][..], |name| &uses[&name]);
    let is_keyword =
        |n: Nonterminal| KEYWORDS.split(' ').any(|word| word == rules.model.nonterminals[n].name);
    let has_bare_keywords = rules.input.format.guesses()
        && typos.iter().filter(|&&(n, _)| is_keyword(n)).count() >= MIN_KEYWORDS;
    let is_bare = |&&(n, meant): &&(Nonterminal, Option<Nonterminal>)| {
        has_bare_keywords && n != rules.model.start && (meant.is_none() || is_keyword(n))
    };
    let (bare, others): (Vec<_>, Vec<_>) = typos.iter().partition(is_bare);
    let mut found: Vec<_> =
        others.into_iter().map(|(n, meant)| report(rules, n, meant, uses_of(n))).collect();
    found.extend(bare_keywords(
        rules,
        &bare.into_iter().map(|(n, _)| (n, uses_of(n))).collect::<Vec<_>>(),
    ));
    found
}

/// One finding for a manual that sets its keywords in bold, which a text file has lost.
fn bare_keywords(rules: Rules, names: &[(Nonterminal, &[Use])]) -> Option<Diagnostic> {
    let info = |n: Nonterminal| &rules.model.nonterminals[n];
    let mut edits = Vec::new();
    let mut tokens = Vec::new();
    for &(n, uses) in names {
        if info(n).name.chars().all(char::is_lowercase) {
            edits.extend(
                uses.iter()
                    .map(|&(span, _)| Edit::new(span, rules.file.style.quoted(&info(n).name))),
            );
        } else {
            tokens.push(info(n).label.as_str());
        }
    }
    if !tokens.is_empty() {
        edits.push(rules.input.add_directive(&format!("token {}", tokens.join(" "))));
    }
    edits.sort_by_key(|edit| edit.span);
    let all = rules.names(names.iter().map(|&(n, _)| n));
    let headline = format!(
        "{} have no rule, and look like terminals without their quotes: {all}",
        counted(names.len(), "name")
    );
    let diagnostic = Diagnostic::new(info(names.first()?.0).span, headline)
        .about(names.iter().map(|&(n, _)| &info(n).name))
        .help("quote the keywords, and declare the other names with `%token`")
        .correction("Make them all terminals", edits);
    Some(diagnostic)
}

fn report(rules: Rules, n: Nonterminal, meant: Option<Nonterminal>, uses: &[Use]) -> Diagnostic {
    let info = &rules.model.nonterminals[n];
    let name = rules.name(n);
    let what = if n == rules.model.start { "the start symbol " } else { "" };
    let mut diagnostic = Diagnostic::new(info.span, format!("{what}{name} has no rule"))
        .about([&info.name])
        .note((uses.len() > 4).then(|| format!("it is used {}", counted(uses.len(), "time"))))
        .help(if rules.file.style.spelling.has_strict_names || rules.file.recogniser.is_some() {
            "write a rule for it; or, if it is a text, quote it".to_owned()
        } else {
            format!(
                "write a rule for it; or, if it is a terminal, quote it or add `%token {}`",
                info.name
            )
        });
    for &(span, _) in uses.iter().skip(1).take(3) {
        diagnostic = diagnostic.related(span, "also used here");
    }
    if let Some(meant) = meant {
        let mut spans: Vec<Span> = uses.iter().map(|&(span, _)| span).collect();
        if spans.is_empty() && !info.span.is_empty() {
            spans.push(info.span);
        }
        // Code may refer to the symbol as `$name`.
        let wrong = rules.file.names.get(&info.name);
        let mentions = rules
            .file
            .mentions
            .iter()
            .filter(|one| Some(one.name) == wrong && one.kind == MentionKind::Use);
        spans.extend(mentions.map(|mention| mention.span).filter(|&span| rules.input.owns(span)));
        spans.sort_unstable();
        spans.dedup();
        let right = &rules.model.nonterminals[meant];
        let edits = spans.into_iter().map(|span| Edit::new(span, &right.label)).collect();
        let intent = Intent::Correct { old: info.name.clone(), new: right.name.clone() };
        let meant = rules.name(meant);
        diagnostic = diagnostic.help(format!("did you mean {meant}?")).fix(
            format!("Change to {meant}"),
            edits,
            intent,
        );
    }
    let Some(&(_, rule)) = uses.first() else { return diagnostic };
    // The body is a placeholder that keeps the file valid.
    let style = &rules.file.style;
    let terminator = style.terminator.as_deref().unwrap_or("");
    let line = format!("{} {} {}{terminator}", info.label, style.arrow, style.quoted(&info.name));
    let definition = vec![rules.input.insert_after_rule(rule, &line)];
    let declaration = vec![rules.input.add_directive(&format!("token {}", info.label))];
    diagnostic
        .fix(format!("Add a rule for {name}"), definition, Intent::Define(info.name.clone()))
        .fix(format!("Declare {name} as a token"), declaration, Intent::Declare(info.name.clone()))
}
