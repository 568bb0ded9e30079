//! One version of a file of any kind.

use std::sync::{Arc, OnceLock};

use sentential_syntax::ast::{File, Likelihood};
use sentential_syntax::{Dialect, Patch, Problem, Source, Span, nearest};
use sentential_theory::finite::Dfa;
use sentential_theory::machine::Kind;
use sentential_theory::{Budget, Cancel, Exhausted};

use super::alphabet::Alphabet;
use super::atoms::too_many_pieces;
use super::grammar::facts::{Facts, Wording};
use super::grammar::lower::incremental::lower_again;
use super::grammar::lower::lowerer::lower;
use super::grammar::model::Model;
use super::machine::automaton::Automaton;
use super::pattern::Pattern;
use super::refusal::Refusal;
use super::regular::expressions::{AUTOMATON_STEPS, Regular};
use super::settings::Settings;
use crate::commands::convert::jflap::import::import;

/// Immutable. Once its [`Cancel`] is raised, its searches give up, and their results are void.
///
/// A grammar has a `model`. Regular definitions have that and `regular`, or else a `pattern`.
/// A machine has an `automaton`.
pub struct Document {
    source: Source,
    pub(crate) dialect: Dialect,
    pub(crate) settings: Settings,
    pub(crate) cancel: Cancel,
    pub(crate) file: File,
    pub(crate) model: Option<Model>,
    pub(crate) facts: Facts,
    pub(crate) wording: Wording,
    pub(crate) regular: Option<Arc<Regular>>,
    pub(crate) dfas: Vec<OnceLock<Result<Dfa, Exhausted>>>,
    pub(crate) pattern: Option<Pattern>,
    pub(crate) automaton: Option<Automaton>,
}

impl Document {
    /// The next version of a file. It is the same as if it were read afresh, but has what still holds of
    /// the `earlier` one. That is taken if it can be patched, which is quickest if nobody else has it.
    pub fn edited(
        text: String,
        dialect: Dialect,
        settings: Settings,
        cancel: Cancel,
        earlier: &mut Option<Arc<Document>>,
    ) -> Document {
        let source = dialect.parse(text, earlier.as_ref().map(|earlier| &earlier.source));
        let facts = earlier.as_ref().map(|earlier| earlier.facts.clone()).unwrap_or_default();
        let patch = earlier
            .as_ref()
            .filter(|earlier| earlier.dialect == dialect && earlier.settings == settings)
            .and_then(|earlier| Patch::between(&earlier.file, &earlier.source, &source));
        let patched = patch.and_then(|patch| {
            let (file, model) = match Arc::try_unwrap(earlier.take()?) {
                Ok(own) => (own.file, own.model?),
                Err(shared) => (shared.file.clone(), shared.model.clone()?),
            };
            let (file, start) = (patch.apply(file, &source, dialect)?, settings.start.as_deref());
            let model = lower_again(source.text(), &file, start, model, &patch).ok()?;
            Some((file, model))
        });
        let document = match patched {
            Some((file, model)) => Document {
                model: Some(model),
                ..Document::bare(source, file, dialect, settings, cancel)
            },
            None => Document::new(source, dialect, settings, cancel),
        };
        Document { facts: facts.carried_to(&document), ..document }
    }

    fn bare(
        source: Source,
        file: File,
        dialect: Dialect,
        settings: Settings,
        cancel: Cancel,
    ) -> Document {
        let (model, facts, wording, regular, dfas, pattern, automaton) = Default::default();
        Document {
            source,
            dialect,
            settings,
            cancel,
            file,
            model,
            facts,
            wording,
            regular,
            dfas,
            pattern,
            automaton,
        }
    }

    pub(crate) fn new(
        source: Source,
        dialect: Dialect,
        settings: Settings,
        cancel: Cancel,
    ) -> Document {
        let file = sentential_syntax::read(&source, dialect);
        Document::of_file(source, file, dialect, settings, cancel)
    }

    fn of_file(
        source: Source,
        mut file: File,
        dialect: Dialect,
        settings: Settings,
        cancel: Cancel,
    ) -> Document {
        if let Some(problem) = too_many_pieces(&file) {
            file = File::refused(problem, file.likelihood);
        }
        let pattern = (dialect == Dialect::Regular).then(|| Pattern::of(&file)).flatten();
        let has_rules = pattern.is_none() && dialect != Dialect::Machine;
        let pattern =
            pattern.and_then(|pattern| pattern.map_err(|problem| file.problems.push(problem)).ok());
        let regular = (has_rules && dialect == Dialect::Regular).then(|| {
            Arc::new(Regular::new(
                &mut file,
                &mut Budget::new(AUTOMATON_STEPS.saturating_mul(settings.effort), &cancel),
            ))
        });
        let automaton = Automaton::new(&file, &settings);
        let document = Document {
            regular,
            pattern,
            automaton,
            ..Document::bare(source, file, dialect, settings, cancel)
        };
        if has_rules { document.lowered() } else { document }
    }

    fn lowered(mut self) -> Document {
        let model = lower(
            self.source.text(),
            &self.file,
            self.regular.as_deref(),
            self.settings.start.as_deref(),
        );
        self.model = model.map_err(|problem| self.file.problems.push(problem)).ok().flatten();
        self.dfas = self
            .regular
            .iter()
            .flat_map(|regular| &regular.definitions)
            .map(|_| OnceLock::new())
            .collect();
        self
    }

