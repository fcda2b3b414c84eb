//! What the operating system allows this process: memory, descriptors and signals.
//!
//! Systems other than Unix get the defaults.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};

pub use imp::{DeferredSignals, duplicate, limit_arenas, memory_limit};

/// The system's allocator, which ends the process with a message where Rust would abort it.
pub struct ExitWhenFull;

impl ExitWhenFull {
    #[inline]
    fn checked(block: *mut u8, bytes: usize) -> *mut u8 {
        if block.is_null() { Self::exit(bytes) } else { block }
    }

    #[cold]
    fn exit(bytes: usize) -> ! {
        // Nothing here may allocate, and no other thread may end the process halfway through.
        let mut errors = io::stderr().lock();
        let _ = writeln!(
            errors,
            "error: out of memory, at a request for {bytes} bytes; the dictionary and its labels \
             must fit in memory, beside what --memory allows for sorting; a map takes least with \
             --value-coding array"
        );
        imp::exit_at_once(1)
    }
}

// SAFETY: every call goes to `System` with the caller's own arguments, and nothing unwinds.
unsafe impl GlobalAlloc for ExitWhenFull {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        Self::checked(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        Self::checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: as above.
        Self::checked(unsafe { System.realloc(block, layout, bytes) }, bytes)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

#[cfg(unix)]
mod imp {
    use std::fs::{self, File};
    use std::io;
    use std::os::fd::FromRawFd;
    use std::sync::atomic::{AtomicI32, Ordering};

    use libc::c_int;

    /// Where a container finds its limit, in versions 2 and 1 of control groups.
    const CONTAINER_LIMITS: [&str; 2] =
        ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"];

    /// The least of the limits that `ulimit -v` and `ulimit -d` set.
    fn process_limit() -> Option<u64> {
        let limits = [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(|resource| {
            let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
            // SAFETY: the pointer is to a live `rlimit`, which a failure leaves as it is.
            unsafe { libc::getrlimit(resource, &mut limit) };
            #[allow(clippy::unnecessary_cast, reason = "the type differs between systems")]
            (limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as u64)
        });
        limits.min()
    }

    /// The most bytes that the process, its container and the machine allow.
    pub fn memory_limit() -> Option<u64> {
        // SAFETY: `sysconf` takes any name, and returns -1 for one that it does not know.
        let value = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
        let machine = value(libc::_SC_PHYS_PAGES).zip(value(libc::_SC_PAGESIZE));
        let container = CONTAINER_LIMITS
            .into_iter()
            .filter_map(|path| fs::read_to_string(path).ok()?.trim().parse().ok());
        container.chain(machine.map(|(pages, bytes)| pages * bytes)).chain(process_limit()).min()
    }

    /// Under a limit, stops glibc from reserving 64 MiB of addresses for each thread, and from
    /// keeping large blocks that are freed.
    pub fn limit_arenas() {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        if process_limit().is_some() {
            for (setting, value) in [(libc::M_ARENA_MAX, 1), (libc::M_MMAP_THRESHOLD, 1 << 20)] {
                // SAFETY: it only sets a number, and no other thread has started.
                unsafe { libc::mallopt(setting, value) };
            }
        }
    }

    /// A file that writes where `descriptor` does, at the same position.
    pub fn duplicate(descriptor: c_int) -> io::Result<File> {
        // SAFETY: `dup` takes any number.
        match unsafe { libc::dup(descriptor) } {
            -1 => Err(io::Error::last_os_error()),
            // SAFETY: the new descriptor is open, and nothing else owns it.
            copy => Ok(unsafe { File::from_raw_fd(copy) }),
        }
    }

    pub fn exit_at_once(status: c_int) -> ! {
        // SAFETY: it runs none of our code.
        unsafe { libc::_exit(status) }
    }

    static PENDING: AtomicI32 = AtomicI32::new(0);

    extern "C" fn remember(signal: c_int) {
        PENDING.store(signal, Ordering::Relaxed);
    }

    /// While this lives, a signal that would end the process waits.
    pub struct DeferredSignals([(c_int, libc::sighandler_t); 4]);

    impl DeferredSignals {
        pub fn start() -> Self {
            let handler = remember as extern "C" fn(c_int) as libc::sighandler_t;
            Self([libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGXFSZ].map(|signal| {
                // SAFETY: the handler only stores a number. What `nohup` ignores stays ignored.
                unsafe {
                    let old = libc::signal(signal, handler);
                    if old == libc::SIG_IGN {
                        libc::signal(signal, old);
                    }
                    (signal, old)
                }
            }))
        }

        pub fn any_pending(&self) -> bool {
            PENDING.load(Ordering::Relaxed) != 0
        }
    }

    impl Drop for DeferredSignals {
        fn drop(&mut self) {
            for (signal, old) in self.0 {
                // SAFETY: this is the handler that was there before.
                unsafe { libc::signal(signal, old) };
            }
            // A file that is too large has been reported as a failed write.
            let signal = PENDING.swap(0, Ordering::Relaxed);
            if signal != 0 && signal != libc::SIGXFSZ {
                // SAFETY: `raise` takes any number.
                unsafe { libc::raise(signal) };
            }
        }
    }
}

#[cfg(not(unix))]
mod imp {
    use std::{fs::File, io};

    pub fn memory_limit() -> Option<u64> {
        None
    }

    pub fn limit_arenas() {}

    pub fn duplicate(_: i32) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn exit_at_once(status: i32) -> ! {
        std::process::exit(status)
    }

    pub struct DeferredSignals;

    impl DeferredSignals {
        pub fn start() -> Self {
            Self
        }

        pub fn any_pending(&self) -> bool {
            false
        }
    }
}
