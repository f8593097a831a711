//! The figures that `--stats` reports. They are global because a program can end anywhere.

use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicUsize};

pub struct Counter(AtomicUsize);

impl Counter {
    const fn new() -> Counter {
        Counter(AtomicUsize::new(0))
    }

    pub fn get(&self) -> usize {
        self.0.load(Relaxed)
    }

    pub fn add(&self, amount: usize) {
        self.0.store(self.get() + amount, Relaxed);
    }

    pub fn raise_to(&self, amount: usize) {
        self.0.store(self.get().max(amount), Relaxed);
    }
}

pub static ALLOCATED: Counter = Counter::new();
pub static PEAK_HEAP: Counter = Counter::new();
pub static MINOR_COLLECTIONS: Counter = Counter::new();
pub static MAJOR_COLLECTIONS: Counter = Counter::new();
pub static COLLECTING_MICROSECONDS: Counter = Counter::new();
static START: Counter = Counter::new();
static IS_WANTED: AtomicBool = AtomicBool::new(false);

pub fn report_at_exit() {
    IS_WANTED.store(true, Relaxed);
    START.raise_to(microseconds());
}

pub fn microseconds() -> usize {
    let mut now = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is that of a local variable.
    unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut now) };
    now.tv_sec as usize * 1_000_000 + now.tv_nsec as usize / 1000
}

pub(super) fn report_if_wanted() {
    if !IS_WANTED.load(Relaxed) {
        return;
    }
    let seconds = |label, microseconds: usize| {
        let (whole, fraction) = (microseconds / 1_000_000, microseconds % 1_000_000);
        super::report(format_args!("{label}: {whole}.{fraction:06} s\n"));
    };
    seconds("time", microseconds() - START.get());
    seconds("time collecting", COLLECTING_MICROSECONDS.get());
    let (minor, major) = (MINOR_COLLECTIONS.get(), MAJOR_COLLECTIONS.get());
    super::report(format_args!(
        "allocated: {} bytes\ncollections: {} ({major} major)\npeak heap: {} bytes\n",
        ALLOCATED.get(),
        minor + major,
        PEAK_HEAP.get(),
    ));
}
