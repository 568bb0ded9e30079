//! An editor takes longer to take in thousands of findings than the server does to make them. So
//! a key is answered with the info findings around it, many screens' worth, and the rest follow later.

use sentential_syntax::Span;

const MOST: usize = 300;

/// The offset at which the user types.
#[derive(Clone, Copy, Debug)]
pub struct Focus(pub usize);

impl Focus {
    /// Keeps the nearest of the items that have a span, and all the others, in their order.
    pub(crate) fn retain<T>(self, items: &mut Vec<T>, span: impl Fn(&T) -> Option<Span>) {
        let distance = |item: &T| Some(span(item)?.start.abs_diff(self.0));
        let mut distances: Vec<usize> = items.iter().filter_map(distance).collect();
        if distances.len() > MOST {
            let reach = *distances.select_nth_unstable(MOST - 1).1;
            items.retain(|item| distance(item).is_none_or(|distance| distance <= reach));
        }
    }
}
