//! The processes that a program has started. Only Linux tells; elsewhere there seem to be none.

use std::fs;

#[derive(Clone, Copy)]
pub(super) struct Descendant {
    pub(super) id: u32,
    pub(super) group: u32,
}

impl Descendant {
    /// `None` if the process has ended, even if nobody has reaped it yet.
    fn find(id: u32) -> Option<Self> {
        let status = fs::read(format!("/proc/{id}/stat")).ok()?;
        let status = String::from_utf8_lossy(&status);
        // After the name come the state, the parent and the group.
        let mut fields = status.rsplit_once(')')?.1.split_ascii_whitespace();
        if fields.next()? == "Z" {
            return None;
        }
        Some(Self { id, group: fields.nth(1)?.parse().ok()? })
    }

    pub(super) fn is_running(self) -> bool {
        Self::find(self.id).is_some_and(|now| now.group == self.group)
    }
}

pub(super) fn descendants(ancestor: u32) -> Vec<Descendant> {
    let mut found = Vec::new();
    let mut parents = vec![ancestor];
    while let Some(parent) = parents.pop() {
        let children = children(parent);
        found.extend(children.iter().copied().filter_map(Descendant::find));
        parents.extend(children);
    }
    found
}

fn children(parent: u32) -> Vec<u32> {
    let threads = fs::read_dir(format!("/proc/{parent}/task")).into_iter().flatten().flatten();
    let lists: Vec<String> = threads
        .filter_map(|thread| fs::read_to_string(thread.path().join("children")).ok())
        .collect();
    let ids = lists.iter().flat_map(|list| list.split_ascii_whitespace());
    ids.filter_map(|id| id.parse().ok()).collect()
}
