//! The files that `lcdkit replay` reads, and those that it refuses.

use std::fmt::Write;

use lcdkit::bus::Width::{Eight, Four};
use lcdkit_sim::Line;

use crate::trace::{ROWS, Trace, zipped};
use crate::{Desk, kinds, rows};

const REPLAY: &str = "replay capture --module generic-16x2";

#[track_caller]
fn assert_reads(capture: impl AsRef<[u8]>, more: &[&str]) -> serde_json::Value {
    let desk = Desk::new();
    desk.put("capture", capture);
    let report = desk.json(0, REPLAY, more);
    assert_eq!(rows(&report), ROWS);
    report
}

#[track_caller]
fn assert_refuses(capture: impl AsRef<[u8]>, cause: &str) {
    let desk = Desk::new();
    desk.put("capture", capture);
    desk.refuses(1, &format!("{REPLAY} --json --instructions"), cause);
}

#[test]
fn sigrok_sessions() {
    for width in [Four, Eight] {
        let report = assert_reads(zipped(&Trace::of(width).session()), &[]);
        assert_eq!(report["sample_period_ns"], 1000);
    }
}

#[test]
fn text_as_people_save_it() {
    let (csv, vcd) = (Trace::of(Four).csv(), Trace::of(Four).vcd());
    let expected = assert_reads(&csv, &["--instructions"]);
    let quoted: String =
        csv.lines().map(|row| format!("\"{}\"\n", row.replace(',', "\",\""))).collect();
    let mut forms = vec![
        csv.replace(',', ", ").replace("Time [s]", "Time[s]"),
        csv.replace(',', ";").replace('.', ","),
        csv.replace(',', "\t"),
        csv.replace('\n', ",\n\n"),
        csv.replace("0.0", "").replace("Time [s]", "time (ns)"),
        format!("Pump controller, bench 2\n\n{csv}"),
        quoted,
        format!("META samplerate: 1000000\n{vcd}"),
        vcd.replace(' ', "\n"),
    ];
    for text in [csv, vcd] {
        let marked = format!("\u{FEFF}{text}");
        let utf16: Vec<_> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        assert_eq!(assert_reads(utf16, &["--instructions"]), expected);
        forms.extend([
            marked,
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.trim().into(),
        ]);
    }
    for form in forms {
        assert_eq!(assert_reads(&form, &["--instructions"]), expected, "{}", &form[..100]);
    }
}

#[test]
fn times_before_the_trigger() {
    let csv = Trace::of(Four).csv().replacen("0.000000000", "-2.5e-3", 1);
    assert!(assert_reads(csv, &[])["notes"].to_string().contains("has at -2.5 ms"));
}

#[test]
fn sigroks_csv_has_a_row_for_each_sample() {
    let trace = Trace::of(Four);
    let mut csv = "; Channels (6/8): RS, E, D4, D5, D6, D7\n; Samplerate: 400 kHz\n".to_owned();
    csv += "logic,logic,logic,logic,logic,logic\n";
    for at_ns in (0..trace.changes.last().unwrap().0 + 2500).step_by(2500) {
        let levels = trace.changes[trace.changes.partition_point(|change| change.0 <= at_ns) - 1].1;
        let bits =
            trace.channels.iter().map(|channel| if levels & channel.1 == 0 { "0" } else { "1" });
        writeln!(csv, "{}", bits.collect::<Vec<_>>().join(",")).unwrap();
    }
    assert_eq!(assert_reads(csv, &[])["sample_period_ns"], 2500);
}

/// As simavr writes it: no version, unknown first values, and the data lines as a vector.
fn with_vector(trace: &Trace, declaration: &str, value: impl Fn(u32) -> u32) -> String {
    let mut vcd = format!(
        "$timescale 10ns $end\n$scope module logic $end\n$var wire 1 ! RS $end\n\
         $var wire 1 \" E $end\n$var wire {declaration} $end\n$var real 64 % volts $end\n\
         $upscope $end\n$enddefinitions $end\n$dumpvars\nx!\nx\"\nbx #a\nr4.9 %\n$end\n"
    );
    for &(at_ns, levels) in &trace.changes[1..] {
        let [rs, e] = [Line::Rs, Line::E1].map(|line| u8::from(levels & line.mask() != 0));
        writeln!(vcd, "#{}\n{rs}!\n{e}\"\nb{:b} #a", at_ns / 10, value(levels & 0xFF)).unwrap();
    }
    vcd
}

