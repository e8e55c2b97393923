//! What tree-sitter reuses of the version before must be what a fresh reading finds.

use causeway_source::{ColumnUnit, Document, FileId};
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use crate::ast::Flavour;
use crate::syntax::{language, parse};

#[test]
fn after_any_edits_the_modules_are_those_of_a_fresh_reading() {
    let thread = |at: usize| {
        format!(
            "loop % lap {at}\n  present [A and not B] then emit C({at} + ?D) %{{ é }}% else run M [signal A/B] end;\n  pause\nend"
        )
    };
    let body = (0..12).map(thread).collect::<Vec<_>>().join("\n||\n");
    let original =
        format!("module M: input B; halt end module\n% between\nmodule N: input A, B;\n{body}\nend module\n");
    let (mut random, grammar, mut sound) = (SmallRng::seed_from_u64(0), language(Flavour::Esterel), 0);
    for _ in 0..30 {
        let mut document = Document::new(original.clone());
        for _ in 0..12 {
            let (old, new) = *[
                ("pause", "pause; emit A"),
                ("emit", "sustain"),
                ("loop", "nothing; % more\nloop"),
                ("\n", "\n\n  "),
                (" lap", ""),
                ("||", "|| halt ||"),
                ("%{ é }%", ""),
                ("not", "%{ why }% not"),
                ("else", "else"),
                (["}%", "end", "module"][random.random_range(0..3)], ["", "}%"][random.random_range(0..2)]),
            ]
            .choose(&mut random)
            .unwrap();
            let places: Vec<usize> = document.as_str().match_indices(old).map(|(at, _)| at).collect();
            let Some(&at) = places.choose(&mut random) else { continue };
            let position = |offset| document.text().position(offset, ColumnUnit::Utf8);
            document = document.edited(position(at)..position(at + old.len()), ColumnUnit::Utf8, new);

            let (text, fresh) = (document.as_str(), Document::new(document.as_str().to_owned()));
            let warm = parse(FileId(0), Flavour::Esterel, text, document.tree(&grammar).unwrap());
            let cold = parse(FileId(0), Flavour::Esterel, text, fresh.tree(&grammar).unwrap());
            assert_eq!(format!("{warm:?}"), format!("{cold:?}"), "{text}");
            sound += usize::from(cold.diagnostics.is_empty());
        }
    }
    assert!((150..340).contains(&sound), "{sound}");
}
