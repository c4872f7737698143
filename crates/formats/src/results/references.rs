//! Known costs alone, without their places and the remarks on their file.

use std::collections::HashMap;

use super::known_costs::KnownCosts;
use crate::error::{Result, quoted, refuse};
use crate::{Decimal, ReadOptions};

/// The known costs of some instances, in their files' units. [`KnownCosts`] also gives each
/// cost's place and size, and says how the file was read.
#[derive(Clone, Debug, PartialEq)]
pub enum References {
    /// One for each instance, in order.
    InOrder(Vec<Decimal>),
    /// By instance name.
    ByName(HashMap<String, Decimal>),
}

impl References {
    /// Reads what [`KnownCosts::read`] does with no option.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let rows = KnownCosts::read(bytes, None, &ReadOptions::default())?.rows;
        if rows.iter().all(|row| row.instance.is_none()) {
            return Ok(Self::InOrder(rows.iter().map(|row| row.cost).collect()));
        }
        let mut costs = HashMap::new();
        for row in rows {
            let name = row.instance.unwrap_or_default();
            if costs.insert(name.clone(), row.cost).is_some_and(|earlier| earlier != row.cost) {
                refuse!("{}: {} already has another cost", row.place, quoted(&name));
            }
        }
        Ok(Self::ByName(costs))
    }
}
