//! Telling names for new nonterminals, in the file's style, that clash with nothing in it.

use rustc_hash::{FxHashMap, FxHashSet};
use sentential_syntax::ast::Notation;
use sentential_syntax::word_for;
use sentential_theory::rewrite::Origin;
use sentential_theory::{Nonterminal, PerNonterminal, Symbol, Terminal};

use crate::model::grammar::model::Role;
use crate::model::grammar::view::Rules;

pub(crate) struct Namer<'a> {
    rules: Rules<'a>,
    taken: FxHashSet<String>,
    /// The last number given after each stem.
    counters: FxHashMap<String, usize>,
    /// Only a capital with a subscript is one symbol.
    compact: bool,
    joiner: &'static str,
}

impl<'a> Namer<'a> {
    pub fn new(rules: Rules<'a>) -> Self {
        let style = &rules.file.style;
        let mut taken = FxHashSet::default();
        if style.spelling.ignores_case {
            taken.extend(
                rules.model.nonterminals.0.iter().map(|info| info.name.to_ascii_lowercase()),
            );
        }
        Namer {
            rules,
            taken,
            counters: FxHashMap::default(),
            compact: rules.file.notation == Notation::Textbook,
            joiner: if style.hyphens { "-" } else { "_" },
        }
    }

    /// The name as it is written.
    pub fn spelled(&self, name: &str) -> String {
        let long = self.compact
            && (name.chars().nth(1).is_some_and(|c| c.is_alphabetic() || c == ' ' || c == '-')
                || !name.starts_with(char::is_uppercase));
        if self.rules.file.style.angled || long { format!("<{name}>") } else { name.to_owned() }
    }

    fn claim(&mut self, name: &str) -> bool {
        let key = if self.rules.file.style.spelling.ignores_case {
            name.to_ascii_lowercase()
        } else {
            name.to_owned()
        };
        self.rules.file.names.get(name).is_none() && self.taken.insert(key)
    }

    pub fn numbered(&mut self, base: &str) -> String {
        let stem = if self.compact && !self.spelled(base).starts_with('<') {
            base.chars().take(1).collect()
        } else {
            base.trim_end_matches('\'').to_owned()
        };
        loop {
            let count = self.counters.entry(stem.clone()).or_default();
            *count += 1;
            let name = format!("{stem}{}{count}", self.joiner);
            if self.claim(&name) {
                return name;
            }
        }
    }

    /// `base_suffix` if that is free and can be written, or else a numbered name.
    pub fn suffixed(&mut self, base: &str, suffix: &str) -> String {
        let name = format!(
            "{}{}{}",
            base.trim_end_matches('\''),
            self.joiner,
            suffix.replace(['_', '-', ' '], self.joiner).replace('\'', "")
        );
        let fits = if self.compact { name.chars().count() == 3 } else { name.len() <= 60 };
        let plain = suffix.chars().all(|c| c.is_alphanumeric() || "_- '".contains(c))
            && name.ends_with(char::is_alphanumeric)
            && !name.contains("--")
            && (suffix.is_ascii() || !self.rules.file.style.spelling.has_strict_names);
        if fits && plain && self.claim(&name) {
            name
        } else if fits && plain && !self.compact {
            self.numbered(&name)
        } else {
            self.numbered(base)
        }
    }

    /// The textbook's `E'`, where the file can have primes.
    pub fn primed(&mut self, base: &str) -> String {
        let style = &self.rules.file.style;
        if style.nltk
            || style.hyphens
            || self.rules.file.notation == Notation::Ebnf
            || !self.rules.input.format.writer.has_primes
        {
            return self.suffixed(base, "tail");
        }
        for primes in 1..=3 {
            let name = format!("{base}{}", "'".repeat(primes));
            if self.claim(&name) {
                return name;
            }
        }
        self.numbered(base)
    }

    fn terminal_word(&self, t: Terminal) -> String {
        let info = self.rules.model.terminal(t);
        if info.class.is_some() {
            return "class".to_owned();
        }
        word_for(&info.text)
    }

    /// Names for the nonterminals that `wanted` picks; the others get an empty one.
    pub fn name_all(
        &mut self,
        origins: &PerNonterminal<Origin>,
        wanted: impl Fn(Nonterminal) -> bool,
    ) -> PerNonterminal<String> {
        let model = self.rules.model;
        let mut names = PerNonterminal(Vec::<String>::new());
        for (i, &origin) in origins.0.iter().enumerate() {
            let n = Nonterminal::new(i);
            let root = |n| {
                model.nonterminals[home(self.rules, origins, n).unwrap_or(model.start)].name.clone()
            };
            let base =
                |n: Nonterminal| if names[n].is_empty() { root(n) } else { names[n].clone() };
            let name = match origin {
                Origin::Original if !model.is_helper(n) => model.nonterminals[n].name.clone(),
                _ if !wanted(n) => String::new(),
                Origin::Original => {
                    let repeats = self.rules.model.written.as_ref().is_some_and(|g| {
                        g.bodies(n).any(|body| body.last() == Some(&Symbol::N(n)))
                    });
                    let what = match model.nonterminals[n].role {
                        Role::Repeat if repeats => "list",
                        Role::Repeat => "opt",
                        Role::Sequence => "seq",
                        _ if model.nonterminals[n].is_derived => "part",
                        _ => "choice",
                    };
                    self.suffixed(&root(n), what)
                }
                Origin::Start(old) => self.suffixed(&base(old), "0"),
                Origin::Terminal(t) => {
                    let lower =
                        model.nonterminals[model.start].name.starts_with(char::is_lowercase)
                            && !self.compact;
                    self.suffixed(if lower { "t" } else { "T" }, &self.terminal_word(t))
                }
                Origin::Part(of) => self.numbered(&root(of)),
                Origin::NonEmpty(of) => self.suffixed(&base(of), "nonempty"),
                Origin::Rest(of, corner) if corner == Symbol::N(of) => self.primed(&base(of)),
                Origin::Rest(of, _) if self.compact => self.numbered(&root(of)),
                Origin::Rest(of, corner) => {
                    let corner = corner.nonterminal().map_or_else(
                        || corner.terminal().map(|t| self.terminal_word(t)).unwrap_or_default(),
                        base,
                    );
                    self.suffixed(&base(of), &format!("after_{corner}"))
                }
            };
            names.0.push(name);
        }
        names
    }
}

/// The user's nonterminal that this one was made from, if any.
pub(crate) fn home(
    rules: Rules,
    origins: &PerNonterminal<Origin>,
    mut n: Nonterminal,
) -> Option<Nonterminal> {
    loop {
        n = match origins[n] {
            Origin::Original => return Some(rules.model.nonterminals[n].owner),
            Origin::Terminal(_) => return None,
            Origin::Start(of) | Origin::Part(of) | Origin::NonEmpty(of) | Origin::Rest(of, _) => of,
        };
    }
}
