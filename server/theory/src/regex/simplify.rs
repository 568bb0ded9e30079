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
        let mut all: Vec<Id> = Vec::new();
        for mut part in parts.iter().flat_map(|&part| self.factors(part)).collect::<Vec<_>>() {
            if self.is_nothing(part) {
                return part;
            }
            // x x* = x+, x* x* = x*, and x* x = x+.
            if let Some((inner, min)) = self.looped(part) {
                let once = self.factors(inner);
                if let Some((_, before)) = all
                    .last()
                    .and_then(|&last| self.looped(last))
                    .filter(|&(other, before)| other == inner && before + min < 2)
                {
                    all.pop();
                    part = self.add(Node::Repeat { inner, min: before + min, max: None });
                } else if min == 0 && all.ends_with(&once) {
                    all.truncate(all.len() - once.len());
                    part = self.add(Node::Repeat { inner, min: 1, max: None });
                }
            } else if all.last().is_some_and(|&last| self.looped(last) == Some((part, 0))) {
                all.pop();
                part = self.add(Node::Repeat { inner: part, min: 1, max: None });
            }
            all.push(part);
        }
        if let [only] = all[..] { only } else { self.add(Node::Concat(all)) }
    }

    pub fn repeat(&mut self, inner: Id, min: u32, max: Option<u32>) -> Id {
        let is_plain = |min: u32, max: Option<u32>| min <= 1 && max.is_none_or(|max| max == 1);
        match self[inner].clone() {
            _ if max == Some(0) || (min == 0 && self.is_nothing(inner)) => self.epsilon(),
            _ if (min, max) == (1, Some(1))
                || self.is_nothing(inner)
                || self.factors(inner).is_empty() =>
            {
                inner
            }
            _ if max == Some(1) && self.is_nullable(inner) => inner,
            Node::Repeat { inner, min: own_min, max: own_max }
                if is_plain(min, max) && is_plain(own_min, own_max) =>
            {
                self.repeat(inner, min * own_min, max.and(own_max))
            }
            // (x* | y)* = (x* y*)* = (x | y)*.
            Node::Union(parts) | Node::Concat(parts)
                if max.is_none()
                    && min <= 1
                    && (self.is_nullable(inner) || matches!(self[inner], Node::Union(_))) =>
            {
                let bare = |&part: &Id| {
                    if let Node::Repeat { inner, min, max } = self[part]
                        && is_plain(min, max)
                    {
                        inner
                    } else {
                        part
                    }
                };
                let (parts, min): (Vec<Id>, _) = (
                    parts.iter().map(bare).collect(),
                    if self.is_nullable(inner) { 0 } else { min },
                );
                let inner = self.union(&parts);
                self.add(Node::Repeat { inner, min, max })
            }
            _ => self.add(Node::Repeat { inner, min, max }),
        }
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
                _ => match (0..all.len())
                    .find_map(|i| Some((i, self.merged(all[i], part, depth.checked_sub(1)?)?)))
                {
                    Some((i, merged)) => all[i] = merged,
                    None => all.push(part),
                },
            }
        }
        let whole = match all[..] {
            [] => self.nothing(),
            [only] => only,
            _ => self.add(Node::Union(all)),
        };
        if optional { self.repeat(whole, 0, Some(1)) } else { whole }
    }

    /// One expression for two alternatives, where they are sets, or begin or end alike.
    fn merged(&mut self, a: Id, b: Id, depth: usize) -> Option<Id> {
        if let (Node::Set(one), Node::Set(other)) = (&self[a], &self[b]) {
            return Some(
                self.add(Node::Set(
                    one.iter()
                        .chain(other)
                        .copied()
                        .collect::<std::collections::BTreeSet<_>>()
                        .into_iter()
                        .collect(),
                )),
            );
        }
        if let Some((whole, _)) = [(a, b), (b, a)].into_iter().find(|&(whole, part)| {
            whole == part || self.looped(whole).is_some_and(|(inner, _)| inner == part)
        }) {
            return Some(whole);
        }
        let [one, other] = [a, b].map(|id| self.factors(id));
        let front = one.iter().zip(&other).take_while(|(x, y)| x == y).count();
        let back = one[front..]
            .iter()
            .rev()
            .zip(other[front..].iter().rev())
            .take_while(|(x, y)| x == y)
            .count();
        (front + back > 0).then(|| {
            let middles =
                [&one, &other].map(|parts| self.concat(&parts[front..parts.len() - back]));
            let middle = self.union_within(&middles, depth);
            self.concat(&[&one[..front], &[middle], &one[one.len() - back..]].concat())
        })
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
