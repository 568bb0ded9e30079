//! One version of a file of any kind.

use std::sync::{Arc, OnceLock};

use sentential_syntax::ast::{File, FileKind, Likelihood};
use sentential_syntax::{Companions, Edit, Format, Part, Source, Span, Syntax, apply_edits};
use sentential_theory::Cancel;
use sentential_theory::ambiguity::Verdict;
use sentential_theory::machine::Kind;

use super::alphabet::Alphabet;
use super::atoms::too_many_pieces;
use super::definitions::{Definitions, LoweredDefinitions, MAX_ROOTS};
use super::grammar::lower::incremental::lower_patched;
use super::grammar::model::Model;
use super::grammar::view::{ContextFree, Lowered, Rules};
use super::input::Input;
use super::machine::automaton::Automaton;
use super::machine::lower::read_automaton;
use super::pattern::Pattern;
use super::refusal::Refusal;
use super::regular::expressions::{AUTOMATON_STEPS, Regular};
use super::settings::Settings;

/// What a file can be.
pub(crate) enum Content {
    /// Nothing that defines a language could be read.
    Unread,
    Grammar(Box<Lowered>),
    Regular(Box<LoweredDefinitions>),
    Pattern(Pattern),
    Machine(Box<Automaton>),
}

/// Immutable. Once its [`Cancel`] is raised, its searches give up, and their results are void.
pub struct Document {
    input: Input,
    pub(crate) content: Content,
    /// The other entry points of a grammar.
    entry_points: OnceLock<Vec<Document>>,
}

/// The most entry points that are searched to no end, and the most bytes of text in all of them.
const MAX_UNDECIDED: usize = 2;
const MAX_ENTRY_TEXT: usize = 8 << 20;

impl std::ops::Deref for Document {
    type Target = Input;

    fn deref(&self) -> &Input {
        &self.input
    }
}

impl Content {
    /// Adds to the file the problems that only lowering finds.
    fn of(input: &mut Input) -> Content {
        if let Some(problem) = too_many_pieces(&input.file) {
            input.syntax.file = File::refused(problem, input.file.likelihood);
        }
        match input.kind {
            FileKind::Grammar => Lowered::new(input, None)
                .map_or(Content::Unread, |lowered| Content::Grammar(Box::new(lowered))),
            FileKind::Machine => read_automaton(&input.file, &input.settings)
                .map_or(Content::Unread, |automaton| Content::Machine(Box::new(automaton))),
            FileKind::Regular => match Pattern::of(&input.file) {
                Some(Ok(pattern)) => Content::Pattern(pattern),
                Some(Err(problem)) => {
                    input.syntax.file.problems.push(problem);
                    Content::Unread
                }
                None => {
                    let budget = &mut input.budget(AUTOMATON_STEPS);
                    let regular = Arc::new(Regular::new(&mut input.syntax.file, budget));
                    Content::Regular(Box::new(LoweredDefinitions::new(input, regular)))
                }
            },
        }
    }
}

impl Document {
    pub fn parse(text: &str, format: &'static Format, settings: Settings) -> Document {
        Document::new(Input {
            syntax: Syntax::read(text, format, &settings.companions, settings.notation),
            settings,
            cancel: Cancel::default(),
        })
    }

    fn new(mut input: Input) -> Document {
        let content = Content::of(&mut input);
        Document::of(input, content)
    }

    fn of(input: Input, content: Content) -> Document {
        Document { input, content, entry_points: OnceLock::new() }
    }

    /// The next version of a file. It is the same as if it were read afresh, but has what still holds of
    /// the `earlier` one. That is taken if it can be patched, which is quickest if nobody else has it.
    pub fn edited(
        text: String,
        format: &'static Format,
        settings: Settings,
        cancel: Cancel,
        earlier: &mut Option<Arc<Document>>,
    ) -> Document {
        if format.is_linked() {
            let syntax = Syntax::read(&text, format, &settings.companions, settings.notation);
            return Document::new(Input { syntax, settings, cancel });
        }
        let source = format.source(text, earlier.as_ref().map(|earlier| &earlier.syntax));
        let facts = earlier
            .as_ref()
            .and_then(|earlier| earlier.rules())
            .map(|rules| rules.lowered.facts.clone());
        let mut document = match Document::patched(earlier, &source, format, &settings) {
            Some((syntax, model)) => Document::of(
                Input { syntax, settings, cancel },
                Content::Grammar(Box::new(Lowered::of_model(model))),
            ),
            None => {
                let syntax = Syntax::of_source(source, format, settings.notation);
                Document::new(Input { syntax, settings, cancel })
            }
        };
        let basis = document.context_free().and_then(|cf| cf.basis());
        if let Content::Grammar(lowered) = &mut document.content {
            lowered.facts = facts.unwrap_or_default().carried_to(basis);
        }
        document
    }

