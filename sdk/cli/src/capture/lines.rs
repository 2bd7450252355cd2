//! The lines of a text capture, in bounded memory.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Error, Result, anyhow};
use encoding_rs_io::DecodeReaderBytesBuilder;

const MAX_LINE: usize = 1 << 20;

/// Lines that end in LF, CR LF or CR, as UTF-8 if a byte-order mark says UTF-16.
pub struct Lines {
    reader: BufReader<Box<dyn Read>>,
    line: Vec<u8>,
    number: u64,
    after_cr: bool,
    /// The present line has no line break, so it may be only part of one.
    unended: bool,
    /// The present line is also the next.
    held: bool,
}

impl Lines {
    pub fn new(reader: impl Read + 'static) -> Self {
        let mut builder = DecodeReaderBytesBuilder::new();
        let decoded = builder.utf8_passthru(true).strip_bom(true).build(reader);
        let reader = BufReader::with_capacity(1 << 16, Box::new(decoded) as Box<dyn Read>);
        Self { reader, line: Vec::new(), number: 0, after_cr: false, unended: false, held: false }
    }

    /// The next bytes, without consuming them.
    pub fn peek(&mut self, length: u64) -> Result<Vec<u8>> {
        let mut start = Vec::new();
        self.reader.by_ref().take(length).read_to_end(&mut start)?;
        let rest = std::mem::replace(&mut self.reader, BufReader::new(Box::new(std::io::empty())));
        let whole = std::io::Cursor::new(start.clone()).chain(rest);
        self.reader = BufReader::with_capacity(1 << 16, Box::new(whole));
        Ok(start)
    }

    /// The whole lines among the next bytes that are not empty, without consuming them.
    pub fn preview(&mut self, length: u64) -> Result<Vec<Vec<u8>>> {
        let bytes = self.peek(length)?;
        let mut lines: Vec<_> = bytes.split(|byte| b"\r\n".contains(byte)).collect();
        lines.truncate(lines.len() - usize::from(bytes.len() as u64 == length));
        Ok(lines.into_iter().filter(|line| !line.is_empty()).map(Vec::from).collect())
    }

    /// Makes the next [`Self::advance`] stay on this line.
    pub fn hold(&mut self) {
        self.held = true;
    }

    /// Moves to the next line, and says whether there is one.
    pub fn advance(&mut self) -> Result<bool> {
        if std::mem::take(&mut self.held) {
            return Ok(true);
        }
        self.line.clear();
        self.number += 1;
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                self.unended = true;
                self.number -= u64::from(self.line.is_empty());
                return Ok(!self.line.is_empty());
            }
            let skip = usize::from(std::mem::take(&mut self.after_cr) && buffer[0] == b'\n');
            let rest = &buffer[skip..];
            let end = rest.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            self.line.extend_from_slice(&rest[..end.unwrap_or(rest.len())]);
            self.after_cr = end.is_some_and(|end| rest[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| skip + end + 1);
            self.reader.consume(used);
            if self.line.len() > MAX_LINE {
                return Err(self.error("the line is longer than 1 MiB, so this is no capture"));
            }
            if end.is_some() {
                return Ok(true);
            }
        }
    }

    pub fn line(&self) -> &[u8] {
        &self.line
    }

    /// An error in the present line.
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        let cut = if self.unended { "; the file looks truncated" } else { "" };
        anyhow!("line {}: {cause}{cut}", self.number)
    }
}
