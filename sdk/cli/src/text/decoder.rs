//! Bytes to plain text, in whichever encoding they are.

use std::ffi::OsString;

use encoding_rs::{Encoding, UTF_8};

use super::escapes::Escapes;

/// Reads UTF-8 until something is not, and then the locale's encoding. A byte-order mark overrules
/// both.
#[derive(Default)]
pub struct Decoder {
    /// The start of a character whose end has yet to come.
    unfinished: Vec<u8>,
    /// What reads the input once it is known not to be UTF-8.
    other: Option<encoding_rs::Decoder>,
    escapes: Escapes,
    /// How many bytes have been read as UTF-8.
    offset: usize,
    has_warned: bool,
    /// Is set once at most.
    pub warning: Option<String>,
}

/// The encoding of a locale such as `ru_RU.KOI8-R` or `de_DE.iso885915@euro`, unless it is UTF-8.
fn locale_encoding() -> Option<&'static Encoding> {
    let set = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(set)?;
    let name = locale.split_once('.')?.1.split('@').next()?.to_lowercase();
    // The C library also spells them with no hyphens.
    let hyphenated = name.replacen("euc", "euc-", 1).replacen("koi8", "koi8-", 1);
    let known = [name, hyphenated].into_iter().find_map(|it| Encoding::for_label(it.as_bytes()));
    known.filter(|encoding| encoding.output_encoding() != UTF_8)
}

impl Decoder {
    /// The text of `ROW` arguments, a line each.
    pub fn rows(&mut self, rows: &[OsString]) -> String {
        let lines = rows.iter().map(|row| {
            let row = row.as_encoded_bytes();
            [row.strip_prefix(b"\0").unwrap_or(row), b"\n"].concat()
        });
        self.decode(&lines.collect::<Vec<_>>().concat())
    }

    /// The text of the next bytes. Those that are none end the input.
    pub fn decode(&mut self, bytes: &[u8]) -> String {
        let is_last = bytes.is_empty();
        let bytes = [&std::mem::take(&mut self.unfinished), bytes].concat();
        let (mut text, mut rest) = (String::new(), &bytes[..]);
        if let Some((encoding, length)) = Encoding::for_bom(rest).filter(|_| self.offset == 0) {
            self.other = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
            (rest, self.offset) = (&rest[length..], length);
        }
        while let Some(chunk) = rest.utf8_chunks().next().filter(|_| self.other.is_none()) {
            text += chunk.valid();
            self.offset += chunk.valid().len();
            rest = &rest[chunk.valid().len()..];
            let bad = chunk.invalid();
            if bad.is_empty() || bad == rest && !is_last {
                self.unfinished = rest.into();
                break;
            }
            self.other = locale_encoding().map(Encoding::new_decoder_without_bom_handling);
            if self.other.is_none() {
                self.warn(format!("is not UTF-8 at byte {} ({:#04X})", self.offset + 1, bad[0]));
                text.push(char::REPLACEMENT_CHARACTER);
                self.offset += bad.len();
                rest = &rest[bad.len()..];
            }
        }
        if let Some(other) = &mut self.other {
            text.reserve(other.max_utf8_buffer_length(rest.len()).unwrap_or_default());
            if let (name, (.., true)) =
                (other.encoding().name(), other.decode_to_string(rest, &mut text, is_last))
            {
                self.warn(format!("is neither UTF-8 nor {name}"));
            }
        }
        text.retain(|character| self.escapes.passes(character));
        text
    }

    fn warn(&mut self, cause: String) {
        if !std::mem::replace(&mut self.has_warned, true) {
            self.warning = Some(format!(
                "the text {cause}, and shows `?` there. Convert it with `iconv`, or name its \
                 encoding in the locale, as in LC_ALL=de_DE.ISO-8859-1"
            ));
        }
    }
}
