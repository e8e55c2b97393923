//! The names that a grammar gives to its nodes and fields, looked up once.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::tree::ERROR;
use crate::ast::Flavour;

/// They are keywords only where a name would not fit, so Esterel programs may use them as names.
const SCEST_WORDS: [&str; 5] = ["unemit", "set", "goto", "bool", "int"];

/// The tree-sitter language. SCEst shares that of Esterel.
pub fn language(flavour: Flavour) -> tree_sitter::Language {
    match flavour {
        Flavour::Esterel | Flavour::Scest => causeway_grammars::ESTEREL.into(),
        Flavour::Scl => causeway_grammars::SCL.into(),
    }
}

/// The grammar's own, so that the two cannot differ.
pub fn keywords(flavour: Flavour) -> impl Iterator<Item = &'static str> {
    let additions = if flavour == Flavour::Scest { &SCEST_WORDS[..] } else { &[] };
    let words = Vocabulary::of(flavour).reserved.iter().filter(|word| word.starts_with(char::is_alphabetic));
    words.chain(additions).copied()
}

pub(super) struct Vocabulary {
    kinds: Vec<&'static str>,
    fields: Vec<&'static str>,
    /// The keywords and signs that are never a name.
    pub reserved: FxHashSet<&'static str>,
}

impl Vocabulary {
    pub fn of(flavour: Flavour) -> &'static Vocabulary {
        static ESTEREL: LazyLock<tree_sitter::Language> = LazyLock::new(|| language(Flavour::Esterel));
        static SCL: LazyLock<tree_sitter::Language> = LazyLock::new(|| language(Flavour::Scl));
        static OF_ESTEREL: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary::new(&ESTEREL, &SCEST_WORDS));
        static OF_SCL: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary::new(&SCL, &[]));
        if flavour == Flavour::Scl { &OF_SCL } else { &OF_ESTEREL }
    }

    fn new(language: &'static tree_sitter::Language, unreserved: &[&str]) -> Vocabulary {
        let ids = 0..language.node_kind_count() as u16;
        let kind = |id: u16| language.node_kind_for_id(id).unwrap_or_default();
        let field = |id: u16| language.field_name_for_id(id).unwrap_or_default();
        let is_literal = |id: &u16| language.node_kind_is_visible(*id) && !language.node_kind_is_named(*id);
        Vocabulary {
            kinds: ids.clone().map(kind).collect(),
            fields: (0..=language.field_count() as u16).map(field).collect(),
            reserved: ids.filter(is_literal).map(kind).filter(|word| !unreserved.contains(word)).collect(),
        }
    }

    /// The name in the grammar of a rule, or the text of a keyword or a sign.
    pub fn kind(&self, id: u16) -> &'static str {
        self.kinds.get(usize::from(id)).copied().unwrap_or(ERROR)
    }

    pub fn field(&self, id: u16) -> &'static str {
        self.fields.get(usize::from(id)).copied().unwrap_or_default()
    }
}
