//! The built-in modules against their datasheets, and what is derived against sums done by hand.

use lcdkit_codegen::spec::BusLimits;
use lcdkit_codegen::{Model, load_adapter, load_module};

use crate::{extending, load};

fn bus(b: BusLimits) -> [u16; 6] {
    [b.cycle_ns, b.pulse_ns, b.address_setup_ns, b.address_hold_ns, b.data_ns, b.data_hold_ns]
}

/// Each run's first cell, length, controller and address.
fn runs(model: &Model) -> Vec<[u8; 4]> {
    let mut runs: Vec<_> =
        model.spec.runs.iter().map(|r| [r.cell, r.length, r.controller, r.address]).collect();
    runs.sort();
    runs
}

#[test]
fn the_five_modules_have_their_datasheets_timing() {
    let sheets = [
        ("JHB4004A", [38, 38, 1520], 270, [500, 230, 40, 10, 80, 10], 120),
        ("GB404A", [38, 38, 1520], 270, [500, 230, 40, 10, 80, 10], 120),
        ("USMPC4004A", [39, 43, 1530], 270, [1200, 140, 0, 10, 40, 10], 100),
        ("JHD404A", [40, 40, 1640], 250, [1000, 450, 60, 20, 195, 10], 360),
        ("JHD1804", [39, 43, 1530], 270, [0; 6], 0),
    ];
    for (name, us, khz, write, read_delay) in sheets {
        let limits = load_module(name).unwrap().limits;
        assert_eq!(
            [limits.instruction_ns, limits.data_ns, limits.clear_ns],
            us.map(|us| us * 1000)
        );
        assert_eq!((limits.reference_khz, bus(limits.write)), (khz, write), "{name}");
        assert_eq!(limits.read.data_ns, read_delay, "{name}");
        assert_eq!((&limits.profile_khz[..2], limits.fastest_khz), (&[190, 270][..], 350));
    }
}

#[test]
fn waits_scale_with_the_oscillator_and_round_up() {
    let model = load_module("JHD404A").unwrap();
    // 40 us and 1.64 ms at 250 kHz, and 1.5 clocks to settle.
    let [safe, typical, wide] = model.spec.waits;
    assert_eq!(safe, [52_632, 52_632, 2_157_895, 40_000_000, 4_100_000, 100_000, 7_895, 0]);
    assert_eq!(typical, [37_038, 37_038, 1_518_519, 15_000_000, 4_100_000, 100_000, 5_556, 0]);
    assert_eq!(wide, [105_264, 105_264, 4_315_790, 40_000_000, 4_315_790, 105_264, 15_790, 0]);
    assert_eq!(model.limits.profile_khz[2], 95);
    assert_eq!(load_module("JHD1804").unwrap().spec.waits.map(|w| w[3] / 1_000_000), [50, 15, 50]);
}

#[test]
fn a_slower_part_is_slower_in_the_wide_profile_too() {
    let base = load_module("JHB4004A").unwrap();
    assert_eq!(base.spec.waits[2][..3], [100_000, 100_000, 4_100_000]);
    // 38 us x 270 / 100 us is 102.6 kHz.
    assert_eq!(base.limits.profile_khz[2], 103);

    let slow =
        load(extending("JHB4004A", "[timing]\ndata = \"76 us\"\nclear = \"4.56 ms\"")).unwrap();
    assert_eq!(slow.spec.waits[2][..3], [100_000, 200_000, 12_300_000]);
    assert_eq!(slow.spec.waits[1][..5], [38_000, 76_000, 4_560_000, 15_000_000, 4_560_000]);
    let fast = load(extending("JHB4004A", "[timing]\ndata = \"19 us\"")).unwrap();
    assert_eq!(fast.spec.waits[2][1], 100_000);
}

#[test]
fn a_strobe_fits_both_cycles() {
    let strobe = |m: Model| [m.spec.setup_ns, m.spec.high_ns, m.spec.read_high_ns, m.spec.low_ns];
    assert_eq!(strobe(load_module("USMPC4004A").unwrap()), [0, 140, 140, 1060]);
    let odd = "[timing]\nwrite.data_setup = \"300 ns\"\nread = { cycle = \"2 us\", data_delay = \"900 ns\" }";
    assert_eq!(strobe(load(extending("JHB4004A", odd)).unwrap()), [40, 300, 900, 1700]);
}

