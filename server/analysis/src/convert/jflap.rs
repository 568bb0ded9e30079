//! JFLAP's `.jff` files. One is read by turning it into the text of one of our own kinds.

use indexmap::IndexSet;
use roxmltree::Node;
use sentential_syntax::cfg::{Notation, quote};
use sentential_theory::machine::{Kind, Machine, Move};
use sentential_theory::regex::{Expressions, Id, Node as Part};
use sentential_theory::{Symbol, Terminal};

use crate::alphabet::Letter;
use crate::machine::{Named, heading};
use crate::{Dialect, Document, Refusal};

/// An offset in the XML, and what is wrong there.
type Fault = (usize, String);

fn fault<T>(node: Node, message: &str) -> Result<T, Fault> {
    Err((node.range().start, message.to_owned()))
}

fn field<'a>(node: Node<'a, '_>, name: &str) -> Result<&'a str, Fault> {
    let mut found = node.children().filter(|child| child.has_tag_name(name));
    match (found.next(), found.next()) {
        (Some(child), None) => Ok(child.text().unwrap_or_default()),
        (None, _) => {
            fault(node, &format!("expected a `<{name}>` in this `<{}>`", node.tag_name().name()))
        }
        _ => fault(node, "machines with several tapes are not supported"),
    }
}

/// Only XML's own five entities are read; a document type, which could define more, is refused.
pub fn import(xml: &str) -> Result<(String, Dialect), Fault> {
    let document = roxmltree::Document::parse(xml).map_err(|error| {
        let line: usize =
            xml.split_inclusive('\n').take(error.pos().row as usize - 1).map(str::len).sum();
        let at = line
            + xml[line..]
                .chars()
                .take(error.pos().col as usize - 1)
                .map(char::len_utf8)
                .sum::<usize>();
        (
            at,
            if error == roxmltree::Error::DtdDetected {
                "a document type is not read, so that no entity is expanded".to_owned()
            } else {
                format!("this is not well-formed XML: {error}")
            },
        )
    })?;
    let root = document.root_element();
    let all = |name: &'static str| root.descendants().filter(move |node| node.has_tag_name(name));
    match field(root, "type")?.trim() {
        "grammar" => {
            let phrase = |side: &str| {
                side.chars()
                    .map(|c| {
                        if c.is_uppercase() {
                            format!("{c} ")
                        } else {
                            format!("{} ", quote(&c.to_string(), '"'))
                        }
                    })
                    .collect::<String>()
            };
            let rules = all("production").map(|node| {
                Ok(format!(
                    "{}-> {}\n",
                    phrase(field(node, "left")?),
                    Some(phrase(field(node, "right")?))
                        .filter(|body| !body.is_empty())
                        .unwrap_or("ε".to_owned())
                        .trim_end()
                ))
            });
            Ok((
                format!("%notation bnf\n{}", rules.collect::<Result<String, Fault>>()?),
                Dialect::Bnf,
            ))
        }
        "re" => {
            let character = |c: char| {
                if c == '!' {
                    "ε".to_owned()
                } else if c.is_alphanumeric() || "()+*".contains(c) {
                    c.to_string()
                } else {
                    quote(&c.to_string(), '"')
                }
            };
            Ok((
                format!(
                    "%notation textbook\n{}\n",
                    field(root, "expression")?
                        .chars()
                        .filter(|c| !c.is_whitespace())
                        .map(character)
                        .collect::<String>()
                ),
                Dialect::Regular,
            ))
        }
        kind @ ("fa" | "pda" | "turing") => {
            let named = machine(
                root,
                kind,
                all("state").chain(all("block")).collect(),
                all("transition").collect(),
            )?;
            Ok((named.text().map_err(|refusal| (0, refusal.0))?, Dialect::Machine))
        }
        other => fault(
            root,
            &format!(
                "JFLAP's type `{other}` is not supported; `fa`, `pda`, `turing`, `grammar` and `re` are"
            ),
        ),
    }
}

