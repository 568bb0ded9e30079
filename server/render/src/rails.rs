//! Railroad diagrams.

use railroad::svg::HDir;
use railroad::{
    Choice, Comment, Empty, Node, NonTerminal, Repeat, Sequence, SimpleEnd, SimpleStart, Terminal,
};

use crate::canvas::{Canvas, escape};

#[derive(Clone, Debug)]
pub enum Rail {
    /// In a round box.
    Literal(String),
    /// In a square box.
    Reference(String),
    Sequence(Vec<Rail>),
    Choice(Vec<Rail>),
    /// Once or more, with a remark on the way back.
    Loop(Box<Rail>, Option<String>),
}

fn node(rail: &Rail) -> Box<dyn Node> {
    let printable = |text: &str| text.replace(char::is_control, "\u{fffd}");
    match rail {
        Rail::Literal(text) => Box::new(Terminal::new(printable(text))),
        Rail::Reference(text) => Box::new(NonTerminal::new(printable(text))),
        Rail::Sequence(parts) if parts.is_empty() => Box::new(Empty),
        Rail::Sequence(parts) => Box::new(Sequence::new(parts.iter().map(node).collect())),
        Rail::Choice(parts) => Box::new(Choice::new(parts.iter().map(node).collect())),
        Rail::Loop(inner, Some(remark)) => {
            Box::new(Repeat::new(node(inner), Comment::new(remark.clone())))
        }
        Rail::Loop(inner, None) => Box::new(Repeat::new(node(inner), Empty)),
    }
}

pub(crate) fn draw(canvas: &mut Canvas, rules: &[(String, Rail)]) {
    for (name, rail) in rules {
        let top = canvas.height as i64 + 26;
        let track: Sequence<Box<dyn Node>> =
            Sequence::new(vec![Box::new(SimpleStart), node(rail), Box::new(SimpleEnd)]);
        canvas.content.push_str(&format!(
            "<text class=\"left\" x=\"4\" y=\"{}\">{}</text>{}",
            top - 8,
            escape(name),
            // The library begins each label with a line break, which would show as a space.
            track.draw(12, top, HDir::LTR).to_string().replace(">\n", ">")
        ));
        canvas.cover(
            (12 + track.width()).max(8 * name.len() as i64) as f64,
            (top + track.height()) as f64,
        );
    }
}