    /// The tree and the model of the new text, if one line of the earlier grammar is all that changed.
    fn patched(
        earlier: &mut Option<Arc<Document>>,
        source: &Source,
        format: &Format,
        settings: &Settings,
    ) -> Option<(Syntax, Model)> {
        let same = earlier
            .as_ref()
            .filter(|earlier| earlier.format == format && earlier.settings == *settings)?;
        let patch = same.patch_to(source)?;
        let (syntax, model) = match Arc::try_unwrap(earlier.take()?) {
            Ok(Document { input, content: Content::Grammar(lowered), .. }) => {
                (input.syntax, lowered.model)
            }
            Ok(_) => return None,
            Err(shared) => (shared.syntax.clone(), shared.rules()?.model.clone()),
        };
        let syntax = syntax.patched(&patch, source)?;
        let model =
            lower_patched(syntax.text(), &syntax.file, settings.start.as_deref(), model, &patch);
        Some((syntax, model.ok()?))
    }

    /// The same file with another start.
    pub(crate) fn starting_from(&self, name: &str) -> Document {
        let mut input = self.input.clone();
        input.settings.start = Some(name.to_owned());
        let Content::Regular(definitions) = &self.content else { return Document::new(input) };
        let definitions = LoweredDefinitions::new(&mut input, definitions.regular.clone());
        Document::of(input, Content::Regular(Box::new(definitions)))
    }

    /// The file once from each of its [other roots](Definitions::other_root_rules).
    pub(crate) fn other_roots(&self) -> impl Iterator<Item = Document> {
        let rules = self.definitions().into_iter().flat_map(Definitions::other_root_rules);
        rules.take(MAX_ROOTS).map(|rule| self.starting_from(self.file.rule_name(rule)))
    }

    /// The grammar once from each of its [other entry points](Rules::other_entry_points), as far as
    /// they are searched. Each has its verdict.
    pub(crate) fn searched_entry_points(&self) -> &[Document] {
        self.entry_points.get_or_init(|| {
            let Some(rules) = self.rules() else { return Vec::new() };
            let most = MAX_ROOTS.min(MAX_ENTRY_TEXT / self.text().len().max(1));
            let mut searched = Vec::new();
            let mut undecided = 0;
            for n in rules.other_entry_points().into_iter().take(most) {
                let entry = self.starting_from(&rules.model.nonterminals[n].name);
                undecided += usize::from(
                    entry
                        .context_free()
                        .is_some_and(|cf| matches!(cf.verdict(), Verdict::Unknown { .. })),
                );
                searched.push(entry);
                if undecided == MAX_UNDECIDED || self.cancel.is_cancelled() {
                    break;
                }
            }
            searched
        })
    }

    /// Fails if a new file of another kind could not have the same sentences.
    pub(crate) fn ensure_convertible(&self) -> Result<(), Refusal> {
        self.ensure_whole()?;
        if self.file.has_lexer() {
            return Err(Refusal::Unsuitable(
                "the file has a lexer, which the result could not keep".to_owned(),
            ));
        }
        if self.file.recogniser.is_some() {
            return Err(Refusal::Unsuitable(
                "the file's tokens come from a lexer that is not at hand".to_owned(),
            ));
        }
        match self.conditions().next() {
            Some(part) => Err(Refusal::Unsuitable(format!(
                "the meaning of {part} is not known, so the result could not keep it"
            ))),
            None => Ok(()),
        }
    }

    /// What an edit makes of this file, read under the same settings. If the format is never edited,
    /// that is a new file in our own.
    pub(crate) fn sibling(&self, text: &str) -> Document {
        let format = if self.is_editable() { self.format } else { Format::ours(self.kind) };
        Document::new(Input {
            syntax: Syntax::read(text, format, &Companions::default(), self.settings.notation),
            settings: Settings { start: None, ..self.settings.clone() },
            cancel: self.cancel.clone(),
        })
    }

    /// The same, but a start that the settings name still holds.
    pub(crate) fn same_but(&self, text: &str) -> Document {
        let sibling = self.sibling(text);
        match &self.settings.start {
            Some(start) => sibling.starting_from(start),
            None => sibling,
        }
    }

    /// What these edits make of the file and its companions, in their own format.
    pub(crate) fn revised(&self, edits: &[Edit]) -> Document {
        let edited = |part: Option<&Part>, text: &str| {
            let located = edits.iter().map(|edit| (self.locate(edit.span), &edit.text));
            let own = located.filter(|((home, _), _)| *home == part);
            apply_edits(
                text,
                &own.map(|((_, span), text)| Edit::new(span, text)).collect::<Vec<_>>(),
            )
        };
        let others = self.parts.iter().skip(1);
        let files = others
            .map(|part| (part.file_name.clone(), edited(Some(part), part.span.of(self.text()))));
        let companions = Companions {
            own_name: self.settings.companions.own_name.clone(),
            files: files.collect(),
        };
        Document::new(Input {
            syntax: Syntax::read(
                &edited(None, self.own_text()),
                self.format,
                &companions,
                self.settings.notation,
            ),
            settings: Settings { companions: Arc::new(companions), ..self.settings.clone() },
            cancel: self.cancel.clone(),
        })
    }

