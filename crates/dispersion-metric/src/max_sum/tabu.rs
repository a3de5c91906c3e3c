//! Tabu search over exchanges of one chosen item for another.

use super::relaxation::Relaxation;
use super::rows::Rows;
use common_core::internal::Meter;

/// The most promising items on each side, among which the best exchange is taken.
const SHORTLIST: usize = 12;

/// The best set met, and its value. It ends after `patience` steps without a gain.
pub(super) fn search(
    rows: &Rows,
    mut state: Relaxation,
    patience: usize,
    meter: &mut Meter,
) -> (f64, Vec<usize>) {
    let (mut best, mut best_x, mut rng) = (state.value(), state.x.clone(), meter.rng(7));
    let (mut resting_until, mut last_gain) = (vec![0; rows.len()], 0);
    for step in 1.. {
        let [leaving, entering] = [1.0, 0.0].map(|x: f64| {
            let key = |place: usize| {
                if x == 1.0 { state.gradient[place] } else { -state.gradient[place] }
            };
            let mut side: Vec<usize> = (0..rows.len())
                .filter(|&place| {
                    state.x[place] == x && state.free[place] && resting_until[place] < step
                })
                .collect();
            if side.len() > SHORTLIST {
                side.select_nth_unstable_by(SHORTLIST, |&a, &b| {
                    key(a).total_cmp(&key(b)).then(a.cmp(&b))
                });
                side.truncate(SHORTLIST);
            }
            rng.shuffle(&mut side);
            side
        });
        let gain = |(out, into): (usize, usize)| {
            (state.gradient[into] - state.gradient[out] - rows.distance(out, into), out, into)
        };
        let exchange = leaving
            .iter()
            .flat_map(|&out| entering.iter().map(move |&into| (out, into)))
            .map(gain)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, out, into)) = exchange {
            state.assign(rows, out, 0.0);
            state.assign(rows, into, 1.0);
            if patience > 0 {
                (resting_until[out], resting_until[into]) =
                    (step + rng.usize(3..16), step + rng.usize(1..6));
            }
        }
        if state.value() > best * (1.0 + 1e-14) {
            (best, last_gain) = (state.value(), step);
            best_x.clone_from(&state.x);
        }
        if step - last_gain > patience || !meter.spend(2 * rows.work() + 8 * rows.len() + 800) {
            break;
        }
    }
    state.x = best_x;
    (best, state.set(rows))
}
