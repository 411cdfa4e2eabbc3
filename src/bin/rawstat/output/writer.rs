//! Standard output, standard error and the exit status.

use alloc::vec;
use alloc::vec::Vec;
use core::ffi::CStr;

use rawstat::Errno;

use crate::digits::Digits;
use crate::output::quote::{self, Style};
use crate::system;

const CAPACITY: usize = 32 << 10;

pub struct Output {
    buffer: Vec<u8>,
    /// How much of `buffer` waits to be written.
    used: usize,
    program: &'static [u8],
    /// Whether the locale's characters are UTF-8.
    pub utf8: bool,
    terminal: Option<bool>,
    failed: bool,
    /// Whether `--compare` found a disagreement.
    pub disagreed: bool,
}

/// A line for standard error, under construction.
pub struct Message {
    line: Vec<u8>,
    utf8: bool,
}

impl Message {
    pub fn text(mut self, text: &str) -> Message {
        self.line.extend_from_slice(text.as_bytes());
        self
    }

    /// Adds bytes from outside, quoted so that they stay data.
    pub fn name(mut self, name: &[u8]) -> Message {
        quote::quote(&mut self.line, name, Style::SHELL_ESCAPE_ALWAYS, self.utf8);
        self
    }

    pub fn number(mut self, value: u64) -> Message {
        self.line
            .extend_from_slice(Digits::new::<10>(value).bytes());
        self
    }

    pub fn cause(self, errno: Errno) -> Message {
        match errno.message() {
            Some(message) => self.text(": ").text(message),
            None => self
                .text(": Unknown error ")
                .number(errno.raw().unsigned_abs().into()),
        }
    }
}

impl Output {
    pub fn new(program: &'static CStr, utf8: bool) -> Output {
        let program: &[u8] = program
            .to_bytes()
            .rsplit(|&byte| byte == b'/')
            .next()
            .unwrap_or_default();
        Output {
            buffer: vec![0; CAPACITY],
            used: 0,
            program,
            utf8,
            terminal: None,
            failed: false,
            disagreed: false,
        }
    }

    #[inline(never)]
    pub fn bytes(&mut self, bytes: &[u8]) {
        let Some(room) = self.buffer.get_mut(self.used..self.used + bytes.len()) else {
            return self.overflow(bytes);
        };
        self.used += bytes.len();
        room.copy_from_slice(bytes);
    }

    #[cold]
    #[inline(never)]
    fn overflow(&mut self, bytes: &[u8]) {
        for part in bytes.chunks(CAPACITY) {
            self.flush();
            self.bytes(part);
        }
    }

    pub fn text(&mut self, text: &str) {
        self.bytes(text.as_bytes());
    }

    /// A short text whose length the compiler knows.
    #[inline(always)]
    pub fn fixed<const N: usize>(&mut self, text: &[u8; N]) {
        self.start_of(*text, N);
    }

    /// `count` times `byte`, in constant memory.
    #[inline(always)]
    pub fn fill(&mut self, byte: u8, count: usize) {
        if count > 0 {
            self.repeat(byte, count);
        }
    }

    #[inline(never)]
    fn repeat(&mut self, byte: u8, mut count: usize) {
        const STEP: usize = 16;
        while count > 0 {
            self.start_of([byte; STEP], count.min(STEP));
            count = count.saturating_sub(STEP);
        }
    }

    /// Appends the first `count` of `bytes`. Storing the entire array is cheaper, and later output
    /// overwrites the excess.
    #[inline(always)]
    pub fn start_of<const N: usize>(&mut self, bytes: [u8; N], count: usize) {
        if self.used > CAPACITY - N {
            self.flush();
        }
        self.buffer[self.used..self.used + N].copy_from_slice(&bytes);
        self.used += count;
    }

    /// The style for a name in a built-in layout: as it is, unless that would
    /// send control characters to a terminal.
    pub fn safe_style(&mut self, name: &[u8]) -> Style {
        let harmless: bool = quote::is_printable(name, self.utf8)
            || !*self.terminal.get_or_insert_with(|| system::is_terminal(1));
        if harmless {
            Style::Literal
        } else {
            Style::SHELL_ESCAPE_ALWAYS
        }
    }

    /// A failed write ends the run: what follows would have a hole before it.
    pub fn flush(&mut self) {
        if let Err(errno) = system::write_all(1, &self.buffer[..core::mem::take(&mut self.used)]) {
            // A closed pipe means that the reader has all it wanted.
            if errno != Errno::EPIPE {
                self.error(self.message().text("write error").cause(errno));
            }
            system::exit(1);
        }
    }

    pub fn message(&self) -> Message {
        let mut line: Vec<u8> = Vec::new();
        let plain: bool = quote::is_printable(self.program, self.utf8);
        quote::quote(
            &mut line,
            self.program,
            if plain {
                Style::Literal
            } else {
                Style::SHELL_ESCAPE_ALWAYS
            },
            self.utf8,
        );
        Message {
            line,
            utf8: self.utf8,
        }
        .text(": ")
    }

    /// Writes `message` after all output so far.
    pub fn notice(&mut self, message: Message) {
        self.flush();
        self.failed |= system::write_all(2, &message.text("\n").line).is_err();
    }

    /// The same, and the exit status becomes 1.
    pub fn error(&mut self, message: Message) {
        self.failed = true;
        self.notice(message);
    }

    /// Reports that `action` failed on `name`.
    #[cold]
    pub fn fail(&mut self, action: &str, name: &[u8], errno: Errno) {
        self.error(
            self.message()
                .text(action)
                .text(" ")
                .name(name)
                .cause(errno),
        );
    }

    /// Writes what is left, closes standard output, and returns the exit status.
    pub fn finish(&mut self) -> u8 {
        self.flush();
        // NFS may report only now that it could not store the output. If the descriptor was never
        // open, nothing was written to it.
        match system::close(1) {
            Ok(()) | Err(Errno::EBADF) => {}
            Err(errno) => self.error(self.message().text("write error").cause(errno)),
        }
        match (self.failed, self.disagreed) {
            (true, _) => 1,
            (_, true) => 3,
            _ => 0,
        }
    }
}
