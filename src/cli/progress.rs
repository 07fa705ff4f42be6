//! Progress and timings, on standard error. A pipe gets neither, unless timings are asked for.

use super::output;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// A run shorter than this shows no progress.
const DELAY: Duration = Duration::from_secs(1);

/// A line that follows a run through its phases. It is erased when dropped.
pub struct Progress {
    bar: ProgressBar,
    /// The thread that reveals the bar, and the channel whose closing stops it.
    timer: Option<(JoinHandle<()>, Sender<()>)>,
    phases: Mutex<Vec<(&'static str, Instant)>>,
    timings: bool,
}

impl Progress {
    pub fn start(always_time: bool) -> Self {
        let terminal = io::stderr().is_terminal();
        let bar = ProgressBar::hidden();
        let timer = terminal.then(|| {
            let (stop, stopped) = mpsc::channel();
            let bar = bar.clone();
            let reveal = move || {
                if stopped.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(Duration::from_millis(100));
                }
            };
            (thread::spawn(reveal), stop)
        });
        Self { bar, timer, phases: Mutex::default(), timings: terminal || always_time }
    }

    /// Enters a phase, such as "checking", unless it is the current one.
    pub fn phase(&self, name: &'static str) {
        let mut phases = self.phases.lock().unwrap_or_else(PoisonError::into_inner);
        if phases.last().is_none_or(|&(current, _)| current != name) {
            phases.push((name, Instant::now()));
            self.bar.unset_length();
            self.bar.set_position(0);
            self.bar.set_prefix(name);
            self.bar.set_message("");
            self.set_template("{spinner} {elapsed:>3} {prefix} {wide_msg}");
        }
    }

    /// Says how far the current phase has come.
    pub fn count(&self, done: usize, total: usize) {
        if self.timer.is_none() {
            return;
        }
        if self.bar.length() != Some(total as u64) {
            self.bar.set_length(total as u64);
            self.set_template("{spinner} {elapsed:>3} {prefix} [{bar:24}] {pos}/{len} {wide_msg}");
        }
        self.bar.set_position(done as u64);
    }

    /// Says what the current phase is working on.
    pub fn detail(&self, text: &str) {
        self.bar.set_message(text.to_owned());
    }

    /// Erases the line, and prints what each phase took.
    pub fn finish(self) {
        let phases = std::mem::take(&mut *self.phases.lock().unwrap_or_else(PoisonError::into_inner));
        let timings = self.timings;
        drop(self);
        let ends = phases.iter().skip(1).map(|&(_, start)| start).chain([Instant::now()]);
        let times = phases.iter().zip(ends).map(|(&(name, start), end)| format!("{name} {:.2?}", end - start));
        if timings && !phases.is_empty() {
            output::note(times.collect::<Vec<_>>().join(", "));
        }
    }

    fn set_template(&self, template: &str) {
        if let Ok(style) = ProgressStyle::with_template(template) {
            self.bar.set_style(style.progress_chars("=> "));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((thread, stop)) = self.timer.take() {
            drop(stop);
            let _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}
