//! Large files are parsed in chunks, which must not show.
#![cfg(test)]

use causeway_netlist::{Chunks, Format, read};
use causeway_source::FileId;

const GATES: usize = 5000;

fn chain(format: Format, ending: &str) -> String {
    let gate = |at: usize| match format {
        Format::Bench => format!("n{at} = AND(a,\n  m{at}) \n# no gate)\n"),
        Format::Blif => format!(".names a \\\n m{at} \\ # no end\n n{at}\n1\\\n1 1\n"),
        Format::Eqn => format!("n{at} = a # no end;\n * m{at};\n"),
    };
    (0..GATES).map(gate).collect::<String>().replace('\n', ending)
}

fn assert_is_read(text: &str, format: Format, chunks: &Chunks) {
    let netlist = read(FileId::default(), text, "chain", format, chunks).unwrap();
    let [model] = &netlist.models[..] else { panic!("one model is expected") };
    assert!(model.diagnostics.is_empty(), "{:?}", model.diagnostics);
    assert_eq!(model.gates.len(), GATES);
    for (at, gate) in model.gates.iter().enumerate() {
        let mentions = model.reads_of(gate).iter().chain([&gate.output]);
        let names: Vec<&str> = mentions.map(|mention| &text[mention.span.range()]).collect();
        assert_eq!(names, ["a", &format!("m{at}"), &format!("n{at}")]);
        assert_eq!(model.steps_of(gate).len(), model.steps_of(&model.gates[0]).len());
    }
}

#[test]
fn any_line_ending_gives_the_same_gates_and_an_edit_parses_little() {
    for format in [Format::Bench, Format::Blif, Format::Eqn] {
        for ending in ["\n", "\r\n", "\r"] {
            let (text, chunks) = (chain(format, ending), Chunks::default());
            assert_is_read(&text, format, &chunks);
            assert_eq!(chunks.bytes_parsed(), text.len());
            assert_is_read(&text.replace("m2500", "  m2500"), format, &chunks);
            let parsed_again = chunks.bytes_parsed() - text.len();
            assert!((1..text.len() / 5).contains(&parsed_again), "{format:?}: {parsed_again} of {}", text.len());
        }
    }
}

#[test]
fn a_byte_order_mark_inside_the_text_belongs_to_its_name_wherever_a_chunk_ends() {
    let text: String = (0..GATES).map(|at| format!("\n\u{feff}n{at} = NOT(a)")).collect();
    let netlist = read(FileId::default(), &text, "chain", Format::Bench, &Chunks::default()).unwrap();
    let marked = netlist.models[0].nets.iter().filter(|net| net.text.starts_with('\u{feff}'));
    assert_eq!(marked.count(), GATES);
}