fn machine(
    root: Node,
    kind: &str,
    states: Vec<Node>,
    transitions: Vec<Node>,
) -> Result<Named, Fault> {
    let has = |node: &Node, name: &str| node.children().any(|child| child.has_tag_name(name));
    let ids: IndexSet<&str> = states.iter().filter_map(|node| node.attribute("id")).collect();
    if ids.len() != states.len() {
        return fault(
            root,
            "each state needs an `id` of its own; building blocks are not supported",
        );
    }
    let mut names: Vec<String> = states
        .iter()
        .zip(&ids)
        .map(|(node, id)| node.attribute("name").map_or(format!("q{id}"), str::to_owned))
        .collect();
    let (mut symbols, mut moves) = (IndexSet::<char>::new(), Vec::new());
    let mut symbol = |c: char| Terminal::new(symbols.insert_full(c).0);
    for node in transitions {
        let state = |name| {
            field(node, name).and_then(|id| {
                ids.get_index_of(id.trim())
                    .map_or_else(|| fault(node, &format!("no state has the id `{id}`")), Ok)
            })
        };
        let (mut from, to, read) = (state("from")?, state("to")?, field(node, "read")?);
        if kind == "turing" {
            let mut one = |text: &str| {
                if text.is_empty() {
                    Ok(symbol('□'))
                } else {
                    text.parse().ok().filter(|c| !"~!".contains(*c)).map(&mut symbol).map_or_else(
                        || {
                            fault(
                                node,
                                "expected one symbol; JFLAP's `~` and `!` are not supported",
                            )
                        },
                        Ok,
                    )
                }
            };
            let shift = ["L", "S", "R"]
                .iter()
                .position(|&word| field(node, "move") == Ok(word))
                .map_or_else(|| fault(node, "expected a `<move>` of L, R or S"), Ok)?;
            moves.push(Move {
                shift: shift as i8 - 1,
                ..Move::stack(from, Some(one(read)?), None, to, vec![one(field(node, "write")?)?])
            });
            continue;
        }
        // JFLAP lets one move read and pop several symbols, which takes states in between here.
        let (pop, push) =
            if kind == "pda" { (field(node, "pop")?, field(node, "push")?) } else { ("", "") };
        let count = read.chars().count().max(pop.chars().count()).max(1);
        for i in 0..count {
            let next =
                if i + 1 == count { to } else { (names.push("via".to_owned()), names.len() - 1).1 };
            let pushed = push.chars().filter(|_| i + 1 == count).map(&mut symbol).collect();
            moves.push(Move::stack(
                std::mem::replace(&mut from, next),
                read.chars().nth(i).map(&mut symbol),
                pop.chars().nth(i).map(&mut symbol),
                next,
                pushed,
            ));
        }
    }
    let accepting: Vec<bool> = (0..names.len())
        .map(|state| states.get(state).is_some_and(|node| has(node, "final")))
        .collect();
    let kind = match kind {
        "fa" => Kind::Finite,
        "pda" => {
            Kind::Pushdown { bottom: Some(symbol('Z')), by_empty_stack: !accepting.contains(&true) }
        }
        _ => Kind::Turing { blank: symbol('□'), bounded: false },
    };
    let starts: Vec<usize> =
        (0..states.len()).filter(|&state| has(&states[state], "initial")).collect();
    if starts.is_empty() {
        return fault(root, "no state is marked `<initial/>`");
    }
    let letters = symbols.iter().map(|c| Letter::token(&c.to_string())).collect();
    Ok(Named {
        machine: Machine { kind, symbol_count: symbols.len(), starts, accepting, moves },
        states: names,
        letters,
        input: Vec::new(),
    })
}

fn element(name: &str, text: &str) -> String {
    if text.is_empty() {
        format!("<{name}/>")
    } else {
        format!("<{name}>{}</{name}>", crate::page::escape(text))
    }
}

fn one_character(text: &str) -> Result<char, Refusal> {
    text.parse()
        .map_err(|_| Refusal(format!("JFLAP's symbols are single characters, and `{text}` is not")))
}

pub(super) fn export(document: &Document) -> Result<String, Refusal> {
    let (kind, lines) = match &document.automaton {
        Some(automaton) => export_machine(&automaton.named)?,
        None if document.regular.is_some() => {
            let named = document.finite(super::Form::Minimal, None)?;
            let (regular, rule) = document
                .regular
                .as_ref()
                .zip(document.start_rule())
                .ok_or_else(|| Refusal("the file has no expression".to_owned()))?;
            let mut expressions = regular.expressions.clone();
            let own = regular.definitions[rule].filter(|_| {
                document.file.notation == Notation::Textbook
                    && regular.automata.is_empty()
                    && regular.uses[rule].is_empty()
            });
            let id = own.map_or_else(
                || {
                    expressions.of_automaton(
                        &named.machine.nfa(),
                        &mut document.budget(super::STEPS),
                        |_, _, _| {},
                    )
                },
                Ok,
            )?;
            ("re", vec![element("expression", &expression(&expressions, id, &named, 0)?)])
        }
        None => ("grammar", export_grammar(document)?),
    };
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n  <type>{kind}</type>\n{}</structure>\n",
        lines.iter().map(|line| format!("  {line}\n")).collect::<String>()
    ))
}

