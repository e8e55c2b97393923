//! The trial of fixes. A language proposes edits, and they are offered only once the edited text is parsed and proved.

mod equivalence;
mod failures;
mod fixes;
mod proposal;
mod target;
mod waiver;
mod whole_file;

pub use failures::{Failure, failures};
pub use fixes::{Fixes, NO_SUCH_FIX, TIME_FOR_A_KIND};
pub use proposal::{Declined, Fix, FixKind};
pub use target::{FixTarget, Trial};
pub use whole_file::{Rewrite, changes_towards, fix_each_unit, fix_whole_file};
