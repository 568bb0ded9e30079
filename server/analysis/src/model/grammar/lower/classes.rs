//! Cuts overlapping character classes into disjoint terminals, so that `"a"` and `[a-z]` meet in
//! an analysis as they do in a parser.

use rustc_hash::FxHashMap;
use sentential_syntax::ast::Style;
use sentential_syntax::{CharClass, Span};
use sentential_theory::{Nonterminal, Production, Symbol, Terminal, body};

use crate::model::alphabet::Letter;
use crate::model::atoms::atoms;
use crate::model::grammar::model::{Model, NonterminalInfo, Role};

/// The productions with a helper in the place of each class, and then the helpers' productions.
/// `None` if there is no class.
pub(crate) fn split_classes(
    model: &mut Model,
    productions: &[Production],
    style: &Style,
) -> Option<Vec<Production>> {
    model.terminals.iter().find(|terminal| terminal.class.is_some())?;
    let members = |(i, letter): (usize, &Letter)| Some((Terminal::new(i), letter.characters()?));
    let (owners, classes): (Vec<Terminal>, Vec<CharClass>) =
        model.terminals.iter().enumerate().filter_map(members).unzip();

    let mut helpers: FxHashMap<Terminal, Nonterminal> = FxHashMap::default();
    for &t in &owners {
        if let Letter { label, class: Some(class), .. } = model.terminal(t) {
            let n = Nonterminal::new(model.nonterminals.0.len());
            let name = class.to_string();
            let label = label.clone();
            let info = NonterminalInfo {
                name,
                label,
                role: Role::Class,
                owner: model.start,
                span: Span::at(0),
                rules: Vec::new(),
                incomplete: false,
                is_derived: false,
            };
            model.nonterminals.0.push(info);
            helpers.insert(t, n);
        }
    }
    let replace = |&symbol: &Symbol| {
        symbol.terminal().and_then(|t| helpers.get(&t)).map_or(symbol, |&n| Symbol::N(n))
    };
    let mut split: Vec<_> = productions
        .iter()
        .map(|p| Production { head: p.head, body: p.body.iter().map(replace).collect() })
        .collect();
    let mut atoms = atoms(&classes);
    // Examples take the first choice, which should be a readable one.
    atoms.sort_by_key(|(atom, _)| !atom.example().is_some_and(|c| c.is_ascii_alphanumeric()));
    for (atom, holders) in atoms {
        let literal = holders.iter().map(|&i| owners[i]).find(|t| !helpers.contains_key(t));
        let t = literal.unwrap_or(Terminal::new(model.terminals.len()));
        if literal.is_none() {
            let mut letter = Letter::of_class(&atom);
            letter.label = letter
                .class
                .as_ref()
                .map_or_else(|| style.quoted(&letter.text), |class| style.class(class));
            model.terminals.push(letter);
        }
        let heads = holders.iter().filter_map(|&i| helpers.get(&owners[i]));
        split.extend(heads.map(|&head| Production { head, body: body![Symbol::T(t)] }));
    }
    Some(split)
}
