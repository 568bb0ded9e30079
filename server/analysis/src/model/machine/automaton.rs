//! From the syntax of an `.automaton` file to its machine, filling in what the file leaves unsaid.

use indexmap::{IndexMap, IndexSet};
use sentential_render::prose::{code, counted, listed};
use sentential_syntax::Span;
use sentential_syntax::ast::{self, Direction, DirectiveKind, File, Item, ItemKind, Name};
use sentential_theory::Terminal;
use sentential_theory::machine::{Kind, Machine, Move};

use super::input;
use super::named::Named;
use crate::ide::hover::Hover;
use crate::model::alphabet::Letter;
use crate::model::settings::{Requirement, Settings};

const BLANKS: [&str; 5] = ["_", "␣", "□", "⊔", "B"];

pub(crate) struct Automaton {
    pub named: Named,
    /// For each state: its first line, or else its first use; whether it has a line; and whether
    /// a move leads to it.
    pub places: Vec<(Span, bool, bool)>,
    pub move_spans: Vec<Span>,
    pub is_table: bool,
    /// The symbols outside `%alphabet` that moves read, each with its first move. No input has them,
    /// so those moves are not part of the machine.
    pub foreign: IndexMap<Terminal, Span>,
}

impl std::ops::Deref for Automaton {
    type Target = Named;

    fn deref(&self) -> &Named {
        &self.named
    }
}

impl Automaton {
    pub fn new(file: &File, settings: &Settings) -> Option<Automaton> {
        let syntax = file.machine.as_ref()?;
        let arguments = |kind| {
            file.directives_of(kind)
                .flat_map(|directive| &directive.arguments)
                .map(|argument| (argument.text.trim_matches(['{', '}']), argument.span))
        };
        let (mut states, mut places) = (IndexSet::<&str>::new(), Vec::new());
        let mut see = |name, span: Span, has_line: bool| {
            places.extend(states.insert(name).then_some((span, has_line, false)))
        };
        let state_of = |item: &Item| {
            if let ItemKind::Nonterminal(name) = item.kind { Some(&file.names[name]) } else { None }
        };
        file.rules
            .iter()
            .flat_map(|rule| &rule.head)
            .for_each(|item| see(state_of(item).unwrap_or_default(), item.span, true));
        file.rules.iter().for_each(|rule| {
            rule.walk_body(&mut |item| {
                state_of(item).into_iter().for_each(|name| see(name, item.span, false))
            })
        });
        arguments(DirectiveKind::Start)
            .chain(arguments(DirectiveKind::Final))
            .filter(|(name, _)| !name.is_empty())
            .for_each(|(name, span)| see(name, span, false));
        states.first()?;

        let state = |name: &str| states.get_index_of(name);
        let marked = |kind, names: &[Name]| {
            arguments(kind)
                .map(|entry| entry.0)
                .chain(names.iter().map(|&name| &file.names[name]))
                .filter_map(state)
                .collect::<IndexSet<_>>()
        };
        let (mut starts, finals) = (
            Vec::from_iter(marked(DirectiveKind::Start, &syntax.starts)),
            marked(DirectiveKind::Final, &syntax.finals),
        );
        starts = settings.start.as_deref().and_then(state).map_or(starts, |start| vec![start]);
        starts.extend(starts.is_empty().then_some(0));

        let mut symbols: IndexSet<&str> = IndexSet::new();
        let mut symbol = |text| Terminal::new(symbols.insert_full(text).0);
        let columns =
            syntax.symbols.iter().map(|&name| &file.names[name]).filter(|text| !text.is_empty());
        let declared: IndexSet<Terminal> = arguments(DirectiveKind::Alphabet)
            .map(|entry| entry.0)
            .filter(|text| !text.is_empty())
            .map(&mut symbol)
            .collect();
        let mut read: IndexSet<Terminal> = columns.map(&mut symbol).collect();
        let (mut moves, mut move_spans) = (IndexSet::new(), Vec::new());
        let mut foreign = IndexMap::new();
        for own in &syntax.moves {
            let [from, to] = [own.from, own.to].map(|name| state(&file.names[name]).unwrap_or(0));
            let [reads, pop] =
                [own.read, own.pop].map(|name| name.map(|name| symbol(&file.names[name])));
            places[to].2 = true;
            let is_declared = |t: &Terminal| declared.is_empty() || declared.contains(t);
            if let Some(t) = reads.filter(|t| !is_declared(t) && syntax.kind != ast::Kind::Turing) {
                foreign.entry(t).or_insert(own.span);
                continue;
            }
            let shift = [(Direction::Left, -1), (Direction::Right, 1)]
                .into_iter()
                .find(|entry| entry.0 == own.direction)
                .map_or(0, |entry| entry.1);
            let is_new = moves.insert(Move {
                from,
                to,
                read: reads,
                pop,
                write: own.write.iter().map(|&name| symbol(&file.names[name])).collect(),
                shift,
            });
            move_spans.extend(is_new.then_some(own.span));
            read.extend(reads);
        }
        let first_moves = || moves.iter().filter(|own: &&Move| starts.contains(&own.from));
        let setting = |kind| arguments(kind).next().map(|entry| entry.0);
        let kind = match syntax.kind {
            ast::Kind::Turing => {
                let bounded = settings.require.contains(&Requirement::LinearBounded)
                    || arguments(DirectiveKind::Require).any(|entry| entry.0 == "linear-bounded");
                Kind::Turing {
                    blank: symbol(
                        setting(DirectiveKind::Blank)
                            .or(BLANKS.into_iter().find(|blank| file.names.get(blank).is_some()))
                            .unwrap_or("_"),
                    ),
                    bounded,
                }
            }
            ast::Kind::Finite
                if setting(DirectiveKind::Bottom)
                    .or(setting(DirectiveKind::Acceptance))
                    .is_none() =>
            {
                Kind::Finite
            }
            _ => Kind::Pushdown {
                // A machine that can only begin by popping must start with that symbol on its stack.
                bottom: setting(DirectiveKind::Bottom).map(&mut symbol).or_else(|| {
                    first_moves().map(|own| own.pop).collect::<Option<Vec<_>>>()?.first().copied()
                }),
                by_empty_stack: setting(DirectiveKind::Acceptance)
                    .map_or(finals.is_empty(), |word| word == "empty-stack"),
            },
        };
        let machine = Machine {
            kind,
            symbol_count: symbols.len(),
            starts,
            accepting: (0..states.len()).map(|state| finals.contains(&state)).collect(),
            moves: moves.into_iter().collect(),
        };
        let input = match kind {
            _ if !declared.is_empty() => Vec::from_iter(declared),
            Kind::Turing { blank, .. } => input::guess(&machine, blank, &symbols),
            _ => Vec::from_iter(read),
        };
        let letters = symbols
            .iter()
            .map(|&text| Letter { label: text.to_owned(), ..Letter::token(text) })
            .collect();
        Some(Automaton {
            named: Named {
                machine,
                states: states.iter().map(|&name| name.to_owned()).collect(),
                letters,
                input,
            },
            places,
            move_spans,
            is_table: syntax.is_table,
            foreign,
        })
    }

