//! The tree-sitter grammar of Esterel v5.
