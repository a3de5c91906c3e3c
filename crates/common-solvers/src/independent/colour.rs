//! Branch and bound for unweighted graphs, bounded by a greedy partition into cliques (a colouring
//! of the complement). A vertex that would open one clique too many is re-coloured if it can be, or
//! set aside with two cliques that cannot both contribute once it is taken.

use super::Graph;
use crate::bits::{self, BitMatrix};
use common_core::internal::{Csr, Meter};

/// Subtrees that are searched side by side. It is fixed, so that threads do not change the answer.
const LANES: usize = 8;
/// The work between exchanges of the best set and of open nodes.
const EXCHANGE: u64 = 4_000_000;

struct Node {
    candidates: Vec<u64>,
    chosen: Vec<u32>,
    /// The vertices still to be branched on, last first; `None` until the node is coloured.
    branches: Option<Vec<u32>>,
}

#[derive(Default)]
struct Lane {
    stack: Vec<Node>,
    best: Vec<u32>,
    floor: usize,
}

pub(super) struct Colouring {
    matrix: BitMatrix,
    /// The graph's vertex at each place of the matrix.
    order: Vec<u32>,
    lanes: Vec<Lane>,
    best: Vec<u32>,
    floor: usize,
    first_bound: usize,
}

impl Colouring {
    pub(super) fn new(graph: &Graph, meter: &mut Meter) -> Self {
        // The vertex with the most conflicts goes last and is branched on first.
        let size = graph.size();
        let mut degrees: Vec<i32> =
            graph.neighbors.iter().map(|around| around.len() as i32).collect();
        let (mut order, mut places) = (vec![0; size], vec![0; size]);
        for place in (0..size).rev() {
            let most = degrees.iter().copied().fold(i32::MIN, i32::max);
            let vertex = degrees.iter().position(|&degree| degree == most).unwrap_or(0);
            (order[place], places[vertex], degrees[vertex]) = (vertex as u32, place as u32, -1);
            graph.neighbors[vertex].iter().for_each(|&other| degrees[other as usize] -= 1);
        }
        meter.spend(size * size / 2 + 4 * graph.neighbors.entries().len());
        let renumbered: Csr = order
            .iter()
            .map(|&vertex| {
                graph.neighbors[vertex as usize].iter().map(|&other| places[other as usize])
            })
            .collect();
        let matrix = BitMatrix::of(&renumbered);
        let candidates = bits::full(size, matrix.words());
        let mut classes = Vec::new();
        branches(&matrix, &candidates, size, &mut classes);
        let first_bound = classes.len() / matrix.words();
        let mut lanes: Vec<Lane> = (0..LANES).map(|_| Lane::default()).collect();
        lanes[0].stack.push(Node { candidates, chosen: Vec::new(), branches: None });
        Self { matrix, order, lanes, best: Vec::new(), floor: 0, first_bound }
    }

    pub(super) fn first_bound(&self) -> f64 {
        self.first_bound as f64
    }

    pub(super) fn bound(&self) -> f64 {
        if self.lanes.iter().all(|lane| lane.stack.is_empty()) {
            self.floor as f64
        } else {
            self.first_bound()
        }
    }

    pub(super) fn best(&self) -> &[u32] {
        &self.best
    }

    /// Looks for a set larger than `floor`.
    pub(super) fn run(&mut self, floor: f64, meter: &mut Meter) {
        self.floor = self.floor.max(floor as usize);
        while self.lanes.iter().any(|lane| !lane.stack.is_empty()) && meter.running() {
            let (matrix, floor) = (&self.matrix, self.floor);
            let mut busy: Vec<&mut Lane> =
                self.lanes.iter_mut().filter(|lane| !lane.stack.is_empty()).collect();
            meter.each(&mut busy, EXCHANGE, |lane, meter| {
                lane.floor = floor;
                common_core::vectorized!(lane.search(matrix, meter));
            });
            for lane in &self.lanes {
                if lane.best.len() > self.floor {
                    self.floor = lane.best.len();
                    self.best = lane.best.iter().map(|&place| self.order[place as usize]).collect();
                }
            }
            for idle in 0..LANES {
                let fullest =
                    (0..LANES).max_by_key(|&lane| self.lanes[lane].stack.len()).unwrap_or(0);
                if self.lanes[idle].stack.is_empty() && self.lanes[fullest].stack.len() > 1 {
                    let shallowest = self.lanes[fullest].stack.remove(0);
                    self.lanes[idle].stack.push(shallowest);
                }
            }
        }
    }
}

