//! The place that an action is asked for.

use sentential_render::prose::code;
use sentential_syntax::ast::{DirectiveKind, Notation};
use sentential_syntax::{Edit, Span, apply_edits};
use sentential_theory::Nonterminal;
use sentential_theory::regex::{Expressions, Id};
use sentential_theory::rewrite::Rewritten;

use crate::edit::intent::{Goal, Intent};
use crate::edit::rewrite::declarations::Declarations;
use crate::edit::rewrite::write;
use crate::edit::verify::{Pinning, Verified, verify};
use crate::model::document::Document;
use crate::model::grammar::view::ContextFree;
use crate::model::refusal::Refusal;
use crate::model::regular::expressions::Regular;
use crate::model::regular::print::ExpressionWriter;

/// A span in a rule of a context-free grammar.
#[derive(Clone, Copy)]
pub(super) struct GrammarSite<'a> {
    pub document: &'a Document,
    pub cf: ContextFree<'a>,
    pub span: Span,
    /// The index of the rule, and its head.
    pub rule: usize,
    pub head: Nonterminal,
}

impl<'a> GrammarSite<'a> {
    pub fn at(document: &'a Document, span: Span) -> Option<Self> {
        let cf = document.context_free()?;
        let (rule, syntax) = cf.file.rule_at(span.start)?;
        let head = *cf.model.by_name.get(&syntax.head[0].nonterminal()?)?;
        Some(GrammarSite { document, cf, span, rule, head })
    }

    /// Writes the grammar that a refactoring has made.
    pub fn write(self, result: &Rewritten) -> Result<Verified, Refusal> {
        let verified = write::write(self.document, self.cf, result, true, Declarations::Kept)?;
        if verified.text() == self.cf.text {
            return Err(Refusal::Unsuitable(
                "this would change nothing that the file's operators can show".to_owned(),
            ));
        }
        Ok(verified)
    }

    pub fn verify(self, edits: Vec<Edit>, intent: Intent) -> Result<Verified, Refusal> {
        verify(self.document, edits, Goal::Edit(&intent), Pinning::IfNeeded)
    }
}

/// A span in a regular definition.
#[derive(Clone, Copy)]
pub(super) struct RegularSite<'a> {
    pub document: &'a Document,
    pub regular: &'a Regular,
    pub span: Span,
    /// The index of the definition's rule, and its expression.
    pub rule: usize,
    pub expression: Id,
}

impl<'a> RegularSite<'a> {
    pub fn at(document: &'a Document, span: Span) -> Option<Self> {
        let regular = document.regular()?;
        let (rule, _) = document.file.rule_at(span.start)?;
        Some(RegularSite { document, regular, span, rule, expression: regular.definitions[rule]? })
    }

    pub fn name(self) -> String {
        code(self.document.file.rule_name(self.rule))
    }

    pub fn notation(self) -> Notation {
        self.document.file.notation
    }

    /// Where the expression of the rule with this index stands.
    pub fn body_span(self, rule: usize) -> Span {
        let rule = &self.document.file.rules[rule];
        let after_arrow = Span::new(rule.arrow.end, rule.span.end).of(self.document.text());
        Span::new(rule.span.end - after_arrow.trim_start().len(), rule.span.end)
    }

    /// Gives the rule with this index another expression.
    pub fn replacement(
        self,
        rule: usize,
        expressions: &Expressions,
        id: Id,
        notation: Notation,
    ) -> Result<Edit, Refusal> {
        let file = &self.document.file;
        let writer = ExpressionWriter {
            expressions,
            letters: &self.regular.letters,
            names: (0..file.rules.len()).map(|rule| file.rule_name(rule)).collect(),
            textbook: notation == Notation::Textbook,
        };
        Ok(Edit::new(self.body_span(rule), writer.text(id)?))
    }

    /// Gives this definition another expression, if that is proved to be equal.
    pub fn replace(self, expressions: &Expressions, id: Id) -> Result<Verified, Refusal> {
        let edit = self.replacement(self.rule, expressions, id, self.notation())?;
        self.verify(vec![edit], self.notation())
    }

    /// Proves that each definition keeps its language. The notation is pinned if it would not be detected.
    pub fn verify(self, edits: Vec<Edit>, notation: Notation) -> Result<Verified, Refusal> {
        let document = self.document;
        let is_detected =
            document.sibling(&apply_edits(document.text(), &edits)).file.notation == notation;
        let goal = Goal::Edit(&Intent::SameLanguages);
        if is_detected && let Ok(verified) = verify(document, edits.clone(), goal, Pinning::Never) {
            return Ok(verified);
        }
        let pin = document.set_directive(DirectiveKind::Notation, "notation", notation.name());
        verify(document, [pin, edits].concat(), goal, Pinning::Never).map_err(|_| {
            Refusal::Unverified(
                "the result could not be proved to have the same language".to_owned(),
            )
        })
    }
}
