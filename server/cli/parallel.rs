//! Does the same work for many items in parallel, with a progress bar.

use std::num::NonZero;
use std::panic;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use blockscope_tree::with_large_stack;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// The progress bar appears only after this time.
const PROGRESS_DELAY: Duration = Duration::from_millis(500);

pub(crate) fn processors() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

/// The results of `work`, in the order of the items. Each thread has a large stack and a `State` of
/// its own. If standard error is a terminal, a bar there counts the items as `plural_noun`.
pub(crate) fn map<Item: Sync, State: Default, T: Send>(
    items: &[Item],
    threads: usize,
    plural_noun: &str,
    work: impl Fn(&mut State, &Item) -> T + Sync,
) -> Vec<T> {
    let (next, bar) = (AtomicUsize::new(0), hidden_bar(items.len(), plural_noun));
    let worker = || {
        let mut state = State::default();
        let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let results = claimed.map_while(|at| Some((at, work(&mut state, items.get(at)?))));
        let results: Vec<_> = results.inspect(|_| bar.inc(1)).collect();
        // The process is about to end, and freeing a large analysis takes long.
        std::mem::forget(state);
        results
    };
    let mut results: Vec<_> = thread::scope(|scope| {
        // The channel closes when the last worker has ended.
        let (running, all_ended) = mpsc::channel::<()>();
        let senders = std::iter::repeat_n(running, threads.min(items.len()));
        let spawn = |running| {
            scope.spawn(move || {
                let _running = running;
                with_large_stack(worker)
            })
        };
        let workers: Vec<_> = senders.map(spawn).collect();
        if all_ended.recv_timeout(PROGRESS_DELAY) == Err(RecvTimeoutError::Timeout) {
            bar.set_draw_target(ProgressDrawTarget::stderr());
            bar.tick();
        }
        let finished = workers.into_iter().map(|worker| worker.join());
        finished.flat_map(|it| it.unwrap_or_else(|panic| panic::resume_unwind(panic))).collect()
    });
    bar.finish_and_clear();
    results.sort_by_key(|(at, _)| *at);
    results.into_iter().map(|(_, result)| result).collect()
}

fn hidden_bar(length: usize, plural_noun: &str) -> ProgressBar {
    let bar = ProgressBar::with_draw_target(Some(length as u64), ProgressDrawTarget::hidden());
    let style = ProgressStyle::with_template(&format!("{{bar:40}} {{pos}}/{{len}} {plural_noun}"));
    bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
