//! Stopping a build from another thread.
//!
//! The library's builders cannot fail for such a reason, so a thread that sees the request unwinds,
//! without a panic's message. It looks before each task of an encoder, and at each key before that.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use rayon::ThreadPoolBuilder;

use crate::error::Error;

/// How often the caller is asked: too short for a person to notice.
const POLL: Duration = Duration::from_millis(50);

/// Lets work that [`run`](Self::run) has started see that it should stop. The default never stops.
#[derive(Clone, Debug, Default)]
pub struct Interrupt {
    requested: Arc<AtomicBool>,
}

impl Interrupt {
    /// Does `work` on new threads, one for each core if `threads` is 0. Meanwhile this thread asks
    /// `should_stop` now and then, and if that says so, waits until the work has stopped.
    ///
    /// The threads end with the work, so unlike rayon's global ones they are not missed after a fork.
    ///
    /// # Errors
    /// That of `work`; or if it was interrupted, panicked or could not be started.
    pub fn run<T: Send>(
        threads: usize,
        work: impl FnOnce(&Self) -> Result<T, Error> + Send,
        mut should_stop: impl FnMut() -> bool,
    ) -> Result<T, Error> {
        let interrupt = &Self::default();
        let shared = interrupt.clone();
        let watch = move |_| {
            let interrupt = shared.clone();
            set_core::parallel::before_each_task(Box::new(move || interrupt.check()));
        };
        let pool = ThreadPoolBuilder::new().num_threads(threads).start_handler(watch).build();
        let pool = pool.map_err(|cause| Error::Threads(cause.to_string()))?;
        let (sender, receiver) = mpsc::channel();
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| {
                let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(interrupt)));
                let _ = sender
                    .send(outcome.unwrap_or_else(|payload| Err(Error::from_panic(&*payload))));
            });
            loop {
                if let Ok(outcome) = receiver.recv_timeout(POLL) {
                    return outcome;
                }
                if should_stop() {
                    interrupt.requested.store(true, Ordering::Relaxed);
                    return Err(Error::Interrupted);
                }
            }
        })
    }

    #[inline(always)]
    pub(crate) fn check(&self) {
        if self.requested.load(Ordering::Relaxed) {
            stop();
        }
    }
}

#[cold]
fn stop() -> ! {
    panic::resume_unwind(Box::new(Error::Interrupted))
}

#[test]
fn an_encoder_stops_at_its_next_task() {
    let endless = |_: &Interrupt| -> Result<(), Error> {
        loop {
            set_core::parallel::map(&[1, 2, 3], |_| std::thread::yield_now());
        }
    };
    assert!(matches!(Interrupt::run(2, endless, || true), Err(Error::Interrupted)));
    assert_eq!(Interrupt::run(2, |_| Ok(7), || false).unwrap(), 7);
    let fault = Interrupt::run::<()>(1, |_| panic!("out of cheese"), || false);
    assert_eq!(fault.unwrap_err().to_string(), "internal fault: out of cheese");
}
