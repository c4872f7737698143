//! A colour for each family of jobs.

use std::cmp::Reverse;
use std::collections::HashMap;

use plotters::style::RGBColor;

use super::Bar;
use crate::plots::canvas;

/// Of [`canvas::shade`], without the shades of the colour that means late.
const SHADES: [usize; 15] = [0, 1, 2, 4, 5, 12, 13, 14, 16, 17, 6, 7, 8, 10, 11];
const OTHERS: RGBColor = RGBColor(190, 190, 190);

pub(super) struct Families<'a> {
    /// Those with a colour of their own: all, or else the largest.
    named: Vec<&'a str>,
    others: usize,
}

impl<'a> Families<'a> {
    pub(super) fn of(bars: &'a [Bar]) -> Self {
        let mut sizes = HashMap::<&str, usize>::new();
        for family in bars.iter().filter_map(|bar| bar.family.as_deref()) {
            *sizes.entry(family).or_default() += 1;
        }
        // Neither order depends on the sequence, so two schedules of an instance have the same colours.
        let mut named: Vec<&str> = sizes.keys().copied().collect();
        named.sort_by_key(|&name| (Reverse(sizes[name]), name));
        if named.len() > SHADES.len() {
            named.truncate(SHADES.len() - 1);
        }
        named.sort_by_key(|&name| (name.parse::<u64>().ok(), name));
        Self { others: sizes.len() - named.len(), named }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.named.is_empty()
    }

    pub(super) fn colour(&self, family: &str) -> RGBColor {
        let place = self.named.iter().position(|&name| name == family);
        place.map_or(OTHERS, |place| canvas::shade(SHADES[place]))
    }

    /// Each colour, and what it stands for.
    pub(super) fn keys(&self) -> impl Iterator<Item = (RGBColor, String)> {
        let label = |name: &str| match name.parse::<u64>() {
            Ok(_) => format!("family {name}"),
            Err(_) => name.into(),
        };
        let others = (self.others > 0).then(|| (OTHERS, format!("{} other families", self.others)));
        self.named.iter().map(move |name| (self.colour(name), label(name))).chain(others)
    }
}
