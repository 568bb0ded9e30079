//! The alternatives of an ANTLR grammar that can never win.

use sentential_render::prose::{code, shortened};
use sentential_theory::ProductionId;
use sentential_theory::covering::Covering;
use sentential_theory::precedence::Fixity;

use super::diagnostic::Diagnostic;
use crate::model::grammar::model::Role;
use crate::model::grammar::view::ContextFree;

/// The steps for all of them, at effort 1.
const STEPS: u64 = 20_000_000;

/// Wherever such an alternative leads to a parse, an earlier one does, and ANTLR takes that.
pub(crate) fn find(cf: ContextFree) -> Vec<Diagnostic> {
    let model = cf.model;
    let places = (0..model.places.len()).map(ProductionId::new);
    // An operator's last operand is narrower than its rule, but all of them together lose no sentence.
    let doubtful = places.filter(|id| model.places[id.index()].condition.is_some()).collect();
    let (grammar, _) = cf.with_end_as_terminal();
    let covering = Covering::new(&grammar, &doubtful);
    let fixity = |id: ProductionId| model.choices.fixities.get(&id);
    let may_cover =
        |earlier: ProductionId, later: ProductionId| match (fixity(earlier), fixity(later)) {
            (None, None | Some(Fixity::Prefix)) => true,
            (one, other) => {
                one == other && cf.alternative(earlier.index()) == cf.alternative(later.index())
            }
        };
    let budget = &mut cf.input.budget(STEPS);
    let mut found = Vec::new();
    for n in model.all() {
        let info = &model.nonterminals[n];
        if matches!(info.role, Role::Named | Role::Group) && !info.is_derived {
            let covered = covering.covered(n, may_cover, budget);
            found.extend(covered.into_iter().map(|(loser, winner)| report(cf, loser, winner)));
        }
    }
    found
}

fn report(cf: ContextFree, loser: ProductionId, winner: ProductionId) -> Diagnostic {
    let text = |id: ProductionId| code(shortened(&cf.alternative(id.index()), 80));
    let [span, other] = [loser, winner].map(|id| cf.model.places[id.index()].span);
    let headline =
        format!("{} can never win: the alternatives before it match all that it does", text(loser));
    Diagnostic {
        essences: vec![super::essence::of_alternative(cf, loser)],
        ..Diagnostic::new(span, headline)
    }
    .about([&cf.model.owner(cf.grammar[loser].head).name])
    .related(other, "this comes first")
    .note(format!("ANTLR takes the first alternative that fits, such as {}", text(winner)))
    .help("move it before that one if it is the special case, or delete it")
}
