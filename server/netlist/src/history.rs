//! Reads the versions of one file in turn, each by revising the last sound one where that is possible.

use causeway_source::FileId;
use parking_lot::Mutex;

use crate::model::{Netlist, with_room_to_grow};
use crate::revise::{Edit, revise};
use crate::{Chunks, Format, read};

#[derive(Debug, Default)]
pub struct History {
    chunks: Chunks,
    /// The last version that had nothing to report. It outlasts the errors that come and go as a line is typed.
    sound: Mutex<Option<(String, Netlist)>>,
}

impl History {
    /// Gives what [`read`] gives. A model is changed in place if nobody holds it any more, and is copied otherwise.
    pub fn read(&self, file: FileId, text: &str, stem: &str, format: Format) -> Option<Netlist> {
        // It is taken out, so that a panic cannot leave it half revised.
        let mut sound = self.sound.lock().take();
        let revised = sound.as_mut().and_then(|(old, netlist)| {
            let edit = Edit::between(old, text);
            revise(netlist, &edit, file, format, &self.chunks)?;
            let (replaced, inserted) = edit.difference();
            old.replace_range(replaced, inserted);
            Some(netlist.clone())
        });
        let netlist = revised.or_else(|| {
            let netlist = read(file, text, stem, format, &self.chunks)?;
            if netlist.models.iter().all(|model| model.diagnostics.is_empty()) {
                sound = Some((String::with_capacity(with_room_to_grow(text.len())) + text, netlist.clone()));
            }
            Some(netlist)
        });
        *self.sound.lock() = sound;
        netlist
    }

    /// Over all versions.
    pub fn bytes_parsed(&self) -> usize {
        self.chunks.bytes_parsed()
    }
}
