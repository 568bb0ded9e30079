//! Measures the layouts of seeded random automata.

use fastrand::Rng;

use super::geometry::Rect;
use crate::graph::{Graph, Shape};

fn random(seed: u64) -> Graph {
    let mut rng = Rng::with_seed(seed);
    let count = rng.usize(1..=9);
    let mut graph = Graph { starts: vec![0, rng.usize(..count)], ..Graph::default() };
    graph.starts.dedup();
    for node in 0..count {
        graph.nodes.push(match seed % 3 {
            0 => (format!("{node}{}", "\nE -> E + • T".repeat(rng.usize(..5))), Shape::Box),
            _ => (
                "q".repeat(rng.usize(1..5)),
                if rng.bool() { Shape::State } else { Shape::Accepting },
            ),
        });
        for label in [["0", "1", "ε"], ["a", "b, Z / AZ", "X → Y, R"]][seed as usize % 2]
            .iter()
            .take(rng.usize(1..=3))
        {
            graph.connect(node, rng.usize(..count), Some((*label).to_owned()));
        }
    }
    graph
}

#[test]
fn nothing_runs_through_anything_and_labels_stand_beside_their_edges() {
    for seed in 0..40 {
        let graph = random(seed);
        let figure = graph.figure().unwrap();
        assert_eq!(figure.arrows.len(), graph.edges.len() + graph.starts.len());
        let labels: Vec<Rect> =
            figure.arrows.iter().filter_map(|arrow| Some(arrow.label.as_ref()?.0)).collect();
        assert_eq!(labels.len(), graph.edges.len());
        for arrow in &figure.arrows {
            let points = arrow.curve.samples(1.0);
            for &p in &points {
                assert!(
                    !figure.nodes.iter().any(|node| node.grown(-1.5).holds(p)),
                    "seed {seed}: through a node"
                );
                assert!(!labels.iter().any(|label| label.holds(p)), "seed {seed}: through a label");
            }
            let tip = arrow.curve.end();
            assert!(
                figure
                    .nodes
                    .iter()
                    .any(|node| node.grown(0.5).holds(tip) && !node.grown(-0.5).holds(tip)),
                "seed {seed}: a tip is off its ring"
            );
            if let Some((label, _)) = arrow.label {
                assert!(
                    points.iter().any(|&p| label.grown(6.0).holds(p)),
                    "seed {seed}: a label is far from its edge"
                );
            }
        }
        let boxes: Vec<Rect> = figure.nodes.iter().map(|node| node.rect).chain(labels).collect();
        for (index, one) in boxes.iter().enumerate() {
            assert!(
                !boxes[..index].iter().any(|other| other.meets(*one)),
                "seed {seed}: two boxes overlap"
            );
        }
    }
}

#[test]
fn few_ends_of_arrows_run_together() {
    let figures: Vec<_> = (0..40).map(|seed| random(seed).figure().unwrap()).collect();
    let arrows: usize = figures.iter().map(|figure| figure.arrows.len()).sum();
    let crowded: usize = figures.iter().map(|figure| figure.crowded()).sum();
    assert!(crowded * 100 <= arrows, "{crowded} pairs among {arrows} arrows");
}

#[test]
fn a_layout_depends_on_the_graph_alone() {
    for seed in 0..5 {
        assert_eq!(format!("{:?}", random(seed).figure()), format!("{:?}", random(seed).figure()));
    }
}
