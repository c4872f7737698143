//! The one hash behind seeds and content keys.

/// A 64-bit hash that is part of the file formats, so it never changes.
///
/// The state starts at 0. Each number `x` turns it into `mix((state ^ x) + 0x9E3779B97F4A7C15)`,
/// where `mix` is the SplitMix64 finaliser. It is not cryptographic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Digest(u64);

impl Digest {
    /// The hash of nothing.
    pub const fn new() -> Self {
        Self(0)
    }

    /// Adds a number.
    #[inline]
    pub const fn number(self, value: u64) -> Self {
        let mut state = (self.0 ^ value).wrapping_add(0x9E37_79B9_7F4A_7C15);
        state = (state ^ (state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        state = (state ^ (state >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        Self(state ^ (state >> 31))
    }

    /// Adds the length of `text`, then each of its UTF-8 bytes.
    pub fn text(self, text: &str) -> Self {
        text.bytes().fold(self.number(text.len() as u64), |digest, byte| digest.number(byte.into()))
    }

    /// The hash.
    pub const fn finish(self) -> u64 {
        self.0
    }

    /// The hash's top 48 bits: a seed short enough to survive spreadsheets and JSON readers.
    pub const fn seed(self) -> u64 {
        self.0 >> 16
    }
}

#[test]
fn the_first_step_is_splitmix64() {
    assert_eq!(Digest::new().number(0).finish(), 0xE220_A839_7B1D_CDAF);
}
