//! The fields and elements of a variable, from what `$typename` says of it.

use std::sync::Arc;

use compact_str::{CompactString, format_compact};

const DEEPEST_TYPE: usize = 64;

/// A scalar, a vector or an enumeration.
#[derive(Clone)]
pub(super) struct Field {
    /// What follows the variable's name, such as `[2].valid`.
    pub path: CompactString,
    /// The index of the least and of the most significant bit. `None` for a scalar.
    pub bounds: Option<(i64, i64)>,
    pub named_values: Option<Arc<[(u128, CompactString)]>>,
}

impl Field {
    /// From the least significant bit on.
    pub fn indices(&self) -> impl Iterator<Item = Option<i64>> + use<> {
        let (bounds, (low, high)) = (self.bounds, self.bounds.unwrap_or_default());
        (0..=low.abs_diff(high) as i64)
            .map(move |step| bounds.map(|_| if low <= high { low + step } else { low - step }))
    }

    fn of_width(width: i64, named_values: Option<Arc<[(u128, CompactString)]>>) -> Vec<Field> {
        vec![Field { path: "".into(), bounds: (width > 1).then_some((0, width - 1)), named_values }]
    }
}

fn width(fields: &[Field]) -> u64 {
    fields.iter().map(|field| field.bounds.map_or(1, |(low, high)| low.abs_diff(high) + 1)).sum()
}

/// From the least significant on. `None` unless the type is understood and has that many bits.
pub(super) fn fields(type_name: &str, bits: u32) -> Option<Vec<Field>> {
    let mut parser = Parser { rest: type_name, most_bits: bits.into() };
    parser.data_type(0).filter(|fields| parser.rest.is_empty() && width(fields) == u64::from(bits))
}

