//! Compiles safe code once for each vector path.

use super::VectorPath;

impl VectorPath {
    /// Runs `work` as compiled for this path, or as portable code if the CPU lacks the path.
    ///
    /// Only what is inlined gains the instructions: mark the closure, and the functions that its
    /// loops call, `#[inline(always)]`.
    #[inline]
    pub fn vectorise<T>(self, work: impl FnOnce() -> T) -> T {
        match self {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: the guard found the CPU features.
            Self::Avx512 if self.is_available() => unsafe { with_avx512(work) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: the guard found the CPU features.
            Self::Avx2 if self.is_available() => unsafe { with_avx2(work) },
            _ => work(),
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi2,popcnt,bmi2")]
fn with_avx512<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,popcnt,bmi2")]
fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
    work()
}
