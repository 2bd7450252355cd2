//! The lines of a text capture, in bounded memory.

use std::io::Read;
use std::ops::Range;

use anyhow::{Error, Result, anyhow};
use encoding_rs_io::DecodeReaderBytesBuilder;

const MAX_LINE: usize = 1 << 20;
const CHUNK: u64 = 1 << 16;

/// Lines that end in LF, CR LF or CR, as UTF-8 if a byte-order mark says UTF-16.
pub struct Lines {
    reader: Box<dyn Read>,
    /// What has been read, with the present line in it. The next begins at `next`.
    buffer: Vec<u8>,
    line: Range<usize>,
    next: usize,
    number: u64,
    /// The present line has no line break, so it may be only part of one.
    unended: bool,
}

fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl Lines {
    pub fn new(reader: impl Read + 'static) -> Self {
        let mut builder = DecodeReaderBytesBuilder::new();
        let reader = Box::new(builder.utf8_passthru(true).strip_bom(true).build(reader));
        Self { reader, buffer: Vec::new(), line: 0..0, next: 0, number: 0, unended: false }
    }

    /// Reads up to so many bytes more, and says whether there were any.
    fn read(&mut self, length: u64) -> Result<bool> {
        Ok(self.reader.by_ref().take(length).read_to_end(&mut self.buffer)? > 0)
    }

    /// The next bytes, without consuming them.
    pub fn peek(&mut self, length: usize) -> Result<&[u8]> {
        self.read((self.next + length).saturating_sub(self.buffer.len()) as u64)?;
        let rest = &self.buffer[self.next..];
        Ok(&rest[..rest.len().min(length)])
    }

    /// The whole lines among the next bytes that are not empty, without consuming them.
    pub fn preview(&mut self, length: usize) -> Result<Vec<Vec<u8>>> {
        let bytes = self.peek(length)?;
        let mut lines: Vec<_> = bytes.split(is_break).collect();
        lines.truncate(lines.len() - usize::from(bytes.len() == length));
        Ok(lines.into_iter().filter(|line| !line.is_empty()).map(Vec::from).collect())
    }

    /// Makes the present line the next one too.
    pub fn hold(&mut self) {
        (self.next, self.number) = (self.line.start, self.number - 1);
    }

    /// Moves to the next line, and says whether there is one.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        self.number += 1;
        if self.take_line(false) { Ok(true) } else { self.read_line() }
    }

    /// Takes a line from the buffer. A CR that ends the buffer may yet be followed by its LF,
    /// unless that is all there is.
    #[inline]
    fn take_line(&mut self, is_all: bool) -> bool {
        let rest = &self.buffer[self.next..];
        let Some(length) = rest.iter().position(is_break) else { return false };
        let width = match rest[length..] {
            [b'\r', b'\n', ..] => 2,
            [b'\r'] if !is_all => return false,
            _ => 1,
        };
        self.line = self.next..self.next + length;
        self.next += length + width;
        true
    }

    #[cold]
    fn read_line(&mut self) -> Result<bool> {
        self.buffer.drain(..self.next);
        (self.line, self.next) = (0..0, 0);
        while self.buffer.len() <= MAX_LINE {
            let is_all = !self.read(CHUNK)?;
            if self.take_line(is_all) {
                return Ok(true);
            }
            if is_all {
                (self.line, self.next) = (0..self.buffer.len(), self.buffer.len());
                self.unended = true;
                self.number -= u64::from(self.buffer.is_empty());
                return Ok(!self.buffer.is_empty());
            }
        }
        Err(self.error("the line is longer than 1 MiB, so this is no capture"))
    }

    pub fn line(&self) -> &[u8] {
        &self.buffer[self.line.clone()]
    }

    /// An error in the present line.
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        let cut = if self.unended { "; the file looks truncated" } else { "" };
        anyhow!("line {}: {cause}{cut}", self.number)
    }
}
