//! Input as scripts really give it.

use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::ffi::OsStrExt;

use lcdkit_sim::Instruction;

use super::{Signal, WRITE, backpack, end, send, stop};
use crate::{notes, rows};

#[test]
fn rows_that_start_with_a_hyphen() {
    let rig = backpack();
    for text in [["-3.5°C", "--:--"], ["- item", "---"], ["-.5", "->"]] {
        assert_eq!(
            rig.run(0, "write generic-16x2", &[text[0], text[1], "--device", "/dev/i2c-1"], ""),
            ""
        );
        rig.sim.assert_rows(text);
    }
    let report = rig.desk.json(0, "show generic-16x2 -3.5C", &[]);
    assert_eq!(rows(&report)[0], "-3.5C");
    assert!(rig.run(2, WRITE, &["--folow"], "").contains("--follow"));
    assert!(rig.run(2, WRITE, &["--row", "-1"], "").contains("-1"));
}

#[test]
fn what_is_meant_for_a_terminal_is_dropped() {
    let text = "\x1B[H\x1B[2J\x1B[1;31mred\x1B(B\x1B[m\x07\x08 \x1B]0;title\x07ok\x1B]never ended\n\
                \x1B]8;;file:///\x1B\\link\x1B]8;;\x1B\\\0\x7F!";
    let rig = backpack();
    assert_eq!(rig.run(0, WRITE, &[], text), "");
    rig.sim.assert_rows(["red ok", "link!"]);
    rig.desk.put("input", text);
    assert_eq!(rows(&rig.desk.json(0, "show generic-16x2", &[])), ["red ok", "link!"]);

    // A sequence, like a character, may come in pieces.
    let mut run = rig.spawn(WRITE, &["--follow"]);
    for (piece, row) in [(&b"a\x1B[3"[..], "a"), (b"1mb\xC3", "ab"), (b"\xA9", "abé")] {
        run.stdin.as_mut().unwrap().write_all(piece).unwrap();
        rig.await_rows([row, ""]);
    }
    assert_eq!(end(run, 0), "");
}

#[test]
fn the_locales_encoding_is_read_or_else_the_cause_is_named() {
    let rig = backpack();
    let cases: [(_, &[u8], _); 5] = [
        ("de_DE.ISO-8859-1", b"Gr\xF6\xDFe caf\xE9", "Größe café"),
        ("de_DE.iso885915@euro", b"5 \xA4", "5 €"),
        ("ru_RU.koi8r", b"\xF6\xC9\xDA", "Жиз"),
        ("de_DE.ISO-8859-1", "café".as_bytes(), "café"),
        ("C", b"21\xB0C \xB0", "21?C ?"),
    ];
    for (locale, bytes, row) in cases {
        for is_argument in [false, true] {
            let mut command = rig.desk.command(WRITE, &[]);
            command.env("LC_ALL", locale).args(is_argument.then(|| OsStr::from_bytes(bytes)));
            let mut run = rig.spawn_program(command);
            _ = run.stdin.as_mut().unwrap().write_all(bytes);
            let warnings = end(run, 0).matches("is not UTF-8 at byte 3 (0xB0)").count();
            assert_eq!(warnings, usize::from(locale == "C"));
            rig.sim.assert_rows([row]);
        }
    }
}

#[test]
fn a_row_that_is_lost_gets_a_warning() {
    let (rig, text) = (backpack(), ["a row that is too long", "second"]);
    let words = "line 2 of the text is not shown, since line 1 is too long";
    assert!(rig.run(0, WRITE, &text, "").contains(words));
    assert!(rig.desk.prints(0, "show generic-16x2", &text).contains(words));
    assert!(notes(&rig.desk.json(0, "show generic-16x2", &text)).contains(words));
    rig.write("--wrap clip", &text);
    assert_eq!(rig.run(0, WRITE, &[], "one\ntwo\n\n \n"), "");
}

#[test]
fn input_that_goes_on_is_told_to_follow() {
    let rig = backpack();
    let mut run = rig.spawn(WRITE, &[]);
    let mut warnings = BufReader::new(run.stderr.take().unwrap()).lines().map(Result::unwrap);
    send(&mut run, "one\ntwo\nthree\nfour\n");
    assert!(warnings.next().unwrap().contains("give `--follow`"));
    rig.await_rows(["one", "two"]);
    end(run, 0);
    assert!(warnings.next().is_none());
}

#[test]
fn frames_that_are_superseded_are_skipped() {
    let rig = backpack();
    rig.sim.record_instructions();
    let frames: String = (1..=2000).map(|number| format!("frame {number}\x0C")).collect();
    rig.run(0, WRITE, &[], &frames);
    rig.sim.assert_rows(["frame 2000"]);
    let sent = rig.sim.take_instructions();
    let cells = sent.iter().filter(|it| matches!(it.instruction, Instruction::Write(_))).count();
    assert!(cells < 200, "{cells}");
}

#[test]
fn endless_input_takes_bounded_memory() {
    let cases = [
        ("--follow", "a line\n"),
        ("--wrap marquee", "no end "),
        ("--refresh 0", "a frame\x0C"),
        ("--follow", "\x1B]a title with no end"),
    ];
    for (flags, piece) in cases {
        let rig = backpack();
        let mut run = rig.spawn(&format!("{WRITE} {flags}"), &[]);
        let status = format!("/proc/{}/status", run.id());
        let peak_kb = || -> usize {
            let status = fs::read_to_string(&status).unwrap();
            status
                .split("VmHWM:")
                .nth(1)
                .unwrap()
                .split_whitespace()
                .next()
                .unwrap()
                .parse()
                .unwrap()
        };
        let megabyte = piece.repeat((1 << 20) / piece.len());
        send(&mut run, &format!("begun\x0C{megabyte}"));
        rig.await_that(|| rig.sim.rows()[0].trim() != "");
        let before = peak_kb();
        (0..3).for_each(|_| send(&mut run, &megabyte));
        assert!(peak_kb() - before < 1536, "{flags}: from {before} to {} kB", peak_kb());
        stop(run, Signal::TERM);
    }
}
