//! A certificate as a reader wants it: a few lemmas, with all other claims folded into chains.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::certificate::{Certificate, Claim, Reason};
use crate::{Body, Symbol};

/// A longer chain becomes a lemma of its own. This also bounds the depth of the calls.
const MAX_DEPTH: usize = 60;

/// One `⊆` of a chain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    pub to: Body,
    /// The indexes of the lemmas that it uses, beside the target's rules.
    pub lemmas: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lemma {
    pub left: Body,
    pub right: Body,
    pub reason: Reason,
    /// Each begins with a phrase and ends in `right`. [`Reason::Cases`] has one for each alternative,
    /// [`Reason::Counting`] has none, and any other reason has one.
    pub chains: Vec<(Body, Vec<Link>)>,
}

struct Outliner<'a> {
    claims: &'a [Claim],
    /// The claims that are lemmas, in the order of their first use.
    lemmas: IndexSet<usize>,
    /// The claims whose chains are being made.
    open: Vec<usize>,
    chains: FxHashMap<usize, Vec<Link>>,
}

impl Certificate {
    /// For one that holds. The first lemma is that of the start symbols.
    pub fn outline(&self) -> Vec<Lemma> {
        let claims = &self.claims[..];
        let mut outliner = Outliner {
            claims,
            lemmas: IndexSet::from([0]),
            open: Vec::new(),
            chains: FxHashMap::default(),
        };
        let mut lemmas = Vec::new();
        while let Some(&index) = outliner.lemmas.get_index(lemmas.len()) {
            let Claim { left, right, reason, premises } = claims[index].clone();
            let chains = match reason {
                Reason::Counting => Vec::new(),
                Reason::Cases(_) => premises
                    .iter()
                    .map(|&case| (claims[case].left.clone(), outliner.chain(case)))
                    .collect(),
                _ => vec![(left.clone(), outliner.by_premises(index))],
            };
            lemmas.push(Lemma { left, right, reason, chains });
        }
        lemmas
    }
}

fn within(before: &[Symbol], links: Vec<Link>, after: &[Symbol]) -> Vec<Link> {
    links
        .into_iter()
        .map(|link| Link { to: [before, &link.to, after].concat().into(), ..link })
        .collect()
}

impl Outliner<'_> {
    fn chain(&mut self, index: usize) -> Vec<Link> {
        let claim = &self.claims[index];
        let is_lemma = matches!(claim.reason, Reason::Cases(_) | Reason::Counting)
            || self.lemmas.contains(&index)
            || self.open.contains(&index)
            || self.open.len() > MAX_DEPTH;
        if !is_lemma {
            let links = match self.chains.get(&index) {
                Some(known) => known.clone(),
                None => self.by_premises(index),
            };
            if links.len() <= MAX_DEPTH {
                return links;
            }
        }
        vec![Link { to: claim.right.clone(), lemmas: vec![self.lemmas.insert_full(index).0] }]
    }

    fn by_premises(&mut self, index: usize) -> Vec<Link> {
        let Claim { left, right, reason, premises } = &self.claims[index];
        self.open.push(index);
        let mut parts: Vec<Vec<Link>> =
            premises.iter().map(|&premise| self.chain(premise)).collect();
        self.open.pop();
        let links = match *reason {
            Reason::Alternative => {
                [parts.remove(0), vec![Link { to: right.clone(), lemmas: Vec::new() }]].concat()
            }
            Reason::Widening(at) => {
                let end = at + self.claims[premises[0]].left.len();
                [within(&left[..at], parts.remove(0), &left[end..]), parts.remove(0)].concat()
            }
            Reason::Parts => self.side_by_side(premises, &parts),
            _ => Vec::new(),
        };
        self.chains.insert(index, links.clone());
        links
    }

    /// The chains of the parts of one phrase take their steps together.
    fn side_by_side(&self, premises: &[usize], parts: &[Vec<Link>]) -> Vec<Link> {
        let mut links = Vec::new();
        for step in 0..parts.iter().map(Vec::len).max().unwrap_or(0) {
            let mut link = Link { to: Body::new(), lemmas: Vec::new() };
            for (part, &premise) in parts.iter().zip(premises) {
                let own = part.get(step);
                link.to.extend_from_slice(own.map_or(&self.claims[premise].right, |own| &own.to));
                link.lemmas.extend(own.into_iter().flat_map(|own| &own.lemmas));
            }
            link.lemmas.sort_unstable();
            link.lemmas.dedup();
            links.push(link);
        }
        links
    }
}