    pub fn name(&self, state: usize) -> String {
        code(&self.states[state])
    }

    pub fn level(&self) -> u8 {
        match self.machine.kind {
            Kind::Finite => 3,
            Kind::Pushdown { .. } => 2,
            Kind::Turing { bounded, .. } => u8::from(bounded),
        }
    }

    pub fn is_deterministic(&self) -> bool {
        let is_silent = self.machine.kind == Kind::Finite
            && self.machine.moves.iter().any(|own| own.read.is_none());
        self.machine.starts.len() == 1 && self.machine.clashes().is_empty() && !is_silent
    }

    /// Its kind in JSON, and in words.
    pub fn kind_names(&self) -> (&'static str, String) {
        let (key, words) = match self.machine.kind {
            Kind::Finite => ("finite", "finite automaton"),
            Kind::Pushdown { .. } => ("pushdown", "pushdown automaton"),
            Kind::Turing { bounded: true, .. } => ("linear-bounded", "linear bounded automaton"),
            Kind::Turing { .. } => ("turing", "Turing machine"),
        };
        (key, format!("{}deterministic {words}", if self.is_deterministic() { "" } else { "non" }))
    }

    pub fn hover(&self, span: Span, name: &str) -> Option<Hover> {
        let (machine, state) = (&self.machine, self.states.iter().position(|own| own == name)?);
        let roles =
            [(machine.starts.contains(&state), "start "), (machine.accepting[state], "final ")]
                .map(|(holds, role)| if holds { role } else { "" });
        let moves = machine
            .moves
            .iter()
            .filter(|own| own.from == state)
            .take(20)
            .map(|own| ("Move", format!("{} to {}", self.effect(own), self.states[own.to])));
        Some(Hover {
            span,
            subject: name.to_owned(),
            summary: format!("{}state", roles.concat()),
            facts: moves.collect(),
        })
    }

    /// How the file was read, with all that was assumed.
    pub fn reading(&self) -> Vec<String> {
        let symbol = |t: Terminal| code(&self.letters[t.index()].text);
        let states = |all: &mut dyn Iterator<Item = usize>| {
            listed(all.map(|state| self.name(state)), 6, "and")
        };
        let finals = Some(states(
            &mut (0..self.states.len()).filter(|&state| self.machine.accepting[state]),
        ))
        .filter(|names| !names.is_empty());
        let by_state = format!(
            "it accepts in {}",
            finals.as_deref().unwrap_or("no state; `%final` or a `*` names one")
        );
        let mut lines = vec![
            format!(
                "{} and {}, starting in {}",
                counted(self.states.len(), "state"),
                counted(self.machine.moves.len(), "move"),
                states(&mut self.machine.starts.iter().copied())
            ),
            format!(
                "the input symbols are {}",
                listed(self.input.iter().map(|&t| symbol(t)), 12, "and")
            ),
        ];
        if let Kind::Turing { blank, .. } = self.machine.kind {
            let all = (0..self.letters.len()).map(Terminal::new);
            let marks = all.filter(|t| *t != blank && !self.input.contains(t));
            let marks = listed(marks.map(symbol), 12, "and");
            if !marks.is_empty() {
                lines[1].push_str(&format!(
                    "; only the tape has {marks}, unless `%alphabet` names them"
                ));
            }
        }
        lines.push(match self.machine.kind {
            Kind::Finite => by_state,
            Kind::Pushdown { bottom, by_empty_stack } => {
                format!(
                    "the stack starts {}, and {}",
                    bottom.map_or("empty".to_owned(), |t| format!("with {}", symbol(t))),
                    if by_empty_stack { "it accepts by empty stack" } else { &by_state }
                )
            }
            Kind::Turing { blank, .. } => format!("the blank is {}, and {by_state}", symbol(blank)),
        });
        lines
    }
}
