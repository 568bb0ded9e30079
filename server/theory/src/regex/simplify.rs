//! Constructors that simplify by the laws of regular algebra.

use super::{Expressions, Id, Node};

/// Factoring recurses, so it is left undone for deeper expressions.
const MAX_DEPTH: usize = 400;

impl Expressions {
    pub fn nothing(&mut self) -> Id {
        self.add(Node::Set(Vec::new()))
    }

    pub fn epsilon(&mut self) -> Id {
        self.add(Node::Concat(Vec::new()))
    }

    fn is_nothing(&self, id: Id) -> bool {
        matches!(&self[id], Node::Set(terminals) if terminals.is_empty())
    }

    fn factors(&self, id: Id) -> Vec<Id> {
        if let Node::Concat(parts) = &self[id] { parts.clone() } else { vec![id] }
    }

    /// `x` and the least count, if this is `x*` or `x+`.
    fn looped(&self, id: Id) -> Option<(Id, u32)> {
        if let Node::Repeat { inner, min: min @ (0 | 1), max: None } = self[id] {
            Some((inner, min))
        } else {
            None
        }
    }

    pub fn concat(&mut self, parts: &[Id]) -> Id {
        let factors: Vec<Id> = parts.iter().flat_map(|&part| self.factors(part)).collect();
        let mut all: Vec<Id> = Vec::new();
        for factor in factors {
            if self.is_nothing(factor) {
                return factor;
            }
            self.append(&mut all, factor);
        }
        if let [only] = all[..] { only } else { self.add(Node::Concat(all)) }
    }

    /// Adds a factor, which may join with the last ones into one loop.
    fn append(&mut self, all: &mut Vec<Id>, factor: Id) {
        let last_loop = all.last().and_then(|&last| self.looped(last));
        let joined = match (last_loop, self.looped(factor)) {
            // x* x* = x*, and x* x+ = x+ x* = x+.
            (Some((last, before)), Some((inner, min))) if last == inner && before + min < 2 => {
                all.pop();
                self.add(Node::Repeat { inner, min: before + min, max: None })
            }
            // x x* = x+.
            (_, Some((inner, 0))) if all.ends_with(&self.factors(inner)) => {
                all.truncate(all.len() - self.factors(inner).len());
                self.add(Node::Repeat { inner, min: 1, max: None })
            }
            // x* x = x+.
            (Some((inner, 0)), None) if inner == factor => {
                all.pop();
                self.add(Node::Repeat { inner, min: 1, max: None })
            }
            _ => factor,
        };
        all.push(joined);
    }

    pub fn repeat(&mut self, inner: Id, min: u32, max: Option<u32>) -> Id {
        if max == Some(0) || (min == 0 && self.is_nothing(inner)) {
            return self.epsilon();
        }
        let is_constant = self.is_nothing(inner) || self.factors(inner).is_empty();
        if is_constant || (max == Some(1) && (min == 1 || self.is_nullable(inner))) {
            return inner;
        }
        let is_loop = max.is_none() && min <= 1;
        match self[inner].clone() {
            // (x+)? = x*, and so on.
            Node::Repeat { inner, min: inner_min, max: inner_max }
                if is_plain(min, max) && is_plain(inner_min, inner_max) =>
            {
                self.repeat(inner, min * inner_min, max.and(inner_max))
            }
            Node::Union(parts) if is_loop => self.loop_over(inner, &parts, min),
            Node::Concat(parts) if is_loop && self.is_nullable(inner) => {
                self.loop_over(inner, &parts, min)
            }
            _ => self.add(Node::Repeat { inner, min, max }),
        }
    }

    /// (x* | y)* = (x* y*)* = (x | y)*.
    fn loop_over(&mut self, whole: Id, parts: &[Id], min: u32) -> Id {
        let bare = |&part: &Id| match self[part] {
            Node::Repeat { inner, min, max } if is_plain(min, max) => inner,
            _ => part,
        };
        let parts: Vec<Id> = parts.iter().map(bare).collect();
        let min = if self.is_nullable(whole) { 0 } else { min };
        let inner = self.union(&parts);
        self.add(Node::Repeat { inner, min, max: None })
    }

