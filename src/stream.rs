//! Works through an input on several threads, in constant memory, and prints the results in order.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::Write;
use std::num::NonZero;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::vec::Drain;

use unlc_runtime::Shortfall;
use unlc_workbench::picture::Figure;

use crate::failure::{self, Failure, Outcome};
use crate::input::Batches;

const MOST_THREADS: usize = 256;

/// What one batch gives.
#[derive(Default)]
pub struct Report {
    out: Vec<u8>,
    messages: String,
    /// The input's name, ready to stand before a line number.
    prefix: String,
    pub has_failed: bool,
    /// Pictures, which can be printed only when all are known.
    pub figures: Vec<Figure>,
}

impl Report {
    pub fn print(&mut self, text: impl Display) {
        // Writing to memory cannot fail.
        _ = write!(self.out, "{text}");
    }

    #[inline]
    pub fn put(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }

    /// Prints fields with tabs between them.
    #[inline]
    pub fn print_line<'a>(&mut self, fields: impl IntoIterator<Item = &'a str>) {
        for field in fields {
            self.out.extend_from_slice(field.as_bytes());
            self.out.push(b'\t');
        }
        self.out.pop();
        self.out.push(b'\n');
    }

    /// Keeps a long trace out of memory. Only a job on one thread may call it, since it skips the queue.
    pub fn flush_if_large(&mut self) {
        const LARGE: usize = 64 << 10;
        if self.out.len() > LARGE {
            or_exit(failure::print(std::mem::take(&mut self.out)));
        }
    }

    pub fn print_json(&mut self, object: &impl serde::Serialize) {
        _ = serde_json::to_writer(&mut self.out, object);
        self.out.push(b'\n');
    }

    pub fn warn(&mut self, line: usize, message: impl Display) {
        self.messages += &format!("warning: {}line {line}: {message}\n", self.prefix);
    }

    pub fn fail(&mut self, line: usize, message: impl Display) {
        self.messages += &format!("error: {}line {line}: {message}\n", self.prefix);
        self.has_failed = true;
    }

    /// Tells of the result if it is an error.
    pub fn note<T>(&mut self, line: usize, result: &Result<T, impl Display>) {
        if let Err(error) = result {
            self.fail(line, error);
        }
    }

    /// A partial result fails under `--strict`. Otherwise only a loss of words is worth a message.
    pub fn judge(&mut self, line: usize, shortfalls: &[Shortfall], strict: bool) {
        for shortfall in shortfalls {
            match shortfall {
                _ if strict => self.fail(line, shortfall),
                Shortfall::RelationsLeft(_) => self.warn(line, shortfall),
                _ => {}
            }
        }
    }

    pub fn outcome(&self) -> Outcome {
        if self.has_failed { Err(Failure::Reported) } else { Ok(()) }
    }
}

struct Shared<B> {
    /// The input, and how many batches it has given.
    input: Mutex<(B, usize)>,
    output: Mutex<Output>,
    printed: Condvar,
    threads: usize,
}

#[derive(Default)]
struct Output {
    next: usize,
    /// Batches that finished before their turn.
    early: BTreeMap<usize, Report>,
    total: Report,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Another thread may be waiting for input that never comes, so a failure ends the process at once.
fn or_exit(outcome: Outcome) {
    outcome.unwrap_or_else(|failure| std::process::exit(failure.report().into()));
}

/// Runs a worker from `hire` on each thread, and returns what outlives the batches.
pub fn run<B: Batches, W: FnMut(B::Item, &mut Report)>(
    input: B,
    jobs: Option<NonZero<usize>>,
    hire: impl Fn() -> Outcome<W> + Sync,
) -> Outcome<Report> {
    run_batches(input, jobs, || {
        let mut worker = hire()?;
        Ok(move |batch: Drain<'_, B::Item>, report: &mut Report| batch.for_each(|item| worker(item, report)))
    })
}

/// The same, for workers that take a whole batch.
pub fn run_batches<B: Batches, W: FnMut(Drain<'_, B::Item>, &mut Report)>(
    input: B,
    jobs: Option<NonZero<usize>>,
    hire: impl Fn() -> Outcome<W> + Sync,
) -> Outcome<Report> {
    let threads =
        jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get).min(MOST_THREADS);
    let shared =
        Shared { input: Mutex::new((input, 0)), output: Mutex::default(), printed: Condvar::new(), threads };
    let mut worker = hire()?;
    thread::scope(|scope| {
        let mut helpers = 1..threads;
        // Helpers start only when there is more than a batch of work. If one cannot, the rest do its share.
        let mut call_helpers = || {
            for _ in &mut helpers {
                _ = thread::Builder::new().spawn_scoped(scope, || {
                    or_exit(hire().and_then(|mut worker| shared.work(&mut worker, &mut || {})))
                });
            }
        };
        or_exit(shared.work(&mut worker, &mut call_helpers));
    });
    // Freeing its caches just before the process ends would take a good part of a short run.
    std::mem::forget(worker);
    Ok(std::mem::take(&mut lock(&shared.output).total))
}

impl<B: Batches> Shared<B> {
    fn work(
        &self,
        worker: &mut impl FnMut(Drain<'_, B::Item>, &mut Report),
        on_backlog: &mut dyn FnMut(),
    ) -> Outcome {
        let mut batch = Vec::new();
        loop {
            let (number, prefix) = {
                let (input, count) = &mut *lock(&self.input);
                let prefix =
                    if input.name().is_empty() { String::new() } else { format!("{}: ", input.name()) };
                if input
                    .read(&mut batch)
                    .map_err(|error| Failure::Error(format!("{prefix}cannot read the input: {error}")))?
                {
                    on_backlog();
                }
                if batch.is_empty() {
                    return Ok(());
                }
                *count += 1;
                (*count - 1, prefix)
            };
            let mut report = Report { prefix, ..Report::default() };
            worker(batch.drain(..), &mut report);
            self.deliver(number, report)?;
        }
    }

    fn deliver(&self, number: usize, report: Report) -> Outcome {
        let is_too_early = |output: &mut Output| number > output.next + 4 * self.threads;
        let mut guard =
            self.printed.wait_while(lock(&self.output), is_too_early).unwrap_or_else(PoisonError::into_inner);
        let output = &mut *guard;
        output.early.insert(number, report);
        while let Some(report) = output.early.remove(&output.next) {
            failure::print(&report.out)?;
            failure::tell(&report.messages);
            output.total.has_failed |= report.has_failed;
            output.total.figures.extend(report.figures);
            output.next += 1;
        }
        self.printed.notify_all();
        Ok(())
    }
}
