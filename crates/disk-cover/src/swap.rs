//! [`Method::Swap`](crate::Method::Swap). One flow is repaired throughout.

use crate::flow::Flow;
use crate::instance::Instance;
use common_core::Error;
use common_core::internal::Meter;

/// The recursion is as deep as twice the swap size.
const MAX_SWAP_SIZE: usize = 32;

pub(crate) fn solve(
    instance: &Instance,
    size: usize,
    meter: &mut Meter,
) -> Result<Vec<u32>, Error> {
    if !(1..=MAX_SWAP_SIZE).contains(&size) {
        return Err(Error::Invalid(format!(
            "the swap size must be from 1 to {MAX_SWAP_SIZE}, but is {size}"
        )));
    }
    let mut flow = Flow::maximum(instance, 0..instance.sites() as u32);
    loop {
        for site in (0..instance.sites()).filter(|&site| !instance.forced[site]) {
            if flow.open[site] && meter.spend(std::mem::take(&mut flow.work)) {
                flow.try_close(site, usize::MAX);
                flow.commit();
            }
        }
        let closable: Vec<u32> =
            flow.open_sites().into_iter().filter(|&site| !instance.forced[site as usize]).collect();
        if !(2..=size).any(|count| swap(&mut flow, &closable, &mut Vec::new(), count, meter)) {
            return Ok(flow.open_sites());
        }
        flow.commit();
    }
}

/// Closes sites of `candidates` until `closed` holds `count`, and opens fewer. The flow is left as it
/// was unless that succeeds.
fn swap(
    flow: &mut Flow,
    candidates: &[u32],
    closed: &mut Vec<u32>,
    count: usize,
    meter: &mut Meter,
) -> bool {
    for (at, &site) in candidates.iter().enumerate() {
        let mark = flow.mark();
        flow.toggle(site as usize);
        flow.serve_all(usize::MAX);
        closed.push(site);
        // If these cannot be replaced by so few, no more of them can.
        let before = flow.mark();
        if reopen(flow, closed, count - 1, meter) {
            if closed.len() == count {
                return true;
            }
            flow.undo(before);
            if swap(flow, &candidates[at + 1..], closed, count, meter) {
                return true;
            }
        }
        closed.pop();
        flow.undo(mark);
        if !meter.running() {
            break;
        }
    }
    false
}

/// Opens at most `count` sites, none of them `barred`, so that all demand is served.
fn reopen(flow: &mut Flow, barred: &[u32], count: usize, meter: &mut Meter) -> bool {
    if flow.deficit == 0 || count == 0 {
        return flow.deficit == 0;
    }
    let mut barred = barred.to_vec();
    for site in flow.relieving_sites() {
        if barred.contains(&site) || !meter.spend(std::mem::take(&mut flow.work)) {
            continue;
        }
        let mark = flow.mark();
        flow.toggle(site as usize);
        flow.serve_all(usize::MAX);
        if reopen(flow, &barred, count - 1, meter) {
            return true;
        }
        flow.undo(mark);
        barred.push(site);
    }
    false
}
