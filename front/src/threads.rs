//! Deals a list of tasks out to the pool's threads.

use std::sync::OnceLock;

use rayon::prelude::*;

/// The results of `task` for each number below `count`. A single one stays on the caller's thread.
pub(crate) fn map_shared<T: Send + Sync>(
    count: usize,
    task: &(dyn Fn(usize) -> T + Sync),
) -> Vec<T> {
    if count == 1 {
        return vec![task(0)];
    }
    let results: Vec<OnceLock<T>> = (0..count).map(|_| OnceLock::new()).collect();
    for_each(count, &|at| {
        results[at].get_or_init(|| task(at));
    });
    let results = results.into_iter().map(OnceLock::into_inner);
    results
        .map(|result| result.expect("each task has run"))
        .collect()
}

/// The results of `task` for each run of `size` items.
pub(crate) fn map_chunks<I: Sync, T: Send + Sync>(
    items: &[I],
    size: usize,
    task: &(dyn Fn(&[I]) -> T + Sync),
) -> Vec<T> {
    let chunk = |at: usize| task(&items[at * size..items.len().min((at + 1) * size)]);
    map_shared(items.len().div_ceil(size), &chunk)
}

/// It is not generic, so that the pool's machinery is compiled once.
fn for_each(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(task);
}
