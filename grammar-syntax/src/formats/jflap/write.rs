//! A new `.jff` file. A machine must have one start state, and a stack must begin with one symbol.

use rustc_hash::FxHashMap;

use super::xml::{ALPHABET_COMMENT, element, escaped};
use crate::ast::machine::Direction;
use crate::plain::{
    Memory, Plain, PlainGrammar, PlainMachine, PlainMove, PlainSymbol, SymbolIndex,
};

pub(crate) fn write(content: &Plain) -> Result<String, String> {
    let (kind, lines) = match content {
        Plain::Expression(text) => ("re", vec![element("expression", text)]),
        Plain::Grammar(grammar) => ("grammar", productions(grammar)?),
        Plain::Machine(machine) => {
            let kind = match machine.memory {
                Memory::None => "fa",
                Memory::Stack { .. } => "pda",
                Memory::Tape { bounded: false, .. } => "turing",
                Memory::Tape { .. } => {
                    return Err("JFLAP's file has no way to bound the tape".to_owned());
                }
            };
            (kind, MachineWriter::new(machine)?.lines()?)
        }
    };
    let lines: String = lines.iter().map(|line| format!("  {line}\n")).collect();
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n  \
         <type>{kind}</type>\n{lines}</structure>\n"
    ))
}

fn one_character(text: &str) -> Result<char, String> {
    text.parse().map_err(|_| format!("JFLAP's symbols are single characters, and `{text}` is not"))
}

/// A capital for each name: the name itself if it is one, and else a free one.
fn capitals(names: &[&str], taken: &[char]) -> Result<Vec<char>, String> {
    let as_capital = |name: &str| {
        name.parse().ok().filter(|c: &char| c.is_ascii_uppercase() && !taken.contains(c))
    };
    let is_free =
        |c: &char| !taken.contains(c) && names.iter().all(|name| as_capital(name) != Some(*c));
    let mut free = ('A'..='Z').filter(is_free);
    let mut capitals = Vec::new();
    for name in names {
        let Some(capital) =
            as_capital(name).filter(|c| !capitals.contains(c)).or_else(|| free.next())
        else {
            return Err("JFLAP has only the 26 capitals for these names".to_owned());
        };
        capitals.push(capital);
    }
    Ok(capitals)
}

fn productions(grammar: &PlainGrammar) -> Result<Vec<String>, String> {
    let names: Vec<&str> = grammar.nonterminals.iter().map(String::as_str).collect();
    let capitals = capitals(&names, &[])?;
    let character = |symbol: &PlainSymbol| match symbol {
        PlainSymbol::Nonterminal(index) => Ok(capitals[*index]),
        PlainSymbol::Terminal(text) => match one_character(text)? {
            c if c.is_uppercase() => {
                Err(format!("JFLAP would take the terminal `{c}` for a nonterminal"))
            }
            c => Ok(c),
        },
    };
    let side =
        |symbols: &[PlainSymbol]| symbols.iter().map(character).collect::<Result<String, String>>();
    let mut lines = Vec::new();
    for [head, body] in &grammar.productions {
        let left = element("left", &side(head)?);
        let right = element("right", &side(body)?);
        lines.push(format!("<production>{left}{right}</production>"));
    }
    Ok(lines)
}

struct MachineWriter<'a> {
    machine: &'a PlainMachine,
    /// The symbols of the stack or tape that JFLAP needs another text for.
    renamed: FxHashMap<SymbolIndex, String>,
}

impl<'a> MachineWriter<'a> {
    fn new(machine: &'a PlainMachine) -> Result<Self, String> {
        // JFLAP starts every stack with `Z`, and writes the blank as nothing.
        let mut renamed = FxHashMap::from_iter(match machine.memory {
            Memory::Stack { bottom: Some(bottom), .. } => Some((bottom, "Z".to_owned())),
            Memory::Tape { blank, .. } => Some((blank, String::new())),
            _ => None,
        });
        let needs_capital = |symbol: &SymbolIndex| {
            let text = &machine.symbols[*symbol];
            !renamed.contains_key(symbol)
                && !machine.input.contains(symbol)
                && (text.chars().count() > 1 || text == "Z")
        };
        let long: Vec<SymbolIndex> = (0..machine.symbols.len()).filter(needs_capital).collect();
        let names: Vec<&str> =
            long.iter().map(|&symbol| machine.symbols[symbol].as_str()).collect();
        let taken: Vec<char> =
            machine.symbols.iter().filter_map(|text| text.parse().ok()).chain(['Z']).collect();
        for (symbol, capital) in long.into_iter().zip(capitals(&names, &taken)?) {
            renamed.insert(symbol, capital.to_string());
        }
        Ok(MachineWriter { machine, renamed })
    }

