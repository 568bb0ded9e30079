//! What the lines above the moves say: `M = (Q, Σ, δ, q0, F)`, `F = {q}`, `Start state: p`.

use rustc_hash::FxHashSet;

use super::signs::{is_empty_set, state_name};
use super::statements::{Definition, inside, parts};
use super::words::states_among;
use crate::ast::directive::{Argument, Directive, DirectiveKind};
use crate::ast::file::File;
use crate::ast::machine::{Kind, Machine};
use crate::{Problem, Span, Token, TokenKind, literal};

struct Declarer<'a> {
    text: &'a str,
    definitions: &'a [Definition],
    machine: &'a mut Machine,
    file: &'a mut File,
    /// The definitions that a tuple has used, by index.
    used: FxHashSet<usize>,
}

/// Adds the directives that the definitions amount to.
pub(super) fn declare(
    text: &str,
    definitions: &[Definition],
    machine: &mut Machine,
    file: &mut File,
) {
    let mut declarer = Declarer { text, definitions, machine, file, used: FxHashSet::default() };
    for (index, definition) in definitions.iter().enumerate() {
        let tuple =
            inside(text, &definition.value, "(").or_else(|| inside(text, &definition.value, "⟨"));
        if let Some(components) = tuple.map(|tuple| parts(text, tuple)).filter(|all| all.len() >= 5)
        {
            declarer.used.insert(index);
            declarer.tuple(&components);
        }
    }
    for (index, definition) in definitions.iter().enumerate() {
        if !declarer.used.contains(&index) {
            declarer.by_name(definition);
        }
    }
}

fn span_of(tokens: &[Token]) -> Span {
    tokens[0].span.to(tokens[tokens.len() - 1].span)
}

fn is_name_of_moves(name: &str) -> bool {
    name.starts_with(['δ', 'Δ'])
        || name.trim_start_matches('\\').starts_with("delta")
        || matches!(name, "d" | "f" | "T")
}

