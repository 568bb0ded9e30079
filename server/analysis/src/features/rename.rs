//! Renaming a nonterminal. A new name can change how the whole file is read, so each way of
//! writing it is tried until the file reads the same.

use sentential_syntax::cfg::{DirectiveKind, ItemKind};
use sentential_syntax::{Edit, Span, apply_edits};

use crate::Document;
use crate::cfg::Rules;
use crate::prose::code;
use crate::{Dialect, Refusal};

impl Document {
    /// The span of the name that a rename at this offset would change.
    pub fn renameable(&self, offset: usize) -> Result<Span, Refusal> {
        match self.symbol_at(offset) {
            _ if !self.is_editable() => Refusal::because(
                "a yacc file is never rewritten, since its actions may use the name",
            ),
            Some((ItemKind::Nonterminal(_), span)) => Ok(span),
            Some(_) => Refusal::because("renaming a terminal would change the language"),
            None => Refusal::because("there is no nonterminal here"),
        }
    }

    pub fn rename(&self, offset: usize, wanted: &str) -> Result<Vec<Edit>, Refusal> {
        let old = self.renameable(offset)?.of(self.text());
        if self.dialect == Dialect::Regular || self.dialect == Dialect::Machine {
            return self.rename_word(offset, wanted.trim().trim_matches(['{', '}', '<', '>']));
        }
        let (rules, name) =
            (self.whole()?, wanted.trim().trim_start_matches('<').trim_end_matches('>'));
        let n = self.symbol_at(offset).and_then(|(kind, _)| {
            if let ItemKind::Nonterminal(name) = kind {
                rules.model.by_name.get(&name).copied()
            } else {
                None
            }
        });
        let Some(n) = n.filter(|_| !name.is_empty()) else {
            return Refusal::because("the new name is empty");
        };
        if rules.model.all().any(|other| other != n && rules.model.nonterminals[other].name == name)
        {
            return Refusal::because(format!(
                "{} is already a nonterminal, and the two would become one",
                code(name)
            ));
        }
        let (angled, occurrences) = (format!("<{name}>"), self.occurrences(offset));
        let natural =
            if old.starts_with('<') && self.file.style.angled { &angled } else { wanted.trim() };
        for (spelling, spaced, pinned) in [
            (natural, false, false),
            (natural, true, false),
            (&angled, false, false),
            (natural, true, true),
            (&angled, true, true),
        ] {
            let edit = |span: Span| {
                let pad = |touches: bool| if spaced && touches { " " } else { "" };
                let solid = |c: char| !c.is_whitespace();
                Edit::new(
                    span,
                    format!(
                        "{}{spelling}{}",
                        pad(self.text()[..span.start].ends_with(solid)),
                        pad(self.text()[span.end..].starts_with(solid))
                    ),
                )
            };
            let mut edits = if pinned {
                self.set_directive(DirectiveKind::Notation, "notation", self.file.notation.name())
            } else {
                Vec::new()
            };
            edits.extend(occurrences.iter().map(|occurrence| edit(occurrence.span)));
            let after = self.sibling(&apply_edits(self.text(), &edits));
            if after.whole().is_ok_and(|again| {
                reads_alike(rules, again) && again.model.nonterminals[n].name == name
            }) {
                return Ok(edits);
            }
        }
        Refusal::because(format!(
            "{} cannot be a name in this file: the rules would be read differently",
            code(name)
        ))
    }
}

impl Document {
    /// Renames a definition or a state, keeping any brackets around its uses.
    fn rename_word(&self, offset: usize, name: &str) -> Result<Vec<Edit>, Refusal> {
        self.ensure_whole()?;
        let inner = |span: Span| {
            if span.of(self.text()).starts_with(['{', '<']) {
                Span::new(span.start + 1, span.end - 1)
            } else {
                span
            }
        };
        let old = inner(self.renameable(offset)?).of(self.text());
        let about = self
            .file
            .directives
            .iter()
            .filter_map(|directive| directive.arguments.first())
            .filter(|first| self.regular.is_some() && first.text == format!("{old}:"));
        let spans = self
            .occurrences(offset)
            .into_iter()
            .map(|occurrence| inner(occurrence.span))
            .chain(about.map(|first| Span::new(first.span.start, first.span.end - 1)));
        let edits: Vec<Edit> = spans.map(|span| Edit::new(span, name)).collect();
        let after = self.sibling(&apply_edits(self.text(), &edits));
        let is_alike = match (
            self.rules().zip(after.rules()),
            self.automaton.as_ref().zip(after.automaton.as_ref()),
        ) {
            (Some((before, after)), _) => reads_alike(before, after),
            (_, Some((before, after))) => {
                before.machine.moves == after.machine.moves
                    && before.states.len() == after.states.len()
            }
            _ => false,
        };
        match is_alike && after.file.is_whole() {
            true => Ok(edits),
            false => Refusal::because(format!(
                "{} cannot be the name: it is taken, or the file would be read differently",
                code(name)
            )),
        }
    }
}

/// Symbols are numbered by first appearance, so two files that differ only in names compare equal.
fn reads_alike(a: Rules, b: Rules) -> bool {
    a.model.productions == b.model.productions
        && a.model.start == b.model.start
        && a.model.terminals.iter().map(|t| &t.text).eq(b.model.terminals.iter().map(|t| &t.text))
        && b.file.problems.len() <= a.file.problems.len()
}
