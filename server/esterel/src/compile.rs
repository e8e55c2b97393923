//! From a checked module to its design.

use std::sync::Arc;

use causeway_circuit::Design;
use causeway_source::Diagnostic;

use crate::checked::CheckedModule;
use crate::expand::expand;
use crate::lower::lower;

/// Translates a valid module, with all that it runs. It can still be too large, or have a wrong directive.
pub fn compile(root: &Arc<CheckedModule>) -> Result<Design, Vec<Diagnostic>> {
    lower(expand(root)?, root.syntax.name.span).map_err(|error| vec![*error])
}
