//! A document as a `.jff` file.

use indexmap::IndexSet;
use sentential_render::escape;
use sentential_syntax::ast::Notation;
use sentential_theory::machine::{Kind, Move};
use sentential_theory::regex::{Expressions, Id, Node as Part};
use sentential_theory::{Symbol, Terminal};

use super::ALPHABET_COMMENT;
use crate::commands::convert::finite::Construction;
use crate::commands::convert::target::with_acceptance;
use crate::commands::show::machine::heading;
use crate::language::definition::CONVERSION_STEPS;
use crate::model::document::Document;
use crate::model::machine::named::Named;
use crate::model::refusal::Refusal;

fn element(name: &str, text: &str) -> String {
    if text.is_empty() {
        format!("<{name}/>")
    } else {
        format!("<{name}>{}</{name}>", escape(text))
    }
}

fn one_character(text: &str) -> Result<char, Refusal> {
    text.parse()
        .map_err(|_| Refusal(format!("JFLAP's symbols are single characters, and `{text}` is not")))
}

pub fn export(document: &Document) -> Result<String, Refusal> {
    let (kind, lines) = match &document.automaton {
        Some(automaton) => export_machine(&automaton.named)?,
        None if document.regular.is_some() => {
            let named = document.finite(Construction::Minimal, None)?;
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
                        &mut document.budget(CONVERSION_STEPS),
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
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n  \
         <type>{kind}</type>\n{}</structure>\n",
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
    Some(text).filter(|text| (1..100_000).contains(&text.len())).ok_or_else(|| {
        Refusal(
            "JFLAP's expressions have no ∅, no escapes and no counts, so it cannot hold this one; \
             convert it to a DFA first"
                .to_owned(),
        )
    })
}

fn export_grammar(document: &Document) -> Result<Vec<String>, Refusal> {
    let language = document.language()?.disjoint().without_classes()?;
    language.ensure_grammar()?;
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
        named = with_acceptance(named, false);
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
    if kind == "turing" {
        let mut comment = ALPHABET_COMMENT.to_owned();
        for &t in &named.input {
            comment.extend([one_character(text(t))?, ' ']);
        }
        lines.push(format!("  <!--{comment}-->"));
    }
    for (state, name) in named.states.iter().enumerate() {
        let marks = [
            (machine.starts.contains(&state), "<initial/>"),
            (machine.accepting[state], "<final/>"),
        ]
        .map(|(holds, mark)| if holds { mark } else { "" })
        .concat();
        lines.push(format!(
            "  <state id=\"{state}\" name=\"{}\"><x>{}</x><y>{}</y>{marks}</state>",
            escape(name),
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
