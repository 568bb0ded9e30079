//! The limits that every reader keeps.

use crate::problem::Parsed;
use crate::{Problem, Span};

/// The most bytes in a file.
pub const MAX_FILE_SIZE: usize = 64 << 20;

/// The deepest nesting of brackets.
pub const MAX_NESTING: usize = 200;
/// The largest count in `x{m,n}`.
const MAX_COUNT: u32 = 10_000;

/// The most postfix operators on one item.
const MAX_STACKED: usize = 3;

pub(crate) fn check_stacking(span: Span, operators: usize) -> Parsed<()> {
    if operators > MAX_STACKED {
        let message = format!("more operators follow one item than the limit of {MAX_STACKED}");
        return Err(Problem::limit(span, message).into());
    }
    Ok(())
}

pub(crate) fn check_depth(span: Span, depth: usize) -> Parsed<()> {
    if depth > MAX_NESTING {
        Err(Problem::limit(
            span,
            format!("brackets are nested deeper than the limit of {MAX_NESTING}"),
        )
        .into())
    } else {
        Ok(())
    }
}

pub(crate) fn check_count(span: Span, min: u32, max: Option<u32>) -> Parsed<()> {
    match max {
        _ if min.max(max.unwrap_or(0)) > MAX_COUNT => {
            Err(Problem::limit(span, format!("a count is above the limit of {MAX_COUNT}")).into())
        }
        Some(max) if max < min => Err(Problem::syntax(
            span,
            format!("the least count, {min}, is above the greatest, {max}"),
        )
        .into()),
        _ => Ok(()),
    }
}
