//! Formats that are not read, and how to get from them to one that is.

use std::path::Path;

const FOREIGN: &str = "this is not a sigrok session (.sr), a VCD file or a CSV file with a \
                           time column; export the capture as one of those";

const LOGIC_2: &str = "a Saleae Logic 2 capture (.sal); open it in Logic 2, choose File, Export \
                       Raw Data (or Export Data), and save the digital channels as CSV";
const DSVIEW: &str = "a DSView capture (.dsl); open it in DSView, and export it as VCD";

/// A format's first bytes if they tell it, its extensions, and what to do with it.
const FORMATS: &[(&[u8], &[&str], &str)] = &[
    (b"", &["sal"], LOGIC_2),
    (b"<SALEAE>", &[], "Saleae's binary export; export the capture again, as CSV"),
    (
        b"",
        &["logicdata"],
        "a Saleae Logic 1 capture (.logicdata); open it in Logic 1, choose Options, Export Data, \
         and save it as CSV or VCD",
    ),
    (b"", &["dsl"], DSVIEW),
    (b"", &["kvdat"], "a KingstVIS capture (.kvdat); open it there, and export the data as CSV"),
    (b"", &["fst"], "an FST waveform; convert it with GTKWave's `fst2vcd`"),
    (b"", &["lxt2"], "an LXT2 waveform; convert it with GTKWave's `lxt2vcd`"),
    (b"GHDLwave", &["ghw"], "a GHDL waveform (.ghw); simulate again with `--vcd=FILE`"),
    (b"", &["wlf"], "a ModelSim or Questa waveform (.wlf); convert it with `wlf2vcd`"),
    (b"", &["wdb"], "a Vivado waveform (.wdb); simulate again with `open_vcd` and `log_vcd`"),
    (b"\x1F\x8B", &[], "compressed with gzip; unpack it first"),
];

/// A zip archive's telling entry, and what to do with it.
const ARCHIVES: [(&str, &str); 3] = [
    ("meta.json", LOGIC_2),
    ("header", DSVIEW),
    ("xl/workbook.xml", "an Excel workbook; save the sheet as CSV"),
];

fn worded(format: Option<&str>) -> String {
    format.map_or(FOREIGN.into(), |format| format!("this is {format}"))
}

/// What to say of a file that begins so, should it turn out to be no capture.
pub fn advice(start: &[u8], path: &Path) -> String {
    let named = |name: &&str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(name));
    let format = FORMATS.iter().find(|(magic, extensions, _)| {
        !magic.is_empty() && start.starts_with(magic) || extensions.iter().any(named)
    });
    worded(format.map(|format| format.2))
}

/// What to say of a zip archive that is no sigrok session.
pub fn archive_advice(has: impl Fn(&str) -> bool) -> String {
    worded(ARCHIVES.iter().find(|archive| has(archive.0)).map(|archive| archive.1))
}
