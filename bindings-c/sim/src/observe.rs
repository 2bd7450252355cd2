//! What a test can ask.

use std::ffi::{CString, c_char};
use std::io::{self, Write};
use std::path::Path;
use std::{fs, ptr, slice};

use lcdkit::Glyph;

use crate::{Bench, ERROR_NULL, ERROR_OFF_SCREEN, Status, string, with};

/// How many violations a failure lists.
const LISTED: usize = 10;

/// A row without trailing blanks, and with slot 0 as a C string can hold it.
fn for_c(row: &str) -> String {
    row.trim_end_matches(' ').replace('\0', "\x08")
}

impl Bench {
    fn rows(&self) -> Vec<String> {
        self.sim.rows().iter().map(|row| for_c(row)).collect()
    }

    fn violation_count(&self) -> u64 {
        self.sim.violation_counts().iter().map(|kind| kind.1).sum()
    }

    /// Keeps a string for the caller to read, in place of the last one of that `index`.
    fn lend(&mut self, index: usize, text: Option<String>) -> *const c_char {
        let Some(text) = text.and_then(|text| CString::new(text).ok()) else { return ptr::null() };
        if self.texts[index] != text {
            self.texts[index] = text;
        }
        self.texts[index].as_ptr()
    }
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_row(sim: Option<&mut Bench>, row: u8) -> *const c_char {
    sim.map_or(ptr::null(), |bench| {
        bench.lend(row.into(), bench.rows().into_iter().nth(row.into()))
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_row_as_meant(sim: Option<&mut Bench>, row: u8) -> *const c_char {
    sim.map_or(ptr::null(), |bench| {
        let rows = bench.sim.screen().as_meant("");
        let text = rows.get(usize::from(row)).map(|cells| for_c(&cells.concat()));
        bench.lend(row.into(), text)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_sim_shows(sim: Option<&mut Bench>, rows: *const c_char) -> u8 {
    // SAFETY: the text ends at NUL.
    let (Some(bench), Some(expected)) = (sim, unsafe { string(rows) }) else { return 0 };
    let expected = expected.replace('\x08', "\0");
    let mut faults = Vec::from_iter(bench.sim.screen().rows_failure(expected.lines()));
    faults.extend(bench.sim.violations().iter().take(LISTED).map(ToString::to_string));
    for fault in &faults {
        // The result tells the caller even if this cannot.
        _ = writeln!(io::stderr(), "{fault}");
    }
    faults.is_empty().into()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_sim_name_glyphs(
    sim: Option<&mut Bench>,
    glyphs: *const Glyph,
    count: usize,
) -> Status {
    with(sim, |bench| {
        if glyphs.is_null() {
            return Err(ERROR_NULL);
        }
        // SAFETY: there are `count` glyphs.
        bench.sim.name_glyphs(unsafe { slice::from_raw_parts(glyphs, count) });
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_sim_dots(
    sim: Option<&mut Bench>,
    row: u8,
    column: u8,
    rows: *mut u8,
) -> Status {
    with(sim, |bench| {
        if rows.is_null() {
            return Err(ERROR_NULL);
        }
        if row >= bench.spec.rows || column >= bench.spec.columns {
            return Err(ERROR_OFF_SCREEN);
        }
        let dots = bench.sim.screen().cell(row, column).dots();
        // SAFETY: there is room for eight rows.
        unsafe { rows.copy_from(dots[..8].as_ptr(), 8) };
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_cursor(sim: Option<&mut Bench>, row: u8, column: u8) -> u8 {
    let cursors = sim.map(|bench| bench.sim.screen().cursors()).unwrap_or_default();
    let here = cursors.iter().find(|cursor| (cursor.row, cursor.column) == (row, column));
    here.map_or(0, |cursor| u8::from(cursor.underline) | u8::from(cursor.blink) << 1)
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_backlight(sim: Option<&mut Bench>) -> u8 {
    sim.and_then(|bench| bench.sim.backlight()).unwrap_or(false).into()
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_now_ns(sim: Option<&mut Bench>) -> u64 {
    sim.map_or(0, |bench| bench.sim.now_ns())
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_writes(sim: Option<&mut Bench>) -> u64 {
    sim.map_or(0, |bench| bench.sim.counts().writes)
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_violation_count(sim: Option<&mut Bench>) -> u64 {
    sim.map_or(0, |bench| bench.violation_count())
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_violation(sim: Option<&mut Bench>, index: usize) -> *const c_char {
    sim.map_or(ptr::null(), |bench| {
        let text = bench.sim.violations().get(index).map(ToString::to_string);
        bench.lend(bench.spec.rows.into(), text)
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_clear_violations(sim: Option<&mut Bench>) -> Status {
    with(sim, |bench| {
        bench.sim.take_violations();
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_record_waveform(sim: Option<&mut Bench>) -> Status {
    with(sim, |bench| {
        bench.sim.record_waveform();
        bench.recording = true;
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn lcdkit_sim_write_vcd(sim: Option<&mut Bench>, path: *const c_char) -> u8 {
    // SAFETY: the path ends at NUL.
    let (Some(bench), Some(path)) = (sim, unsafe { string(path) }) else { return 0 };
    let written = match bench.recording {
        true => save(Path::new(&*path), |file| bench.sim.waveform().write_vcd(file)),
        false => Err(io::Error::other("call lcdkit_sim_record_waveform first")),
    };
    if let Err(error) = &written {
        _ = writeln!(io::stderr(), "cannot write {path:?}: {error}");
    }
    written.is_ok().into()
}

/// Writes a file whole or not at all. A link is followed, and a device or a pipe is written to.
fn save(path: &Path, write: impl FnOnce(fs::File) -> io::Result<()>) -> io::Result<()> {
    let dangling = path.is_symlink() && !path.exists();
    if dangling || path.metadata().is_ok_and(|found| !found.is_file()) {
        return write(fs::File::create(path)?);
    }
    let path = path.canonicalize().unwrap_or(path.into());
    let mut temporary = path.clone().into_os_string();
    temporary.push(format!(".{}.tmp", std::process::id()));
    let written = write(fs::File::create(&temporary)?).and_then(|()| fs::rename(&temporary, path));
    written.inspect_err(|_| _ = fs::remove_file(&temporary))
}

#[unsafe(no_mangle)]
extern "C" fn lcdkit_sim_color(sim: Option<&mut Bench>) -> u32 {
    let [red, green, blue] = sim.and_then(|bench| bench.sim.color()).unwrap_or_default();
    u32::from_be_bytes([0, red, green, blue])
}
