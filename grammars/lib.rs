//! The tree-sitter grammars. After changing a `grammar.js`, run `tree-sitter generate --abi 15` in its folder.

use tree_sitter_language::LanguageFn;

macro_rules! grammars {
    ($($constant:ident = $function:ident;)*) => {$(
        unsafe extern "C" {
            fn $function() -> *const ();
        }

        // SAFETY: the function is the one that tree-sitter generated for this grammar.
        pub const $constant: LanguageFn = unsafe { LanguageFn::from_raw($function) };
    )*};
}

grammars! {
    ESTEREL = tree_sitter_esterel;
    SCL = tree_sitter_scl;
    BENCH = tree_sitter_bench;
    BLIF = tree_sitter_blif;
    EQN = tree_sitter_eqn;
}
