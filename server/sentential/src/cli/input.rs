//! From a path on the command line to a document.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use sentential_analysis as analysis;
use sentential_analysis::{
    Diagnostic, Document, Format, Likelihood, Notation, Part, Settings, Verified,
};

use super::choice::one_of;
use super::output::tell;
use super::report;
use crate::config::{Configs, MAX_EFFORT};
use crate::controls::{CONTROLS, refused};
use crate::discover::Target;
use crate::files;
use crate::folder::Beside;
use sentential_analysis::Encoding;

#[derive(clap::Args)]
#[command(next_help_heading = "Common options")]
pub struct Options {
    /// Use this start symbol instead of the file's
    #[arg(long, global = true, value_name = "NAME")]
    start: Option<String>,
    /// Multiply every search budget [default: 1]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MAX_EFFORT))]
    effort: Option<u64>,
    /// Read a file in this notation, unless it has a `%notation`; write an expression in it
    #[arg(long, global = true, value_name = "NAME", value_parser = one_of(Notation::CHOICES.map(|one| (one, one.name()))))]
    notation: Option<Notation>,
    /// The name of the file that `-` stands for, which gives its kind and its sentential.toml
    #[arg(long, global = true, value_name = "PATH")]
    stdin_name: Option<PathBuf>,
}

pub struct Input {
    pub path: PathBuf,
    /// What to call it in messages.
    pub name: String,
    pub encoding: Encoding,
    pub document: Document,

    settings: Settings,
}

impl Options {
    /// Reads a file. `None` if it was found in a folder and is not a grammar.
    pub fn read(
        &self,
        target: &Target,
        adjust: impl FnOnce(&mut Settings),
    ) -> Result<Option<Input>> {
        self.read_as(target, Format::fallback(), adjust)
    }

    /// The same, with the format for a file whose name gives none.
    pub fn read_as(
        &self,
        target: &Target,
        fallback: &'static Format,
        adjust: impl FnOnce(&mut Settings),
    ) -> Result<Option<Input>> {
        let stands_for = self.stdin_name.as_deref().filter(|_| files::is_stdin(&target.path));
        let shown = stands_for.unwrap_or(&target.path);
        let format = files::format_of(shown).unwrap_or(fallback);
        let is_wanted =
            |document: &Document| target.named || document.likelihood() == Likelihood::Grammar;
        let bytes = files::read_bytes(&target.path)?;
        // What can be made out of a damaged file tells whether it is a grammar, and so worth an error.
        let legible =
            || String::from_utf8_lossy(&bytes).replace(['\0', char::REPLACEMENT_CHARACTER], "");
        let (text, encoding) = match Encoding::decode(&bytes) {
            Err(_) if !is_wanted(&Document::parse(&legible(), format, Settings::default())) => {
                return Ok(None);
            }
            decoded => {
                decoded.map_err(anyhow::Error::msg).with_context(|| files::cannot_read(shown))?
            }
        };
        let mut settings = Settings {
            start: self.start.clone(),
            ascii: encoding == Encoding::Windows1252,
            controls: CONTROLS,
            ..Settings::default()
        };
        stands_for
            .map_or(Ok(target.config.clone()), |path| Configs::default().above(path))?
            .keys
            .apply(&mut settings)?;
        settings.effort = self.effort.unwrap_or(settings.effort);
        settings.notation = self.notation.or(settings.notation);
        adjust(&mut settings);
        settings.companions =
            Beside::new(shown, Vec::new()).companions(shown, format, &text).into();
        let document = Document::parse(&text, format, settings.clone());
        Ok(is_wanted(&document).then(|| Input {
            path: target.path.clone(),
            name: shown.display().to_string(),
            encoding,
            document,
            settings,
        }))
    }

    /// Reads the one file that a command works on, and tells the user of any trouble in reading it.
    pub fn open(&self, path: &Path) -> Result<Input> {
        let target =
            Target { path: path.to_owned(), config: Configs::default().above(path)?, named: true };
        let input = self.read(&target, |_| {})?.with_context(|| files::cannot_read(path))?;
        analysis::check_start(&input.document)
            .map_err(refused)
            .with_context(|| format!("in {}", input.name))?;
        let problems = analysis::reading_problems(&input.document);
        for file in input.findings(problems).iter().filter(|file| !file.diagnostics.is_empty()) {
            tell(report::human::file(file, false).trim_end());
        }
        if !input.document.has_rules() {
            bail!("{} holds no grammar that can be read", input.name);
        }
        Ok(input)
    }
}

impl Input {
    /// Those of the file itself, and then of each other that it needs and that has any.
    pub fn findings(&self, diagnostics: Vec<Diagnostic>) -> Vec<report::Findings> {
        let document = &self.document;
        let of_file = |(part, found): (Option<&Part>, _)| match part {
            Some(Part { file_name, span }) => {
                let path = Path::new(&self.name).with_file_name(file_name);
                report::Findings::new(&path.display().to_string(), span.of(document.text()), found)
            }
            None => report::Findings::new(&self.name, document.own_text(), found),
        };
        analysis::by_file(document, diagnostics).into_iter().map(of_file).collect()
    }

    /// Puts another text in the document's place, in memory only.
    pub fn revise(&mut self, edit: &Verified) {
        self.document = Document::parse(edit.text(), self.document.format, self.settings.clone());
    }

    /// For the end of the process, which frees the memory far quicker than dropping does.
    pub fn leave(self) {
        std::mem::forget(self);
    }

    pub fn write(&self, edit: &Verified) -> Result<()> {
        if files::is_stdin(&self.path) {
            bail!("standard input cannot be written back");
        }
        if let Some(would_lose) = self.document.format.editing.loss() {
            bail!(
                "{} is {}, which is never rewritten in place: its {would_lose} would be lost",
                self.name,
                self.document.format.a_file()
            );
        }
        files::replace(&self.path, edit.text(), self.encoding)
    }
}
