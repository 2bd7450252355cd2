//! Saleae's tables of decoded I2C.

use std::fmt::Write;

use crate::trace::{COMMON, backpack};
use crate::{Desk, kinds, notes, rows};

const REPLAY: &str = "replay capture --module generic-16x2";
const TEXT: &str = "Pump 2, \"on\"";
const BYTE_SECONDS: f64 = 90e-6;

type Radix = fn(u8) -> String;

const HEXADECIMAL: Radix = |byte| format!("{byte:#04X}");
const ASCII: Radix = |byte| match byte {
    b' ' => "' '".into(),
    b',' => "COMMA".into(),
    b'\t' => r"\t".into(),
    b'\r' => r"\r".into(),
    b'!'..=b'~' => char::from(byte).into(),
    _ => format!("'{byte}'"),
};

/// The time, address and bytes of each transfer: a sensor's, and then a display's.
fn transfers() -> impl Iterator<Item = (f64, u8, Vec<u8>)> {
    let all = [(0x48, vec![0x01, 0x22, 0x2C])].into_iter().chain(backpack(0x27, COMMON, TEXT));
    all.zip(1..).map(|((address, bytes), n)| (f64::from(n) * 6e-3, address, bytes))
}

fn timed(start: f64, bytes: Vec<u8>) -> impl Iterator<Item = (f64, u8)> {
    (1..).map(move |n| start + f64::from(n) * BYTE_SECONDS).zip(bytes)
}

fn packets(radix: Radix, shift: u8) -> String {
    let mut csv = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n".to_owned();
    writeln!(csv, "0.001,,{},,Write,NAK", radix(0x3F << shift)).unwrap();
    for (packet, (start, address, bytes)) in transfers().enumerate() {
        for (at, byte) in timed(start, bytes) {
            let (address, byte) = (radix(address << shift), radix(byte));
            writeln!(csv, "{at:.15},{packet},{address},{byte},Write,ACK").unwrap();
        }
    }
    csv
}

pub fn sentences() -> String {
    let mut csv = "Time [s], Analyzer Name, Decoded Protocol Result\n".to_owned();
    for (start, address, bytes) in transfers() {
        writeln!(csv, "{start:.9},I2C,Setup Write to [{:#04X}] + ACK", address << 1).unwrap();
        for (at, byte) in timed(start, bytes) {
            writeln!(csv, "{at:.9},I2C,{byte:#04X} + ACK\n{at:.9},Async Serial,0x55").unwrap();
        }
    }
    csv
}

pub fn frames() -> String {
    let mut csv =
        "name,type,start_time,duration,\"ack\",\"address\",\"read\",\"data\"\n".to_owned();
    for (start, address, bytes) in transfers() {
        writeln!(csv, "\"I2C\",\"start\",{start:.9},4.16666667e-08,,,,").unwrap();
        writeln!(csv, "\"I2C\",\"address\",{start:.9},8.5e-05,true,{address:#04X},false,").unwrap();
        for (at, byte) in timed(start, bytes) {
            writeln!(csv, "\"I2C\",\"data\",{at:.9},8.5e-05,true,,,{byte:#04X}").unwrap();
            writeln!(csv, "\"Async Serial\",\"data\",{at:.9},1e-05,,,,0x55").unwrap();
        }
        writeln!(csv, "\"I2C\",\"stop\",{:.9},4.16666667e-08,,,,", start + 1e-3).unwrap();
    }
    csv
}

#[test]
fn each_layout_radix_and_width_of_address() {
    let radixes: [Radix; 5] = [
        HEXADECIMAL,
        ASCII,
        |byte| byte.to_string(),
        |byte| format!("0b  {:04b}  {:04b}", byte >> 4, byte & 15),
        |byte| format!("{} ({})", ASCII(byte), HEXADECIMAL(byte)),
    ];
    let tables = radixes.into_iter().flat_map(|radix| [packets(radix, 0), packets(radix, 1)]);
    let desk = Desk::new();
    for table in tables.chain([sentences(), frames()]) {
        desk.put("capture", &table);
        let report = desk.json(0, REPLAY, &[]);
        assert_eq!(
            (rows(&report)[0], &report["address"]),
            (TEXT, &0x27.into()),
            "{}",
            &table[..200]
        );
        assert!(notes(&report).contains("too coarse for them: i2c_clock"), "{report}");
    }
}

#[test]
fn the_times_of_a_table_are_judged() {
    let desk = Desk::new();
    desk.put("capture", frames());
    assert_eq!(kinds(&desk.json(1, REPLAY, &["--oscillator-khz", "50"]))[0], "busy");
}

#[test]
fn a_damaged_row_is_named() {
    let desk = Desk::new();
    for (row, cause) in
        [("9,1,0x27,0xZZ,Write,ACK", "`0xZZ` is no byte"), ("9,1,0x27", "3 columns")]
    {
        desk.put("capture", packets(HEXADECIMAL, 0) + row);
        desk.refuses(1, REPLAY, cause);
        desk.refuses(1, REPLAY, "line 114: ");
    }
}
