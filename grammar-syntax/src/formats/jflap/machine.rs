//! The states and transitions of a `.jff` file.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::tapes::{self, BLANK, TuringTransition};
use super::xml::{ALPHABET_COMMENT, elements, fault, field, tag_span};
use crate::ast::directive::{Argument, Directive, DirectiveKind};
use crate::ast::file::{File, Notation};
use crate::ast::machine::{Direction, Kind, Machine, Move};
use crate::ast::names::Name;
use crate::ast::rule::{Alternative, Item, ItemKind, Rule};
use crate::problem::Parsed;
use crate::{Problem, Span};

/// The most characters in a range such as `[a-z]`.
const MAX_RANGE: usize = 1000;

struct MachineReader<'a> {
    file: File,
    machine: Machine,
    /// The name of the state with each id.
    states: FxHashMap<&'a str, Name>,
    /// How many states have wanted each name.
    wanted: FxHashMap<String, usize>,
    /// The inner state after a state, and what is read and popped there.
    inner: FxHashMap<(Name, Option<Name>, Option<Name>), Name>,
}

pub(super) fn read_machine(root: Node, kind: Kind) -> Parsed<File> {
    let mut reader = MachineReader {
        file: File { notation: Notation::Machine, ..File::default() },
        machine: Machine { kind, ..Machine::default() },
        states: FxHashMap::default(),
        wanted: FxHashMap::default(),
        inner: FxHashMap::default(),
    };
    let states: Vec<Node> = elements(root, "state").chain(elements(root, "block")).collect();
    for &state in &states {
        if state.parent() != states[0].parent() {
            return fault(state, "this state is in a building block, and those are not read");
        }
        reader.state(state)?;
    }
    if reader.machine.starts.is_empty() {
        return fault(root, "no state is marked `<initial/>`");
    }
    match kind {
        Kind::Finite | Kind::Pushdown => reader.without_tape(root)?,
        Kind::Turing => reader.with_tapes(root)?,
    }
    reader.file.rules.sort_by_key(|rule| rule.span);
    Ok(File { machine: Some(reader.machine), ..reader.file })
}

impl<'a> MachineReader<'a> {
    /// A state of this name, or of that name with a number if it is taken.
    fn add_state(&mut self, wanted: &str, span: Span) -> Name {
        let mut text = wanted.to_owned();
        while self.wanted.contains_key(&text) {
            let count = self.wanted.entry(wanted.to_owned()).or_default();
            *count += 1;
            text = format!("{wanted}_{count}");
        }
        let name = self.file.names.intern(&text);
        self.wanted.insert(text, 1);
        let head = vec![Item { kind: ItemKind::Nonterminal(name), span }];
        let arrow = Span::at(span.end);
        let alternatives = vec![Alternative::of(Vec::new(), arrow)];
        self.file.rules.push(Rule { span, head, arrow, alternatives, ..Rule::default() });
        name
    }

    fn state(&mut self, node: Node<'a, '_>) -> Parsed<()> {
        let Some(id) = node.attribute("id").filter(|id| !self.states.contains_key(id)) else {
            return fault(node, "each state needs an `id` of its own");
        };
        let name =
            match node.attributes().find(|one| one.name() == "name" && !one.value().is_empty()) {
                Some(name) => self.add_state(
                    name.value(),
                    Span::new(name.range_value().start, name.range_value().end),
                ),
                None => self.add_state(&format!("q{id}"), tag_span(node)),
            };
        self.states.insert(id, name);
        let is_marked = |mark: &str| node.children().any(|child| child.has_tag_name(mark));
        if is_marked("initial") {
            self.machine.starts.push(name);
        }
        if is_marked("final") {
            self.machine.finals.push(name);
        }
        Ok(())
    }

    /// A move between the transition's states that does nothing yet.
    fn bare_move(&self, transition: Node) -> Parsed<Move> {
        let state = |end: &str| {
            let id = field(transition, end)?;
            match self.states.get(id.trim()) {
                Some(&state) => Ok(state),
                None => fault(transition, &format!("no state has the id `{id}`")),
            }
        };
        Ok(Move {
            span: Span::new(transition.range().start, transition.range().end),
            from: state("from")?,
            to: state("to")?,
            read: None,
            pop: None,
            write: Vec::new(),
            direction: Direction::Stay,
            other_tapes: Vec::new(),
        })
    }

