//! The store of expressions, and what is known of each without building an automaton.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::Terminal;
use crate::finite::Dfa;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u32);

impl Id {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// One of these, which are sorted. With none, this is ∅.
    Set(Vec<Terminal>),
    /// With no parts, this is ε.
    Concat(Vec<Id>),
    Union(Vec<Id>),
    Repeat {
        inner: Id,
        min: u32,
        max: Option<u32>,
    },
    Intersection(Vec<Id>),
    /// The words of the second that are not of the first.
    Complement(Id, Id),
    /// A definition, by its number, and its expression.
    Named(usize, Id),
    /// Reads nothing, and holds where all the text on one side matches the expression, or does not.
    Look {
        inner: Id,
        is_ahead: bool,
        is_negated: bool,
    },
}

#[derive(Clone, Copy, Debug)]
struct Measures {
    nullable: bool,
    /// The nodes of its tree with each count written out, and as it is written. Both saturate.
    unrolled: u64,
    written: u64,
    depth: usize,
}

/// Expressions that share their equal parts. A part always comes before the whole.
#[derive(Clone, Debug, Default)]
pub struct Expressions {
    /// The number of terminals.
    pub width: usize,
    nodes: IndexSet<Node, FxBuildHasher>,
    measures: Vec<Measures>,
    /// The automata of the intersections and complements.
    pub(super) automata: FxHashMap<Id, Dfa>,
}

impl std::ops::Index<Id> for Expressions {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.0 as usize]
    }
}

impl Expressions {
    pub fn new(width: usize) -> Self {
        Expressions { width, ..Expressions::default() }
    }

    /// The node as it is. For an intersection or complement, [`Self::settle`] must follow.
    pub fn add(&mut self, node: Node) -> Id {
        let of = |id: &Id| self.measures[id.0 as usize];
        let parts = match &node {
            Node::Set(_) | Node::Look { .. } => Vec::new(),
            Node::Concat(parts) | Node::Union(parts) | Node::Intersection(parts) => {
                parts.iter().map(of).collect()
            }
            Node::Repeat { inner, .. } | Node::Complement(inner, _) | Node::Named(_, inner) => {
                vec![of(inner)]
            }
        };
        let sum =
            |measure: fn(&Measures) -> u64| parts.iter().map(measure).fold(1, u64::saturating_add);
        let all_nullable = parts.iter().all(|part| part.nullable);
        let mut measures = Measures {
            nullable: all_nullable,
            unrolled: sum(|m| m.unrolled),
            written: sum(|m| m.written),
            depth: 1 + parts.iter().map(|m| m.depth).max().unwrap_or(0),
        };
        match node {
            Node::Set(_) | Node::Union(_) => {
                measures.nullable = parts.iter().any(|part| part.nullable)
            }
            Node::Repeat { min, max, .. } => {
                let copies = max.unwrap_or(min).max(1);
                measures.nullable = all_nullable || min == 0;
                measures.unrolled = measures.unrolled.saturating_mul(copies.into());
            }
            Node::Complement(..) => measures.nullable = !all_nullable,
            Node::Named(..) => {
                measures.written = 1;
                measures.depth = 1;
            }
            _ => {}
        }
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            self.measures.push(measures);
        }
        Id(index as u32)
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = Id> {
        (0..self.nodes.len() as u32).map(Id)
    }

    pub fn is_nullable(&self, id: Id) -> bool {
        self.measures[id.0 as usize].nullable
    }

    /// The nodes in its tree, a definition counting as one.
    pub fn size(&self, id: Id) -> u64 {
        self.measures[id.0 as usize].written
    }

    /// The same, with each count and each definition written out.
    pub(super) fn unrolled_size(&self, id: Id) -> u64 {
        self.measures[id.0 as usize].unrolled
    }

    pub fn depth(&self, id: Id) -> usize {
        self.measures[id.0 as usize].depth
    }
}
