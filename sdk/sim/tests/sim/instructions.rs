//! What each instruction does.

use lcdkit::bus::Width::{Eight, Four};
use lcdkit::modules::{Generic16x1, Generic16x1Split, Generic16x2, Generic20x4, JHB4004A};
use lcdkit_sim::Line::E2;
use lcdkit_sim::ViolationKind::NoSuchAddress;
use lcdkit_sim::{Instruction, Interface};

use crate::host::{Host, MS, POWER_ON, kinds};

const BOX: [u8; 8] = [0x1F, 0x11, 0x13, 0x11, 0x11, 0x19, 0x11, 0x0E];

#[test]
fn the_internal_reset() {
    let host = Host::cold(JHB4004A, Eight);
    let (first, second) = (host.sim.controller(0), host.sim.controller(1));
    assert_eq!((first.interface(), first.lines()), (Interface::EightBit, 1));
    assert!(!first.display_on() && first.increments() && !first.shifts_on_write());
    assert_ne!(first.cgram(), &[0; 64]);
    assert_ne!(first.cgram(), second.cgram());
}

#[test]
fn open_data_pins_read_1() {
    let mut host = Host::cold(Generic16x2, Four);
    host.sim.record_instructions();
    host.wait(POWER_ON);
    host.strobe(false, 0x30);
    assert_eq!(host.sim.take_instructions()[0].byte, 0x3F);
}

#[test]
fn rows_follow_the_ddram_map() {
    let mut host = Host::ready(Generic20x4, Four);
    for (address, text) in [(0x80, b"a"), (0xC0, b"b"), (0x94, b"c"), (0xD4, b"d")] {
        host.commands(&[address]);
        host.data(text);
    }
    host.sim.assert_rows(["a", "b", "c", "d"]);

    let mut host = Host::ready(Generic16x1Split, Four);
    host.data(b"123456789");
    host.commands(&[0xC0]);
    host.data(b"x");
    host.sim.assert_rows(["12345678x"]);

    let mut host = Host::ready(JHB4004A, Eight);
    host.enables = &[E2];
    host.commands(&[0xC1]);
    host.data(b"z");
    host.sim.assert_rows(["", "", "", " z"]);
}

#[test]
fn the_address_counter_wraps() {
    let cases = [(0x38, 0x27, 0x40), (0x38, 0x67, 0x00), (0x30, 0x4F, 0x00), (0x30, 0x27, 0x28)];
    for (function, from, to) in cases {
        let mut host = Host::ready(Generic16x2, Eight);
        host.commands(&[function, 0x80 | from]);
        host.data(b"x");
        assert_eq!(host.fetch(false), to);
        host.commands(&[0x04]);
        host.data(b"y");
        assert_eq!(host.fetch(false), from);
        host.sim.assert_no_violations();
    }
}

#[test]
fn addresses_that_do_not_exist() {
    let mut host = Host::ready(Generic16x2, Four);
    host.commands(&[0xA8]);
    host.data(b"as 0x40");
    assert_eq!(kinds(&host.sim), [NoSuchAddress]);
    host.commands(&[0xE8]);
    host.data(b"lost");
    assert_eq!(kinds(&host.sim), [NoSuchAddress]);
    // A wake-up nibble may have completed this one, so it is harmless until it is used.
    host.commands(&[0xB3]);
    assert_eq!(kinds(&host.sim), []);
    host.data(b"lost");
    assert_eq!(kinds(&host.sim), [NoSuchAddress]);
    host.sim.assert_rows(["", "as 0x40"]);
}

#[test]
fn clear_and_home() {
    let mut host = Host::ready(Generic16x2, Four);
    host.commands(&[0x40]);
    host.data(&BOX);
    host.commands(&[0x80]);
    host.data(b"abc");
    host.commands(&[0x18, 0x05, 0x02]);
    let home = host.sim.controller(0);
    assert_eq!((home.address(), home.shift(), home.increments()), (0, 0, false));
    host.sim.assert_rows(["abc"]);

    host.commands(&[0x18, 0x85, 0x01]);
    let clear = host.sim.controller(0);
    assert_eq!((clear.address(), clear.shift(), clear.ddram(0)), (0, 0, Some(0x20)));
    assert!(clear.increments() && clear.shifts_on_write());
    assert_eq!(clear.cgram()[..8], BOX);
}

#[test]
fn the_display_shifts_as_a_ring() {
    let mut host = Host::ready(Generic16x2, Four);
    host.data(b"ab");
    host.commands(&[0xA7]);
    host.data(b"zc");
    host.commands(&[0x1C]);
    host.sim.assert_rows(["zab", " c"]);
    assert_eq!((host.sim.controller(0).shift(), host.fetch(false)), (39, 0x41));
    host.commands(&[0x18; 41]);
    host.sim.assert_rows(["ab", "c"]);

    let mut host = Host::ready(Generic16x1, Four);
    host.commands(&[0x20, 0xCF]);
    host.data(b"za");
    host.commands(&[0x1C]);
    host.sim.assert_rows(["za"]);
    assert_eq!(host.sim.controller(0).shift(), 79);
}

