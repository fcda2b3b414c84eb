//! From bytes to text.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use anyhow::{Result, bail};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::source::{BUFFER_BYTES, Source};
use crate::escape::excerpt;
use crate::key::NOT_TEXT;

/// So many bytes above ASCII in a row are a word of another script: western words have one or two.
const FOREIGN_RUN: usize = 4;

/// The bytes at the start of a file that are taken to be a key or a title in ASCII.
const START_BYTES: usize = 16;

/// So many random bytes all but surely have a control character.
const PAGE_BYTES: usize = 512;

/// Decodes lines, and finds the encoding at the first one that is not ASCII.
pub(super) struct LineDecoder {
    encoding: Option<&'static Encoding>,
    /// The line that the encoding was inferred from, unless it was declared.
    inferred_at: Option<u64>,
    /// Says that Windows-1252 was assumed.
    pub warning: Option<String>,
}

/// Splits `source` into bytes in which line ends are ASCII, and the decoder for those lines.
pub(super) fn open<'a>(
    source: Source<'a>,
    declared: Option<&'static Encoding>,
) -> Result<(Box<dyn Read + 'a>, LineDecoder)> {
    let head = source.head();
    if is_utf32(head) {
        bail!("the input is UTF-32; save it as UTF-8 or UTF-16");
    }
    let marked = Encoding::for_bom(head).map(|(encoding, _)| encoding);
    let (bytes, encoding): (Box<dyn Read>, _) = match marked.or(declared).or(unmarked_utf16(head)) {
        Some(wide) if wide == UTF_16LE || wide == UTF_16BE => {
            let reader = BufReader::with_capacity(BUFFER_BYTES, source);
            let decoder = Some(wide.new_decoder_without_bom_handling());
            (Box::new(Utf16 { reader, decoder, decoded: Cursor::default() }), Some(UTF_8))
        }
        other => (Box::new(source), other),
    };
    Ok((bytes, LineDecoder { encoding, inferred_at: None, warning: None }))
}

/// Whether a file that starts with `head` is text in no encoding.
pub(super) fn is_binary(head: &[u8]) -> bool {
    let (start, page) = (&head[..head.len().min(START_BYTES)], &head[..head.len().min(PAGE_BYTES)]);
    let is_wide = is_utf32(head) || Encoding::for_bom(head).is_some();
    if is_wide || unmarked_utf16(head).is_some() {
        return false;
    }
    // A label may have any character, but its key comes first.
    let has_zeros = start.windows(3).any(|bytes| bytes == [0; 3]) && !start[0].is_ascii_digit();
    // UTF-16 that starts in another script is left to `--encoding`.
    let has_wide_line = page.windows(2).any(|pair| matches!(pair, b"\n\0" | b"\0\n"));
    let is_utf8 = std::str::from_utf8(page).err().is_none_or(|error| error.error_len().is_none());
    has_zeros || (!is_utf8 && !has_wide_line && page.iter().any(|byte| (1..b'\t').contains(byte)))
}

fn is_utf32(head: &[u8]) -> bool {
    head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff")
}

/// ASCII in UTF-16 has a zero in every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = head[..head.len().min(START_BYTES)].as_chunks::<2>();
    let all = |text: usize| units.iter().all(|unit| unit[text] >= b'\t' && unit[1 - text] == 0);
    match units {
        [] => None,
        _ if all(0) => Some(UTF_16LE),
        _ => all(1).then_some(UTF_16BE),
    }
}

impl LineDecoder {
    /// Appends the text of line number `line` to `out`.
    pub fn decode(&mut self, bytes: &[u8], line: u64, out: &mut String) -> Result<()> {
        let utf8 = std::str::from_utf8(bytes).ok();
        let extends_ascii = self.encoding.is_none_or(Encoding::is_ascii_compatible);
        if let Some(text) = utf8.filter(|text| extends_ascii && text.is_ascii()) {
            out.push_str(text);
            return Ok(());
        }
        let shown = || excerpt(&String::from_utf8_lossy(bytes));
        if self.encoding.is_none()
            && utf8.is_none()
            && bytes.iter().any(|byte| (1..b'\t').contains(byte))
        {
            bail!("line {line}: {} {NOT_TEXT}", shown());
        }
        let suggested = if utf8.is_some() { UTF_8 } else { WINDOWS_1252 };
        if self.encoding.is_none() {
            self.inferred_at = Some(line);
        }
        let encoding = *self.encoding.get_or_insert(suggested);
        if let Some(first) = self.inferred_at.filter(|_| encoding != suggested) {
            bail!(
                "line {line}: {} is not in the encoding of line {first}, as only one of them is \
                 UTF-8; repair the file, or name its encoding with --encoding",
                shown()
            );
        }
        let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) else {
            let name = encoding.name();
            bail!("line {line}: {} is not valid {name}; repair it, or see --encoding", shown());
        };
        if self.inferred_at.is_some() && encoding == WINDOWS_1252 {
            if has_utf8_accent(bytes) {
                bail!(
                    "line {line}: {} is partly UTF-8 and partly not; repair it, or name its \
                     encoding with --encoding",
                    shown()
                );
            }
            if !is_western(bytes, &text) {
                bail!(
                    "line {line}: {} is not UTF-8, and does not look like Windows-1252; name the \
                     encoding, as in --encoding windows-1251, gbk, shift_jis or windows-1252",
                    shown()
                );
            }
            self.warning.get_or_insert_with(|| {
                format!(
                    "the input is not UTF-8, so it was read as Windows-1252 (line {line}: {}); \
                     pass --encoding windows-1252 if that is right, or name another encoding",
                    excerpt(&text)
                )
            });
        }
        out.push_str(&text);
        Ok(())
    }
}

/// Whether `bytes` hold one of `À` to `ÿ` in UTF-8. In Windows-1252 that is `Ã` before a symbol.
fn has_utf8_accent(bytes: &[u8]) -> bool {
    bytes.windows(2).any(|pair| matches!(pair, [0xc3, 0x80..=0xbf]))
}

/// Whether `bytes`, which are `text` in Windows-1252, look like a western language.
fn is_western(bytes: &[u8], text: &str) -> bool {
    // Unassigned bytes decode to control characters, and `ƒ` leads all katakana in Shift JIS.
    !text.contains(|c| matches!(c, '\u{80}'..='\u{9f}' | 'ƒ'))
        && bytes.split(u8::is_ascii).all(|run| run.len() < FOREIGN_RUN)
}

/// Turns UTF-16 into UTF-8, and refuses what is malformed.
struct Utf16<R> {
    reader: R,
    /// `None` after the end of the input.
    decoder: Option<Decoder>,
    decoded: Cursor<Vec<u8>>,
}

impl<R: BufRead> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() {
            let Some(decoder) = &mut self.decoder else { break };
            let input = self.reader.fill_buf()?;
            let last = input.is_empty();
            // Two bytes make at most three, and a character may be left over from the last call.
            let mut output = vec![0; 2 * input.len() + 8];
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(input, &mut output, last);
            if let DecoderResult::Malformed(..) = result {
                return Err(io::Error::other("the UTF-16 text is damaged or cut short"));
            }
            self.reader.consume(read);
            output.truncate(written);
            self.decoded = Cursor::new(output);
            self.decoder.take_if(|_| last);
        }
        self.decoded.read(buffer)
    }
}