    /// Of a grammar, or of regular definitions, which are lowered to one.
    pub(crate) fn rules(&self) -> Option<Rules<'_>> {
        match &self.content {
            Content::Grammar(lowered) => Some(Rules::new(self, lowered, None)),
            Content::Regular(_) => self.definitions()?.rules(),
            _ => None,
        }
    }

    pub(crate) fn context_free(&self) -> Option<ContextFree<'_>> {
        self.rules()?.context_free()
    }

    pub(crate) fn definitions(&self) -> Option<Definitions<'_>> {
        match &self.content {
            Content::Regular(lowered) => Some(Definitions::new(self, lowered)),
            _ => None,
        }
    }

    pub(crate) fn regular(&self) -> Option<&Regular> {
        Some(self.definitions()?.regular)
    }

    pub(crate) fn pattern(&self) -> Option<&Pattern> {
        match &self.content {
            Content::Pattern(pattern) => Some(pattern),
            _ => None,
        }
    }

    pub(crate) fn automaton(&self) -> Option<&Automaton> {
        match &self.content {
            Content::Machine(automaton) => Some(automaton),
            _ => None,
        }
    }

    /// Fails if a job would go on from a part of the file.
    pub(crate) fn ensure_whole(&self) -> Result<(), Refusal> {
        if !self.file.is_whole() || !self.has_rules() {
            return Err(Refusal::HasErrors);
        }
        match self.regular().and_then(|regular| regular.recursive.first()) {
            Some(group) => Err(Refusal::Unsuitable(format!(
                "`{}` uses itself, which a regular definition cannot",
                self.file.rule_name(group[0])
            ))),
            None => Ok(()),
        }
    }

    /// The rules, for a job that must not go on from a part of the file.
    pub(crate) fn whole(&self) -> Result<Rules<'_>, Refusal> {
        self.ensure_whole()?;
        self.rules().ok_or(Refusal::NeedsGrammar)
    }

    pub(crate) fn whole_context_free(&self) -> Result<ContextFree<'_>, Refusal> {
        let rules = self.whole()?;
        let level = rules.model.level.number();
        rules.context_free().ok_or_else(|| {
            Refusal::Unsuitable(format!(
                "this needs a context-free grammar, and this one is of type {level}"
            ))
        })
    }

    /// Whether these are whole regular definitions, and no pattern with variables.
    pub fn has_plain_definitions(&self) -> bool {
        self.regular().is_some() && self.ensure_whole().is_ok()
    }

    pub fn likelihood(&self) -> Likelihood {
        self.file.likelihood
    }

    /// Whether anything that defines a language could be read.
    pub fn has_rules(&self) -> bool {
        self.level().is_some()
    }

    /// The type in the Chomsky hierarchy that the file's form shows.
    pub(crate) fn level(&self) -> Option<u8> {
        match &self.content {
            Content::Unread => None,
            Content::Grammar(lowered) => Some(lowered.model.level.number()),
            Content::Regular(_) => self.rules().map(|_| 3),
            Content::Pattern(pattern) => Some(if pattern.repeated().is_some() { 1 } else { 3 }),
            Content::Machine(automaton) => Some(match automaton.machine.kind {
                Kind::Finite => 3,
                Kind::Pushdown { .. } => 2,
                Kind::Turing { bounded, .. } => u8::from(bounded),
            }),
        }
    }

    /// Where findings about the whole file are placed.
    pub(crate) fn start_span(&self) -> Span {
        match &self.content {
            Content::Pattern(pattern) => return pattern.span,
            Content::Machine(automaton) => {
                return automaton.place(automaton.machine.starts[0]).span;
            }
            _ => {}
        }
        let start = self.rules().map(|rules| &rules.model.nonterminals[rules.model.start]);
        match start.filter(|start| !start.rules.is_empty()) {
            Some(start) => start.span,
            None => self.file.rules.first().map(|rule| rule.head_span()).unwrap_or_default(),
        }
    }

    pub(crate) fn alphabet(&self) -> Alphabet<'_> {
        match (self.rules(), self.automaton()) {
            (Some(rules), _) => rules.alphabet,
            (_, Some(automaton)) => automaton.alphabet(),
            _ => Alphabet { letters: &[], characters: true, glued: true, quote: '"' },
        }
    }
}
