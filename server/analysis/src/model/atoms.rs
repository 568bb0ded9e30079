//! Overlapping character classes, cut into disjoint sets.

use std::ops::Range;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use sentential_render::prose::number;
use sentential_syntax::ast::{File, ItemKind};
use sentential_syntax::{CharClass, Problem, Span};

/// Each piece of each class becomes a production.
const MAX_PIECES: usize = 5_000_000;

/// The file's classes, and one for each character of its terminals.
pub(crate) fn classes_of(file: &File) -> Vec<CharClass> {
    let mut classes = IndexSet::<_, FxBuildHasher>::from_iter(file.alphabet.clone());
    for rule in &file.rules {
        for item in rule.items() {
            match &item.kind {
                &ItemKind::Terminal(name) => {
                    classes.extend(file.names[name].chars().map(|c| CharClass::new([(c, c)])))
                }
                &ItemKind::Caseless(name) => {
                    classes.extend(file.names[name].chars().map(CharClass::in_either_case))
                }
                ItemKind::Class(class) => {
                    classes.insert(class.clone());
                }
                _ => {}
            }
        }
    }
    Vec::from_iter(classes)
}

/// The problem of a file whose classes cut one another too often.
pub(crate) fn too_many_pieces(file: &File) -> Option<Problem> {
    let classes = (file.characters || file.has_lexer()).then(|| classes_of(file))?;
    let cuts = cuts(&classes);
    let count: usize =
        classes.iter().flat_map(|class| pieces(class, &cuts)).map(|run| run.len()).sum();
    (count > MAX_PIECES).then(|| {
        let message = format!(
            "the character classes cut one another into more pieces than the limit of {}",
            number(MAX_PIECES as u64)
        );
        Problem::limit(Span::at(0), message).help("let fewer of them overlap")
    })
}

/// The characters at which some class begins or has ended.
fn cuts(classes: &[CharClass]) -> Vec<char> {
    let ranges = classes.iter().flat_map(CharClass::ranges);
    let mut cuts: Vec<char> =
        ranges.flat_map(|&(low, high)| [Some(low), CharClass::after(high)]).flatten().collect();
    cuts.sort_unstable();
    cuts.dedup();
    cuts
}

/// For each range of the class, the cuts in it.
fn pieces(class: &CharClass, cuts: &[char]) -> impl Iterator<Item = Range<usize>> {
    let inside = |&(low, high): &(char, char)| {
        cuts.partition_point(|&c| c < low)..cuts.partition_point(|&c| c <= high)
    };
    class.ranges().iter().map(inside)
}

/// The largest sets of characters that no class tells apart, each with the classes that hold it.
pub(crate) fn atoms(classes: &[CharClass]) -> Vec<(CharClass, Vec<usize>)> {
    let cuts = cuts(classes);
    let mut holders = vec![Vec::new(); cuts.len()];
    for (index, class) in classes.iter().enumerate() {
        for i in pieces(class, &cuts).flatten() {
            holders[i].push(index);
        }
    }
    let mut atoms: IndexMap<Vec<usize>, Vec<(char, char)>, FxBuildHasher> = IndexMap::default();
    for (i, holders) in holders.into_iter().enumerate().filter(|(_, holders)| !holders.is_empty()) {
        let high = cuts.get(i + 1).and_then(|&next| CharClass::before(next)).unwrap_or(char::MAX);
        atoms.entry(holders).or_default().push((cuts[i], high));
    }
    atoms.into_iter().map(|(holders, ranges)| (CharClass::new(ranges), holders)).collect()
}
