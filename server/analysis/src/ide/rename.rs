//! Renaming a nonterminal. A new name can change how the whole file is read, so each way of
//! writing it is tried until the file reads the same.

use sentential_render::prose::code;
use sentential_syntax::ast::ItemKind;
use sentential_syntax::{Dialect, Edit, Span};

use crate::edit::intent::{Goal, Intent};
use crate::edit::verify::{Pinning, Verified, verify};
use crate::model::document::Document;
use crate::model::refusal::Refusal;

impl Document {
    /// The span of the name that a rename at this offset would change.
    pub fn renameable(&self, offset: usize) -> Result<Span, Refusal> {
        Ok(self.renameable_name(offset)?.1)
    }

    fn renameable_name(&self, offset: usize) -> Result<(&str, Span), Refusal> {
        match self.symbol_at(offset) {
            _ if !self.is_editable() => Refusal::because(
                "a yacc file is never rewritten, since its actions may use the name",
            ),
            Some((ItemKind::Nonterminal(name), span)) => Ok((&self.file.names[name], span)),
            Some(_) => Refusal::because("renaming a terminal would change the language"),
            None => Refusal::because("there is no nonterminal here"),
        }
    }

    pub fn rename(&self, offset: usize, wanted: &str) -> Result<Verified, Refusal> {
        let (old, span) = self.renameable_name(offset)?;
        if self.dialect == Dialect::Regular || self.dialect == Dialect::Machine {
            return self.rename_word(offset, old, wanted.trim().trim_matches(['{', '}', '<', '>']));
        }
        let model = self.whole()?.model;
        let name = wanted.trim().trim_start_matches('<').trim_end_matches('>');
        if name.is_empty() {
            return Refusal::because("the new name is empty");
        }
        if name != old && model.all().any(|other| model.nonterminals[other].name == name) {
            return Refusal::because(format!(
                "{} is already a nonterminal, and the two would become one",
                code(name)
            ));
        }
        let intent = Intent::Rename { old: old.to_owned(), new: name.to_owned() };
        let angled = format!("<{name}>");
        let is_angled = span.of(self.text()).starts_with('<') && self.file.style.angled;
        let natural = if is_angled { &angled } else { wanted.trim() };
        let occurrences = self.occurrences(offset);
        for (spelling, spaced, pinning) in [
            (natural, false, Pinning::Never),
            (natural, true, Pinning::Never),
            (&angled, false, Pinning::Never),
            (natural, true, Pinning::IfNeeded),
            (&angled, true, Pinning::IfNeeded),
        ] {
            let edits = occurrences.iter().map(|at| self.respelled(at.span, spelling, spaced));
            if let Ok(verified) = verify(self, edits.collect(), Goal::Edit(&intent), pinning) {
                return verified.without_effect();
            }
        }
        Refusal::because(format!(
            "{} cannot be a name in this file: the rules would be read differently",
            code(name)
        ))
    }

    fn respelled(&self, span: Span, spelling: &str, spaced: bool) -> Edit {
        let is_solid = |c: char| !c.is_whitespace();
        let before = if spaced && self.text()[..span.start].ends_with(is_solid) { " " } else { "" };
        let after = if spaced && self.text()[span.end..].starts_with(is_solid) { " " } else { "" };
        Edit::new(span, format!("{before}{spelling}{after}"))
    }

    /// Renames a definition or a state, keeping any brackets around its uses.
    fn rename_word(&self, offset: usize, old: &str, name: &str) -> Result<Verified, Refusal> {
        self.ensure_whole()?;
        let mut edits = Vec::new();
        for occurrence in self.occurrences(offset) {
            let Span { start, end } = occurrence.span;
            let has_brackets = occurrence.span.of(self.text()).starts_with(['{', '<']);
            let span = if has_brackets { Span::new(start + 1, end - 1) } else { occurrence.span };
            edits.push(Edit::new(span, name));
        }
        // A claim about one definition begins with `name:`.
        for first in self.file.directives.iter().filter_map(|directive| directive.arguments.first())
        {
            if self.regular.is_some() && first.text.strip_suffix(':') == Some(old) {
                edits.push(Edit::new(Span::new(first.span.start, first.span.end - 1), name));
            }
        }
        let intent = Intent::Rename { old: old.to_owned(), new: name.to_owned() };
        verify(self, edits, Goal::Edit(&intent), Pinning::Never).map_err(|_| {
            Refusal(format!(
                "{} cannot be the name: it is taken, or the file would be read differently",
                code(name)
            ))
        })
    }
}
