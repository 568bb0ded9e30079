//! Trees of labels, and their drawing as text.

use unicode_width::UnicodeWidthStr;

/// The widest that two drawings may be to stand side by side.
const MAX_WIDTH: usize = 96;

#[derive(Clone, Debug, Default)]
pub struct Vertex {
    pub label: String,
    pub children: Vec<usize>,
    /// It is where this tree differs from its rival.
    pub marked: bool,
}

/// The root comes first, and a parent before its children.
#[derive(Clone, Debug, Default)]
pub struct Drawing(pub Vec<Vertex>);

impl Drawing {
    pub fn add(&mut self, parent: Option<usize>, vertex: Vertex) -> usize {
        let index = self.0.len();
        if let Some(parent) = parent {
            self.0[parent].children.push(index);
        }
        self.0.push(vertex);
        index
    }

    /// An outline of at most `most` lines and a last one of dots. Only children share a line.
    pub fn lines(&self, most: usize) -> Vec<String> {
        let mut lines = Vec::new();
        let mut todo = vec![(0, String::new(), String::new())];
        while let Some((mut at, mut line, mut margin)) = todo.pop() {
            if lines.len() == most {
                lines.push("…".to_owned());
                break;
            }
            let start = line.width();
            let mut column = start;
            let mut links = 0;
            loop {
                let vertex = &self.0[at];
                line.push_str(&vertex.label);
                line.push_str(if vertex.marked { "•" } else { "" });
                match vertex.children[..] {
                    [only] if links < 3 || self.0[only].children.is_empty() => {
                        line.push_str(" ─ ");
                        at = only;
                        column = line.width();
                        links += 1;
                    }
                    _ => break,
                }
            }
            lines.push(line);
            margin.push_str(&" ".repeat(column - start));
            for (i, &child) in self.0[at].children.iter().rev().enumerate() {
                let (branch, below) =
                    if i == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
                todo.push((child, format!("{margin}{branch}"), format!("{margin}{below}")));
            }
        }
        lines
    }
}

pub fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// Two blocks of lines beside each other, or one below the other if they are too wide.
pub fn side_by_side([left, right]: [Vec<String>; 2]) -> String {
    let width = |lines: &[String]| lines.iter().map(|line| line.width()).max().unwrap_or(0);
    let column = width(&left) + 4;
    if column + width(&right) > MAX_WIDTH {
        return format!("{}\n\n{}", left.join("\n"), right.join("\n"));
    }
    let cell = |lines: &[String], i: usize| lines.get(i).cloned().unwrap_or_default();
    let row =
        |i| format!("{}{}", padded(&cell(&left, i), column), cell(&right, i)).trim_end().to_owned();
    (0..left.len().max(right.len())).map(row).collect::<Vec<_>>().join("\n")
}
