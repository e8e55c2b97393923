//! From the bytes of a file to its text.

use std::fmt;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// In bytes. Even when decoding triples the size, offsets fit in 32 bits.
pub const LARGEST_FILE: u64 = 256 << 20;

/// How much of a file is looked at to tell what it is.
const SAMPLE_LENGTH: usize = 4096;

/// How a file was stored, so that it can be written back the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    pub character_set: &'static encoding_rs::Encoding,
    pub has_byte_order_mark: bool,
}

impl Encoding {
    /// The bytes that [`decode`] reads as this text. `None` if the character set lacks one of its characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let text = if self.has_byte_order_mark { format!("\u{feff}{text}") } else { text.to_owned() };
        if self.character_set == UTF_16LE {
            Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
        } else if self.character_set == UTF_16BE {
            Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect())
        } else {
            let (bytes, _, is_lossy) = self.character_set.encode(&text);
            (!is_lossy).then(|| bytes.into_owned())
        }
    }

    /// The encoding that the start of a file shows. UTF-8 stands for anything that extends ASCII.
    pub fn announced_by(start: &[u8]) -> Encoding {
        if let Some((character_set, _)) = encoding_rs::Encoding::for_bom(start) {
            return Encoding { character_set, has_byte_order_mark: true };
        }
        // Source text is mostly ASCII, of which every other byte is zero in UTF-16.
        let pairs = || start.chunks_exact(2).take(SAMPLE_LENGTH);
        let mostly = |test: fn(&[u8]) -> bool| pairs().filter(|pair| test(pair)).count() * 2 > pairs().count();
        let character_set = if mostly(|pair| matches!(pair, [1..=127, 0])) {
            UTF_16LE
        } else if mostly(|pair| matches!(pair, [0, 1..=127])) {
            UTF_16BE
        } else {
            UTF_8
        };
        Encoding { character_set, has_byte_order_mark: false }
    }
}

/// Why something cannot be taken as source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    TooLarge,
    Binary,
    WebPage,
    Utf32,
}

impl Refusal {
    pub fn of(text: &str) -> Option<Refusal> {
        let sample = || text.chars().take(SAMPLE_LENGTH);
        let start = text.bytes().take(SAMPLE_LENGTH);
        let controls = start.filter(|byte| byte.is_ascii_control() && !matches!(byte, b'\t'..=b'\r')).count();
        let opening = sample().skip_while(|character| character.is_whitespace()).take(16).collect::<String>();
        let opening = opening.to_ascii_lowercase();
        if text.len() as u64 > 3 * LARGEST_FILE {
            Some(Refusal::TooLarge)
        } else if text.contains('\0') || (controls > 8 && controls * 20 > text.len().min(SAMPLE_LENGTH)) {
            Some(Refusal::Binary)
        } else if ["<!doctype", "<html", "<head", "<body", "<?xml", "<!--"].iter().any(|tag| opening.starts_with(tag)) {
            Some(Refusal::WebPage)
        } else {
            None
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Refusal::TooLarge => write!(formatter, "it is larger than the limit of {} MiB", LARGEST_FILE >> 20),
            Refusal::Binary => formatter.write_str("it holds binary data, not text"),
            Refusal::WebPage => formatter.write_str("it is an HTML or XML page, perhaps from a failed download"),
            Refusal::Utf32 => formatter.write_str("it is in UTF-32; save it as UTF-8"),
        }
    }
}

/// Reads UTF-8 and UTF-16, with or without a byte-order mark, and anything else as Latin-1 (Windows-1252).
pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), Refusal> {
    if bytes.len() as u64 > LARGEST_FILE {
        return Err(Refusal::TooLarge);
    }
    if matches!(bytes, [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..]) {
        return Err(Refusal::Utf32);
    }
    let mut encoding = Encoding::announced_by(bytes);
    let mark_length = encoding_rs::Encoding::for_bom(bytes).map_or(0, |(_, length)| length);
    let content = bytes.get(mark_length..).unwrap_or_default();
    let text = match encoding.character_set.decode_without_bom_handling_and_without_replacement(content) {
        Some(text) => text,
        None if encoding.character_set == UTF_8 => {
            encoding.character_set = WINDOWS_1252;
            WINDOWS_1252.decode_without_bom_handling(content).0
        }
        None => return Err(Refusal::Binary),
    };
    match Refusal::of(&text) {
        Some(refusal) => Err(refusal),
        None => Ok((text.into_owned(), encoding)),
    }
}

/// For readers that end no line at a carriage return. Each that stands alone becomes a line feed, so no offset moves.
pub fn without_bare_carriage_returns(text: &str) -> String {
    text.split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text_and_is_remembered() {
        let cases: [(&[u8], _, bool); 7] = [
            (b"% \xC3\xA9\n", UTF_8, false),
            (b"\xEF\xBB\xBF% \xC3\xA9\n", UTF_8, true),
            (b"% \xE9\n", WINDOWS_1252, false),
            (b"\xFF\xFE%\0 \0\xE9\0\n\0", UTF_16LE, true),
            (b"\xFE\xFF\0%\0 \0\xE9\0\n", UTF_16BE, true),
            (b"%\0 \0\xE9\0\n\0", UTF_16LE, false),
            (b"\0%\0 \0\xE9\0\n", UTF_16BE, false),
        ];
        for (bytes, character_set, has_byte_order_mark) in cases {
            assert_eq!(decode(bytes), Ok(("% é\n".to_owned(), Encoding { character_set, has_byte_order_mark })));
        }
    }

    #[test]
    fn what_is_not_source_text_is_refused() {
        assert_eq!(decode(b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0"), Err(Refusal::Binary));
        assert_eq!(decode(b"\n <!DOCTYPE HTML><title>404</title>"), Err(Refusal::WebPage));
        assert_eq!(decode(b"\xFF\xFE\0\0%\0\0\0"), Err(Refusal::Utf32));
        assert_eq!(decode(b"").map(|(text, _)| text), Ok(String::new()));
    }
}