/// JFLAP has only `+`, `*`, brackets and `!` for ε.
fn expression(
    expressions: &Expressions,
    id: Id,
    named: &Named,
    depth: usize,
) -> Result<String, Refusal> {
    let all = |parts: &[Id]| {
        parts
            .iter()
            .map(|&part| expression(expressions, part, named, depth + 1))
            .collect::<Result<Vec<_>, _>>()
    };
    let choice = |parts: Vec<String>| {
        if parts.len() == 1 { parts.concat() } else { format!("({})", parts.join("+")) }
    };
    let text = match &expressions[id] {
        _ if depth > 200 => String::new(),
        Part::Set(terminals) => {
            let members = terminals
                .iter()
                .map(|&t| named.members(t))
                .collect::<Result<Vec<_>, _>>()?
                .concat();
            if members.is_empty() || members.iter().any(|text| "()+*! ".contains(text.as_str())) {
                String::new()
            } else {
                choice(members)
            }
        }
        Part::Concat(parts) if parts.is_empty() => "!".to_owned(),
        Part::Concat(parts) => all(parts)?.concat(),
        Part::Union(parts) => choice(all(parts)?),
        &Part::Repeat { inner, min, max } => {
            let once = all(&[inner])?.concat();
            let rest = max.map_or(
                if once.chars().count() == 1
                    || matches!(expressions[inner], Part::Set(_) | Part::Union(_))
                {
                    format!("{once}*")
                } else {
                    format!("({once})*")
                },
                |max| format!("({once}+!)").repeat((max - min) as usize),
            );
            once.repeat(min as usize) + &rest
        }
        _ => String::new(),
    };
    Some(text).filter(|text| (1..100_000).contains(&text.len())).ok_or_else(|| Refusal("JFLAP's expressions have no ∅, no escapes and no counts, so it cannot hold this one; convert it to a DFA first".to_owned()))
}

fn export_grammar(document: &Document) -> Result<Vec<String>, Refusal> {
    let language = document.language()?.disjoint().without_classes()?;
    let mut productions: Vec<_> = language.productions.iter().collect();
    productions.sort_by_key(|production| production.head[..] != [Symbol::N(language.start)]);
    let used: IndexSet<usize> = productions
        .iter()
        .flat_map(|p| p.head.iter().chain(&p.body))
        .filter_map(|symbol| Some(symbol.nonterminal()?.index()))
        .collect();
    let capitals = capitals(used.iter().map(|&n| language.names[n].as_str()).collect(), &[])?;
    let symbol = |symbol: &Symbol| match *symbol {
        Symbol::N(n) => Ok(capitals[used.get_index_of(&n.index()).unwrap_or(0)]),
        Symbol::T(t) => one_character(&language.letters[t.index()].text).and_then(|c| {
            if c.is_uppercase() {
                Refusal::because(format!("JFLAP would take the terminal `{c}` for a nonterminal"))
            } else {
                Ok(c)
            }
        }),
    };
    let side = |name, symbols: &[Symbol]| {
        symbols.iter().map(symbol).collect::<Result<String, _>>().map(|text| element(name, &text))
    };
    productions
        .iter()
        .map(|p| {
            Ok(format!(
                "<production>{}{}</production>",
                side("left", &p.head)?,
                side("right", &p.body)?
            ))
        })
        .collect()
}

/// A capital for each name: its own if it is one, and else a free one.
fn capitals(names: Vec<&str>, taken: &[char]) -> Result<Vec<char>, Refusal> {
    let own = |name: &str| {
        name.parse().ok().filter(|c: &char| c.is_ascii_uppercase() && !taken.contains(c))
    };
    let mut free = ('A'..='Z')
        .filter(|c| !taken.contains(c) && names.iter().all(|name| own(name) != Some(*c)));
    let mut seen = IndexSet::new();
    names
        .iter()
        .map(|name| {
            own(name)
                .filter(|&c| seen.insert(c))
                .or_else(|| free.next())
                .ok_or_else(|| Refusal("JFLAP has only the 26 capitals for these names".to_owned()))
        })
        .collect()
}

