//! Documents that are read together with others of their folder.

use std::sync::Arc;
use std::time::Duration;

use super::snapshot::{Snapshot, lock};
use super::state::State;

/// The document that is typed in comes first, and those that depend on it this much later.
const DELAY: Duration = Duration::from_millis(150);

impl State {
    /// Reads those documents again that a change of this one, or its closing, may bear on.
    pub fn refresh_beside(self: &Arc<Self>, changed: &Snapshot) {
        for other in self.snapshots().into_iter().filter(|other| changed.is_beside(other)) {
            if other.may_depend_on(changed) || changed.may_depend_on(&other) {
                self.refresh(&other);
            }
        }
    }

    /// Does the same where a file that is not open has changed on disk.
    pub fn refresh_from_disk(self: &Arc<Self>) {
        for snapshot in self.snapshots() {
            let read_at = *lock(&snapshot.history.folder_stamp);
            if read_at.is_some() && read_at != snapshot.folder_stamp() {
                self.refresh(&snapshot);
            }
        }
    }

    fn refresh(self: &Arc<Self>, old: &Snapshot) {
        let snapshot = self.replace(old.next(old.version, old.text.clone(), old.settings.clone()));
        let state = self.clone();
        tokio::spawn(async move {
            tokio::time::sleep(DELAY).await;
            state.analyse(snapshot).await;
        });
    }
}
