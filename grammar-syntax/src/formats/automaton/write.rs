//! A machine as the text of a new file.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::signs::state_name;
use crate::literal::quote;
use crate::names::distinct_words;
use crate::plain::{Memory, Plain, PlainMachine, PlainMove, SymbolIndex};

pub(crate) fn write(content: &Plain) -> Result<String, String> {
    match content {
        Plain::Machine(machine) => Ok(text(machine)),
        _ => Err("an automaton file holds only a machine".to_owned()),
    }
}

fn text(machine: &PlainMachine) -> String {
    let popped = machine.moves.iter().filter_map(|step| step.pop);
    let writer = MachineWriter {
        machine,
        states: state_names(machine),
        popped: popped.map(|symbol| machine.symbols[symbol].as_str()).collect(),
    };
    let mut lines = writer.directives();
    lines.push(String::new());
    let mut targets: IndexMap<String, Vec<String>> = IndexMap::new();
    for step in &machine.moves {
        targets.entry(writer.arguments(step)).or_default().push(writer.target(step));
    }
    for (arguments, targets) in targets {
        lines.push(match &targets[..] {
            [only] => format!("δ({arguments}) = {only}"),
            several => format!("δ({arguments}) = {{{}}}", several.join(", ")),
        });
    }
    lines.join("\n") + "\n"
}

/// A set or a pair keeps its name if it has a move, or is a final pair. By that the reader knows it for one state.
fn state_names(machine: &PlainMachine) -> Vec<String> {
    let is_compound =
        |name: &str| name == "∅" || (name.starts_with(['{', '(']) && is_compound_name(name));
    let movers: FxHashSet<usize> = machine.moves.iter().map(|step| step.from).collect();
    let mut names = distinct_words(&machine.states, []);
    let mut taken = FxHashSet::default();
    for (state, name) in machine.states.iter().enumerate() {
        let is_final_pair = machine.accepting[state] && name.starts_with('(') && name.contains(',');
        if is_compound(name)
            && (movers.contains(&state) || is_final_pair)
            && taken.insert(state_name(name))
        {
            names[state].clone_from(name);
        }
    }
    names
}

fn is_compound_name(name: &str) -> bool {
    let is_word = |member: &str| {
        !member.is_empty() && member.chars().all(|c| c.is_alphanumeric() || "_'".contains(c))
    };
    crate::literal::inside(name).split(", ").all(is_word)
}

struct MachineWriter<'a> {
    machine: &'a PlainMachine,
    states: Vec<String>,
    popped: FxHashSet<&'a str>,
}

impl MachineWriter<'_> {
    fn directives(&self) -> Vec<String> {
        let machine = self.machine;
        let starts = machine.starts.iter().map(|&state| self.states[state].clone());
        let mut lines = vec![directive("start", starts)];
        if machine.accepting.contains(&true) {
            let finals = (0..self.states.len()).filter(|&state| machine.accepting[state]);
            lines.push(directive("final", finals.map(|state| self.states[state].clone())));
        }
        match machine.memory {
            Memory::None => {}
            Memory::Stack { bottom, by_empty_stack } => {
                if bottom.is_some() {
                    lines.push(format!("%bottom {}", self.symbol(bottom)));
                }
                let acceptance = if by_empty_stack { "empty-stack" } else { "final-state" };
                lines.push(format!("%acceptance {acceptance}"));
            }
            Memory::Tape { blank, bounded } => {
                lines.push(format!("%blank {}", self.symbol(Some(blank))));
                if !machine.input.is_empty() {
                    let input = machine.input.iter().map(|&symbol| self.symbol(Some(symbol)));
                    lines.push(directive("alphabet", input));
                }
                if bounded {
                    lines.push("%require linear-bounded".to_owned());
                }
            }
        }
        lines
    }

    fn arguments(&self, step: &PlainMove) -> String {
        let arguments = format!("{}, {}", self.states[step.from], self.symbol(step.read));
        match self.machine.memory {
            Memory::Stack { .. } => format!("{arguments}, {}", self.symbol(step.pop)),
            _ => {
                let others = step
                    .other_tapes
                    .iter()
                    .map(|tape| format!(", {}", self.symbol(Some(tape.read))));
                arguments + &others.collect::<String>()
            }
        }
    }

    fn target(&self, step: &PlainMove) -> String {
        let to = &self.states[step.to];
        match self.machine.memory {
            Memory::None => to.clone(),
            Memory::Stack { .. } if step.write.is_empty() => format!("({to}, ε)"),
            Memory::Stack { .. } => {
                let pushed: Vec<String> =
                    step.write.iter().map(|&symbol| self.pushed(symbol)).collect();
                format!("({to}, {})", pushed.join(" "))
            }
            Memory::Tape { .. } => {
                let mut parts = vec![to.clone(), self.symbol(step.write.first().copied())];
                parts.extend(step.other_tapes.iter().map(|tape| self.symbol(Some(tape.write))));
                parts.push(step.direction.letter().to_owned());
                parts
                    .extend(step.other_tapes.iter().map(|tape| tape.direction.letter().to_owned()));
                format!("({})", parts.join(", "))
            }
        }
    }

    fn symbol(&self, symbol: Option<SymbolIndex>) -> String {
        let Some(symbol) = symbol else { return "ε".to_owned() };
        let text = self.machine.symbols[symbol].as_str();
        let is_word = text.chars().all(|c| c.is_alphanumeric() || c == '_')
            && !text.contains(['ε', 'ϵ', 'λ'])
            && !["eps", "epsilon", "lambda"].contains(&text);
        if is_word || ["+", "*", "$", "/", "!", "[", "]"].contains(&text) {
            text.to_owned()
        } else {
            quote(text, '"')
        }
    }

    /// A word that nothing pops would be split into its characters, so it gets quotes.
    fn pushed(&self, symbol: SymbolIndex) -> String {
        let text = self.machine.symbols[symbol].as_str();
        if text.chars().count() == 1 || self.popped.contains(text) {
            self.symbol(Some(symbol))
        } else {
            quote(text, '"')
        }
    }
}

fn directive(name: &str, arguments: impl Iterator<Item = String>) -> String {
    let arguments: String = arguments.map(|word| format!(" {word}")).collect();
    format!("%{name}{arguments}")
}
