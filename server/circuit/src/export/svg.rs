//! Pictures of loops as SVG that is safe to inline in a page: no script, no style, no identifier.
//!
//! Colours are presentation attributes, which any rule of a host overrides: `fill` on `background` and `label`, and
//! `stroke` on `wire`, `value-one`, `value-zero` and `value-bottom`.

use std::io::{self, Write};

use causeway_source::visible;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::picture::{NO_LOOPS, Picture, PictureNode, colour};
use super::picture_layout::{Curve, Frame, Layout, NODE_HEIGHT, Point};
use crate::Value;

const MARGIN: f64 = 20.0;
const TITLE_HEIGHT: f64 = 34.0;
const PAPER: &str = r##"fill="#ffffff""##;

struct Font {
    size: f64,
    /// A longer text loses its middle.
    most_columns: usize,
    attributes: &'static str,
}

const TITLE: Font = Font { size: 14.0, most_columns: 100, attributes: r#"font-weight="bold""# };
const NAME: Font = Font { size: 13.0, most_columns: 28, attributes: r#"text-anchor="middle""# };
const DETAIL: Font = Font { size: 10.5, most_columns: 36, attributes: r#"text-anchor="middle" opacity="0.75""# };

impl Font {
    fn fit(&self, text: &str) -> String {
        let text = visible(text);
        if text.width() <= self.most_columns {
            return text;
        }
        let fits = |used: &mut usize, character: char| {
            *used += character.width().unwrap_or(1);
            (*used <= self.most_columns / 2).then_some(character)
        };
        let tail: Vec<char> = text.chars().rev().scan(0, fits).collect();
        text.chars().scan(1, fits).chain(['…']).chain(tail.into_iter().rev()).collect()
    }

    fn width(&self, text: &str) -> f64 {
        self.fit(text).width() as f64 * self.size * 0.62
    }

    /// The point is halfway up the letters.
    fn write(&self, text: &str, (x, y): Point, out: &mut impl Write) -> io::Result<()> {
        let (y, size, attributes) = (y + self.size * 0.35, self.size, self.attributes);
        write!(out, r##"<text class="label" x="{x:.1}" y="{y:.1}" font-size="{size}" fill="#1f2328" {attributes}>"##)?;
        writeln!(out, "{}</text>", escape(&self.fit(text)))
    }
}

/// Writes one document, with the pictures one below the other.
pub fn write_svg(pictures: &[Picture], out: &mut impl Write) -> io::Result<()> {
    let mut body = Vec::new();
    let (mut width, mut height) = (TITLE.width(NO_LOOPS), MARGIN);
    if pictures.is_empty() {
        TITLE.write(NO_LOOPS, (MARGIN, MARGIN), &mut body)?;
        height += MARGIN;
    }
    for (number, picture) in pictures.iter().enumerate() {
        let room = |node: &PictureNode| (NAME.width(&node.name).max(DETAIL.width(&node.detail)) + 24.0).max(56.0);
        let layout = Layout::new(picture, &picture.nodes.iter().map(room).collect::<Vec<f64>>());
        height += TITLE_HEIGHT;
        writeln!(body, r#"<g class="loop" data-loop="{number}" transform="translate({MARGIN} {height:.1})">"#)?;
        write_picture(picture, &layout, &mut body)?;
        writeln!(body, "</g>")?;
        width = width.max(layout.size.0).max(TITLE.width(&picture.title));
        height += layout.size.1 + MARGIN;
    }
    let (width, height) = ((width + 2.0 * MARGIN).ceil(), height.ceil());
    let size = format!(r#"width="{width}" height="{height}""#);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}" font-family="monospace">"#
    )?;
    writeln!(out, r#"<rect class="background" {size} {PAPER}/>"#)?;
    out.write_all(&body)?;
    writeln!(out, "</svg>")
}

fn write_picture(picture: &Picture, layout: &Layout, out: &mut impl Write) -> io::Result<()> {
    TITLE.write(&picture.title, (0.0, 8.0 - TITLE_HEIGHT), out)?;
    let routed = |(from, to): (usize, usize)| (layout.route(from, to), picture.nodes[from].value);
    let wires: Vec<(Vec<Curve>, Option<Value>)> = picture.wires().into_iter().map(routed).collect();
    wires.iter().try_for_each(|(curves, value)| write_wire(curves, *value, out))?;
    for ((x, y), value) in labels(&wires) {
        let paint = paint("background", Some(value));
        writeln!(out, r#"<circle {paint} {PAPER} cx="{x:.1}" cy="{y:.1}" r="8.5"/>"#)?;
        NAME.write(&value.to_string(), (x, y), out)?;
    }
    let mut nodes = picture.nodes.iter().zip(&layout.frames).enumerate();
    nodes.try_for_each(|(index, (node, frame))| write_node(index, node, frame, out))
}

/// Each label goes near the middle of its wire, if possible clear of other labels and of wires with other values.
fn labels(wires: &[(Vec<Curve>, Option<Value>)]) -> Vec<(Point, Value)> {
    let mut labels: Vec<(Point, Value)> = Vec::new();
    let traced = |curve: &Curve| -> [Point; 33] { std::array::from_fn(|step| point_on(curve, step as f64 / 32.0)) };
    let traces: Vec<(Vec<Point>, Option<Value>)> =
        wires.iter().map(|(curves, value)| (curves.iter().flat_map(traced).collect(), *value)).collect();
    for (curve, value) in wires.iter().filter_map(|(curves, value)| Some((curves.first()?, (*value)?))) {
        let crowding = |spot: &Point| {
            let is_within = |other: &Point, reach: f64| (other.0 - spot.0).abs().max((other.1 - spot.1).abs()) < reach;
            let mut strangers = traces.iter().filter(|trace| trace.1 != Some(value)).flat_map(|trace| &trace.0);
            (labels.iter().any(|label| is_within(&label.0, 17.5)), strangers.any(|point| is_within(point, 10.0)))
        };
        let spots = [0.5, 0.35, 0.65, 0.22, 0.75].map(|part| point_on(curve, part));
        labels.extend(spots.into_iter().min_by_key(crowding).map(|spot| (spot, value)));
    }
    labels
}

fn write_wire(curves: &[Curve], value: Option<Value>, out: &mut impl Write) -> io::Result<()> {
    let (Some(&[start, ..]), Some(&[.., before, tip])) = (curves.first(), curves.last()) else { return Ok(()) };
    let spell = |(x, y): Point| format!("{x:.1},{y:.1}");
    let (paint, dashes) = (paint("wire", value), dashes(value));
    let bends = curves.iter().map(|curve| format!(" C{} {} {}", spell(curve[1]), spell(curve[2]), spell(curve[3])));
    writeln!(out, r#"<path {paint}{dashes} fill="none" d="M{}{}"/>"#, spell(start), bends.collect::<String>())?;
    let backwards = (before.1 - tip.1).atan2(before.0 - tip.0);
    let [one, other] =
        [backwards - 0.5, backwards + 0.5].map(|angle| spell((tip.0 + 8.0 * angle.cos(), tip.1 + 8.0 * angle.sin())));
    writeln!(out, r#"<path {paint} fill="none" stroke-linejoin="round" d="M{one} L{} L{other}"/>"#, spell(tip))
}

fn write_node(index: usize, node: &PictureNode, frame: &Frame, out: &mut impl Write) -> io::Result<()> {
    write!(out, r#"<g class="node" tabindex="0" data-node="{index}""#)?;
    if let Some(place) = &node.place {
        let file = escape(&visible(&place.file));
        write!(out, r#" data-file="{file}" data-line="{}" data-column="{}""#, place.line, place.column)?;
    }
    writeln!(out, "><title>{}</title>", escape(&visible(&node.description())))?;
    let ((x, y), width) = (frame.centre, frame.width);
    let (left, top, corner) = (x - width / 2.0, y - NODE_HEIGHT / 2.0, if node.is_input { 16 } else { 3 });
    let bounds = format!(r#"x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{NODE_HEIGHT}" rx="{corner}""#);
    writeln!(out, "<rect {} {PAPER} {bounds}/>", paint("background", node.value))?;
    if node.detail.is_empty() {
        NAME.write(&node.name, (x, y), out)?;
    } else {
        NAME.write(&node.name, (x, y - 7.0), out)?;
        DETAIL.write(&node.detail, (x, y + 9.0), out)?;
    }
    writeln!(out, "</g>")
}

fn paint(class: &str, value: Option<Value>) -> String {
    let (value_class, width) = match value {
        Some(Value::One) => (" value-one", 2.4),
        Some(Value::Zero) => (" value-zero", 1.5),
        Some(Value::Bottom) => (" value-bottom", 1.8),
        None => ("", 1.2),
    };
    format!(r#"class="{class}{value_class}" stroke="{}" stroke-width="{width}""#, colour(value))
}

fn dashes(value: Option<Value>) -> &'static str {
    match value {
        Some(Value::Zero) => r#" stroke-dasharray="1.5 3""#,
        Some(Value::Bottom) => r#" stroke-dasharray="7 4""#,
        _ => "",
    }
}

fn point_on(curve: &Curve, part: f64) -> Point {
    let rest = 1.0 - part;
    let weights = [rest.powi(3), 3.0 * rest * rest * part, 3.0 * rest * part * part, part.powi(3)];
    curve.iter().zip(weights).fold((0.0, 0.0), |(x, y), (point, weight)| (x + point.0 * weight, y + point.1 * weight))
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