impl Lane {
    #[inline(always)]
    fn search(&mut self, matrix: &BitMatrix, meter: &mut Meter) {
        let mut classes = Vec::new();
        while let Some(node) = self.stack.last_mut() {
            if node.chosen.len() > self.floor {
                (self.floor, self.best) = (node.chosen.len(), node.chosen.clone());
            }
            let mut work = 80;
            let pending = node.branches.get_or_insert_with(
                #[inline(always)]
                || {
                    let (pending, tried) = branches(
                        matrix,
                        &node.candidates,
                        self.floor - node.chosen.len(),
                        &mut classes,
                    );
                    work += (bits::count(&node.candidates) + tried) * (5 + matrix.words() / 2);
                    pending
                },
            );
            if let Some(vertex) = pending.pop() {
                bits::remove(&mut node.candidates, vertex as usize);
                let mut candidates = node.candidates.clone();
                bits::subtract(&mut candidates, matrix.row(vertex as usize));
                let chosen = [&node.chosen[..], &[vertex]].concat();
                self.stack.push(Node { candidates, chosen, branches: None });
            } else {
                self.stack.pop();
            }
            if !meter.spend(work) {
                return;
            }
        }
    }
}

/// The candidates without which no independent set is larger than `room`, and the classes tried.
#[inline(always)]
fn branches(
    matrix: &BitMatrix,
    candidates: &[u64],
    room: usize,
    classes: &mut Vec<u64>,
) -> (Vec<u32>, usize) {
    let words = matrix.words();
    let (mut left, mut fitting) = (candidates.to_vec(), vec![0; words]);
    classes.clear();
    while classes.len() < room * words && !bits::is_empty(&left) {
        let start = classes.len();
        classes.resize(start + words, 0);
        fitting.copy_from_slice(&left);
        while let Some(vertex) = bits::first(&fitting) {
            bits::insert(&mut classes[start..], vertex);
            bits::intersect(&mut fitting, matrix.row(vertex));
        }
        bits::subtract(&mut left, &classes[start..]);
    }
    let (mut open, mut tried): (Vec<usize>, _) = ((0..classes.len() / words).collect(), 0);
    let pending = bits::members(&left).filter(
        #[inline(always)]
        |&vertex| !absorb(matrix, vertex, classes, &mut open, &mut tried),
    );
    (pending.map(|vertex| vertex as u32).collect(), tried)
}

/// Fits a vertex v into the `open` classes without raising the bound. Either v joins a class, if
/// need be moving its one non-neighbour u there to another; or u is the only vertex of its class
/// that v allows and another class has none that both allow, so the two classes and v hold at most
/// two vertices of any independent set. Those classes are then closed.
#[inline(always)]
fn absorb(
    matrix: &BitMatrix,
    vertex: usize,
    classes: &mut [u64],
    open: &mut Vec<usize>,
    tried: &mut usize,
) -> bool {
    let (words, row) = (matrix.words(), matrix.row(vertex));
    for at in 0..open.len() {
        *tried += 1;
        let class = open[at] * words..(open[at] + 1) * words;
        let allowed = classes[class.clone()].iter().zip(row).map(|(members, row)| members & !row);
        match allowed.clone().map(u64::count_ones).sum::<u32>() {
            0 => {
                bits::insert(&mut classes[class], vertex);
                return true;
            }
            1 => {}
            _ => continue,
        }
        let only = bits::members_of(allowed).next().unwrap_or(0);
        let only_row = matrix.row(only);
        for other in (0..open.len()).filter(|&other| other != at) {
            *tried += 1;
            let members = &mut classes[open[other] * words..][..words];
            let (mut with_only, mut with_both) = (0, 0);
            for word in 0..words {
                with_only |= members[word] & !only_row[word];
                with_both |= members[word] & !only_row[word] & !row[word];
            }
            if with_only == 0 {
                bits::insert(members, only);
                bits::remove(&mut classes[class.clone()], only);
                bits::insert(&mut classes[class], vertex);
                return true;
            }
            if with_both == 0 {
                open.remove(at.max(other));
                open.remove(at.min(other));
                return true;
            }
        }
    }
    false
}
