//! The code actions of a grammar file.

use sentential_syntax::{Edit, Span};

use crate::Document;
use crate::cfg::Form;
use crate::diagnostics::policy;
use crate::{Action, ActionKind, Change, Diagnostic, Refusal};

impl Document {
    /// What can be done in a span, given the document's diagnostics. A rewrite that answers one
    /// of them comes twice, once as each kind.
    pub fn actions(&self, span: Span, diagnostics: &[Diagnostic]) -> Vec<Action> {
        let cf = self.context_free().filter(|_| {
            self.obstacle().is_none() && self.file.rules.iter().any(|rule| rule.span.meets(span))
        });
        let mut offers = cf.map_or(Vec::new(), |cf| {
            if self.is_regular_definition() {
                self.regular_offers(span)
            } else {
                cf.local_offers(span)
            }
        });
        if let Some(cf) = cf.filter(|_| !self.is_regular_definition()) {
            let whole = cf
                .form_titles()
                .iter()
                .map(|(form, title)| (title.clone(), form.name.to_owned(), form.answers));
            offers.splice(0..0, whole);
        }
        let (mut actions, mut allows) = (Vec::new(), Vec::new());
        for diagnostic in
            diagnostics.iter().filter(|diagnostic| diagnostic.span.meets(span)).take(50)
        {
            let fix = |title: &String, change| Action {
                title: title.clone(),
                kind: ActionKind::QuickFix,
                diagnostic: Some(diagnostic.clone()),
                change,
            };
            actions.extend(
                diagnostic
                    .fixes
                    .iter()
                    .map(|own| fix(&own.title, Change::Ready(own.edits.clone()))),
            );
            actions.extend(
                diagnostic
                    .actions
                    .iter()
                    .filter(|_| cf.is_some())
                    .map(|(title, name)| fix(title, Change::Deferred(name.clone()))),
            );
            let answers =
                offers.iter().filter(|(_, _, answers)| answers.contains(&diagnostic.code));
            actions
                .extend(answers.map(|(title, name, _)| fix(title, Change::Deferred(name.clone()))));
            allows.extend(
                policy::allow_fix(self, diagnostic)
                    .map(|(title, edit)| fix(&title, Change::Ready(vec![edit]))),
            );
        }
        actions.extend(allows);
        for (title, name, _) in offers {
            let kind = [("inline", ActionKind::Inline), ("extract", ActionKind::Extract)]
                .into_iter()
                .find(|(verb, _)| name.starts_with(verb));
            actions.push(Action {
                title,
                kind: kind.map_or(ActionKind::Rewrite, |entry| entry.1),
                diagnostic: None,
                change: Change::Deferred(name),
            });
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
            None if self.is_regular_definition() => self.rewrite_regular(name)?,
            None => self.whole_context_free()?.rewrite_locally(name)?,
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
}
