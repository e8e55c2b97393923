//! A generated program as a tree of text, so that it can be shrunk a statement at a time.

pub const HOLE: char = '@';

#[derive(Clone)]
pub struct Shape {
    /// Has one hole for each child.
    pub template: String,
    pub children: Vec<Shape>,
}

impl Shape {
    pub fn leaf(text: impl Into<String>) -> Shape {
        Shape { template: text.into(), children: Vec::new() }
    }

    pub fn text(&self) -> String {
        let fillings = self.children.iter().map(Shape::text).chain([String::new()]);
        self.template.split(HOLE).zip(fillings).map(|(before, filling)| before.to_owned() + &filling).collect()
    }

    /// Replaces statements by smaller ones for as long as the text stays interesting.
    pub fn shrunk(mut self, is_interesting: impl Fn(&str) -> bool) -> Shape {
        while let Some(smaller) = self.with_a_smaller_child().into_iter().find(|shape| is_interesting(&shape.text())) {
            self = smaller;
        }
        self
    }

    fn with_a_smaller_child(&self) -> Vec<Shape> {
        let mut shapes = Vec::new();
        for (index, child) in self.children.iter().enumerate() {
            let simplest = ["nothing", "pause"].into_iter().take_while(|text| *text != child.template).map(Shape::leaf);
            for replacement in simplest.chain(child.children.clone()).chain(child.with_a_smaller_child()) {
                let mut shape = self.clone();
                shape.children[index] = replacement;
                shapes.push(shape);
            }
        }
        shapes
    }
}

#[test]
fn shrinking_keeps_only_what_matters() {
    let node = |template: &str, children| Shape { template: template.into(), children };
    let inner = node("@; @", vec![Shape::leaf("emit A"), Shape::leaf("emit B")]);
    let shape = node("module @ end", vec![node("loop @ || @ end", vec![Shape::leaf("halt"), inner])]);
    assert_eq!(
        shape.shrunk(|text| text.contains("loop") && text.contains('B')).text(),
        "module loop nothing || emit B end end"
    );
}
