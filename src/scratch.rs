//! Temporary files, which do not outlive the compiler even when a signal ends it.
//!
//! A thread waits for the signals. It takes the lock on what is alive, removes it all, and ends the
//! process with the lock held. So whatever happens under [`uninterrupted`] happens whole.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, Once, OnceLock, PoisonError};

use rustix::process::{Pid, Signal, kill_process, kill_process_group};
use signal_hook::consts::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
use signal_hook::iterator::Signals;
use std::os::unix::process::CommandExt;
use tempfile::TempDir;

use crate::failure::Failure;

struct Alive {
    folders: Vec<PathBuf>,
    process_groups: Vec<Pid>,
    processes: Vec<Pid>,
}

static ALIVE: Mutex<Alive> =
    Mutex::new(Alive { folders: Vec::new(), process_groups: Vec::new(), processes: Vec::new() });

/// If it is there, SIGINT only sets it.
static INTERRUPT: OnceLock<Arc<AtomicBool>> = OnceLock::new();

fn alive() -> MutexGuard<'static, Alive> {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(|| {
        // Without the thread, all that is lost is the clean-up after a signal.
        let _ = watch_signals();
    });
    ALIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn watch_signals() -> io::Result<()> {
    let ignored = ignored_signals().unwrap_or(0);
    let watched = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];
    let mut signals = Signals::new(watched.iter().filter(|&it| ignored >> (it - 1) & 1 == 0))?;
    std::thread::Builder::new().spawn(move || {
        let is_fatal = |signal: &i32| *signal != SIGINT || INTERRUPT.get().is_none();
        let Some(signal) = signals.forever().find(is_fatal) else { return };
        let alive = alive();
        for &group in &alive.process_groups {
            let _ = kill_process_group(group, Signal::KILL);
        }
        for &process in &alive.processes {
            let _ = kill_process(process, Signal::KILL);
        }
        for folder in &alive.folders {
            // A dying linker may add one last file.
            let _ = std::fs::remove_dir_all(folder).or_else(|_| std::fs::remove_dir_all(folder));
        }
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    })?;
    Ok(())
}

/// The signals that our parent has told us to ignore, as `nohup` does, as a bit mask.
fn ignored_signals() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}

/// Holds back an interrupt until `work`, which must be brief, is done.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _alive = alive();
    work()
}

/// From now on SIGINT does not end the compiler, but sets this flag.
pub fn catch_interrupts() -> Arc<AtomicBool> {
    let flag = INTERRUPT.get_or_init(Arc::default);
    let _ = signal_hook::flag::register(SIGINT, flag.clone());
    flag.clone()
}

/// Runs `work`. If a signal ends the compiler meanwhile, `child` ends too.
pub fn with_child<T>(child: &mut Child, work: impl FnOnce(&mut Child) -> T) -> T {
    let process = Pid::from_child(child);
    alive().processes.push(process);
    let result = work(child);
    alive().processes.retain(|&other| other != process);
    result
}

/// A private folder, removed when this is dropped.
pub struct Scratch {
    folder: TempDir,
}

impl Scratch {
    pub fn new() -> Result<Scratch, Failure> {
        let mut alive = alive();
        let parent = std::env::temp_dir();
        let folder = tempfile::Builder::new().prefix("miniagdac-").tempdir().map_err(|error| {
            Failure::io(format_args!("cannot make a folder in `{}`", parent.display()), &error)
                .help("set TMPDIR to a folder that can be written")
        })?;
        alive.folders.push(folder.path().to_owned());
        Ok(Scratch { folder })
    }

    /// An absolute path, which no tool can take for a flag.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: &[u8]) -> Result<PathBuf, Failure> {
        let path = self.path(name);
        uninterrupted(|| std::fs::write(&path, bytes))
            .map_err(|error| unwritable(&path, &error))?;
        Ok(path)
    }

    /// Runs a tool that keeps its own temporary files in this folder, and that an interrupt ends.
    pub fn run(&self, command: &mut Command) -> io::Result<Output> {
        command.env("TMPDIR", self.folder.path()).process_group(0);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (child, group) = {
            let mut alive = alive();
            let child = command.spawn()?;
            let group = Pid::from_child(&child);
            alive.process_groups.push(group);
            (child, group)
        };
        let output = child.wait_with_output();
        alive().process_groups.retain(|&other| other != group);
        output
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut alive = alive();
        let _ = std::fs::remove_dir_all(self.folder.path());
        alive.folders.retain(|other| other != self.folder.path());
    }
}

pub fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::io(format_args!("cannot write `{}`", path.display()), error)
}