    fn lines(&self) -> Result<Vec<String>, String> {
        let machine = self.machine;
        let mut lines = Vec::new();
        if let Some(step) = machine.moves.first().filter(|step| !step.other_tapes.is_empty()) {
            lines.push(element("tapes", &(1 + step.other_tapes.len()).to_string()));
        }
        lines.push("<automaton>".to_owned());
        if matches!(machine.memory, Memory::Tape { .. }) {
            let mut comment = ALPHABET_COMMENT.to_owned();
            for &symbol in &machine.input {
                comment.extend([one_character(&machine.symbols[symbol])?, ' ']);
            }
            lines.push(format!("  <!--{comment}-->"));
        }
        for (state, name) in machine.states.iter().enumerate() {
            let initial = if machine.starts.contains(&state) { "<initial/>" } else { "" };
            let accepting = if machine.accepting[state] { "<final/>" } else { "" };
            let place =
                format!("<x>{}</x><y>{}</y>", 80 + 160 * (state % 5), 80 + 140 * (state / 5));
            let name = escaped(name);
            lines.push(format!(
                "  <state id=\"{state}\" name=\"{name}\">{place}{initial}{accepting}</state>"
            ));
        }
        for step in &machine.moves {
            let ends = format!("<from>{}</from><to>{}</to>", step.from, step.to);
            lines.push(format!("  <transition>{ends}{}</transition>", self.effect(step)?));
        }
        lines.push("</automaton>".to_owned());
        Ok(lines)
    }

    fn effect(&self, step: &PlainMove) -> Result<String, String> {
        if matches!(self.machine.memory, Memory::Tape { .. }) {
            let first = self.tape(step.read.as_slice(), &step.write, step.direction)?;
            if step.other_tapes.is_empty() {
                return Ok(first.concat());
            }
            let mut tapes = vec![first];
            for tape in &step.other_tapes {
                tapes.push(self.tape(&[tape.read], &[tape.write], tape.direction)?);
            }
            let mut text = String::new();
            for (number, elements) in (1..).zip(tapes) {
                for mut element in elements {
                    let after_name = element.find(['/', '>']).unwrap_or_default();
                    element.insert_str(after_name, &format!(" tape=\"{number}\""));
                    text += &element;
                }
            }
            return Ok(text);
        }
        let read = match step.read {
            Some(symbol)
                if self.machine.memory == Memory::None && self.machine.symbols[symbol] == "[" =>
            {
                return Err("JFLAP would take `[` for the beginning of a range".to_owned());
            }
            Some(symbol) => {
                element("read", &one_character(&self.machine.symbols[symbol])?.to_string())
            }
            None => element("read", ""),
        };
        if self.machine.memory == Memory::None {
            return Ok(read);
        }
        Ok(read + &self.stored("pop", step.pop.as_slice())? + &self.stored("push", &step.write)?)
    }

    /// The elements for what a move does on one tape.
    fn tape(
        &self,
        read: &[SymbolIndex],
        write: &[SymbolIndex],
        direction: Direction,
    ) -> Result<[String; 3], String> {
        if read.iter().chain(write).any(|&symbol| self.machine.symbols[symbol] == "~") {
            return Err("JFLAP would take `~` for any symbol".to_owned());
        }
        if read.iter().any(|&symbol| self.machine.symbols[symbol] == "!") {
            return Err("JFLAP would take `!` for any symbol but the blank".to_owned());
        }
        Ok([
            self.stored("read", read)?,
            self.stored("write", write)?,
            element("move", direction.letter()),
        ])
    }

    /// An element that holds symbols of the stack or the tape.
    fn stored(&self, name: &str, symbols: &[SymbolIndex]) -> Result<String, String> {
        let mut text = String::new();
        for symbol in symbols {
            match self.renamed.get(symbol) {
                Some(other) => text += other,
                None => text.push(one_character(&self.machine.symbols[*symbol])?),
            }
        }
        Ok(element(name, &text))
    }
}
