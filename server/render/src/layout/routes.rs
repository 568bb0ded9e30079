//! The course of each edge.
//!
//! An edge that is level through each column, and bends only between them, stays in its lanes. So it
//! touches nothing, and its label has its slot. That is the last resort; each edge first tries to be smooth.

use super::columns::{GAP, LOOP_HEIGHT, Lanes, Plan, START_LENGTH};
use super::figure::{APART, Arrow, Figure, half_of};
use super::geometry::{Curve, Outline, Point, Rect, cross, point};
use super::labels::Room;
use crate::graph::Graph;

/// How far a smooth edge may stray from its lanes, in the order tried.
const TOLERANCES: [f64; 4] = [40.0, 20.0, 8.0, 0.5];
/// Between an edge and a node that it passes.
const CLEARANCE: f64 = 6.0;
/// How far an end may move aside, and to which side each end moves, in the order tried.
const SHIFT: f64 = 9.0;
const SHIFTS: [[f64; 2]; 9] = [
    [0., 0.],
    [0., 1.],
    [0., -1.],
    [1., 0.],
    [-1., 0.],
    [1., -1.],
    [-1., 1.],
    [1., 1.],
    [-1., -1.],
];

pub(super) fn figure(graph: &Graph, plan: &Plan) -> Figure {
    let fixed = loops_and_starts(graph, plan);
    let mut is_stepped = vec![false; plan.edges.len()];
    loop {
        match arrows(graph, plan, &fixed, &is_stepped) {
            Ok(arrows) => {
                let stepped = is_stepped.iter().filter(|&&is| is).count();
                return Figure { nodes: plan.nodes.clone(), arrows, stepped };
            }
            Err(failed) => {
                for edge in failed {
                    is_stepped[edge] = true;
                }
            }
        }
    }
}

fn loops_and_starts(graph: &Graph, plan: &Plan) -> Vec<Arrow> {
    let mut arrows = Vec::new();
    for (node, &outline) in plan.nodes.iter().enumerate() {
        let Rect { centre, half } = outline.rect;
        if graph.starts.contains(&node) {
            let tip = centre - point(half.x, 0.0);
            arrows.push(Arrow {
                curve: Curve::line(tip - point(START_LENGTH, 0.0), tip),
                label: None,
            });
        }
        let Some(labels) = graph.edges.get(&(node, node)) else { continue };
        let top = centre - point(0.0, half.y);
        let foot = |side: f64| top + point(6.0 * side, 5.0);
        let handle = |side: f64| top + point(15.0 * side, -LOOP_HEIGHT / 2.0);
        let apex = top - point(0.0, LOOP_HEIGHT);
        let half_loop =
            |side: f64| [foot(side), handle(side), apex + point(11.0 * side, 0.0), apex];
        let [a, b, c, d] = half_loop(1.0);
        let curve = Curve(vec![half_loop(-1.0), [d, c, b, a]]);
        let text = Graph::label(labels);
        let half = half_of(&text);
        let label = Rect { centre: top - point(0.0, LOOP_HEIGHT + GAP + half.y), half };
        arrows.push(Arrow { curve: between(curve, [outline; 2]), label: Some((label, text)) });
    }
    arrows
}

/// All arrows, or else some smooth edges that must go in steps.
fn arrows(
    graph: &Graph,
    plan: &Plan,
    fixed: &[Arrow],
    is_stepped: &[bool],
) -> Result<Vec<Arrow>, Vec<usize>> {
    let mut arrows = fixed.to_vec();
    let mut obstacles: Vec<Rect> =
        fixed.iter().map(|arrow| Rect::around(arrow.curve.samples(6.0))).collect();
    for (edge, _) in plan.edges.iter().zip(is_stepped).filter(|(_, is)| **is) {
        arrows.push(Arrow {
            curve: stepped(plan, edge, true),
            label: Some((edge.slot, edge.text.clone())),
        });
    }
    obstacles.extend(arrows.iter().filter_map(|arrow| Some(arrow.label.as_ref()?.0.grown(3.0))));
    let smooth_edges: Vec<usize> =
        (0..plan.edges.len()).filter(|&edge| !is_stepped[edge]).collect();
    let first_smooth = arrows.len();
    let mut failed = Vec::new();
    for &edge in &smooth_edges {
        match smooth(graph, plan, &plan.edges[edge], &obstacles, &arrows) {
            Some(curve) => arrows.push(Arrow { curve, label: None }),
            None => failed.push(edge),
        }
    }
    if !failed.is_empty() {
        return Err(failed);
    }
    let mut room = Room::new(&plan.nodes, &arrows);
    for (index, &edge) in (first_smooth..).zip(&smooth_edges) {
        let text = &plan.edges[edge].text;
        if !text.is_empty() {
            arrows[index].label = room.take(index, half_of(text)).map(|rect| (rect, text.clone()));
            failed.extend(arrows[index].label.is_none().then_some(edge));
        }
    }
    if failed.is_empty() { Ok(arrows) } else { Err(failed) }
}

fn between(curve: Curve, [from, to]: [Outline; 2]) -> Curve {
    curve.outside(from).reversed().outside(to).reversed()
}

/// With `dips`, it passes below the slot of its label.
fn stepped(plan: &Plan, edge: &Lanes, dips: bool) -> Curve {
    let outlines = edge.ends.map(|node| plan.nodes[node]);
    let [from, to] = outlines.map(|outline| outline.rect.centre);
    let side = (to.x - from.x).signum();
    let border = |at: Point, way: f64| at.x + way * side * plan.half_width(at.x);
    let [first, last] = edge.ports;
    let mut points = vec![first, point(border(from, 1.0), first.y)];
    for &lane in &edge.points {
        let is_at_label = dips && (lane.x - edge.slot.centre.x).abs() < 0.5;
        let y = if is_at_label { edge.slot.centre.y + edge.slot.half.y + GAP } else { lane.y };
        points.extend([-1.0, 1.0].map(|way| point(border(lane, way), y)));
    }
    points.extend([point(border(to, -1.0), last.y), last]);
    between(Curve::in_steps(&points), outlines)
}

