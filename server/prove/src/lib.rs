//! Decides questions about a cyclic circuit. It knows no language.
