use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use roxmltree::Document;

use crate::{Picture, PictureNode, PicturePlace, Value, write_dot, write_svg};

const AWKWARD: &str = "<script>\"a\"&amp;\\N\u{1b}\n";

fn node(name: &str, value: Option<Value>, is_input: bool) -> PictureNode {
    let place = Some(PicturePlace { file: "a&\"b\".strl".into(), line: 8, column: 3 });
    PictureNode { name: name.into(), detail: "test, line 8".into(), value, is_input, place }
}

fn awkward() -> Picture {
    let nodes = vec![
        node(AWKWARD, Some(Value::Bottom), false),
        node("Go", Some(Value::One), true),
        node("Stop", Some(Value::Zero), true),
    ];
    Picture { title: AWKWARD.into(), nodes, edges: vec![(0, 0), (1, 0), (2, 0), (2, 0), (7, 0)] }
}

fn text(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn svg_keeps_names_as_text_and_marks_values_without_colour() {
    let svg = text(|out| write_svg(&[awkward()], out));
    let document = Document::parse(&svg).unwrap();
    let elements = || document.descendants().filter(|node| node.is_element());
    assert!(
        elements().all(|node| !["script", "style"].contains(&node.tag_name().name()) && !node.has_attribute("style"))
    );
    let texts: Vec<_> = elements().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text()).collect();
    assert_eq!(texts[..4], ["<script>\"a\"&amp;\\N\\u{1b}\\n", "⊥", "1", "0"]);
    let first = elements().find(|node| node.attribute("class") == Some("node")).unwrap();
    let found =
        ["tabindex", "data-node", "data-file", "data-line", "data-column"].map(|name| first.attribute(name).unwrap());
    assert_eq!(found, ["0", "0", "a&\"b\".strl", "8", "3"]);
    assert!(first.first_element_child().unwrap().has_tag_name("title"));
    let dashes = ["wire value-one", "wire value-zero", "wire value-bottom"].map(|class| {
        elements().find(|node| node.attribute("class") == Some(class)).unwrap().attribute("stroke-dasharray")
    });
    assert!(dashes[0] != dashes[1] && dashes[1] != dashes[2] && dashes[0] != dashes[2]);
}

#[test]
fn dot_keeps_names_as_text_and_marks_values_without_colour() {
    let dot = text(|out| write_dot(&[awkward(), awkward()], out));
    assert!(dot.contains(r#"n1_0 [label="<script>\"a\"&amp;amp;\\N\\u{1b}\\n\ntest, line 8""#), "{dot}");
    assert!(dot.contains(r#"n0_0 -> n0_0 [label=" ⊥", style=dashed"#), "{dot}");
    assert_eq!(dot.matches("->").count(), 6);
}

#[test]
fn no_picture_says_so() {
    assert!(text(|out| write_svg(&[], out)).contains(">no loops<"));
    assert!(text(|out| write_dot(&[], out)).contains("\"no loops\""));
}

#[test]
fn nodes_never_overlap_or_leave_the_page() {
    let random = &mut SmallRng::seed_from_u64(0);
    for count in 1..60 {
        let nodes = (0..count).map(|_| node(&"n".repeat(random.random_range(0..50)), None, random.random())).collect();
        let edges = (0..count).map(|_| (random.random_range(0..count), random.random_range(0..count))).collect();
        let svg = text(|out| write_svg(&[Picture { title: String::new(), nodes, edges }], out));
        assert!(!svg.contains("NaN"));
        let document = Document::parse(&svg).unwrap();
        let number = |node: roxmltree::Node, name: &str| node.attribute(name).unwrap().parse::<f64>().unwrap();
        let rectangles = document.descendants().filter(|node| node.has_attribute("rx"));
        let frames: Vec<_> =
            rectangles.map(|node| ["x", "y", "width", "height"].map(|name| number(node, name))).collect();
        assert_eq!(frames.len(), count);
        let [page_width, page_height] = ["width", "height"].map(|name| number(document.root_element(), name));
        for (index, &[x, y, width, height]) in frames.iter().enumerate() {
            assert!(x > -1.0 && y > -1.0 && x + width < page_width && y + height < page_height);
            let is_apart =
                |other: &[f64; 4]| x + width < other[0] || other[0] + other[2] < x || (y - other[1]).abs() > height;
            assert!(frames[..index].iter().all(is_apart), "{count} nodes");
        }
    }
}
