use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::*;

fn random_graphs(count: u64, most_vertices: usize) -> impl Iterator<Item = Graph> {
    (0..count).map(move |seed| {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let vertices = rng.random_range(1..=most_vertices);
        let edges = rng.random_range(0..=3 * vertices);
        Graph::new(vertices, (0..edges).map(|_| (rng.random_range(0..vertices), rng.random_range(0..vertices))))
    })
}

fn grid(rows: usize, columns: usize) -> Graph {
    let along = (0..rows * columns).filter(|v| (v + 1) % columns != 0).map(|v| (v, v + 1));
    Graph::new(rows * columns, along.chain((columns..rows * columns).map(|v| (v - columns, v))))
}

#[test]
fn decomposes_any_graph() {
    for graph in random_graphs(200, 60).chain([Graph::new(0, []), grid(12, 30)]) {
        assert_eq!(decompose(&graph, Budget::Quick).validate(&graph), Ok(()));
    }
}

#[test]
fn validation_names_each_flaw() {
    let path = Graph::new(3, [(0, 1), (1, 2)]);
    let check = |bags: &[&[usize]]| {
        let parents = (0..bags.len()).map(|bag| bag.checked_sub(1)).collect();
        TreeDecomposition { vertex_count: 3, bags: bags.iter().map(|bag| bag.to_vec()).collect(), parents }
            .validate(&path)
    };
    assert_eq!(check(&[&[0, 1], &[1, 2]]), Ok(()));
    assert_eq!(check(&[&[0, 1]]), Err(Flaw::MissingVertex(2)));
    assert_eq!(check(&[&[0, 1], &[2]]), Err(Flaw::MissingEdge(1, 2)));
    assert_eq!(check(&[&[0, 1], &[2], &[1, 2]]), Err(Flaw::ScatteredVertex(1)));
    assert_eq!(check(&[&[0, 1], &[1, 2, 3]]), Err(Flaw::UnknownVertex(3)));
}

#[test]
fn the_canonical_form_changes_one_vertex_at_a_time_and_keeps_the_width() {
    for graph in random_graphs(200, 30) {
        let tree = decompose(&graph, Budget::Quick);
        let root = graph.vertex_count() / 2;
        let canonical = tree.canonical(root);
        let nodes = canonical.nodes();
        let last = nodes.len() - 1;
        let without = |node: usize, v: usize| nodes[node].bag.iter().copied().filter(|&w| w != v).collect::<Vec<_>>();
        let mut parents = vec![None; nodes.len()];
        for (index, node) in nodes.iter().enumerate() {
            let mut adopt = |child: usize| assert_eq!(parents[last - child].replace(last - index), None);
            match node.step {
                Step::Leaf => assert_eq!(node.bag.len(), 1),
                Step::Introduce { child, vertex } => {
                    assert!(node.bag.contains(&vertex) && without(index, vertex) == nodes[child].bag);
                    adopt(child);
                }
                Step::Forget { child, vertex } => {
                    assert!(nodes[child].bag.contains(&vertex) && without(child, vertex) == node.bag);
                    adopt(child);
                }
                Step::Join(left, right) => {
                    assert!(nodes[left].bag == node.bag && nodes[right].bag == node.bag);
                    adopt(left);
                    adopt(right);
                }
            }
        }
        assert_eq!(nodes[last].bag, [root]);
        assert_eq!(parents.iter().flatten().count(), last);
        let bags = nodes.iter().rev().map(|node| node.bag.clone()).collect();
        let again = TreeDecomposition { vertex_count: graph.vertex_count(), bags, parents };
        assert_eq!((again.validate(&graph), again.width()), (Ok(()), tree.width()));
    }
}

#[test]
fn a_dissection_takes_each_vertex_once_and_no_edge_joins_two_parts() {
    for graph in random_graphs(200, 60).chain([Graph::new(0, []), grid(12, 30)]) {
        let Dissection { level, order } = decompose(&graph, Budget::Quick).dissection();
        let mut place = vec![None; graph.vertex_count()];
        for (index, &v) in order.iter().enumerate() {
            assert_eq!(place[v].replace(index), None);
        }
        assert_eq!(order.len(), graph.vertex_count());
        for (a, b) in graph.edges() {
            let (first, last) = (place[a].min(place[b]).unwrap(), place[a].max(place[b]).unwrap());
            assert!(order[first..=last].iter().all(|&v| level[v] >= level[order[first]]));
        }
    }
}

#[test]
fn a_long_path_is_dissected_in_few_levels() {
    let levels = decompose(&grid(1, 4096), Budget::Quick).dissection().level;
    assert!(levels.iter().all(|&level| level <= 12));
}

/// The least width of any elimination order, by a dynamic programme over the sets eliminated first.
fn treewidth(graph: &Graph) -> usize {
    let count = graph.vertex_count();
    let degree_after = |gone: usize, vertex: usize| {
        let (mut seen, mut stack) = (1_usize << vertex, vec![vertex]);
        while let Some(at) = stack.pop() {
            for &next in graph.neighbours(at) {
                stack.extend((gone & !seen & 1 << next != 0).then_some(next));
                seen |= 1 << next;
            }
        }
        (seen & !gone).count_ones() as usize - 1
    };
    let mut widths = vec![0; 1 << count];
    for set in 1..1_usize << count {
        let last = (0..count).filter(|v| set >> v & 1 == 1);
        widths[set] = last.map(|v| widths[set ^ 1 << v].max(degree_after(set ^ 1 << v, v))).min().unwrap();
    }
    widths[(1 << count) - 1]
}

#[test]
fn the_reductions_never_cost_width() {
    for graph in random_graphs(150, 11) {
        let reduced = orders::reduce(&graph);
        assert!(treewidth(&reduced.rest()) <= treewidth(&graph));
        if reduced.remaining().next().is_none() {
            assert_eq!(TreeDecomposition::from_order(&graph, reduced.order()).width(), treewidth(&graph));
        }
    }
}

#[test]
fn every_cut_separates_what_it_claims() {
    let parts = random_graphs(200, 80).flat_map(|graph| graph.split(&[])).map(|(_, part)| part);
    let mut cuts = 0;
    for graph in parts.filter(|part| part.vertex_count() > 10) {
        let mut best = None;
        cutter::improve(&graph, [0, graph.vertex_count() - 1], 3, &mut best);
        let Some(cut) = best else { continue };
        let largest = graph.split(&cut.vertices).iter().map(|part| part.0.len()).max().unwrap();
        assert!(cut.smaller_side >= 3 && largest + cut.vertices.len() + cut.smaller_side <= graph.vertex_count());
        cuts += 1;
    }
    assert!(cuts > 100);
}

#[test]
fn the_best_cut_of_a_long_grid_is_its_middle_column() {
    let mut best = None;
    cutter::improve(&grid(7, 41), [0, 7 * 41 - 1], 1, &mut best);
    assert_eq!(best.map(|cut| (cut.vertices.len(), cut.smaller_side)), Some((7, 7 * 20)));
}

#[test]
fn more_time_gives_a_valid_decomposition_that_is_no_wider() {
    for graph in random_graphs(20, 90).chain([Graph::new(0, []), grid(9, 9)]) {
        let tree = decompose(&graph, Budget::Time(Duration::from_millis(20)));
        assert_eq!(tree.validate(&graph), Ok(()));
        assert!(tree.width() <= decompose(&graph, Budget::Quick).width());
    }
}
