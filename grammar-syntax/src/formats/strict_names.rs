//! Names that a format refuses, because it allows only ASCII letters, digits and hyphens.

use indexmap::IndexMap;

use crate::ast::file::File;
use crate::ast::names::Name;
use crate::{Edit, Problem, Span};

/// One problem for each such name. `owner` is who refuses it.
pub(super) fn check(file: &mut File, owner: &str) {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-';
    let mut places: IndexMap<Name, Vec<Span>> = IndexMap::new();
    for rule in &file.rules {
        for item in rule.head.iter().chain(rule.items()) {
            if let Some(name) = item.nonterminal()
                && !file.names[name].chars().all(is_allowed)
            {
                places.entry(name).or_default().push(item.span);
            }
        }
    }
    for (name, mut spans) in places {
        let old = &file.names[name];
        let arguments = file.directives.iter().flat_map(|directive| &directive.arguments);
        let in_directives = arguments.filter(|argument| !argument.quoted && argument.text == old);
        spans.extend(in_directives.map(|argument| argument.span));
        let odd = old.chars().find(|&c| !is_allowed(c)).unwrap_or_default();
        let hyphenated = old.replace(|c| !is_allowed(c), "-");
        let mut new = hyphenated.trim_matches('-').to_owned();
        if !new.starts_with(|c: char| c.is_ascii_alphabetic()) {
            new.insert_str(0, "rule");
        }
        if file.names.get(&new).is_some() {
            new = format!("{new}-{}", name.index());
        }
        let edits = spans.iter().map(|&span| Edit::new(span, &new)).collect();
        let problem =
            Problem::rejected(spans[0], format!("{owner} refuses the `{odd}` in `{old}`"))
                .help("a name holds only ASCII letters, digits and hyphens")
                .fix_all(format!("Rename to `{new}`"), edits);
        file.problems.push(problem);
    }
}