/// The points that a smooth edge may go through, the straightest first.
fn courses(graph: &Graph, plan: &Plan, edge: &Lanes) -> Vec<Vec<Point>> {
    let outlines = edge.ends.map(|node| plan.nodes[node]);
    let [from, to] = [0, 1].map(|end| {
        outlines[end]
            .rect
            .centre
            .toward(edge.ports[end], if outlines[end].is_round { 0.0 } else { 0.6 })
    });
    let has_twin = graph.edges.contains_key(&(edge.ends[1], edge.ends[0]));
    let lanes = [&[from], &edge.points[..], &[to]].concat();
    let mut courses = Vec::new();
    match (edge.points.len(), has_twin) {
        (1, false) => courses.push(vec![from, to]),
        // The two edges between neighbours bow to their own left.
        (1, true) if outlines.iter().all(|outline| outline.is_round) => {
            courses.push(vec![from, from.toward(to, 0.5) + (to - from).unit().turned() * 11.0, to]);
        }
        _ => {}
    }
    let tolerances = &TOLERANCES[if has_twin { 2 } else { 0 }..];
    courses.extend(tolerances.iter().map(|&tolerance| simplified(&lanes, tolerance)));
    courses.dedup();
    courses
}

/// The course as it is, and with its ends moved aside.
fn shifted(course: Vec<Point>) -> impl Iterator<Item = Vec<Point>> + Clone {
    SHIFTS.into_iter().map(move |[at_start, at_end]| {
        let mut moved = course.clone();
        let last = course.len() - 1;
        for (end, next, shift) in [(0, 1, at_start), (last, last - 1, at_end)] {
            moved[end] =
                course[end] + (course[next] - course[end]).unit().turned() * (shift * SHIFT);
        }
        moved
    })
}

/// If it can, it keeps its ends away from those of the arrows so far, and crosses none that shares a node with it.
fn smooth(
    graph: &Graph,
    plan: &Plan,
    edge: &Lanes,
    obstacles: &[Rect],
    so_far: &[Arrow],
) -> Option<Curve> {
    let outlines = edge.ends.map(|node| plan.nodes[node]);
    let is_apart = |curve: &Curve| {
        let mut taken = so_far.iter().flat_map(|arrow| arrow.curve.ends());
        taken.all(|other| curve.ends().iter().all(|&own| (own - other).length() > APART + 1.0))
    };
    let shares_a_node = |arrow: &&Arrow| {
        let ends = arrow.curve.ends();
        outlines.iter().any(|outline| ends.iter().any(|&end| outline.grown(1.0).holds(end)))
    };
    let neighbours: Vec<[Point; 2]> =
        so_far.iter().filter(shares_a_node).flat_map(|arrow| arrow.curve.segments()).collect();
    let crosses_none = |curve: &Curve| {
        !curve.segments().iter().any(|&own| neighbours.iter().any(|&other| cross(own, other)))
    };
    let is_clear = |curve: &Curve| {
        let samples = curve.samples(4.0);
        let extent = Rect::around(samples.iter().copied()).grown(CLEARANCE + 1.0);
        let nodes = plan.nodes.iter().enumerate().map(|(node, outline)| {
            outline.grown(if edge.ends.contains(&node) { -1.0 } else { CLEARANCE })
        });
        let all = nodes.chain(
            obstacles.iter().map(|&rect| Outline { rect: rect.grown(1.0), is_round: false }),
        );
        all.filter(|outline| outline.rect.meets(extent))
            .all(|outline| !samples.iter().any(|&p| outline.holds(p)))
    };
    let curve_of = |course: Vec<Point>| between(Curve::through(&course), outlines);
    let courses = courses(graph, plan, edge);
    let level = stepped(plan, edge, false);
    let is_within = |course: &Vec<Point>| {
        let ends = [course[0], course[course.len() - 1]];
        outlines.iter().zip(ends).all(|(outline, end)| outline.grown(-2.0).holds(end))
    };
    let all = courses
        .iter()
        .cloned()
        .flat_map(shifted)
        .filter(is_within)
        .map(curve_of)
        .chain([level.clone()]);
    let unmoved = courses.iter().cloned().map(curve_of).chain([level]);
    let apart = all.filter(is_apart);
    apart.clone().filter(crosses_none).chain(apart).chain(unmoved).find(is_clear)
}

/// Without the points that are this near to the line through the others, as by Douglas and Peucker.
fn simplified(points: &[Point], tolerance: f64) -> Vec<Point> {
    let mut is_kept = vec![false; points.len()];
    let mut todo = vec![(0, points.len() - 1)];
    while let Some((first, last)) = todo.pop() {
        is_kept[first] = true;
        is_kept[last] = true;
        let distance = |at: &usize| {
            (points[last] - points[first]).unit().cross(points[*at] - points[first]).abs()
        };
        let furthest = (first + 1..last).max_by(|a, b| distance(a).total_cmp(&distance(b)));
        if let Some(at) = furthest.filter(|at| distance(at) > tolerance) {
            todo.extend([(first, at), (at, last)]);
        }
    }
    points.iter().zip(is_kept).filter(|(_, is)| *is).map(|(p, _)| *p).collect()
}