#[test]
fn only_ddram_writes_shift() {
    let mut host = Host::ready(Generic16x2, Four);
    host.commands(&[0x07, 0x84]);
    host.data(b"ab");
    host.sim.assert_rows(["  ab"]);
    host.commands(&[0x80]);
    host.read();
    host.commands(&[0x40]);
    host.data(&BOX);
    assert_eq!(host.sim.controller(0).shift(), 2);
}

#[test]
fn one_line_mode_and_display_off_blank_what_they_should() {
    let mut host = Host::ready(Generic16x2, Eight);
    host.data(b"top");
    host.commands(&[0xC0]);
    host.data(b"low");
    host.commands(&[0x30]);
    host.sim.assert_rows(["top"]);
    host.commands(&[0x38, 0x0B]);
    host.sim.assert_rows([""]);
    assert_eq!(host.sim.screen().cursors(), []);
    host.commands(&[0x0C]);
    host.sim.assert_rows(["top", "low"]);
}

#[test]
fn the_first_read_after_a_write_is_stale() {
    for width in [Four, Eight] {
        let mut host = Host::ready(Generic16x2, width);
        host.data(b"abcdef");
        host.commands(&[0x80]);
        assert_eq!([host.read(), host.read()], *b"ab");
        host.data(b"X");
        assert_eq!([host.read(), host.read()], *b"ce");
        host.data(b"Y");
        host.commands(&[0x10]);
        assert_eq!(host.read(), b'Y');
        host.sim.assert_no_violations();
    }
}

#[test]
fn glyphs_and_their_aliases() {
    let mut host = Host::ready(Generic16x2, Four);
    host.commands(&[0x48]);
    host.data(&BOX.map(|row| row | 0xE0));
    host.commands(&[0x48]);
    assert_eq!(host.read(), 0xFF);
    host.commands(&[0x80]);
    host.data(&[1, 9]);
    let screen = host.sim.screen();
    screen.assert_rows(["\x01\x01"]);
    assert_eq!(screen.codes()[0][..3], [1, 9, 0x20]);
    assert_eq!([screen.cell(0, 0).dots(), screen.cell(0, 1).dots()], [BOX; 2]);
}

#[test]
fn the_tall_font() {
    let mut host = Host::ready(Generic16x1, Eight);
    let rows: Vec<u8> = (1..=11).collect();
    host.commands(&[0x34, 0x50]);
    host.data(&rows);
    host.commands(&[0x80]);
    host.data(&[2, 3, 10]);
    host.commands(&[0x0E, 0x80]);
    let screen = host.sim.screen();
    assert!((0..3).all(|column| screen.cell(0, column).dots() == rows));
    assert_eq!(screen.cell(0, 0).dots_with_cursor()[7..], [8, 9, 10, 0x1F]);
    // Two-line mode has no tall font.
    host.commands(&[0x3C]);
    assert_eq!(host.sim.screen().cell(0, 0).dots(), rows[..8]);
}

#[test]
fn cursor_and_blink() {
    let mut host = Host::ready(Generic16x2, Four);
    host.commands(&[0x0F, 0xC3, 0x18]);
    let [cursor] = host.sim.screen().cursors()[..] else { panic!() };
    assert_eq!((cursor.row, cursor.column, cursor.underline, cursor.blink), (1, 2, true, true));
    let underlined = [0, 0, 0, 0, 0, 0, 0, 0x1F];
    for (ms, dots) in [(379, [0x1F; 8]), (380, underlined), (758, underlined), (759, [0x1F; 8])] {
        host.wait(ms * MS - host.sim.now_ns());
        assert_eq!(host.sim.screen().cell(1, 2).dots_with_cursor(), dots, "at {ms} ms");
    }
    assert_eq!(host.sim.screen().cell(1, 2).dots(), [0; 8]);
}

#[test]
fn every_row_of_the_command_table_is_decoded() {
    let mut host = Host::ready(Generic16x2, Eight);
    host.sim.record_instructions();
    host.commands(&[0x01, 0x03, 0x06, 0x0D, 0x14, 0x18, 0x39, 0x7F, 0xC1]);
    host.data(b"a");
    host.fetch(false);
    let log = host.sim.take_instructions();
    assert_eq!(log[8].instruction, Instruction::DdramAddress(0x41));
    assert_eq!(
        log.iter().map(|event| event.instruction.to_string()).collect::<Vec<_>>(),
        [
            "clear",
            "home",
            "entry mode (increment, shift off)",
            "display on (cursor off, blink on)",
            "move cursor right",
            "shift display left",
            "function set (8-bit, 2 lines, 5x8)",
            "set CGRAM address 0x3F",
            "set DDRAM address 0x41",
            "write 0x61 'a'",
            "read status (ready, address 0x42)",
        ]
    );
}
