use rustc_hash::FxHashMap;
use sentential_render::prose::counted;
use sentential_syntax::ast::Name;
use sentential_syntax::{Edit, Span, quote};
use sentential_theory::Nonterminal;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::edit::intent::Intent;
use crate::model::grammar::view::Rules;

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
    typos.iter().map(|&(n, meant)| report(rules, n, meant, uses_of(n))).collect()
}

fn report(rules: Rules, n: Nonterminal, meant: Option<Nonterminal>, uses: &[Use]) -> Diagnostic {
    let info = &rules.model.nonterminals[n];
    let name = rules.name(n);
    let what = if n == rules.model.start { "the start symbol " } else { "" };
    let mut diagnostic = Diagnostic::new(info.span, format!("{what}{name} has no rule"))
        .about([&info.name])
        .note((uses.len() > 4).then(|| format!("it is used {}", counted(uses.len(), "time"))))
        .help(format!(
            "write a rule for it; or, if it is a terminal, quote it or add `%token {}`",
            info.name
        ));
    for &(span, _) in uses.iter().skip(1).take(3) {
        diagnostic = diagnostic.related(span, "also used here");
    }
    if let Some(meant) = meant {
        let mut spans: Vec<Span> = uses.iter().map(|&(span, _)| span).collect();
        if spans.is_empty() && !info.span.is_empty() {
            spans.push(info.span);
        }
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
    let line =
        format!("{} {} {}{terminator}", info.label, style.arrow, quote(&info.name, style.quote));
    let definition = vec![rules.input.insert_after_rule(rule, &line)];
    let declaration = vec![rules.input.add_directive(&format!("token {}", info.label))];
    diagnostic
        .fix(format!("Add a rule for {name}"), definition, Intent::Define(info.name.clone()))
        .fix(format!("Declare {name} as a token"), declaration, Intent::Declare(info.name.clone()))
}
