//! Progress on a terminal, once a build has run for a while.

use std::io::{self, IsTerminal, Read};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Shorter builds show nothing, rather than a flicker.
const DELAY: Duration = Duration::from_millis(500);

/// Often enough to look alive.
const REDRAW: Duration = Duration::from_millis(100);

/// Rows between updates, which take a lock.
const STRIDE: u64 = 1 << 16;

pub struct Progress {
    bar: ProgressBar,
    /// The thread that draws, and the channel whose closing stops it.
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn new(quiet: bool) -> Self {
        let bar = ProgressBar::hidden();
        let painter = (!quiet && io::stderr().is_terminal()).then_some(()).and_then(|()| {
            let (bar, (stop, stopped)) = (bar.clone(), mpsc::channel());
            let running = move |wait| stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            let thread = thread::Builder::new().spawn(move || {
                if running(DELAY) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    while running(REDRAW) {
                        bar.tick();
                    }
                    bar.finish_and_clear();
                }
            });
            // Without a thread to spare there is no bar.
            Some((stop, thread.ok()?))
        });
        Self { bar, painter }
    }

    /// Runs `print` with the bar out of its way.
    pub fn suspend(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }

    fn start(&self, stage: &'static str, template: &str, len: u64) {
        let style = ProgressStyle::with_template(&format!("{{msg}} {template} {{elapsed}}"));
        self.bar.set_style(style.expect("the templates are valid"));
        self.bar.set_message(stage);
        self.bar.set_length(len);
        self.bar.set_position(0);
    }

    /// Shows how much of `input` has been read.
    pub fn reading<R: Read>(&self, input: R, len: Option<u64>) -> impl Read + use<R> {
        let template =
            if len.is_some() { "{wide_bar} {bytes} of {total_bytes}" } else { "{bytes}" };
        self.start("reading", template, len.unwrap_or(0));
        self.bar.wrap_read(input)
    }

    /// Starts a stage that takes about `len` of `items`.
    pub fn count<I: Iterator>(
        &self,
        stage: &'static str,
        len: u64,
        items: I,
    ) -> impl Iterator<Item = I::Item> + use<I> {
        self.start(stage, "{wide_bar} {percent}%", len);
        let (bar, mut steps) = (self.bar.clone(), 0u64);
        items.inspect(move |_| {
            steps += 1;
            if steps.is_multiple_of(STRIDE) {
                bar.set_position(steps);
            }
        })
    }

    /// Starts a stage whose length is not known.
    pub fn stage(&self, stage: &'static str) {
        self.start(stage, "{spinner}", 0);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.painter.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}
