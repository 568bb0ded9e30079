//! Which symbols of a Turing machine's tape are its input, where the file does not say.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use sentential_theory::machine::Machine;
use sentential_theory::{Terminal, graph};

/// The symbols that moves read, but for the blank and the machine's own marks.
///
/// A mark is a symbol that some move writes over another. But a machine may write its input symbols
/// too. So one that looks like input, and that is read in a cell which cannot have been written yet,
/// is input all the same. If only marks are read, they are all input.
pub(crate) fn guess(machine: &Machine, blank: Terminal, texts: &IndexSet<&str>) -> Vec<Terminal> {
    let mut read = IndexSet::new();
    let mut written = FxHashSet::default();
    let mut rightwards = vec![Vec::new(); machine.accepting.len()];
    for step in &machine.moves {
        read.extend(step.read.filter(|&t| t != blank));
        if step.read != Some(step.write[0]) {
            written.insert(step.write[0]);
        }
        if step.shift > 0 && step.read != Some(blank) {
            rightwards[step.from.index()].push(step.to.index());
        }
    }
    let in_first_sweep =
        graph::reach(&rightwards, machine.starts.iter().map(|start| start.index()));
    let read_unwritten: FxHashSet<Terminal> = machine
        .moves
        .iter()
        .filter(|step| in_first_sweep[step.from.index()])
        .filter_map(|step| step.read)
        .collect();
    let is_input = |t: &Terminal| {
        !written.contains(t) || (read_unwritten.contains(t) && looks_like_input(texts[t.index()]))
    };
    let input: Vec<Terminal> = read.iter().copied().filter(is_input).collect();
    if input.is_empty() { Vec::from_iter(read) } else { input }
}

/// The books mark cells with capitals, signs, and `x`, `y` and `z`.
fn looks_like_input(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit() || (c.is_lowercase() && !"xyz".contains(c)))
}
