//! Works on many items at once and hands over the results in order.

use std::collections::VecDeque;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;

/// How to share out the work.
pub struct Schedule {
    pub threads: usize,
    pub stack_size: usize,
    /// How many results may be waiting for their turn, which bounds the memory that they hold.
    pub window: usize,
}

/// Calls `work` for each item on any thread, and `deliver` on this one, until `deliver` fails.
/// This thread stays in the pool, so a second call does all its work here.
pub fn for_each<'a, T: Sync, R: Send>(
    items: &'a [T],
    schedule: &Schedule,
    work: impl Fn(&'a T) -> R + Sync,
    mut deliver: impl FnMut(&T, R) -> io::Result<()>,
) -> io::Result<()> {
    let threads = schedule.threads.min(items.len());
    let builder = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(schedule.stack_size)
        .use_current_thread();
    // If the system refuses more threads, this one can still do everything.
    let Some(pool) = (threads > 1).then(|| builder.build().ok()).flatten() else {
        return items.iter().try_for_each(|item| deliver(item, work(item)));
    };
    let (work, stopped) = (&work, &AtomicBool::new(false));
    pool.in_place_scope_fifo(|scope| {
        let mut started = items.iter().map(|item| {
            let (sender, receiver) = mpsc::sync_channel(1);
            scope.spawn_fifo(move |_| {
                if !stopped.load(Ordering::Relaxed) {
                    // Nobody listens once delivery has failed.
                    let _ = sender.send(work(item));
                }
            });
            (item, receiver)
        });
        let mut waiting: VecDeque<_> = started.by_ref().take(schedule.window).collect();
        let mut delivered = Ok(());
        // A worker that panics sends nothing, and the scope passes its panic on.
        while delivered.is_ok()
            && let Some((item, receiver)) = waiting.pop_front()
            && let Some(result) = work_until_received(&receiver)
        {
            waiting.extend(started.next());
            delivered = deliver(item, result);
        }
        stopped.store(true, Ordering::Relaxed);
        delivered
    })
}

/// A thread that only waited would be woken for every item, and take a core from the others.
fn work_until_received<R>(receiver: &mpsc::Receiver<R>) -> Option<R> {
    loop {
        if let Ok(result) = receiver.try_recv() {
            return Some(result);
        }
        if rayon::yield_now() != Some(rayon::Yield::Executed) {
            return receiver.recv().ok();
        }
    }
}
