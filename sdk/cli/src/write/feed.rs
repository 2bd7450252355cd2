//! The frames of the arguments and of standard input, of which only the newest is kept.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use crate::text::{Decoder, FORM_FEED, Frame, Page, warn};

/// A frame that has not ended is shown once its input has paused for this long.
const PAUSE: Duration = Duration::from_millis(250);
/// Input that never pauses is read for this long between two frames.
const CATCH_UP: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// No text has come yet.
    Unbegun,
    /// The page has text that is in no frame yet.
    Changed,
    Given,
    /// A form feed has ended it, and it stays until the next has any text.
    Ended,
}

pub struct Feed<'a> {
    page: Page<'a>,
    decoder: Decoder,
    follow: bool,
    /// Standard input, while it is open.
    input: Option<Receiver<io::Result<Vec<u8>>>>,
    last_read: Instant,
    stage: Stage,
    /// The newest frame, until it is taken.
    pub frame: Option<Frame>,
}

impl<'a> Feed<'a> {
    /// With no `rows` to be had, there is only one frame, which has none.
    pub fn new(page: Page<'a>, rows: Option<&[OsString]>, follow: bool) -> Self {
        let mut feed = Self {
            page,
            decoder: Decoder::default(),
            follow,
            input: rows.is_some_and(|rows| rows.is_empty() || follow).then(input),
            last_read: Instant::now(),
            stage: Stage::Unbegun,
            frame: rows.is_none().then(Frame::default),
        };
        let text = feed.decoder.rows(rows.unwrap_or_default());
        feed.take(&text);
        feed.give();
        feed
    }

    pub fn is_open(&self) -> bool {
        self.input.is_some()
    }

    /// Waits so long for input, and then takes all that there is.
    pub fn read(&mut self, mut patience: Duration) -> Result<()> {
        if !self.is_open() {
            std::thread::sleep(patience);
        }
        let until = Instant::now() + patience + CATCH_UP;
        while let Some(input) = self.input.as_ref().filter(|_| Instant::now() < until) {
            let piece = match input.recv_timeout(std::mem::take(&mut patience)) {
                Ok(piece) => piece.context("cannot read standard input")?,
                Err(RecvTimeoutError::Timeout) => break,
                Err(RecvTimeoutError::Disconnected) => Vec::new(),
            };
            let text = self.decoder.decode(&piece);
            self.take(&text);
            self.last_read = Instant::now();
            if piece.is_empty() {
                // No input at all is one blank frame.
                self.stage = if self.stage == Stage::Unbegun { Stage::Changed } else { self.stage };
                self.close();
            }
        }
        if self.follow || self.page.is_full() || self.last_read.elapsed() >= PAUSE {
            self.give();
        }
        Ok(())
    }

    /// Ends the last frame where it is.
    pub fn close(&mut self) {
        self.input = None;
        self.give();
    }

    fn take(&mut self, text: &str) {
        for character in text.chars() {
            // A form feed before the first frame ends none.
            if character == FORM_FEED && self.stage == Stage::Unbegun {
                continue;
            }
            if self.stage == Stage::Ended {
                self.page.clear();
            }
            if !self.page.is_full() {
                self.stage = Stage::Changed;
            }
            if character == FORM_FEED {
                self.give();
                self.stage = Stage::Ended;
            } else {
                self.page.push(character);
            }
        }
        [self.decoder.warning.take(), self.page.warning.take()]
            .into_iter()
            .flatten()
            .for_each(warn);
    }

    fn give(&mut self) {
        if self.stage == Stage::Changed {
            (self.frame, self.stage) = (Some(self.page.frame()), Stage::Given);
        }
    }
}

/// Standard input, as it comes.
fn input() -> Receiver<io::Result<Vec<u8>>> {
    if io::stdin().is_terminal() {
        _ = writeln!(io::stderr(), "Type the text, and end with Ctrl-D.");
    }
    let (sender, receiver) = mpsc::sync_channel(4);
    std::thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        loop {
            let piece = match io::stdin().read(&mut buffer) {
                Ok(0) => return,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                read => read.map(|count| buffer[..count].to_vec()),
            };
            if sender.send(piece).is_err() {
                return;
            }
        }
    });
    receiver
}
