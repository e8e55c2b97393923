//! A unit that is to be fixed, as the rewrites need it.

use causeway_analysis::fix::{Declined, FixTarget, NO_SUCH_FIX};

use crate::ast::Flavour;
use crate::checked::CheckedModule;
use crate::rewrite::Program;

pub(super) fn program<'a>(target: &'a FixTarget) -> Result<Program<'a>, Declined> {
    let root =
        target.unit.root::<CheckedModule>().filter(|root| root.syntax.flavour != Flavour::Scl).ok_or(NO_SUCH_FIX)?;
    let program = Program::new(root, &target.examination.design, |file| target.text_of(file));
    program.ok_or_else(|| "its text does not match its design".to_owned())
}
