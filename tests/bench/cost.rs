//! What a process has used by its end.

use std::process::Child;

use wait4::Wait4;

pub(crate) struct Cost {
    /// Of processor time, in all threads.
    pub(crate) seconds: f64,
    /// The most memory that it has held.
    pub(crate) mebibytes: u64,
}

impl Cost {
    /// Waits for a process, which must succeed.
    pub(crate) fn of(child: Child) -> Cost {
        let end = child.wait4().unwrap();
        assert!(end.status.success(), "a measured process failed with {}", end.status);
        let seconds = (end.rusage.utime + end.rusage.stime).as_secs_f64();
        Cost { seconds, mebibytes: end.rusage.maxrss >> 20 }
    }
}