    /// The same rules with another start.
    pub(crate) fn starting_from(&self, name: &str) -> Document {
        let settings = Settings { start: Some(name.to_owned()), ..self.settings.clone() };
        let bare = Document::bare(
            self.source.clone(),
            self.file.clone(),
            self.dialect,
            settings,
            self.cancel.clone(),
        );
        Document { regular: self.regular.clone(), ..bare }.lowered()
    }

    pub fn parse(text: &str, dialect: Dialect, settings: Settings) -> Document {
        Document::new(dialect.parse(text, None), dialect, settings, Cancel::default())
    }

    /// A JFLAP file as the text of one of our own kinds; or, if it is malformed, as it is.
    pub fn of_jflap(xml: &str, settings: Settings) -> Document {
        match import(xml) {
            Ok((text, dialect)) => Document::parse(&text, dialect, settings),
            Err((at, message)) => {
                let file = File::refused(
                    Problem::syntax(Span::new(at, xml.ceil_char_boundary(at + 1)), message),
                    Likelihood::Grammar,
                );
                Document::of_file(
                    Source::unparsed(xml),
                    file,
                    Dialect::Bnf,
                    settings,
                    Cancel::default(),
                )
            }
        }
    }

    /// Another text of the same kind, read under the same settings.
    pub(crate) fn sibling(&self, text: &str) -> Document {
        let dialect = if self.dialect == Dialect::Yacc { Dialect::Bnf } else { self.dialect };
        Document::new(
            dialect.parse(text, None),
            dialect,
            Settings { start: None, ..self.settings.clone() },
            self.cancel.clone(),
        )
    }

    pub fn text(&self) -> &str {
        self.source.text()
    }

    pub fn likelihood(&self) -> Likelihood {
        self.file.likelihood
    }

    /// How much of its budget the running search has spent.
    pub fn percent_searched(&self) -> u8 {
        self.cancel.percent_done()
    }

    /// Whether anything that defines a language could be read.
    pub fn has_rules(&self) -> bool {
        self.level().is_some()
    }

    /// The type in the Chomsky hierarchy that the file's form shows.
    pub(crate) fn level(&self) -> Option<u8> {
        let of_model = self
            .model
            .as_ref()
            .map(|model| if self.regular.is_some() { 3 } else { model.level.number() });
        of_model.or(self.automaton.as_ref().map(Automaton::level)).or(self
            .pattern
            .as_ref()
            .map(|pattern| if pattern.repeated().is_some() { 1 } else { 3 }))
    }

    /// Where findings about the whole file are placed.
    pub(crate) fn start_span(&self) -> Span {
        let of_model = self
            .model
            .as_ref()
            .map(|model| &model.nonterminals[model.start])
            .filter(|start| !start.rules.is_empty())
            .map(|start| start.span);
        let of_machine = self
            .automaton
            .as_ref()
            .map(|automaton| automaton.places[automaton.machine.starts[0]].0);
        of_model
            .or(of_machine)
            .or(self.pattern.as_ref().map(|pattern| pattern.span))
            .or(self.file.rules.first().map(|rule| rule.head_span()))
            .unwrap_or_default()
    }

    pub(crate) fn alphabet(&self) -> Alphabet<'_> {
        let own = self
            .rules()
            .map(|rules| rules.alphabet)
            .or(self.automaton.as_ref().map(|automaton| automaton.alphabet()));
        own.unwrap_or(Alphabet { letters: &[], characters: true, glued: true, quote: '"' })
    }

    /// The machine, if it is finite and deterministic, and all of it was read.
    pub(crate) fn whole_dfa(&self) -> Option<&Automaton> {
        let is_dfa = |own: &&Automaton| own.machine.kind == Kind::Finite && own.is_deterministic();
        self.automaton.as_ref().filter(|_| self.file.is_whole()).filter(is_dfa)
    }

    /// Fails if a job would go on from a part of the file.
    pub(crate) fn ensure_whole(&self) -> Result<(), Refusal> {
        match self.regular.iter().flat_map(|regular| &regular.recursive).next() {
            _ if !self.file.is_whole() || !self.has_rules() => {
                Refusal::because("the file has an error that must be fixed first")
            }
            Some(group) => Refusal::because(format!(
                "`{}` uses itself, which a regular definition cannot",
                self.rule_name(group[0])
            )),
            None => Ok(()),
        }
    }

    /// Fails if the start that the settings name is not defined.
    pub fn check_start(&self) -> Result<(), Refusal> {
        let Some(start) = self
            .settings
            .start
            .as_ref()
            .filter(|start| self.has_rules() && self.locate(start).is_err())
        else {
            return Ok(());
        };
        let definitions = self.definitions();
        let meant = nearest(start, definitions.iter().map(|definition| definition.name.as_str()));
        Refusal::because(format!(
            "the start symbol `{start}` has no rule{}",
            meant.map_or(String::new(), |name| format!("; did you mean `{name}`?"))
        ))
    }

    /// A budget of `steps` times the effort.
    pub(crate) fn budget(&self, steps: u64) -> Budget {
        Budget::new(steps.saturating_mul(self.settings.effort), &self.cancel)
    }
}