impl<'a> Declarer<'a> {
    /// What a component is defined to be, or else the component itself.
    fn resolved(&mut self, component: &'a [Token]) -> &'a [Token] {
        let name = span_of(component).of(self.text);
        let index = self
            .definitions
            .iter()
            .position(|one| span_of(&one.name).of(self.text) == name && !one.value.is_empty());
        self.used.extend(index);
        index.map_or(component, |index| &self.definitions[index].value)
    }

    /// Books agree that the states and the alphabets come first, but not on the rest. So those parts
    /// are known by what they hold: the start is the first single word, and the final states are a set.
    fn tuple(&mut self, components: &[&'a [Token]]) {
        let text = self.text;
        let values: Vec<&[Token]> =
            components.iter().map(|component| self.resolved(component)).collect();
        self.add_symbols(DirectiveKind::Alphabet, inside(text, values[1], "{").unwrap_or_default());
        let sets = if self.machine.kind == Kind::Finite { 2 } else { 3 };
        let states: FxHashSet<&str> = self
            .machine
            .moves
            .iter()
            .flat_map(|step| [step.from, step.to])
            .map(|name| &self.file.names[name])
            .collect();
        let listed = states_among(text, values[0]);
        let is_state =
            |name: &str| states.contains(name) || listed.iter().any(|state| state.text == name);
        let mut roles = Vec::new();
        for (component, &value) in components.iter().zip(&values).skip(sets) {
            let written = span_of(value).of(text);
            let holds_moves = value.iter().any(|token| token.span.of(text) == "(");
            let has = |kind| roles.iter().any(|(known, _)| *known == Some(kind));
            if (is_name_of_moves(span_of(component).of(text)) && !is_state(written)) || holds_moves
            {
                continue;
            }
            let role = match self.machine.kind {
                _ if value.len() > 1 || is_empty_set(written) => {
                    Some(if has(DirectiveKind::Start) {
                        DirectiveKind::Final
                    } else {
                        DirectiveKind::Start
                    })
                }
                _ if !has(DirectiveKind::Start) => Some(DirectiveKind::Start),
                // Of a Turing machine's two halting states, the second rejects.
                _ if is_state(&state_name(written)) && has(DirectiveKind::Final) => {
                    self.machine.rejecting = self.file.names.get(&state_name(written));
                    continue;
                }
                _ if is_state(&state_name(written)) => Some(DirectiveKind::Final),
                Kind::Pushdown if !has(DirectiveKind::Bottom) && written != "F" => {
                    Some(DirectiveKind::Bottom)
                }
                Kind::Turing if !has(DirectiveKind::Blank) && written != "F" => {
                    Some(DirectiveKind::Blank)
                }
                _ => None,
            };
            roles.push((role, value));
        }
        for (role, value) in roles {
            match role {
                Some(kind) => self.add(kind, value),
                None => self.undefined(value),
            }
        }
    }

    /// A part that is only named. A table's marks or a directive may supply it.
    fn undefined(&mut self, name: &[Token]) {
        let is_supplied = self.file.directives_of(DirectiveKind::Final).next().is_some()
            || !self.machine.finals.is_empty();
        let has_label = self.definitions.iter().any(|one| {
            role_of(span_of(&one.name).of(self.text), self.machine.kind)
                == Some(Some(DirectiveKind::Final))
        });
        if !is_supplied && !has_label {
            let written = span_of(name).of(self.text);
            let problem = Problem::syntax(
                span_of(name),
                format!("the tuple names `{written}`, but no line says what it is"),
            );
            self.file
                .problems
                .push(problem.help(format!("add a line such as `{written} = {{q1}}`")));
        }
    }

    fn by_name(&mut self, Definition { name, value }: &Definition) {
        let written = span_of(name).of(self.text);
        match role_of(written, self.machine.kind) {
            _ if value.is_empty() => {}
            Some(Some(DirectiveKind::Alphabet)) => self.add_symbols(
                DirectiveKind::Alphabet,
                inside(self.text, value, "{").unwrap_or(value),
            ),
            Some(Some(kind)) => self.add(kind, value),
            Some(None) => {}
            None => {
                let problem = Problem::syntax(span_of(name), format!("`{written}` is not a part of a machine that is known"))
                    .help("the parts are `Q`, `Σ`, `Γ`, `δ`, `q0`, `Z0`, `B` and `F`, or those that a tuple names; put `#` before any other line");
                self.file.problems.push(problem.fix(
                    "Make the line a comment",
                    Span::at(name[0].span.start),
                    "# ",
                ));
            }
        }
    }

    fn add(&mut self, kind: DirectiveKind, value: &[Token]) {
        if !matches!(kind, DirectiveKind::Start | DirectiveKind::Final) {
            return self.add_symbols(kind, &value[..1]);
        }
        let mut states = states_among(self.text, value);
        states.retain(|state| {
            !is_empty_set(&state.text) || self.file.names.get(&state.text).is_some()
        });
        // A tuple's `q0` is a mere letter where a table or a directive marks the start.
        let is_marked =
            !self.machine.starts.is_empty() || self.file.directives_of(kind).next().is_some();
        if kind == DirectiveKind::Start && is_marked {
            states.retain(|state| self.file.names.get(&state.text).is_some());
        }
        self.push(kind, states);
    }

    fn add_symbols(&mut self, kind: DirectiveKind, members: &[Token]) {
        let argument = |member: &&[Token]| {
            let (span, quoted) = (span_of(member), member[0].kind == TokenKind::String);
            let written = span.of(self.text);
            Argument {
                span,
                text: if quoted {
                    literal::unquote(written).into_owned()
                } else {
                    written.to_owned()
                },
                quoted,
            }
        };
        let has_commas = members.iter().any(|token| token.span.of(self.text) == ",");
        let symbols = if has_commas {
            members
                .split(|token| token.span.of(self.text) == ",")
                .filter(|part| !part.is_empty())
                .collect()
        } else {
            members.chunks(1).collect::<Vec<_>>()
        };
        self.push(kind, symbols.iter().map(argument).collect());
    }

    fn push(&mut self, kind: DirectiveKind, arguments: Vec<Argument>) {
        if let Some((first, last)) = arguments.first().zip(arguments.last()) {
            let span = first.span.to(last.span);
            self.file.directives.push(Directive { kind, span, keyword: span, arguments });
        }
    }
}

/// The directive that a name stands for; `Some(None)` if the moves already tell all that it does.
fn role_of(name: &str, kind: Kind) -> Option<Option<DirectiveKind>> {
    let plain = name.replace(['_', '{', '}', '\\'], "").replace('₀', "0");
    let words = plain.to_lowercase();
    let has = |parts: &[&str]| parts.iter().any(|part| words.contains(part));
    Some(Some(match plain.as_str() {
        "q0" | "s" | "s0" | "S0" | "Q0" | "I" => DirectiveKind::Start,
        "F" | "A" | "qf" | "qa" => DirectiveKind::Final,
        "Z0" | "Z" | "z" | "z0" if kind == Kind::Pushdown => DirectiveKind::Bottom,
        "B" | "b" if kind == Kind::Turing => DirectiveKind::Blank,
        "Σ" | "Sigma" => DirectiveKind::Alphabet,
        "Q" | "K" | "S" | "Γ" | "Gamma" | "L" | "qr" => return Some(None),
        _ if has(&["bottom", "start symbol", "stack symbol"]) && !words.ends_with('s') => {
            DirectiveKind::Bottom
        }
        _ if has(&["blank"]) => DirectiveKind::Blank,
        _ if has(&["start", "initial"]) => DirectiveKind::Start,
        _ if has(&["final", "accept"]) => DirectiveKind::Final,
        _ if has(&["stack", "tape", "states", "reject", "transition", "name"])
            || is_name_of_moves(name) =>
        {
            return Some(None);
        }
        _ if has(&["alphabet", "input"]) => DirectiveKind::Alphabet,
        _ => return None,
    }))
}
