//! Cuts overlapping character classes into disjoint terminals, so that `"a"` and `[a-z]` meet in
//! an analysis as they do in a parser.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use sentential_syntax::cfg::quote;
use sentential_syntax::{CharClass, Span};
use sentential_theory::{Nonterminal, Production, Symbol, Terminal};

use super::model::{Model, NonterminalInfo, Role, TerminalInfo};

pub(super) fn class_info(class: &CharClass, label: String) -> TerminalInfo {
    TerminalInfo {
        text: class.example().map(String::from).unwrap_or_default(),
        label,
        class: Some(class.clone()),
        opaque: false,
    }
}

/// The largest sets of characters that no class tells apart, each with the classes that hold it.
pub(crate) fn atoms(classes: &[CharClass]) -> Vec<(CharClass, Vec<usize>)> {
    let ranges = classes.iter().flat_map(CharClass::ranges);
    let mut cuts: Vec<char> =
        ranges.flat_map(|&(low, high)| [Some(low), CharClass::after(high)]).flatten().collect();
    cuts.sort_unstable();
    cuts.dedup();
    let mut holders = vec![Vec::new(); cuts.len()];
    for (index, class) in classes.iter().enumerate() {
        for &(low, high) in class.ranges() {
            let inside = cuts.partition_point(|&c| c < low)..cuts.partition_point(|&c| c <= high);
            holders[inside].iter_mut().for_each(|holders| holders.push(index));
        }
    }
    let mut atoms: IndexMap<Vec<usize>, Vec<(char, char)>, FxBuildHasher> = IndexMap::default();
    for (i, holders) in holders.into_iter().enumerate().filter(|(_, holders)| !holders.is_empty()) {
        let high = cuts.get(i + 1).and_then(|&next| CharClass::before(next)).unwrap_or(char::MAX);
        atoms.entry(holders).or_default().push((cuts[i], high));
    }
    atoms.into_iter().map(|(holders, ranges)| (CharClass::new(ranges), holders)).collect()
}

/// The productions with a helper in the place of each class, and then the helpers' productions.
/// `None` if there is no class.
pub(super) fn split_classes(
    model: &mut Model,
    productions: &[Production],
    mark: char,
) -> Option<Vec<Production>> {
    model.terminals.iter().find(|terminal| terminal.class.is_some())?;
    let members = |(i, terminal): (usize, &TerminalInfo)| {
        let character = || {
            terminal
                .text
                .parse::<char>()
                .ok()
                .filter(|_| !terminal.opaque)
                .map(|c| CharClass::new([(c, c)]))
        };
        Some((Terminal::new(i), terminal.class.clone().or_else(character)?))
    };
    let (owners, classes): (Vec<Terminal>, Vec<CharClass>) =
        model.terminals.iter().enumerate().filter_map(members).unzip();

    let mut helpers: FxHashMap<Terminal, Nonterminal> = FxHashMap::default();
    for &t in &owners {
        if let TerminalInfo { label, class: Some(class), .. } = model.terminal(t) {
            let (n, name, label) =
                (Nonterminal::new(model.nonterminals.0.len()), class.to_string(), label.clone());
            let info = NonterminalInfo {
                name,
                label,
                role: Role::Class,
                owner: model.start,
                span: Span::at(0),
                rules: Vec::new(),
                incomplete: false,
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
        let t = literal.unwrap_or_else(|| {
            model.terminals.push(match atom.single() {
                Some(c) => TerminalInfo {
                    text: c.into(),
                    label: quote(&c.to_string(), mark),
                    class: None,
                    opaque: false,
                },
                None => class_info(&atom, atom.to_string()),
            });
            Terminal::new(model.terminals.len() - 1)
        });
        let heads = holders.iter().filter_map(|&i| helpers.get(&owners[i]));
        split.extend(heads.map(|&head| Production { head, body: vec![Symbol::T(t)] }));
    }
    Some(split)
}
