//! Graphs of states and boxes, and their listing as text.

use indexmap::IndexMap;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Box,
    /// A box with a conflict in it.
    Marked,
    State,
    Accepting,
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// A label's first line names the node.
    pub nodes: Vec<(String, Shape)>,
    pub starts: Vec<usize>,
    /// The labels between each two nodes.
    pub edges: IndexMap<(usize, usize), Vec<String>>,
}

impl Graph {
    /// The most nodes, and edges, that are laid out.
    pub const MAX_NODES: usize = 60;
    pub const MAX_EDGES: usize = 200;

    pub fn connect(&mut self, from: usize, to: usize, label: Option<String>) {
        self.edges.entry((from, to)).or_default().extend(label);
    }

    pub(crate) fn label(labels: &[String]) -> String {
        labels.join(if labels.iter().all(|label| label.width() <= 3) { ", " } else { "\n" })
    }

    /// Keeps the nodes nearest to one, as many as can be drawn, and tells how many are left out.
    pub fn keep_around(&mut self, centre: usize) -> usize {
        if self.nodes.len() <= Graph::MAX_NODES && self.edges.len() <= Graph::MAX_EDGES {
            return 0;
        }
        let mut kept = indexmap::IndexSet::from([centre]);
        let mut next = 0;
        while let Some(&node) = kept.get_index(next).filter(|_| kept.len() < Graph::MAX_NODES / 2) {
            let neighbours = self.edges.keys().filter_map(|&(from, to)| {
                (from == node).then_some(to).or((to == node).then_some(from))
            });
            kept.extend(neighbours);
            next += 1;
        }
        kept.truncate(Graph::MAX_NODES / 2);
        let left_out = self.nodes.len() - kept.len();
        let edges = self.edges.iter().filter_map(|((from, to), labels)| {
            Some(((kept.get_index_of(from)?, kept.get_index_of(to)?), labels.clone()))
        });
        *self = Graph {
            edges: edges.take(Graph::MAX_EDGES).collect(),
            starts: self.starts.iter().filter_map(|start| kept.get_index_of(start)).collect(),
            nodes: kept.iter().map(|&node| self.nodes[node].clone()).collect(),
        };
        left_out
    }

    pub(crate) fn listing(&self) -> String {
        let name = |node: usize| self.nodes[node].0.lines().next().unwrap_or_default();
        let entry = |(node, (label, shape)): (usize, &(String, Shape))| {
            let marks = [
                (self.starts.contains(&node), "→ "),
                (*shape == Shape::Accepting, "* "),
                (*shape == Shape::Marked, "! "),
            ];
            let edge = |(&(_, to), labels): (&(usize, usize), &Vec<String>)| {
                format!("\n    {} → {}", labels.join("; "), name(to)).replace("     →", "    →")
            };
            let edges: String =
                self.edges.iter().filter(|((from, _), _)| *from == node).map(edge).collect();
            format!(
                "{}{}{edges}",
                marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect::<String>(),
                label.replace('\n', "\n  ")
            )
        };
        self.nodes.iter().enumerate().map(entry).collect::<Vec<_>>().join("\n")
    }
}
