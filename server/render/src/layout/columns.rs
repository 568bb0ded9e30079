//! Asks `dagre` for columns. In each, every node, label and passing edge has a lane of its own.

use std::collections::BTreeMap;

use dagre::graph::GraphOptions;
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};

use super::figure::half_of;
use super::geometry::{Outline, Point, Rect, point};
use crate::graph::{Graph, Shape};
use crate::guard::unless_it_panics;

const RADIUS: f64 = 20.0;
pub(super) const LOOP_HEIGHT: f64 = 24.0;
pub(super) const START_LENGTH: f64 = 26.0;
/// Between a label and its edge.
pub(super) const GAP: f64 = 4.0;

pub(super) struct Lanes {
    pub ends: [usize; 2],
    pub text: String,
    /// The middle of its lane in each column that it passes.
    pub points: Vec<Point>,
    /// Where its label has room, with the edge below it.
    pub slot: Rect,
    /// Where it meets each end, if it arrives level. `ports` fills them in.
    pub ports: [Point; 2],
}

pub(super) struct Plan {
    pub nodes: Vec<Outline>,
    /// For each edge that is no loop.
    pub edges: Vec<Lanes>,
    /// Half the width of the column at each x.
    columns: BTreeMap<i64, f64>,
}

impl Plan {
    pub fn half_width(&self, x: f64) -> f64 {
        let x = x.round() as i64;
        self.columns.range(x - 1..=x + 1).map(|(_, half)| *half).fold(0.0, f64::max)
    }

    fn widen(&mut self, x: f64, half: f64) {
        let known = self.columns.entry(x.round() as i64).or_default();
        *known = known.max(half);
    }
}

fn outline((text, shape): &(String, Shape)) -> Outline {
    let is_round = matches!(shape, Shape::State | Shape::Accepting);
    let half = match half_of(text) {
        half if is_round => point((half.x + 10.0).max(RADIUS), RADIUS),
        half => half + point(10.0, 7.0),
    };
    Outline { rect: Rect { centre: Point::default(), half }, is_round }
}

/// With room for a loop and a start arrow. It is the same on both sides, so that rows stay level.
fn room(graph: &Graph, node: usize) -> Point {
    let mut half = outline(&graph.nodes[node]).rect.half;
    if graph.starts.contains(&node) {
        half.x += START_LENGTH / 2.0;
    }
    match graph.edges.get(&(node, node)).map(|labels| half_of(&Graph::label(labels))) {
        Some(label) => point(half.x.max(label.x), half.y + LOOP_HEIGHT + GAP + 2.0 * label.y),
        None => half,
    }
}

/// The seed 0 keeps the graph's own order.
pub(super) fn plan(graph: &Graph, seed: u64) -> Option<Plan> {
    let mut nodes: Vec<usize> = (0..graph.nodes.len()).collect();
    let mut edges: Vec<(usize, usize)> =
        graph.edges.keys().copied().filter(|(from, to)| from != to).collect();
    if seed > 0 {
        // Through `u32`, so that 32-bit and 64-bit machines agree.
        let mut rng = fastrand::Rng::with_seed(seed);
        nodes.sort_by_cached_key(|_| rng.u32(..));
        edges.sort_by_cached_key(|_| rng.u32(..));
    }
    // The graph's own order mostly gives the best columns, so most tries only reorder within them.
    let own: Vec<(usize, usize)> = graph.edges.keys().copied().collect();
    let finished = postorder(graph, if seed % 4 == 3 { &edges } else { &own });
    let laid = unless_it_panics(|| laid_out(graph, &nodes, &edges, &finished, seed))?;
    let mut plan = Plan { nodes: Vec::new(), edges: Vec::new(), columns: BTreeMap::new() };
    for (index, node) in graph.nodes.iter().enumerate() {
        let place = laid.node(&name(index))?;
        let mut outline = outline(node);
        outline.rect.centre = point(place.x?, place.y?);
        plan.widen(place.x?, room(graph, index).x);
        plan.nodes.push(outline);
    }
    for (&(from, to), labels) in graph.edges.iter().filter(|((from, to), _)| from != to) {
        let [tail, head, key] = forward((from, to), &finished);
        let edge = laid.edge(&tail, &head, Some(&key))?;
        let text = Graph::label(labels);
        let slot = Rect { centre: point(edge.x?, edge.y? - GAP / 2.0), half: half_of(&text) };
        let inner = edge.points.get(1..edge.points.len().checked_sub(1)?)?;
        let mut points: Vec<Point> = inner.iter().map(|p| point(p.x, p.y)).collect();
        if finished[from] < finished[to] {
            points.reverse();
        }
        plan.widen(slot.centre.x, slot.half.x + 2.0);
        plan.edges.push(Lanes { ends: [from, to], text, points, slot, ports: Default::default() });
    }
    Some(plan)
}

/// For each node, when a depth-first search from the starts has finished it.
fn postorder(graph: &Graph, edges: &[(usize, usize)]) -> Vec<usize> {
    let mut finished = vec![0; graph.nodes.len()];
    let mut is_seen = vec![false; graph.nodes.len()];
    let mut count = 0;
    for root in graph.starts.iter().copied().chain(0..graph.nodes.len()) {
        let mut path = Vec::from_iter((!is_seen[root]).then_some(root));
        while let Some(&node) = path.last() {
            is_seen[node] = true;
            match edges.iter().find(|&&(from, to)| from == node && !is_seen[to]) {
                Some(&(_, to)) => path.push(to),
                None => {
                    count += 1;
                    finished[node] = count;
                    path.pop();
                }
            }
        }
    }
    finished
}

/// The ends of an edge, turned if it closes a circle, and a name that tells it from its twin.
fn forward((from, to): (usize, usize), finished: &[usize]) -> [String; 3] {
    if finished[from] < finished[to] {
        [name(to), name(from), name(from)]
    } else {
        [name(from), name(to), name(from)]
    }
}

/// The library would sort names that are numbers.
fn name(node: usize) -> String {
    format!("n{node}")
}

fn laid_out(
    graph: &Graph,
    nodes: &[usize],
    edges: &[(usize, usize)],
    finished: &[usize],
    seed: u64,
) -> dagre::graph::Graph<NodeLabel, EdgeLabel> {
    let mut laid = dagre::graph::Graph::with_options(GraphOptions {
        directed: true,
        multigraph: true,
        compound: true,
    });
    for &node in nodes {
        let half = room(graph, node);
        laid.set_node(
            name(node),
            Some(NodeLabel { width: 2.0 * half.x, height: 2.0 * half.y, ..NodeLabel::default() }),
        );
    }
    for ends in edges {
        let half = half_of(&Graph::label(&graph.edges[ends]));
        let label = EdgeLabel {
            width: 2.0 * half.x + 4.0,
            height: 2.0 * half.y + GAP,
            labelpos: LabelPos::Center,
            ..EdgeLabel::default()
        };
        let [tail, head, key] = forward(*ends, finished);
        laid.set_edge(tail, head, Some(label), Some(&key));
    }
    let options = LayoutOptions {
        rankdir: RankDir::LR,
        nodesep: 18.0,
        edgesep: 12.0,
        ranksep: 38.0,
        tie_keep_first: seed.is_multiple_of(2),
        ..LayoutOptions::default()
    };
    dagre::layout(&mut laid, Some(options));
    laid
}