#[test]
fn each_shape_has_its_map_and_line_mode() {
    let shapes: [(_, _, &[[u8; 4]]); 9] = [
        ("JHB4004A", 2, &[[0, 40, 0, 0], [40, 40, 0, 0x40], [80, 40, 1, 0], [120, 40, 1, 0x40]]),
        ("generic-8x2", 2, &[[0, 8, 0, 0], [8, 8, 0, 0x40]]),
        ("generic-16x1", 1, &[[0, 16, 0, 0]]),
        ("generic-16x1-split", 2, &[[0, 8, 0, 0], [8, 8, 0, 0x40]]),
        ("generic-16x2", 2, &[[0, 16, 0, 0], [16, 16, 0, 0x40]]),
        (
            "generic-16x4",
            2,
            &[[0, 16, 0, 0], [16, 16, 0, 0x40], [32, 16, 0, 0x10], [48, 16, 0, 0x50]],
        ),
        ("generic-20x2", 2, &[[0, 20, 0, 0], [20, 20, 0, 0x40]]),
        (
            "generic-20x4",
            2,
            &[[0, 20, 0, 0], [20, 20, 0, 0x40], [40, 20, 0, 0x14], [60, 20, 0, 0x54]],
        ),
        ("generic-40x2", 2, &[[0, 40, 0, 0], [40, 40, 0, 0x40]]),
    ];
    for (name, lines, expected) in shapes {
        let model = load_module(name).unwrap();
        assert_eq!((model.spec.lines, &runs(&model)[..]), (lines, expected), "{name}");
    }
}

#[test]
fn the_st7032i_steps_give_the_known_sequence() {
    let spec = load_module("st7032i-16x2").unwrap().spec;
    let sent = spec.steps.iter().map(|step| {
        (
            step.instruction | (spec.contrast >> step.contrast_shift) & step.contrast_mask,
            step.wait_ms,
        )
    });
    // The driver adds the bus width and the line mode to 0x21, which makes it 0x39.
    assert_eq!(sent.collect::<Vec<_>>(), [(0x21, 0), (0x14, 0), (0x70, 0), (0x56, 0), (0x6C, 200)]);
    assert_eq!((spec.contrast_max, spec.i2c_address), (63, 0x3E));
}

#[test]
fn each_adapter_has_its_wiring() {
    let boards = [
        ("pcf8574", [0x01, 0x02, 0x04, 0x02, 0x08, 0], [0x10, 0x20, 0x40, 0x80]),
        ("pcf8574-mjkdz", [0x40, 0x20, 0x10, 0, 0x80, 1], [0x01, 0x02, 0x04, 0x08]),
        ("mcp23008", [0x02, 0, 0x04, 0, 0x80, 0], [0x08, 0x10, 0x20, 0x40]),
        ("hc595", [0x02, 0, 0x04, 0, 0x80, 0], [0x40, 0x20, 0x10, 0x08]),
    ];
    for (name, control, data) in boards {
        let s = load_adapter(name).unwrap().spec;
        assert_eq!(
            ([s.rs, s.rw, s.e1, s.e2, s.backlight, s.backlight_low], s.data),
            (control, data)
        );
    }
}

#[test]
fn a_new_value_sheds_what_was_said_of_the_old() {
    let remarked = |m: &Model, key| m.about.remarks.iter().any(|remark| remark.key == key);
    let model = load(extending("JHB4004A", "rom = \"a02\"\n[geometry]\ncolumns = 27")).unwrap();
    assert!(!remarked(&model, "rom") && remarked(&model, "geometry.ddram"));
    assert_eq!(model.appearance.outline, None);
    assert_eq!(model.appearance.dot_pitch.unwrap().width_um, 570);
    let model = load(extending("WS0010_16x2", "[timing]\ndata = \"40 us\"")).unwrap();
    assert!(remarked(&model, "timing"), "its other times are still inferred");
}