#[test]
fn vectors() {
    let (four, eight) = (Trace::of(Four), Trace::of(Eight));
    let report = assert_reads(with_vector(&eight, "8 #a DB", |data| data), &[]);
    assert_eq!(report["sample_period_ns"], 10);
    assert_reads(with_vector(&four, "4 #a data", |data| data >> 4), &[]);
    assert_reads(with_vector(&four, "4 #a d [7:4]", |data| data >> 4), &[]);
    assert_reads(with_vector(&eight, "8 #a PORTD", |data| data), &["--map", "data=portd"]);
    let map = ["--map", "d4=PORTB[1],d5=PORTB[2],d6=PORTB[3],d7=PORTB[4]"];
    assert_reads(with_vector(&four, "8 #a PORTB[7:0]", |data| data >> 3), &map);
    assert_reads(
        with_vector(&four, "4 #a d[4:7]", |data| u32::from((data as u8).reverse_bits())),
        &[],
    );
}

#[test]
fn a_pulse_of_no_width_is_seen() {
    let desk = Desk::new();
    desk.prints(0, "show generic-16x2 a --vcd capture", &[]);
    let vcd = std::fs::read_to_string(desk.file("capture")).unwrap();
    desk.put("capture", vcd + "#90000000\n1b\n0b\n");
    assert_eq!(kinds(&desk.json(1, REPLAY, &[])), ["enable_pulse"]);
}

#[test]
fn foreign_files() {
    let foreign = "capture: this is not a sigrok session";
    assert_refuses("", "the file is empty");
    assert_refuses(b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR", foreign);
    assert_refuses("name,price\ntea,3\n", foreign);
    assert_refuses(zipped(&[("word/document.xml".into(), vec![])]), foreign);
    assert_refuses("x".repeat(3 << 20), "longer than 1 MiB");
    Desk::new().refuses(1, REPLAY, "capture: No such file");
}

#[test]
fn truncated_and_damaged_text() {
    let (csv, vcd) = (Trace::of(Four).csv(), Trace::of(Four).vcd());
    let last = csv.lines().count();
    let cause = format!(
        "line {last}: the header has 7 columns, and this row has 5; the file looks truncated"
    );
    assert_refuses(&csv[..csv.len() - 5], &cause);
    assert_refuses(csv.lines().next().unwrap(), "no samples");
    assert_refuses(csv.clone() + "0.001,0,0,0,0,0,0\n", "time goes back");
    assert_refuses(csv.clone() + "1,0,3.3,0,0,0,0\n", "`3.3` in column 3 is neither 0 nor 1");
    assert_refuses(csv + "2024-01-01T10:00:00,0,0,0,0,0,0\n", "is no time");

    assert_refuses(&vcd[..100], "truncated: it ends before `$enddefinitions`");
    assert_refuses(&vcd[..vcd.len() - 2], "the file looks truncated");
    assert_refuses(&vcd[..vcd.rfind("\n#").unwrap() + 4], "time goes back");
    assert_refuses(vcd.clone() + "b01", "incomplete");
    assert_refuses(vcd.clone() + "1~\n", "no `$var` has the code `~`");
    assert_refuses(vcd.clone() + "#99999999999999999999999\n", "is no time");
    assert_refuses(vcd.clone() + "\x1B[2J\n", "`\\u{1b}[2J` is neither a time nor a value");
    assert_refuses(vcd.replace("1ns", "1 furlong"), "line 1: `1furlong` is no time scale");
}

#[test]
fn truncated_and_damaged_sessions() {
    let entries = Trace::of(Four).session();
    let mut archive = zipped(&entries);
    assert_refuses(&archive[..archive.len() / 2], "truncated or damaged");
    assert_refuses(zipped(&entries[1..]), "part 1 of the samples is missing");

    // Each entry of the directory now declares nearly 4 GiB.
    for at in 0..archive.len() - 28 {
        if archive[at..].starts_with(b"PK\x01\x02") && archive[at + 46..].starts_with(b"logic") {
            archive[at + 27] = 0xF0;
        }
    }
    assert_refuses(archive, "the limit is 8 GiB");
}

#[test]
fn no_damage_makes_it_panic() {
    let (desk, trace) = (Desk::new(), Trace::of(Four));
    let mut seed = 1_u64;
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % limit
    };
    for intact in [trace.csv().into(), trace.vcd().into(), zipped(&trace.session())] {
        for round in 0..25 {
            let mut bytes: Vec<u8> = Vec::clone(&intact);
            let reach = if round % 2 == 0 { 300 } else { bytes.len() };
            bytes[below(reach)] = b"019#$b,.-e\n \xFF"[below(13)];
            desk.put("capture", bytes);
            let output = desk.command(REPLAY, &[]).output().unwrap();
            assert!(matches!(output.status.code(), Some(0 | 1)), "{output:?}");
        }
    }
}
