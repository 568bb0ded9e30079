//! Why the precedence that a file declares does not settle a conflict.

use sentential_render::prose::code;
use sentential_theory::precedence::Associativity;
use sentential_theory::{Lookahead, ProductionId};

use crate::model::grammar::view::ContextFree;

impl ContextFree<'_> {
    /// Why the production has no precedence, in a file that declares some.
    pub fn why_unranked(&self, id: ProductionId) -> Option<String> {
        let index = id.index();
        let production = self.model.productions.get(index).filter(|_| self.has_precedence())?;
        if self.level_of(index, &self.declarations()).is_some() {
            return None;
        }
        let last = production.body.iter().rev().find_map(|symbol| symbol.terminal());
        let cause = match (self.stated_precedence(index), last) {
            (Some((span, _)), _) => {
                format!("none is declared for the token of its {}", code(self.text_of(span)))
            }
            _ if self.file.generator.has_no_default_precedence => {
                "it has no `%prec`, and the file says `%no-default-prec`".to_owned()
            }
            (None, None) => {
                "it has no terminal of its own; write its operators into it, or give it a `%prec`"
                    .to_owned()
            }
            (None, Some(t)) => {
                format!("none is declared for its last terminal, {}", code(&self.letter(t).label))
            }
        };
        let subject = if production.body.is_empty() {
            self.production(index)
        } else {
            code(self.alternative(index))
        };
        Some(format!("{subject} has no precedence, since {cause}"))
    }

    /// Why precedence leaves the choice between a reduction and a shift.
    pub fn why_unsettled(&self, reduce: ProductionId, lookahead: Lookahead) -> Option<String> {
        if !self.has_precedence() {
            return None;
        }
        let declared =
            lookahead.and_then(|t| self.declarations().get(self.letter(t).text.as_str()).copied());
        let lookahead = self.lookahead(lookahead);
        self.why_unranked(reduce).or(match declared {
            None => Some(format!("{lookahead} has no precedence, since no declaration names it")),
            Some((_, Associativity::Unstated)) => {
                Some(format!("the rule and {lookahead} have the same level, and `%precedence` gives that no associativity"))
            }
            Some(_) => None,
        })
    }
}