    fn symbol(&mut self, c: char) -> Name {
        self.file.names.intern(&c.to_string())
    }

    /// Says what JFLAP takes for granted.
    fn imply(&mut self, kind: DirectiveKind, words: Vec<String>) {
        let span = Span::at(0);
        let arguments: Vec<Argument> =
            words.into_iter().map(|text| Argument { span, text, quoted: true }).collect();
        if !arguments.is_empty() {
            self.file.directives.push(Directive { kind, span, keyword: span, arguments });
        }
    }

    fn without_tape(&mut self, root: Node) -> Parsed<()> {
        let has_stack = self.machine.kind == Kind::Pushdown;
        for node in elements(root, "transition") {
            let step = self.bare_move(node)?;
            let read = field(node, "read")?;
            match read.chars().take(6).collect::<Vec<char>>()[..] {
                _ if has_stack => self.chain(step, read, field(node, "pop")?, field(node, "push")?),
                ['[', low, '-', high, last, ref more @ ..] => {
                    if last != ']' || !more.is_empty() {
                        let message =
                            format!("JFLAP reads only the range `[{low}-{high}]` of this label");
                        let problem = Problem::unclear(step.span, message);
                        self.file.problems.push(problem.help("draw one transition for each range"));
                    }
                    if (low..=high).nth(MAX_RANGE).is_some() {
                        let message =
                            format!("this range has more characters than the limit of {MAX_RANGE}");
                        return Err(Problem::limit(step.span, message).into());
                    }
                    for c in low..=high {
                        let read = Some(self.symbol(c));
                        self.machine.moves.push(Move { read, ..step.clone() });
                    }
                }
                _ => self.chain(step, read, "", ""),
            }
        }
        if has_stack {
            self.imply(DirectiveKind::Bottom, vec!["Z".to_owned()]);
        }
        Ok(())
    }

    /// JFLAP lets one move read and pop several symbols, which takes inner states here. Moves that
    /// begin alike share them, or they would seem to clash.
    fn chain(&mut self, whole: Move, read: &str, pop: &str, push: &str) {
        let count = read.chars().count().max(pop.chars().count()).max(1);
        let (mut reads, mut pops) = (read.chars(), pop.chars());
        let mut from = whole.from;
        for number in 1..=count {
            let mut step = Move { from, ..whole.clone() };
            step.read = reads.next().map(|c| self.symbol(c));
            step.pop = pops.next().map(|c| self.symbol(c));
            let key = (from, step.read, step.pop);
            if number == count {
                step.write = push.chars().map(|c| self.symbol(c)).collect();
            } else if let Some(&known) = self.inner.get(&key) {
                from = known;
                continue;
            } else {
                let so_far: String =
                    if read.is_empty() { pop } else { read }.chars().take(number.min(12)).collect();
                let name = format!("{}_{so_far}", &self.file.names[whole.from]);
                step.to = self.add_state(&name, whole.span);
                self.inner.insert(key, step.to);
                self.machine.inner_states.push(step.to);
            }
            from = step.to;
            self.machine.moves.push(step);
        }
    }
    fn with_tapes(&mut self, root: Node) -> Parsed<()> {
        let mut transitions = Vec::new();
        let count = tapes::count(root)?;
        for node in elements(root, "transition") {
            transitions.push(TuringTransition::read(node, self.bare_move(node)?, count)?);
        }
        // JFLAP takes any symbol as input. Only a file of our own making says that fewer are meant.
        let mut comments =
            root.descendants().filter(Node::is_comment).filter_map(|node| node.text());
        let stated = comments.find_map(|text| text.strip_prefix(ALPHABET_COMMENT));
        let stated: Option<Vec<char>> = stated.map(|spaced| spaced.chars().step_by(2).collect());
        let input = tapes::expand(&transitions, stated, &mut self.file.names, &mut self.machine)?;
        self.imply(DirectiveKind::Blank, vec![BLANK.to_string()]);
        self.imply(DirectiveKind::Alphabet, input.iter().map(char::to_string).collect());
        Ok(())
    }
}
