//! The transitions of a Turing machine. `~` reads any symbol and writes it back, and `!a` reads any
//! but `a`, so one transition may be a move for each symbol.

use indexmap::IndexSet;
use roxmltree::Node;
use rustc_hash::FxHashSet;

use super::xml::fault;
use crate::ast::machine::{Direction, Machine, Move, TapeAction};
use crate::ast::names::Names;
use crate::problem::Parsed;
use crate::{CharClass, Problem};

pub(super) const BLANK: char = '□';
/// The most moves that the transitions are spelled out into.
const MAX_MOVES: usize = 500_000;
/// As in JFLAP.
const MAX_TAPES: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Read {
    Just(char),
    Any,
    AnyBut(char),
}

struct Tape {
    read: Read,
    /// `None` writes what was read.
    write: Option<char>,
    direction: Direction,
}

pub(super) struct TuringTransition {
    /// Its states and its span.
    step: Move,
    tapes: Vec<Tape>,
}

pub(super) fn count(root: Node) -> Parsed<usize> {
    let Some(node) = root.children().find(|child| child.has_tag_name("tapes")) else {
        return Ok(1);
    };
    match node.text().unwrap_or_default().trim().parse() {
        Ok(count @ 1..=MAX_TAPES) => Ok(count),
        _ => fault(node, &format!("expected a number of tapes from 1 to {MAX_TAPES}")),
    }
}

impl TuringTransition {
    pub fn read(node: Node, step: Move, count: usize) -> Parsed<Self> {
        let mut tapes = Vec::new();
        for number in (1..=count).map(|number| number.to_string()) {
            let field = |name: &str| {
                let is_wanted = |child: &Node| {
                    child.has_tag_name(name) && child.attribute("tape").unwrap_or("1") == number
                };
                node.children().find(is_wanted).and_then(|child| child.text()).unwrap_or_default()
            };
            let symbols = |name: &str| field(name).chars().take(3).collect::<Vec<char>>();
            let read = match symbols("read")[..] {
                [] => Read::Just(BLANK),
                ['~'] => Read::Any,
                ['!'] if count == 1 => Read::AnyBut(BLANK),
                [c] => Read::Just(c),
                ['!', c] if count == 1 => Read::AnyBut(c),
                _ if field("read").contains('}') => {
                    return fault(node, "JFLAP's variables, as in `a,b}w`, are not read");
                }
                _ => return fault(node, "expected one symbol to read"),
            };
            let write = match symbols("write")[..] {
                [] => Some(BLANK),
                ['~'] => None,
                [c] => Some(c),
                _ => return fault(node, "expected one symbol to write"),
            };
            let direction = match field("move") {
                "L" => Direction::Left,
                "R" => Direction::Right,
                "S" => Direction::Stay,
                _ => {
                    return fault(
                        node,
                        &format!("expected a `<move>` of L, R or S for tape {number}"),
                    );
                }
            };
            tapes.push(Tape { read, write, direction });
        }
        let is_beyond = |tape: &str| tape.parse().is_ok_and(|number: usize| number > count);
        if node.children().filter_map(|child| child.attribute("tape")).any(is_beyond) {
            return fault(
                node,
                &format!("this uses more tapes than the {count} that `<tapes>` gives"),
            );
        }
        Ok(TuringTransition { step, tapes })
    }
}

/// Adds the moves to the machine, and gives its input symbols: the `stated` ones, or else all.
pub(super) fn expand(
    transitions: &[TuringTransition],
    stated: Option<Vec<char>>,
    names: &mut Names,
    machine: &mut Machine,
) -> Parsed<Vec<char>> {
    let tapes = || transitions.iter().flat_map(|transition| &transition.tapes);
    let mut symbols = IndexSet::new();
    for tape in tapes() {
        if let Read::Just(c) | Read::AnyBut(c) = tape.read {
            symbols.insert(c);
        }
        symbols.extend(tape.write);
    }
    symbols.extend(stated.iter().flatten().copied().chain([BLANK]));
    // The machine treats all the characters that it does not name alike, so one stands for them.
    let others = CharClass::new(symbols.iter().map(|&c| (c, c))).complement();
    let has_wildcard = tapes().any(|tape| !matches!(tape.read, Read::Just(_)));
    if let Some(example) = others.example().filter(|_| has_wildcard && stated.is_none()) {
        symbols.insert(example);
        machine.others = Some((names.intern(&example.to_string()), others));
    }
    // JFLAP tries a `!` only where no other transition applies.
    let plain: FxHashSet<_> = transitions
        .iter()
        .filter_map(|one| {
            if let Read::Just(c) = one.tapes[0].read { Some((one.step.from, c)) } else { None }
        })
        .collect();
    for transition in transitions {
        let choices = |tape: &Tape| -> Vec<char> {
            let is_left = |c: &char| !plain.contains(&(transition.step.from, *c));
            match tape.read {
                Read::Just(c) => vec![c],
                Read::Any => symbols.iter().copied().collect(),
                Read::AnyBut(other) => {
                    symbols.iter().copied().filter(|&c| c != other).filter(is_left).collect()
                }
            }
        };
        let choices: Vec<Vec<char>> = transition.tapes.iter().map(choices).collect();
        add_moves(transition, &choices, names, machine)?;
    }
    Ok(stated.unwrap_or_else(|| symbols.into_iter().filter(|&c| c != BLANK).collect()))
}

/// A move for each way of picking one symbol to read from each tape's choices.
fn add_moves(
    transition: &TuringTransition,
    choices: &[Vec<char>],
    names: &mut Names,
    machine: &mut Machine,
) -> Parsed<()> {
    let count = choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
    if count.saturating_add(machine.moves.len()) > MAX_MOVES {
        let message = format!(
            "with `~` and `!` spelled out, there are more moves than the limit of {MAX_MOVES}"
        );
        return Err(Problem::limit(transition.step.span, message).into());
    }
    for mut number in 0..count {
        let mut actions = Vec::new();
        for (tape, choice) in transition.tapes.iter().zip(choices) {
            let read = choice[number % choice.len()];
            number /= choice.len();
            let [read, write] =
                [read, tape.write.unwrap_or(read)].map(|c| names.intern(&c.to_string()));
            actions.push(TapeAction { read, write, direction: tape.direction });
        }
        let TapeAction { read, write, direction } = actions.remove(0);
        machine.moves.push(Move {
            read: Some(read),
            write: vec![write],
            direction,
            other_tapes: actions,
            ..transition.step.clone()
        });
    }
    Ok(())
}