fn export_machine(named: &Named) -> Result<(&'static str, Vec<String>), Refusal> {
    let mut named = named.clone();
    // JFLAP has one start state, and starts every stack with `Z`.
    if !matches!(
        named.machine.kind,
        Kind::Finite
            | Kind::Turing { .. }
            | Kind::Pushdown { bottom: Some(_), by_empty_stack: false }
    ) || (named.machine.starts.len() > 1 && named.machine.kind != Kind::Finite)
    {
        if matches!(named.machine.kind, Kind::Turing { .. }) {
            return Refusal::because("JFLAP's Turing machines have one start state");
        }
        named = super::with_acceptance(named, false);
    } else if named.machine.starts.len() > 1 {
        let start = named.states.len();
        named.machine.moves.extend(
            std::mem::replace(&mut named.machine.starts, vec![start])
                .into_iter()
                .map(|to| Move::stack(start, None, None, to, Vec::new())),
        );
        named.states.push("start".to_owned());
        named.machine.accepting.push(false);
    }
    let (machine, text) = (&named.machine, |t: Terminal| named.letters[t.index()].text.as_str());
    let (kind, special) = match machine.kind {
        Kind::Finite => ("fa", None),
        Kind::Pushdown { bottom, .. } => ("pda", bottom),
        Kind::Turing { bounded: true, .. } => {
            return Refusal::because("JFLAP's file has no way to bound the tape");
        }
        Kind::Turing { blank, .. } => ("turing", Some(blank)),
    };
    let is_long = |&t: &Terminal| {
        Some(t) != special
            && !named.input.contains(&t)
            && (text(t).chars().count() > 1 || text(t) == "Z")
    };
    let long: Vec<Terminal> = (0..named.letters.len()).map(Terminal::new).filter(is_long).collect();
    let short = capitals(
        long.iter().map(|&t| text(t)).collect(),
        &named
            .letters
            .iter()
            .filter_map(|letter| letter.text.parse().ok())
            .chain(['Z'])
            .collect::<Vec<_>>(),
    )?;
    let stored = |t: Terminal| match long.iter().position(|&other| other == t) {
        _ if Some(t) == special => Ok(if kind == "pda" { "Z" } else { "" }.to_owned()),
        Some(index) => Ok(short[index].to_string()),
        None => one_character(text(t)).map(String::from),
    };
    let all = |symbols: &mut dyn Iterator<Item = Terminal>| {
        symbols.map(stored).collect::<Result<String, Refusal>>()
    };
    let mut lines = vec!["<automaton>".to_owned()];
    for (state, name) in named.states.iter().enumerate() {
        let marks = [
            (machine.starts.contains(&state), "<initial/>"),
            (machine.accepting[state], "<final/>"),
        ]
        .map(|(holds, mark)| if holds { mark } else { "" })
        .concat();
        lines.push(format!(
            "  <state id=\"{state}\" name=\"{}\"><x>{}</x><y>{}</y>{marks}</state>",
            crate::page::escape(name),
            80 + 160 * (state % 5),
            80 + 140 * (state / 5)
        ));
    }
    for own in &machine.moves {
        let read = if kind == "turing" {
            all(&mut own.read.into_iter())?
        } else {
            own.read
                .map(|t| one_character(text(t)))
                .transpose()?
                .map(String::from)
                .unwrap_or_default()
        };
        let rest = match kind {
            "pda" => {
                element("pop", &all(&mut own.pop.into_iter())?)
                    + &element("push", &all(&mut own.write.iter().copied())?)
            }
            "turing" => {
                element("write", &all(&mut own.write.iter().copied())?)
                    + &element("move", heading(own))
            }
            _ => String::new(),
        };
        lines.push(format!(
            "  <transition><from>{}</from><to>{}</to>{}{rest}</transition>",
            own.from,
            own.to,
            element("read", &read)
        ));
    }
    lines.push("</automaton>".to_owned());
    Ok((kind, lines))
}
