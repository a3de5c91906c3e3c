//! Scores an item as the last member of a set, in O(k), from its distances to the other k − 1. The
//! score is the value where that can be had so cheaply, and otherwise a stand-in that ranks alike.

use crate::Dispersion;
use crate::objective::{Among, Objective::*, short_tour, spanning_tree, sum_of_least};

pub(super) enum Insertion {
    Sum,
    /// Each member's sum to the others.
    Star(Vec<f64>),
    /// Each member's sum over its c nearest but the last, and that last. If `soft`, the score is a
    /// smooth minimum of the sums, which also rewards easing the members that are nearly the worst.
    Nearest {
        lists: Vec<(f64, f64)>,
        c: usize,
        soft: bool,
    },
    /// The members' spanning tree, parents first.
    Tree(Vec<(usize, usize, f64)>),
    /// The edges of a short tour.
    Tour(Vec<(usize, usize, f64)>),
}

/// The smooth minimum of positive numbers, from their sum of this; the larger the better.
fn softness(value: f64, scale: f64) -> f64 {
    let power = (scale / value).min(1e6).powi(4);
    -(power * power).powi(3)
}

impl Insertion {
    pub(super) fn new(problem: &Dispersion, members: usize, d: impl Among) -> Self {
        let nearest = |c: usize, soft| {
            let list = |a: usize| {
                let mut row: Vec<f64> = (0..members).filter(|&b| b != a).map(|b| d(a, b)).collect();
                let all = sum_of_least(&mut row, c);
                row.get(c - 1)
                    .map_or((all, f64::INFINITY), |&last| (row[..c - 1].iter().sum(), last))
            };
            Self::Nearest { lists: (0..members).map(list).collect(), c, soft }
        };
        match problem.objective {
            _ if members == 0 => Self::Sum,
            MaxSum => Self::Sum,
            RemoteStar => {
                Self::Star((0..members).map(|a| (0..members).map(|b| d(a, b)).sum()).collect())
            }
            MaxMin | NearestSum => nearest(problem.summed_neighbors(), true),
            RemotePseudoforest | RemoteMatching | RemoteEdgeCover => nearest(1, false),
            RemoteCycleCover => nearest(2, false),
            RemoteCycle if problem.parts == 1 => {
                let tour = short_tour(members, d).0;
                Self::Tour(
                    (0..members)
                        .map(|at| (tour[at], tour[(at + 1) % members]))
                        .map(|(a, b)| (a, b, d(a, b)))
                        .collect(),
                )
            }
            RemoteTree | RemoteSteiner | RemoteCycle => Self::Tree(spanning_tree(members, d)),
        }
    }

    /// `row` holds the item's distances to the members, and is overwritten. `scale` is a typical value.
    pub(super) fn score(&self, row: &mut [f64], scale: f64) -> f64 {
        let least = |a: f64, b: f64| if b < a { b } else { a };
        match self {
            Self::Sum => row.iter().sum(),
            Self::Star(sums) => {
                sums.iter().zip(&*row).map(|(sum, step)| sum + step).fold(row.iter().sum(), least)
            }
            Self::Nearest { lists, c, soft } => {
                let term = |sum: f64| if *soft { softness(sum, scale) } else { sum };
                let others: f64 = lists
                    .iter()
                    .zip(&*row)
                    .map(|(&(most, last), &step)| term(most + least(last, step)))
                    .sum();
                others
                    + term(if *c == 1 {
                        row.iter().copied().fold(f64::INFINITY, least)
                    } else {
                        sum_of_least(row, *c)
                    })
            }
            // From the leaves up, each member keeps the lighter of its ways to its parent and to the
            // new item, and hands the heavier to its parent as another way to the new item.
            Self::Tree(edges) => {
                let mut total = 0.0;
                for &(member, parent, length) in edges.iter().rev() {
                    total += least(length, row[member]);
                    row[parent] = least(row[parent], length.max(row[member]));
                }
                total + row[0]
            }
            Self::Tour(edges) => edges
                .iter()
                .map(|&(a, b, length)| row[a] + row[b] - length)
                .fold(f64::INFINITY, least),
        }
    }

    /// Whether a better score means a better set, so that no evaluation has to confirm it.
    pub(super) fn is_faithful(problem: &Dispersion) -> bool {
        problem.custom.is_none()
            && problem.parts == 1
            && matches!(
                problem.objective,
                MaxSum | RemoteStar | MaxMin | NearestSum | RemotePseudoforest | RemoteTree
            )
    }
}
