//! Arguments whose values come from a table.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use sentential_analysis::Medium;

pub fn one_of<T: Copy + Send + Sync + 'static>(
    table: impl IntoIterator<Item = (T, impl Into<PossibleValue>)>,
) -> impl TypedValueParser<Value = T> {
    let table: Vec<(T, PossibleValue)> =
        table.into_iter().map(|(value, name)| (value, name.into())).collect();
    PossibleValuesParser::new(table.iter().map(|entry| entry.1.clone())).try_map(move |name| {
        table
            .iter()
            .find(|entry| entry.1.get_name() == name)
            .map(|entry| entry.0)
            .ok_or("no such value")
    })
}

/// The formats for a result that is more than one picture.
pub fn written_medium() -> impl TypedValueParser<Value = Medium> {
    one_of(Medium::ALL.into_iter().filter(|entry| !matches!(entry.0, Medium::Svg | Medium::Dot)))
}
