//! Traffic and files that we did not write. Run these with `--ignored`.
//!
//! They need sigrok-cli, and in `LCDKIT_CAPTURES` the folder `display/hd44780` of the sigrok
//! project's sigrok-dumps.

use std::path::{Path, PathBuf};
use std::process::Command;

use embedded_hal::i2c::I2c;
use lcdkit::modules::JHD1804;
use lcdkit_sim::Sim;
use serde_json::{Value, json};

use crate::{Desk, Dice, kinds, notes};

const CSV_OPTIONS: [&str; 8] = [
    "csv",
    "csv:time=true",
    "csv:time=true:label=channel",
    "csv:time=true:dedup=true",
    "csv:trigger=true",
    "csv:label=off",
    "csv:label=off:time=true:trigger=true",
    "csv:comment=%:value=/",
];

/// Each recording's name, module and last screen.
fn recordings() -> [(&'static str, &'static str, Value); 5] {
    let screen = |columns, rows: &[&[u8]]| {
        let padded = |row: &&[u8]| row.iter().copied().chain([b' '; 20]).take(columns).collect();
        json!(rows.iter().map(padded).collect::<Vec<Vec<u8>>>())
    };
    let [high, low] = [0xF0..=0xFF, 0x00..=0x0F].map(Vec::from_iter);
    let four: [&[u8]; 4] = [
        b"0123456789!'\"$%&/()=",
        b"abcdefghijklmnopqrst",
        b"uvwxyzABCDEFGHIJKLMN",
        b"OPQRSTUVWXYZ,;.:-_+*",
    ];
    [
        ("reset-init-hello", "generic-16x2", screen(16, &[b"Hello LCD", b"00unter 0x0"])),
        ("blink", "generic-16x2", screen(16, &[b"hello, world!", b""])),
        ("customcharacter", "generic-16x2", screen(16, &[b"I \0 Arduino! \x01", b"    \x03"])),
        ("font", "generic-16x2", screen(16, &[&high, &low])),
        ("test_204", "generic-20x4", screen(20, &four)),
    ]
}

/// A relative folder starts from the root of the repository.
fn recording(name: &str) -> PathBuf {
    let folder = std::env::var_os("LCDKIT_CAPTURES").expect("set LCDKIT_CAPTURES");
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    root.join(folder).join(format!("hd44780-{name}.sr"))
}

fn sigrok(input: &Path, options: &str) -> String {
    let mut command = Command::new("sigrok-cli");
    let output = command.arg("-i").arg(input).args(options.split(' ')).output();
    let output = output.expect("install sigrok-cli");
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs LCDKIT_CAPTURES and sigrok-cli"]
fn real_recordings_and_sigroks_exports_of_them() {
    let desk = Desk::new();
    for (name, module, screen) in recordings() {
        let faults: &[_] = match name {
            "reset-init-hello" => &["address_change", "no_such_address", "no_such_address"],
            _ => &[],
        };
        let mut exports = vec![None, Some("vcd")];
        if name == "test_204" {
            exports.extend(CSV_OPTIONS.map(Some));
        }
        for export in exports {
            let mut path = recording(name);
            if let Some(format) = export {
                desk.put("export", sigrok(&path, &format!("-O {format}")));
                path = desk.file("export");
            }
            let line = format!("replay --module {module}");
            let report = desk.json((!faults.is_empty()).into(), &line, &[path.to_str().unwrap()]);
            assert_eq!(
                (&report["codes"], &kinds(&report)[..]),
                (&screen, faults),
                "{name} {export:?}"
            );
            assert!(!notes(&report).contains("swapped"), "{name}: {report}");
        }
    }
    let bare = sigrok(&recording("test_204"), "-O csv:header=false:time=true:label=channel");
    desk.put("export", bare);
    desk.refuses(1, "replay export --module generic-20x4", "cannot be seconds");
    let report = desk.json(0, "replay export --module generic-20x4 --sample-period 2us", &[]);
    assert_eq!(report["codes"], recordings()[4].2);
}

#[test]
#[ignore = "needs LCDKIT_CAPTURES and sigrok-cli"]
fn real_recordings_are_guessed_with_their_channels_renamed_and_shuffled() {
    let (desk, mut dice) = (Desk::new(), Dice(1));
    for (name, module, screen) in recordings() {
        let vcd = sigrok(&recording(name), "-O vcd");
        let (start, end) = (vcd.find("$var").unwrap(), vcd.find("$upscope").unwrap());
        let mut wires: Vec<Vec<_>> =
            vcd[start..end].lines().map(|l| l.split(' ').collect()).collect();
        for prefix in ["D", "Channel "].repeat(3) {
            dice.shuffle(&mut wires);
            let (mut declarations, mut channels) = (String::new(), json!({}));
            for (index, wire) in wires.iter().enumerate() {
                declarations += &format!("$var wire 1 {} {prefix}{index} $end\n", wire[3]);
                match wire[4].to_lowercase().as_str() {
                    // One is unrelated, and the other never changes.
                    "ir" | "rw" => {}
                    "e" => channels["e1"] = format!("{prefix}{index}").into(),
                    line => channels[line] = format!("{prefix}{index}").into(),
                }
            }
            desk.put("export", [&vcd[..start], &declarations, &vcd[end..]].concat());
            let line = format!("replay export --module {module} --guess");
            let report = desk.json((name == "reset-init-hello").into(), &line, &[]);
            assert_eq!((&report["channels"], &report["codes"]), (&channels, &screen), "{name}");
        }
    }
}

#[test]
#[ignore = "needs sigrok-cli"]
fn sigrok_decodes_the_i2c_bytes_that_were_sent() {
    let (desk, sim) = (Desk::new(), Sim::new(JHD1804));
    sim.record_waveform();
    let mut i2c = sim.i2c(400);
    i2c.write(0x3E, &[0x80, 0x38, 0x40, 0x00, 0xFF, 0x55]).unwrap();
    i2c.write(0x27, &[0x01]).unwrap_err();
    i2c.write(0x3E, &[0xA5]).unwrap();
    sim.waveform().write_vcd(std::fs::File::create(desk.file("t.vcd")).unwrap()).unwrap();
    let options =
        "-I vcd -P i2c:scl=scl:sda=sda -A i2c=address-write:data-write:nack:stop:warnings";
    let decoded = sigrok(&desk.file("t.vcd"), options);
    let last_words = decoded.lines().filter_map(|line| line.rsplit(' ').next());
    let words: Vec<_> = last_words.filter(|&word| word != "Write").collect();
    assert_eq!(words.join(" "), "3E 80 38 40 00 FF 55 Stop 27 NACK Stop 3E A5 Stop");

    desk.prints(0, "show jhd1804 Hi --vcd t.vcd", &[]);
    let decoded = sigrok(&desk.file("t.vcd"), options);
    assert!(decoded.ends_with("48\ni2c-1: Data write: 69\ni2c-1: Stop\n"), "{decoded}");
}
