//! The code actions of a grammar file.

use sentential_syntax::{Edit, Span};

use super::{Document, Form};
use crate::diagnostics::policy;
use crate::{Action, ActionKind, Change, Diagnostic, Refusal};

impl Document {
    /// What can be done in a span, given the document's diagnostics. A rewrite that answers one
    /// of them comes twice, once as each kind.
    pub fn actions(&self, span: Span, diagnostics: &[Diagnostic]) -> Vec<Action> {
        let forms = self.offered_forms();
        let rewrite = |form: Form, kind, diagnostic: Option<&Diagnostic>| Action {
            title: self.rewrite_title(form),
            kind,
            diagnostic: diagnostic.cloned(),
            change: Change::Deferred(form.name.to_owned()),
        };
        let (mut actions, mut allows) = (Vec::new(), Vec::new());
        for diagnostic in
            diagnostics.iter().filter(|diagnostic| diagnostic.span.meets(span)).take(50)
        {
            let ready = |title: String, edits| Action {
                title,
                kind: ActionKind::QuickFix,
                diagnostic: Some(diagnostic.clone()),
                change: Change::Ready(edits),
            };
            actions.extend(
                diagnostic.fixes.iter().map(|fix| ready(fix.title.clone(), fix.edits.clone())),
            );
            let deferred = diagnostic.actions.iter().filter(|_| self.obstacle().is_none());
            actions.extend(deferred.map(|(title, name)| Action {
                change: Change::Deferred(name.clone()),
                ..ready(title.clone(), Vec::new())
            }));
            let answers = forms.iter().filter(|form| form.answers.contains(&diagnostic.code));
            actions
                .extend(answers.map(|&form| rewrite(form, ActionKind::QuickFix, Some(diagnostic))));
            allows.extend(
                policy::allow_fix(self, diagnostic).map(|(title, edit)| ready(title, vec![edit])),
            );
        }
        actions.extend(allows);
        if self.file.rules.iter().any(|rule| rule.span.meets(span)) {
            actions.extend(forms.iter().map(|&form| rewrite(form, ActionKind::Rewrite, None)));
        }
        actions
    }

    /// The edits of a deferred action.
    pub fn resolve(&self, name: &str) -> Result<Vec<Edit>, Refusal> {
        if let Some(reason) = self.obstacle() {
            return Refusal::because(reason);
        }
        let text = match Form::named(name) {
            Some(form) => self.rewrite(form)?.text,
            None => self.rewrite_locally(name)?,
        };
        Ok(vec![Edit::between(self.text(), &text)])
    }

    /// What keeps the editor from offering any rewrite.
    fn obstacle(&self) -> Option<String> {
        let cf = match self.whole_context_free() {
            Ok(cf) => cf,
            Err(refusal) => return Some(refusal.0),
        };
        match cf.model.undefined().next() {
            _ if !self.is_editable() => Some("a yacc file is never rewritten in place".to_owned()),
            Some(n) => Some(format!("{} has no rule", cf.name(n))),
            None => cf.is_empty().then(|| "the language is empty".to_owned()),
        }
    }

    fn offered_forms(&self) -> Vec<Form> {
        let cf = self.context_free().filter(|_| self.obstacle().is_none());
        Form::ALL.iter().copied().filter(|form| cf.is_some_and(|cf| !form.holds_for(cf))).collect()
    }
}
