//! The tree-sitter grammar of Esterel v5. After changing `grammar.js`, run `tree-sitter generate --abi 15`.

use tree_sitter_language::LanguageFn;

unsafe extern "C" {
    fn tree_sitter_esterel() -> *const ();
}

// SAFETY: the function is the one that tree-sitter generated for this grammar.
pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_esterel) };