struct Parser<'a> {
    rest: &'a str,
    most_bits: u64,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// Goes past the mark.
    fn until(&mut self, mark: char) -> Option<&'a str> {
        let (before, after) = self.rest.split_once(mark)?;
        self.rest = after;
        Some(before)
    }

    fn data_type(&mut self, depth: usize) -> Option<Vec<Field>> {
        let (keyword, _) =
            self.rest.split_at(self.rest.find(|letter: char| !letter.is_ascii_lowercase()).unwrap_or(self.rest.len()));
        let mut fields = match keyword {
            "struct" | "union" if depth < DEEPEST_TYPE => self.members(keyword == "union", depth)?,
            "enum" => self.enumeration()?,
            "logic" | "bit" | "reg" => Field::of_width(1, None),
            "byte" => Field::of_width(8, None),
            "shortint" => Field::of_width(16, None),
            "int" | "integer" => Field::of_width(32, None),
            "longint" | "time" => Field::of_width(64, None),
            _ => return None,
        };
        while !self.rest.is_empty()
            && !self.rest.starts_with(' ')
            && !self.rest.starts_with("$[")
            && self.bounds().is_none()
        {
            self.rest = &self.rest[self.rest.chars().next()?.len_utf8()..];
        }
        let after_sign = [" signed", " unsigned"].iter().find_map(|sign| self.rest.strip_prefix(sign));
        self.rest = after_sign.filter(|rest| rest.is_empty() || rest.starts_with([' ', '[', '$'])).unwrap_or(self.rest);
        let packed = self.dimensions();
        let unpacked = if self.eat("$") { self.dimensions() } else { Vec::new() };
        let mut dimensions = [unpacked, packed.clone()].concat();
        if let ([Field { path, bounds: bounds @ None, named_values: None }], Some(_)) = (&mut fields[..], packed.last())
            && path.is_empty()
        {
            *bounds = dimensions.pop();
        }
        dimensions.into_iter().rev().try_fold(fields, |element, bounds| {
            let array = Field { path: "".into(), bounds: Some(bounds), named_values: None };
            width(&element).checked_mul(width(std::slice::from_ref(&array))).filter(|&bits| bits <= self.most_bits)?;
            Some(array.indices().flatten().flat_map(|index| inside(&format_compact!("[{index}]"), &element)).collect())
        })
    }

    /// Those that come next, with the length of their text.
    fn bounds(&self) -> Option<((i64, i64), usize)> {
        let (inner, _) = self.rest.strip_prefix('[')?.split_once(']')?;
        let (left, right) = inner.split_once(':')?;
        Some(((right.parse::<i32>().ok()?.into(), left.parse::<i32>().ok()?.into()), inner.len() + 2))
    }

    fn dimensions(&mut self) -> Vec<(i64, i64)> {
        let next = || {
            let (bounds, length) = self.bounds()?;
            self.rest = &self.rest[length..];
            Some(bounds)
        };
        std::iter::from_fn(next).collect()
    }

    /// A union goes by its first member.
    fn members(&mut self, is_union: bool, depth: usize) -> Option<Vec<Field>> {
        self.until('{')?;
        let mut members = Vec::new();
        while !self.eat("}") {
            let fields = self.data_type(depth + 1)?;
            members.push(inside(&format_compact!(".{}", self.until(';')?.trim()), &fields));
        }
        members.truncate(if is_union { 1 } else { members.len() });
        Some(members.into_iter().rev().flatten().collect())
    }

    fn enumeration(&mut self) -> Option<Vec<Field>> {
        self.until('{')?;
        let (mut values, mut bits) = (Vec::new(), 32);
        for (name, literal) in self.until('}')?.split(',').filter_map(|entry| entry.split_once('=')) {
            let (size, digits) = literal.trim_start_matches('-').split_once('\'').unwrap_or(("32", literal));
            let (digits, radix) = match digits.trim_start_matches(['s', '-']).split_at_checked(1)? {
                ("b", digits) => (digits, 2),
                ("h", digits) => (digits, 16),
                ("d", digits) => (digits, 10),
                _ => (digits.trim_start_matches('-'), 10),
            };
            bits = size.parse::<u32>().ok()?.into();
            let value = u128::from_str_radix(digits, radix).ok();
            values.extend(
                value.map(|value| (if literal.starts_with('-') { value.wrapping_neg() } else { value }, name.into())),
            );
        }
        Some(Field::of_width(bits, Some(values.into())))
    }
}

fn inside(step: &str, fields: &[Field]) -> Vec<Field> {
    fields.iter().map(|field| Field { path: format_compact!("{step}{}", field.path), ..field.clone() }).collect()
}

#[cfg(test)]
mod tests {
    use super::fields;

    fn bits(type_name: &str, width: u32) -> Option<String> {
        let fields = fields(type_name, width)?;
        let name = |path: &str, index: Option<i64>| index.map_or(path.to_owned(), |index| format!("{path}[{index}]"));
        let names = fields.iter().flat_map(|field| field.indices().map(move |index| name(&field.path, index)));
        Some(names.collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn the_leftmost_index_and_the_first_field_are_the_most_significant() {
        let structure = "struct packed{logic signed_in;enum{A=1'd0,B=1'd1}t.g[0].e$1 s;logic signed[0:1] d;}p::r_t";
        assert_eq!(bits(structure, 4).unwrap(), ".d[1] .d[0] .s .signed_in");
        assert_eq!(bits("logic[1:0][3:2]$[5:5]", 4).unwrap(), "[5][0][2] [5][0][3] [5][1][2] [5][1][3]");
        assert_eq!(bits("struct packed{bit a;}s$1[1:0]", 2).unwrap(), "[0].a [1].a");
        assert_eq!(bits("reg$[0:1]", 2).unwrap(), "[1] [0]");
    }

    #[test]
    fn a_type_of_another_width_is_not_believed() {
        assert_eq!([bits("logic[3:0]", 5), bits("real", 64), bits("logic[999999999:0][1:0]", 2)], [None, None, None]);
    }
}
