//! A process that kills the running programs if we die without the chance to.
//!
//! `PR_SET_PDEATHSIG` would reach no grandchild, and follows the thread that started the program.
//! The watchdog instead reads a pipe, which the kernel closes however we end.

use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// Keeps the list of process groups. At the end of its input it kills each, with any descendant
/// that has left the group, as one under `timeout` does. A stopped process can start no other.
const SCRIPT: &str = r#"
trap '' HUP INT TERM
groups=' '
while read -r change group; do
  case $change$groups in
    +*) groups="$groups$group " ;;
    -*" $group "*) groups="${groups%% $group *} ${groups#* $group }" ;;
  esac
done
end() {
  kill -s STOP "$1"
  for list in /proc/"$1"/task/*/children; do
    children=
    read -r children <"$list"
    for child in $children; do end "$child"; done
  done
  kill -s KILL -- "-$1"
  kill -s KILL "$1"
}
for group in $groups; do end "$group"; done
"#;

pub(super) struct Watchdog {
    shell: Child,
    /// A forked copy of this process needs a watchdog of its own.
    owner: u32,
}

impl Watchdog {
    /// The one that the programs of this process share. It ends with the last of them, so that
    /// none lingers in a Python session. `None` where there is no POSIX shell.
    pub(super) fn shared() -> Option<Arc<Self>> {
        static CURRENT: Mutex<Weak<Watchdog>> = Mutex::new(Weak::new());
        let mut current = CURRENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(watchdog) = current.upgrade()
            && watchdog.owner == std::process::id()
        {
            return Some(watchdog);
        }
        let watchdog = Arc::new(Self::start()?);
        *current = Arc::downgrade(&watchdog);
        Some(watchdog)
    }

    fn start() -> Option<Self> {
        if cfg!(not(unix)) {
            return None;
        }
        let mut command = Command::new("/bin/sh");
        command.args(["-c", SCRIPT]).env_clear().current_dir("/");
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        // A signal to our own group must spare it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        Some(Self { shell: command.spawn().ok()?, owner: std::process::id() })
    }

    pub(super) fn watch(&self, group: u32) {
        self.tell(&format!("+ {group}\n"));
    }

    pub(super) fn forget(&self, group: u32) {
        self.tell(&format!("- {group}\n"));
    }

    /// A pipe takes so short a line whole, whichever threads write.
    fn tell(&self, line: &str) {
        if let Some(mut pipe) = self.shell.stdin.as_ref() {
            // The runs are sound without a watchdog.
            let _ = pipe.write_all(line.as_bytes());
        }
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        if self.owner == std::process::id() {
            let _ = self.shell.kill();
            let _ = self.shell.wait();
        }
    }
}
