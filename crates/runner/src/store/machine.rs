//! The machine that makes a run.

/// As the journal stores it, in one field.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Machine {
    pub(crate) host: String,
    pub(crate) cpu: String,
    /// The runs that it makes at once.
    pub(crate) threads: usize,
    pub(crate) cores: usize,
}

impl Machine {
    pub(crate) fn this() -> Self {
        // Slurm's name for a node is the one that its users know.
        let host = std::env::var_os("SLURMD_NODENAME").unwrap_or_else(gethostname::gethostname);
        let cleaned = |text: &str| crate::text::printable(text, ' ').replace(';', " ");
        Self {
            host: cleaned(&host.to_string_lossy()),
            cpu: cleaned(&cpu_name().unwrap_or_default()),
            threads: rayon::current_num_threads(),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
        }
    }

    pub(crate) fn field(&self) -> String {
        format!("{};{};{};{}", self.host, self.cpu, self.threads, self.cores)
    }

    pub(crate) fn parse(field: &str) -> Option<Self> {
        let [host, cpu, threads, cores] = field.split(';').collect::<Vec<_>>()[..] else {
            return None;
        };
        Some(Self {
            host: host.into(),
            cpu: cpu.into(),
            threads: threads.parse().ok()?,
            cores: cores.parse().ok()?,
        })
    }
}

pub(crate) fn cpu_name() -> Option<String> {
    let description = std::fs::read_to_string("/proc/cpuinfo").ok()?;
    Some(
        description
            .lines()
            .find(|line| line.starts_with("model name"))?
            .split_once(':')?
            .1
            .trim()
            .into(),
    )
}
