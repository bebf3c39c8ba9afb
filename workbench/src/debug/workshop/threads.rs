//! Shares a list of jobs among the cores.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// Below this, a second thread would only load its own copy of the caches.
const JOBS_FOR_A_THREAD: usize = 64;

/// Each job with its result, in order, up to the first that says to stop. Each thread hires a worker of its own.
pub fn each<W, T: Send>(
    jobs: &[usize],
    hire: impl Fn() -> W + Sync,
    work: impl Fn(&mut W, usize) -> (T, bool) + Sync,
) -> Vec<(usize, T)> {
    let (next, end) = (AtomicUsize::new(0), AtomicUsize::new(jobs.len()));
    let shift = || {
        let (mut worker, mut done) = (hire(), Vec::new());
        while let Some(at) =
            Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&at| at < end.load(Ordering::Relaxed))
        {
            let (result, stops) = work(&mut worker, jobs[at]);
            end.fetch_min(if stops { at + 1 } else { usize::MAX }, Ordering::Relaxed);
            done.push((at, result));
        }
        done
    };
    let threads = thread::available_parallelism().map_or(1, usize::from).min(jobs.len() / JOBS_FOR_A_THREAD);
    let mut done = thread::scope(|scope| {
        let helpers: Vec<_> =
            (1..threads).filter_map(|_| thread::Builder::new().spawn_scoped(scope, shift).ok()).collect();
        let mut done = shift();
        for helper in helpers {
            done.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        done
    });
    done.sort_by_key(|found| found.0);
    done.truncate(end.into_inner());
    done.into_iter().map(|(at, result)| (jobs[at], result)).collect()
}
