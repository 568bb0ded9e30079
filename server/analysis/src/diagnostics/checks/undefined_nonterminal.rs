use rustc_hash::FxHashMap;
use sentential_render::prose::counted;
use sentential_syntax::ast::ItemKind;
use sentential_syntax::{Edit, Span, quote};
use sentential_theory::Nonterminal;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::edit::intent::Intent;
use crate::model::document::Document;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let rules = document.rules()?;
    let (model, style, typos) = (rules.model, &rules.file.style, rules.typos());
    // Each use, with the index of its rule.
    let mut uses: FxHashMap<Nonterminal, Vec<(Span, usize)>> =
        typos.iter().map(|&(n, _)| (n, Vec::new())).collect();
    let mut undefined =
        vec![None; model.by_name.keys().map(|name| name.index() + 1).max().unwrap_or(0)];
    for (name, &n) in model.by_name.iter().filter(|(_, n)| uses.contains_key(n)) {
        undefined[name.index()] = Some(n);
    }
    for (index, rule) in rules.file.rules.iter().enumerate().filter(|_| !typos.is_empty()) {
        rule.walk_body(&mut |item| {
            if let ItemKind::Nonterminal(name) = item.kind
                && let Some(&Some(n)) = undefined.get(name.index())
            {
                uses.entry(n).or_default().push((item.span, index));
            }
        });
    }
    let report = |&(n, meant): &(Nonterminal, Option<Nonterminal>)| {
        let (info, name, uses) = (&model.nonterminals[n], rules.name(n), &uses[&n]);
        let what = if n == model.start { "the start symbol " } else { "" };
        let mut diagnostic =
            Diagnostic::new(info.span, format!("{what}{name} has no rule")).about([&info.name]);
        diagnostic.related = uses
            .iter()
            .skip(1)
            .take(3)
            .map(|&(span, _)| (span, "also used here".to_owned()))
            .collect();
        diagnostic = diagnostic
            .note((uses.len() > 4).then(|| format!("it is used {}", counted(uses.len(), "time"))));
        diagnostic = diagnostic.help(format!(
            "write a rule for it; or, if it is a terminal, quote it or add `%token {}`",
            info.name
        ));
        if let Some(meant) = meant {
            let spans = uses
                .iter()
                .map(|&(span, _)| span)
                .chain((uses.is_empty() && !info.span.is_empty()).then_some(info.span));
            let edits =
                spans.map(|span| Edit::new(span, &model.nonterminals[meant].label)).collect();
            let intent = Intent::Correct {
                old: info.name.clone(),
                new: model.nonterminals[meant].name.clone(),
            };
            diagnostic = diagnostic.help(format!("did you mean {}?", rules.name(meant))).fix(
                format!("Change to {}", rules.name(meant)),
                edits,
                intent,
            );
        }
        if let Some(&(_, rule)) = uses.first() {
            // The body is a placeholder that keeps the file valid.
            let body = quote(&info.name, style.quote);
            let line = format!(
                "{} {} {body}{}",
                info.label,
                style.arrow,
                style.terminator.as_deref().unwrap_or("")
            );
            diagnostic = diagnostic
                .fix(
                    format!("Add a rule for {name}"),
                    vec![document.insert_after_rule(rule, &line)],
                    Intent::Define(info.name.clone()),
                )
                .fix(
                    format!("Declare {name} as a token"),
                    vec![document.add_directive(&format!("token {}", info.label))],
                    Intent::Declare(info.name.clone()),
                );
        }
        diagnostic
    };
    Some(typos.iter().map(report).collect())
}
