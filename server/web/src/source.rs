//! One of the page's two texts.

use std::sync::Arc;

use sentential_analysis::{Cancel, Controls, Document, Folder, Format, Refusal, Settings};
use serde::Deserialize;

const CONTROLS: Controls = Controls {
    effort: "`--effort` on the command line",
    conversion: "“Convert to a grammar” under Steps",
};

pub fn refused(refusal: Refusal) -> String {
    refusal.message(CONTROLS)
}

#[derive(Clone, Default, Deserialize, PartialEq)]
pub struct Source {
    /// Its extension gives the format.
    pub name: String,
    pub text: String,
}

impl Source {
    /// The other text stands for the file beside it, where ANTLR looks for a lexer or an import.
    pub fn read(&self, other: &Source, earlier: &mut Option<Arc<Document>>) -> Document {
        let extension = self.name.rsplit_once('.').map_or("", |(_, extension)| extension);
        let format = Format::of_extension(extension).unwrap_or(Format::fallback());
        let companions = format.companions(&self.name, &self.text, other).into();
        let settings = Settings { controls: CONTROLS, companions, ..Settings::default() };
        earlier.take_if(|earlier| earlier.format != format);
        Document::edited(self.text.clone(), format, settings, Cancel::default(), earlier)
    }
}

impl Folder for Source {
    fn file_names(&self) -> Vec<String> {
        vec![self.name.clone()]
    }

    fn read(&self, file_name: &str) -> Option<String> {
        (file_name == self.name).then(|| self.text.clone())
    }
}