    pub fn union(&mut self, parts: &[Id]) -> Id {
        self.union_within(parts, MAX_DEPTH)
    }

    fn union_within(&mut self, parts: &[Id], depth: usize) -> Id {
        let mut all = Vec::<Id>::new();
        let mut optional = false;
        let mut todo = parts.iter().rev().copied().collect::<Vec<_>>();
        while let Some(part) = todo.pop() {
            match self[part].clone() {
                Node::Union(inner) => todo.extend(inner.into_iter().rev()),
                Node::Concat(inner) if inner.is_empty() => optional = true,
                Node::Repeat { inner, min: 0, max: Some(1) } => {
                    optional = true;
                    todo.push(inner);
                }
                _ if self.is_nothing(part) => {}
                _ => self.add_alternative(&mut all, part, depth),
            }
        }
        let whole = match all[..] {
            [] => self.nothing(),
            [only] => only,
            _ => self.add(Node::Union(all)),
        };
        if optional { self.repeat(whole, 0, Some(1)) } else { whole }
    }

    /// Merges the part with the first alternative that allows it, or else adds it at the end.
    fn add_alternative(&mut self, all: &mut Vec<Id>, part: Id, depth: usize) {
        if depth > 0 {
            for alternative in all.iter_mut() {
                if let Some(merged) = self.merged(*alternative, part, depth - 1) {
                    *alternative = merged;
                    return;
                }
            }
        }
        all.push(part);
    }

    /// One expression for two alternatives, where they are sets, or begin or end alike.
    fn merged(&mut self, a: Id, b: Id, depth: usize) -> Option<Id> {
        if let (Node::Set(one), Node::Set(other)) = (&self[a], &self[b]) {
            let mut terminals = [&one[..], other].concat();
            terminals.sort_unstable();
            terminals.dedup();
            return Some(self.add(Node::Set(terminals)));
        }
        // x | x = x, and x* | x = x*.
        for (whole, part) in [(a, b), (b, a)] {
            if whole == part || self.looped(whole).is_some_and(|(inner, _)| inner == part) {
                return Some(whole);
            }
        }
        // x y z | x w z = x (y | w) z.
        let one = self.factors(a);
        let other = self.factors(b);
        let front = one.iter().zip(&other).take_while(|(x, y)| x == y).count();
        let from_the_end = one[front..].iter().rev().zip(other[front..].iter().rev());
        let back = from_the_end.take_while(|(x, y)| x == y).count();
        if front + back == 0 {
            return None;
        }
        let middle_of_one = self.concat(&one[front..one.len() - back]);
        let middle_of_other = self.concat(&other[front..other.len() - back]);
        let middle = self.union_within(&[middle_of_one, middle_of_other], depth);
        Some(self.concat(&[&one[..front], &[middle], &one[one.len() - back..]].concat()))
    }

    /// The expression built again through these constructors. Definitions stay as they are.
    /// It recurses, so the expression must be one that was read.
    pub fn simplified(&mut self, id: Id) -> Id {
        match self[id].clone() {
            Node::Concat(parts) | Node::Union(parts) => {
                let parts: Vec<Id> = parts.into_iter().map(|part| self.simplified(part)).collect();
                if matches!(self[id], Node::Union(_)) {
                    self.union(&parts)
                } else {
                    self.concat(&parts)
                }
            }
            Node::Repeat { inner, min, max } => {
                let inner = self.simplified(inner);
                self.repeat(inner, min, max)
            }
            _ => id,
        }
    }
}

/// Whether the counts are those of `x`, `x?`, `x*` or `x+`.
fn is_plain(min: u32, max: Option<u32>) -> bool {
    min <= 1 && max.is_none_or(|max| max == 1)
}
